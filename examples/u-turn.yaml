# Kretz et al. 2011, section 3.1. The paper gives the demand and g; the dimensions are ours.
version: 1
name: u-turn
description: A corridor 6 m wide turns back on itself, as demand rises from 1 to 7 people a second
rooms:
  - {name: corridor, shape: [[0, 0], [21, 0], [21, 12], [0, 12]]}
obstacles:
  - {name: partition, line: [[0, 6], [15, 6]]}
exits:
  - {name: out, line: [[0, 6], [0, 12]]}
sources:
  - {name: walkers, shape: [[0, 0], [2, 0], [2, 6], [0, 6]], rate: [[0, 1], [900, 7]]}
settings: {g: 2.5}
