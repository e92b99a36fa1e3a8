# A small exit beside the crowd, and a wide one across the hall. Opening the small one must do no harm.
rooms:
  - {name: hall, shape: [[0, 0], [20, 0], [20, 12], [0, 12]]}
exits:
  - {name: small, line: [[0, 5.6], [0, 6.4]]}
  - {name: wide, line: [[20, 4.5], [20, 7.5]]}
crowds:
  - {name: people, shape: [[0, 0], [10, 0], [10, 12], [0, 12]], count: 150}
