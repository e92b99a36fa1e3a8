# NIST 4.1. The walker starts a little nearer to the exit that closes, so that they must change their mind.
rooms:
  - {name: room, shape: [[0, 0], [10, 0], [10, 15], [0, 15]]}
exits:
  - {name: first, line: [[0, 11.5], [0, 12.5]]}
  - {name: second, line: [[10, 11.5], [10, 12.5]]}
crowds:
  - {name: people, at: [[4.5, 1]], speed: 1}
events:
  - {at: 1, close: first}
