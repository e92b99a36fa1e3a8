# RiMEA 13: a corridor 2 m wide, with 2 m of floor, 5 m of stair and 2 m of floor. Ours: steps of 0.178 by 0.279 m.
rooms:
  - {name: room, shape: [[0, 0], [10, 0], [10, 4], [12, 4], [12, 6], [10, 6], [10, 10], [0, 10]]}
  - {name: beyond, shape: [[17, 4], [19, 4], [19, 6], [17, 6]], z: -3.19}
stairs:
  - {name: stair, from: [[12, 4, 0], [12, 6, 0]], to: [[17, 4, -3.19], [17, 6, -3.19]], riser: 0.178, tread: 0.279}
exits:
  - {name: out, line: [[19, 4], [19, 6]], z: -3.19}
crowds:
  - {name: people, shape: [[0, 0], [10, 0], [10, 10], [0, 10]], count: 100, profile: rimea}
