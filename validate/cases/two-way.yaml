# BaSiGo 2013, run bi_corr_400_b_03: a corridor 4 m wide and 10 m long. Its inflow gates are not known,
# so people arrive over the whole width at the measured rates; the corridor must carry them.
rooms:
  - {name: corridor, shape: [[-9, 0], [9, 0], [9, 4], [-9, 4]]}
exits:
  - {name: west, line: [[-9, 0], [-9, 4]]}
  - {name: east, line: [[9, 0], [9, 4]]}
lines:
  - {name: flow, line: [[0, 0], [0, 4]]}
sources:
  - {name: eastward, shape: [[-9, 0], [-7, 0], [-7, 4], [-9, 4]], rate: 1.98, count: 231, goal: east}
  - {name: westward, shape: [[7, 0], [9, 0], [9, 4], [7, 4]], rate: 2.10, count: 249, goal: west}
settings: {max_time: 1200}
