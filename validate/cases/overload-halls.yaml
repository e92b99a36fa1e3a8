# As overload.yaml, but each stream must come out through the queue of the other.
rooms:
  - {name: halls, shape: [[-10, -3], [0, -3], [0, 0], [10, 0], [10, -3], [20, -3], [20, 7], [10, 7], [10, 4], [0, 4], [0, 7], [-10, 7]]}
exits:
  - {name: west, line: [[-10, -3], [-10, 7]]}
  - {name: east, line: [[20, -3], [20, 7]]}
lines:
  - {name: flow, line: [[5, 0], [5, 4]]}
sources:
  - {name: eastward, shape: [[-10, -3], [-7, -3], [-7, 7], [-10, 7]], rate: 4, goal: east}
  - {name: westward, shape: [[17, -3], [20, -3], [20, 7], [17, 7]], rate: 4, goal: west}
settings: {max_time: 600}
