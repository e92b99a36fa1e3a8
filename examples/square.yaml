# Kretz et al. 2011, section 4, at its highest demand. The paper times the run from 100 s to 200 s.
version: 1
name: square
description: Forty people a second cross a square of 50 × 50 m; the speed benchmark
rooms:
  - {name: square, shape: [[0, 0], [50, 0], [50, 50], [0, 50]]}
exits:
  - {name: east, line: [[50, 0], [50, 50]]}
sources:
  - {name: walkers, shape: [[0, 0], [2, 0], [2, 50], [0, 50]], rate: 40, until: 200}
