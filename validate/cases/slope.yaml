# NIST 2.2 and the dissertation's ramps: 2 m wide, and 100 m along a slope of 30°. RiMEA 2, 3 and IMO 2, 3 set 10 m.
rooms:
  - {name: bottom, shape: [[-4, 0], [0, 0], [0, 2], [-4, 2]]}
  - {name: top, shape: [[86.6025, 0], [90.6025, 0], [90.6025, 2], [86.6025, 2]], z: 50}
stairs:
  - {name: slope, from: [[0, 0, 0], [0, 2, 0]], to: [[86.6025, 0, 50], [86.6025, 2, 50]]}
exits:
  - {name: bottom, line: [[-4, 0], [-4, 2]]}
  - {name: top, line: [[90.6025, 0], [90.6025, 2]], z: 50}
crowds:
  - {name: walker, at: [[-2, 1]], speed: 1, goal: top}
