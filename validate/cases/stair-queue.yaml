# NIST 5.1, IMO 11. Ours: the room's door is 2 m wide, as the corridor is, and the stair rises 1.8 m over 3 m.
rooms:
  - {name: room, shape: [[0, 0], [5, 0], [5, 8], [0, 8]]}
  - {name: corridor, shape: [[5, 3], [17, 3], [17, 5], [5, 5]]}
  - {name: beyond, shape: [[20, 3], [23, 3], [23, 5], [20, 5]], z: 1.8}
doors:
  - {name: door, line: [[5, 3], [5, 5]]}
stairs:
  - {name: stair, from: [[17, 3, 0], [17, 5, 0]], to: [[20, 3, 1.8], [20, 5, 1.8]]}
exits:
  - {name: out, line: [[23, 3], [23, 5]], z: 1.8}
lines:
  - {name: middle, line: [[11, 3], [11, 5]]}
crowds:
  - {name: people, in: room, count: 150, profile: imo-male-30-50}
