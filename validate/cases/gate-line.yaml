# A crowd that stands to one side of six turnstiles. The check sets their rating.
rooms:
  - {name: hall, shape: [[0, 0], [18, 0], [18, 8], [0, 8]]}
gates:
  - {name: gates, line: [[14, 0], [14, 8]], count: 6, one_way: [17, 4]}
exits:
  - {name: out, line: [[18, 0], [18, 8]]}
crowds:
  - {name: people, shape: [[0, 0], [12, 0], [12, 6], [0, 6]], count: 200}
