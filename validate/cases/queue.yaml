# A crowd waits at a closed door. The run ends before it opens.
rooms:
  - {name: hall, shape: [[0, 0], [12, 0], [12, 12], [0, 12]]}
  - {name: beyond, shape: [[12.2, 0], [16, 0], [16, 12], [12.2, 12]]}
doors:
  - {name: door, line: [[12, 5.4], [12, 6.6]], closed: true}
exits:
  - {name: out, line: [[16, 0], [16, 12]]}
crowds:
  - {name: people, in: hall, count: 100}
events:
  - {at: 60, open: door}
settings: {max_time: 35}
