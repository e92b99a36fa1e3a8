# Customers come at random, one every 30 s on average, and keep the desk busy for about 60 % of the time.
rooms:
  - {name: office, shape: [[0, 0], [12, 0], [12, 6], [0, 6]]}
counters:
  - {name: desk, line: [[12, 2.5], [12, 3.5]], service: {gamma: [4, 3.75]}}
exits:
  - {name: out, line: [[9, 6], [10.5, 6]]}
sources:
  - {name: customers, shape: [[0, 2], [1, 2], [1, 4], [0, 4]], rate: 2/min, poisson: true, goal: desk}
settings: {max_time: 20000, field_interval: 0.5}
