# Kemloh Wagoum, Seyfried and Holl 2012, figure 6. The exits are in the middle of the walls.
version: 1
name: four-exits
description: 2,500 people leave a hall of 50 × 50 m by exits of 0.9, 1.2, 2.4 and 5 m
rooms:
  - {name: hall, shape: [[0, 0], [50, 0], [50, 50], [0, 50]]}
exits:
  - {name: west-0.9, line: [[0, 24.55], [0, 25.45]]}
  - {name: north-1.2, line: [[24.4, 50], [25.6, 50]]}
  - {name: east-2.4, line: [[50, 23.8], [50, 26.2]]}
  - {name: south-5, line: [[22.5, 0], [27.5, 0]]}
crowds:
  - {name: people, in: hall, count: 2500}
