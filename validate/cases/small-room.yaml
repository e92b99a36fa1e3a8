# RiMEA 5, NIST 1.1, IMO 5. With 100 people and no delay, NIST 5.2 and IMO 4.
rooms:
  - {name: room, shape: [[0, 0], [8, 0], [8, 5], [0, 5]]}
exits:
  - {name: out, line: [[8, 2], [8, 3]]}
crowds:
  - {name: people, in: room, count: 10, delay: {uniform: [10, 100]}}
