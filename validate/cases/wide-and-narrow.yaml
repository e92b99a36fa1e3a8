# A narrow exit near the crowd, and a wide one farther off.
rooms:
  - {name: hall, shape: [[0, 0], [24, 0], [24, 14], [0, 14]]}
exits:
  - {name: narrow, line: [[7, 14], [7.9, 14]]}
  - {name: wide, line: [[16, 14], [19, 14]]}
crowds:
  - {name: people, shape: [[0, 0], [10, 0], [10, 14], [0, 14]], count: 250}
