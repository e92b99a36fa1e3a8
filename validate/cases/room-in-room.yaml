# Thornton et al. 2012, figure 4: a small room with two doors within the room that holds the queue.
# The dimensions are ours.
rooms:
  - {name: hall, shape: [[0, 0], [16, 0], [16, 10], [0, 10]]}
  - {name: booth, shape: [[3, 6], [6, 6], [6, 9], [3, 9]]}
doors:
  - {name: booth-south, line: [[4, 6], [5, 6]]}
  - {name: booth-east, line: [[6, 7], [6, 8]]}
exits:
  - {name: out, line: [[16, 4.5], [16, 5.5]]}
crowds:
  - {name: people, shape: [[2, 0], [16, 0], [16, 10], [7, 10], [7, 5.5], [2, 5.5]], count: 200}
