# Hermes 2009, series AO (Liao et al. 2014): an opening 1 m long in a hall 20 m wide,
# with 350 people held in a half circle of radius 8.618 m. The check sets the width.
rooms:
  - {name: hall, shape: [[-10, -10], [10, -10], [10, 8], [-10, 8]]}
obstacles:
  - {name: left, shape: [[-11, 0], [-1.5, 0], [-1.5, 1], [-11, 1]]}
  - {name: right, shape: [[1.5, 0], [11, 0], [11, 1], [1.5, 1]]}
exits:
  - {name: out, line: [[-10, 8], [10, 8]]}
lines:
  - {name: flow, line: [[-3, 0.5], [3, 0.5]]}
crowds:
  - name: people
    shape: [[8.618, 0], [7.96, -3.3], [6.09, -6.09], [3.3, -7.96], [0, -8.618], [-3.3, -7.96], [-6.09, -6.09], [-7.96, -3.3], [-8.618, 0]]
    count: 350
    speed: {normal: [1.55, 0.18], min: 0.9, max: 2.2}
