# RiMEA 7, NIST 2.4, IMO 7, with the speeds of IMO's men of 30 to 50.
rooms:
  - {name: room, shape: [[0, 0], [100, 0], [100, 100], [0, 100]]}
exits:
  - {name: out, line: [[100, 0], [100, 100]]}
crowds:
  - {name: people, shape: [[0, 0], [60, 0], [60, 100], [0, 100]], count: 100, speed: {uniform: [0.97, 1.62]}}
