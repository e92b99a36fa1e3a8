# Everybody starts nearer to one of two equal exits. The check moves the other along the wall.
rooms:
  - {name: hall, shape: [[0, 0], [30, 0], [30, 20], [0, 20]]}
exits:
  - {name: near, line: [[4.5, 0], [5.5, 0]]}
  - {name: far, line: [[24.5, 0], [25.5, 0]]}
crowds:
  - {name: people, shape: [[0, 0], [10, 0], [10, 10], [0, 10]], count: 300}
