# A room opens, with no door, into a corridor 2 m wide and 20 m long.
rooms:
  - {name: floor, shape: [[0, 0], [15, 0], [15, 6.5], [35, 6.5], [35, 8.5], [15, 8.5], [15, 15], [0, 15]]}
exits:
  - {name: out, line: [[35, 6.5], [35, 8.5]]}
crowds:
  - {shape: [[0, 0], [15, 0], [15, 15], [0, 15]], count: 300, speed: 1.19}
