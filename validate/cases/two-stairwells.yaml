# Everybody starts nearer to one of two equal stairs.
rooms:
  - {name: upper, shape: [[0, 0], [12, 0], [12, 10], [0, 10]], z: 6}
  - {name: lower, shape: [[22, 0], [26, 0], [26, 10], [22, 10]]}
stairs:
  - {name: nearer, from: [[12, 1, 6], [12, 2.27, 6]], to: [[22, 1, 0], [22, 2.27, 0]]}
  - {name: farther, from: [[12, 8, 6], [12, 9.27, 6]], to: [[22, 8, 0], [22, 9.27, 0]]}
exits:
  - {name: out, line: [[26, 0], [26, 10]]}
crowds:
  - {name: people, shape: [[0, 0], [12, 0], [12, 4], [0, 4]], z: 6, count: 120}
