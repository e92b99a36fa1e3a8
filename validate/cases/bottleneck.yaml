# A passage between two barriers. The checks set its width, its length and the number of people.
# The sources do not give the hall; the crowd starts at about 3 people/m², as is usual in these series.
rooms:
  - {name: hall, shape: [[-4, -14], [4, -14], [4, 8], [-4, 8]]}
obstacles:
  - {name: left, shape: [[-11, 0], [-0.5, 0], [-0.5, 0.4], [-11, 0.4]]}
  - {name: right, shape: [[0.5, 0], [11, 0], [11, 0.4], [0.5, 0.4]]}
exits:
  - {name: out, line: [[-4, 8], [4, 8]]}
lines:
  - {name: flow, line: [[-3, 0.2], [3, 0.2]]}
crowds:
  - {name: people, shape: [[-4, -5], [4, -5], [4, -0.8], [-4, -0.8]], count: 100}
