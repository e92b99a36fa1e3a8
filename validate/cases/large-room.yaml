# RiMEA 9, IMO 9. With other exits, RiMEA 11.
rooms:
  - {name: room, shape: [[0, 0], [30, 0], [30, 20], [0, 20]]}
exits:
  - {name: south-west, line: [[4, 0], [5, 0]]}
  - {name: south-east, line: [[25, 0], [26, 0]]}
  - {name: north-west, line: [[4, 20], [5, 20]]}
  - {name: north-east, line: [[25, 20], [26, 20]]}
crowds:
  - {name: people, shape: [[2, 2], [28, 2], [28, 18], [2, 18]], count: 1000, speed: {uniform: [0.97, 1.62]}}
