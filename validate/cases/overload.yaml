# Four people a second come to each end, over its whole width. Those for whom there is no room wait outside.
rooms:
  - {name: corridor, shape: [[0, 0], [24, 0], [24, 4], [0, 4]]}
exits:
  - {name: west, line: [[0, 0], [0, 4]]}
  - {name: east, line: [[24, 0], [24, 4]]}
lines:
  - {name: flow, line: [[12, 0], [12, 4]]}
sources:
  - {name: eastward, shape: [[0, 0], [2, 0], [2, 4], [0, 4]], rate: 4, goal: east}
  - {name: westward, shape: [[22, 0], [24, 0], [24, 4], [22, 4]], rate: 4, goal: west}
settings: {max_time: 600}
