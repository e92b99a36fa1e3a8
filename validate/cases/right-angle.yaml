# A right-angle corner 3 m wide, from the Jülich data archive. Its inflow gate is not known,
# so people arrive at the rate measured before the corner; the corner must carry them.
rooms:
  - {name: corridor, shape: [[-3, 7], [0, 7], [0, 0], [8, 0], [8, -3], [-3, -3]]}
exits:
  - {name: out, line: [[-3, 7], [0, 7]]}
lines:
  - {name: before, line: [[2, -3], [2, 0]]}
  - {name: after, line: [[-3, 2], [0, 2]]}
sources:
  - {name: people, shape: [[6, -3], [8, -3], [8, 0], [6, 0]], rate: 3.21, count: 137}
