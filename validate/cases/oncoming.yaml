# Two passages carry equal streams, one with the choosers and one against them. The latter is a little shorter,
# so only the weight of velocity in the field, h, can send people by the former.
rooms:
  - {name: floor, shape: [[-8, 0], [38, 0], [38, 4], [-8, 4]]}
obstacles:
  - {shape: [[0, 1.2], [30, 1.2], [30, 2.8], [0, 2.8]]}
exits:
  - {name: end-of-against, line: [[-2, 0], [-1, 0]]}
  - {name: end-of-with, line: [[31, 4], [32, 4]]}
  - {name: out, line: [[38, 0], [38, 2]]}
lines:
  - {name: longer, line: [[15, 2.8], [15, 4]]}
sources:
  - {name: with, shape: [[1, 2.8], [3, 2.8], [3, 4], [1, 4]], rate: 1.2, until: 100, goal: end-of-with, strategy: static, speed: 1.3}
  - {name: against, shape: [[27, 0], [29, 0], [29, 1.2], [27, 1.2]], rate: 1.2, until: 100, goal: end-of-against, strategy: static, speed: 1.3}
  - {name: choosers, shape: [[-8, 0.5], [-7, 0.5], [-7, 1.5], [-8, 1.5]], every: 8, from: 25, until: 90, goal: out, speed: 1.3}
