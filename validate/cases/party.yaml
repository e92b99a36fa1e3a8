# NIST 2.9: a party of five, one of them slow, passes ten still slower people. Where they stand is our choice.
rooms:
  - {name: room, shape: [[0, 0], [15, 0], [15, 20], [0, 20]]}
exits:
  - {name: out, line: [[7, 20], [8, 20]]}
crowds:
  - {name: quick, shape: [[5, 0], [10, 0], [10, 2], [5, 2]], count: 4, speed: 1.25, party: family}
  - {name: slow, shape: [[5, 0], [10, 0], [10, 2], [5, 2]], count: 1, speed: 0.5, party: family}
  - {name: others, shape: [[2, 8], [13, 8], [13, 12], [2, 12]], count: 10, speed: 0.2}
