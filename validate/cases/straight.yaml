# A straight corridor with an open end. The checks set its size, its angle and who is in it.
rooms:
  - {name: corridor, shape: [[-2, 0], [42, 0], [42, 2], [-2, 2]]}
exits:
  - {name: out, line: [[42, 0], [42, 2]]}
crowds:
  - {name: people, at: [[-1.5, 1]], speed: 1}
