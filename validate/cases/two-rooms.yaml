# RiMEA 12: rooms 10 m wide, split by barriers that the check sets.
rooms:
  - {name: rooms, shape: [[0, -5], [30, -5], [30, 5], [0, 5]]}
exits:
  - {name: out, line: [[30, -5], [30, 5]]}
lines:
  - {name: first, line: [[10, -5], [10, 5]]}
  - {name: second, line: [[20.2, -5], [20.2, 5]]}
crowds:
  - {name: people, shape: [[0, -5], [5, -5], [5, 5], [0, 5]], count: 150}
