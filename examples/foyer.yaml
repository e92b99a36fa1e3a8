# The shortest way leads everybody to the narrow door. The quickest takes most of them round the cloakroom to the wide one.
version: 1
name: foyer
description: 400 people leave a foyer by a narrow door nearby and a wide one farther off
rooms:
  - {name: foyer, shape: [[0, 0], [32, 0], [32, 18], [0, 18]]}
obstacles:
  - {name: cloakroom, shape: [[19, 8], [23, 8], [23, 18], [19, 18]]}
exits:
  - {name: side-door, line: [[5, 0], [6, 0]]}
  - {name: main-doors, line: [[32, 10], [32, 13]]}
crowds:
  - {name: audience, shape: [[0, 0], [16, 0], [16, 18], [0, 18]], count: 400}
