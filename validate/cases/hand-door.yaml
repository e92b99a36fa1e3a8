# One room, and one door of 1 m.
rooms:
  - {name: room, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}
exits:
  - {name: out, line: [[10, 4.5], [10, 5.5]]}
crowds:
  - {in: room, count: 150, speed: 1.19}
