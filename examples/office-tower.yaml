# Isenhour 2016, chapter 9: NIST's drill in Building 5. It gives the storeys, the stairs' width, riser and tread,
# the exits' width and the delays. The floor plan, the 18 steps a storey and the 90 people on each are our choice.
version: 1
name: office-tower
description: Ten storeys empty down two stairwells 1.27 m wide, after delays of 171 ± 124 s
floors:
  - name: ground
    rooms:
      - {name: west-foot, shape: [[0, 7], [2.64, 7], [2.64, 9], [0, 9]]}
      - {name: east-foot, shape: [[33.36, 7], [36, 7], [36, 9], [33.36, 9]]}
    exits:
      - {name: west, line: [[1.55, 7], [2.46, 7]]}
      - {name: east, line: [[33.54, 7], [34.45, 7]]}
  - name: storey
    z: 3.204
    repeat: 9
    height: 3.204
    number: 2
    rooms:
      - {name: office, shape: [[2.64, 0], [33.36, 0], [33.36, 18], [2.64, 18]]}
      - {name: west-lobby, shape: [[0, 7], [2.64, 7], [2.64, 9], [0, 9]]}
      - {name: east-lobby, shape: [[33.36, 7], [36, 7], [36, 9], [33.36, 9]]}
      - {name: west-landing, shape: [[0, 11.511], [2.64, 11.511], [2.64, 12.781], [0, 12.781]], z: -1.602}
      - {name: east-landing, shape: [[33.36, 11.511], [36, 11.511], [36, 12.781], [33.36, 12.781]], z: -1.602}
    obstacles:
      - {name: core, shape: [[13, 6], [23, 6], [23, 12], [13, 12]]}
    doors:
      - {name: west-door, line: [[2.64, 7.1], [2.64, 8.01]]}
      - {name: east-door, line: [[33.36, 7.1], [33.36, 8.01]]}
    stairs:
      - {name: west-upper, from: [[0, 9, 0], [1.27, 9, 0]], to: [[0, 11.511, -1.602], [1.27, 11.511, -1.602]], riser: 0.178, tread: 0.279}
      - {name: west-lower, from: [[1.37, 11.511, -1.602], [2.64, 11.511, -1.602]], to: [[1.37, 9, -3.204], [2.64, 9, -3.204]], riser: 0.178, tread: 0.279}
      - {name: east-upper, from: [[34.73, 9, 0], [36, 9, 0]], to: [[34.73, 11.511, -1.602], [36, 11.511, -1.602]], riser: 0.178, tread: 0.279}
      - {name: east-lower, from: [[33.36, 11.511, -1.602], [34.63, 11.511, -1.602]], to: [[33.36, 9, -3.204], [34.63, 9, -3.204]], riser: 0.178, tread: 0.279}
    crowds:
      - {name: staff, in: office, count: 90, delay: {gamma: [1.902, 89.92]}} # mean 171 s, deviation 124 s
