# Kretz et al. 2011, section 3.2. The paper gives no dimensions or rates; these are ours.
version: 1
name: station-hall
description: Hurried people cross a hall, in the middle of which a waiting group grows for 20 minutes
rooms:
  - {name: hall, shape: [[0, 0], [60, 0], [60, 36], [0, 36]]}
exits:
  - {name: platforms, line: [[60, 15], [60, 21]]}
areas:
  - name: meeting-point
    shape: [[36, 15.5], [36, 20.5], [32.5, 24], [27.5, 24], [24, 20.5], [24, 15.5], [27.5, 12], [32.5, 12]]
sources:
  - {name: waiting, shape: [[0, 15], [2, 15], [2, 21], [0, 21]], rate: 0.3, until: 1200, goal: meeting-point}
  - {name: hurried, shape: [[0, 15], [2, 15], [2, 21], [0, 21]], rate: 0.5, until: 1200, goal: platforms,
     speed: {normal: [1.6, 0.15], min: 1.2, max: 2.0}}
settings: {max_time: 1800}
