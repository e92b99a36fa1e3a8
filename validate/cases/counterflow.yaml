# NIST 2.8, IMO 8. The check sets the size of the opposing crowd. Each crowd leaves along the far wall.
rooms:
  - name: rooms
    shape: [[0, 0], [10, 0], [10, 4], [20, 4], [20, 0], [30, 0], [30, 10], [20, 10], [20, 6], [10, 6], [10, 10], [0, 10]]
exits:
  - {name: west, line: [[0, 0], [0, 10]]}
  - {name: east, line: [[30, 0], [30, 10]]}
lines:
  - {name: second-room, line: [[20, 4], [20, 6]]}
crowds:
  - {name: people, shape: [[0, 0], [3, 0], [3, 10], [0, 10]], count: 100, speed: {uniform: [0.97, 1.62]}, goal: east}
  - {name: opposing, shape: [[27, 0], [30, 0], [30, 10], [27, 10]], count: 0, speed: {uniform: [0.97, 1.62]}, goal: west}
