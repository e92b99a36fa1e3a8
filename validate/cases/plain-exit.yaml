# The crowd of bottleneck.yaml, before an exit that is a line along the wall. The check sets its width.
rooms:
  - {name: hall, shape: [[-4, -8], [4, -8], [4, 0], [-4, 0]]}
exits:
  - {name: out, line: [[-0.5, 0], [0.5, 0]]}
crowds:
  - {name: people, shape: [[-4, -5], [4, -5], [4, -0.8], [-4, -0.8]], count: 100}
