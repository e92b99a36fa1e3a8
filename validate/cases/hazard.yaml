# NIST 2.6: somebody who stays in the middle of a room.
rooms:
  - {name: room, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}
exits:
  - {name: out, line: [[10, 4.5], [10, 5.5]]}
hazards:
  - {name: fire, in: room, co: 0}
crowds:
  - {name: person, at: [[5, 5]], delay: 3000}
