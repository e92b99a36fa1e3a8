# NIST 2.7: two rooms 3.5 m apart, joined only by a lift. Ours: rooms of 6 × 4 m, and the lift's data.
rooms:
  - {name: lower, shape: [[0, 0], [6, 0], [6, 4], [0, 4]]}
  - {name: upper, shape: [[0, 0], [6, 0], [6, 4], [0, 4]], z: 3.5}
lifts:
  - {name: lift, line: [[6, 1.5], [6, 2.5]], speed: 1, acceleration: 1, door_time: 2, open_delay: 5, close_delay: 3}
exits:
  - {name: out, line: [[0, 1.5], [0, 2.5]]}
crowds:
  - {name: person, at: [[1, 2]], z: 3.5, speed: 1, itinerary: [{lift: lift}]}
