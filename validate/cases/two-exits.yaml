# NIST 3.2 and 3.3. The chooser starts anywhere within 0.1 m of the middle, so that each exit is the nearer half the time.
rooms:
  - {name: room, shape: [[0, 0], [10, 0], [10, 15], [0, 15]]}
exits:
  - {name: first, line: [[0, 11.5], [0, 12.5]]}
  - {name: second, line: [[10, 11.5], [10, 12.5]]}
crowds:
  - {name: chooser, shape: [[4.9, 0.9], [5.1, 0.9], [5.1, 1.1], [4.9, 1.1]], count: 1, speed: 1, follows: 0.6}
  - {name: other, shape: [[4.9, 1.9], [5.1, 1.9], [5.1, 2.1], [4.9, 2.1]], count: 0, speed: 1, goal: second}
