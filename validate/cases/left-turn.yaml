# RiMEA 6, NIST 2.3, IMO 6.
rooms:
  - {name: corridor, shape: [[0, 0], [12, 0], [12, 12], [10, 12], [10, 2], [0, 2]]}
exits:
  - {name: out, line: [[10, 12], [12, 12]]}
crowds:
  - {name: people, shape: [[0, 0], [4, 0], [4, 2], [0, 2]], count: 20, speed: 1}
