# The nearer door is 0.7 m wide: room for a walker, but not for a wheelchair of 0.76 m.
rooms:
  - {name: first, shape: [[0, 0], [10, 0], [10, 8], [0, 8]]}
  - {name: second, shape: [[10, 0], [16, 0], [16, 8], [10, 8]]}
doors:
  - {name: narrow, line: [[10, 0.75], [10, 1.45]]}
  - {name: wide, line: [[10, 6], [10, 7.2]]}
exits:
  - {name: out, line: [[16, 0.3], [16, 1.9]]}
crowds:
  - {at: [[2, 1.1]], vehicle: wheelchair}
