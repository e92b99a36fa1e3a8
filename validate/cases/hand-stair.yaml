# A straight flight of 18 steps of 7 by 11 inches, 1.5 m wide, and 3 m of wide lobby.
rooms:
  - {name: room, z: 3.2, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}
  - {name: lobby, shape: [[15.03, 3], [18.03, 3], [18.03, 7], [15.03, 7]]}
stairs:
  - {name: stair, from: [[10, 4.25, 3.2], [10, 5.75, 3.2]], to: [[15.03, 4.25, 0], [15.03, 5.75, 0]], riser: 7 in, tread: 11 in}
exits:
  - {name: out, line: [[18.03, 3], [18.03, 7]]}
crowds:
  - {in: room, count: 150, speed: 1.19}
