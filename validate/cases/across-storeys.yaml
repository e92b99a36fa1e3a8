# RiMEA 14: a short way over two stairs and the floor below, and a long one on the same floor. All dimensions are ours.
rooms:
  - {name: upper, shape: [[0, 0], [4, 0], [4, 28], [20, 28], [20, 0], [24, 0], [24, 30], [0, 30]], z: 3}
  - {name: lower, shape: [[9, 0], [15, 0], [15, 2], [9, 2]]}
stairs:
  - {name: down, from: [[4, 0, 3], [4, 2, 3]], to: [[9, 0, 0], [9, 2, 0]]}
  - {name: up, from: [[15, 0, 0], [15, 2, 0]], to: [[20, 0, 3], [20, 2, 3]]}
exits:
  - {name: out, line: [[24, 0], [24, 2]], z: 3}
crowds:
  - {name: people, shape: [[0, 0], [3, 0], [3, 3], [0, 3]], z: 3, count: 10}
