# Hermes 2009, series uo (Zhang et al. 2011): a corridor 1.8 m wide, with an entrance gate 4 m before its
# 8 m and an exit gate at their end. The check sets both widths and the number of people.
# The waiting area and the 0.2 m thickness of the gates are our choice.
rooms:
  - {name: waiting, shape: [[-3.1, 8.2], [4.9, 8.2], [4.9, 18], [-3.1, 18]]}
  - {name: corridor, shape: [[0, -4], [1.8, -4], [1.8, 8], [0, 8]]}
  - {name: beyond, shape: [[-2.1, -8], [3.9, -8], [3.9, -4.2], [-2.1, -4.2]]}
doors:
  - {name: entrance, line: [[0, 8], [1.8, 8]]}
  - {name: exit, line: [[0, -4], [1.8, -4]]}
exits:
  - {name: out, line: [[-2.1, -8], [3.9, -8]]}
lines:
  - {name: flow, line: [[0, 0], [1.8, 0]]}
crowds:
  - {name: people, in: waiting, count: 220, speed: {normal: [1.55, 0.18], min: 0.9, max: 2.2}}
