# 300 people go up a public stair, while one comes down every three seconds or so.
rooms:
  - {name: below, shape: [[-14, -5], [0, -5], [0, 6], [-14, 6]]}
  - {name: above, z: 4.8, shape: [[8.4, -5], [18, -5], [18, 6], [8.4, 6]]}
stairs:
  - {name: stair, from: [[0, -1, 0], [0, 2, 0]], to: [[8.4, -1, 4.8], [8.4, 2, 4.8]], riser: 0.16, tread: 0.28}
exits:
  - {name: street, z: 4.8, line: [[18, -5], [18, 6]]}
  - {name: platform, line: [[-14, -5], [-14, 6]]}
crowds:
  - {name: up, in: below, count: 300, goal: street}
sources:
  - {name: down, z: 4.8, shape: [[15, -5], [17, -5], [17, 6], [15, 6]], rate: 0.3, count: 45, goal: platform}
