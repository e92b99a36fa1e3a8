# Thornton et al. 2012, section 3: two rooms, each with a queue at its exit, and a door between them.
# From either room the other looks empty. The dimensions are ours.
rooms:
  - {name: west, shape: [[0, 0], [10, 0], [10, 8], [0, 8]]}
  - {name: east, shape: [[10, 0], [20, 0], [20, 8], [10, 8]]}
doors:
  - {name: between, line: [[10, 3], [10, 5]]}
exits:
  - {name: west-exit, line: [[0, 3.6], [0, 4.4]]}
  - {name: east-exit, line: [[20, 3.6], [20, 4.4]]}
crowds:
  - {in: west, count: 80}
  - {in: east, count: 80}
