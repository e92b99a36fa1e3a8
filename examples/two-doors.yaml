# Kretz et al. 2011, figures 2 to 6. The paper gives no dimensions or rates; these are ours.
version: 1
name: two-doors
description: Red walkers take the nearer of two doors, unless the blue crowd jams it
rooms:
  - {name: south, shape: [[0, 0], [24, 0], [24, 12], [0, 12]]}
  - {name: north, shape: [[0, 12.3], [24, 12.3], [24, 22], [0, 22]]}
doors:
  - {name: left, line: [[7.4, 12], [8.6, 12]]}
  - {name: right, line: [[15.4, 12], [16.6, 12]]}
exits:
  - {name: top, line: [[12, 22], [14, 22]]}
  - {name: side, line: [[24, 13], [24, 16]]}
sources:
  - {name: blue, shape: [[22, 6], [24, 6], [24, 11], [22, 11]], rate: [[40, 2.6], [110, 2.6]], goal: side}
  - {name: red, shape: [[12, 0], [14, 0], [14, 1], [12, 1]], rate: 0.6, until: 200, goal: top}
