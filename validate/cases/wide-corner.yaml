# RiMEA 15: legs 20 m wide. The outer corner is square, which the sources leave open.
# The check also runs the crowd down straight corridors as long as the inner and the outer way.
rooms:
  - {name: corridor, shape: [[0, 0], [54, 0], [54, 30], [34, 30], [34, 20], [0, 20]]}
exits:
  - {name: out, line: [[34, 30], [54, 30]]}
crowds:
  - {name: people, shape: [[0, 0], [6, 0], [6, 20], [0, 20]], count: 500}
