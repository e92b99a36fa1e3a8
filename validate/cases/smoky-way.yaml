# The shorter of two ways fills with smoke just after people have set off.
rooms:
  - {name: hall, shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}
  - {name: short, shape: [[20, 0], [32, 0], [32, 2], [20, 2]]}
  - {name: long, shape: [[20, 8], [38, 8], [38, 10], [20, 10]]}
doors:
  - {line: [[20, 0], [20, 2]]}
  - {line: [[20, 8], [20, 10]]}
exits:
  - {name: short, line: [[32, 0], [32, 2]]}
  - {name: long, line: [[38, 8], [38, 10]]}
hazards:
  - {name: smoke, in: short, extinction: [[1, 0], [4, 2]]}
crowds:
  - {name: people, shape: [[0, 0], [6, 0], [6, 6], [0, 6]], count: 20}
