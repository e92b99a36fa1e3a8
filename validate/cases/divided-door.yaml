# Thornton et al. 2012, figure 1: a door divided by a post, and a crowd in the lower part of the room.
# The dimensions are ours.
rooms:
  - {name: room, shape: [[0, 0], [12, 0], [12, 12], [0, 12]]}
exits:
  - {name: lower, line: [[12, 4.9], [12, 5.9]]}
  - {name: upper, line: [[12, 6.1], [12, 7.1]]}
crowds:
  - {name: people, shape: [[0, 0], [11, 0], [11, 5], [0, 5]], count: 120}
