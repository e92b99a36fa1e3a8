version: 1
name: school
description: Two storeys of four classrooms over a ground floor, with a dog-leg stair at each end. To lose one, add `--set stairs.east-upper.closed=true`.

profiles:
  pupil: {speed: {normal: [1.25, 0.2], min: 0.7, max: 1.8}, delay: {lognormal: [40, 12], max: 100}}

floors:
  - name: storey
    repeat: 3
    height: 3.4
    number: 0
    rooms:
      - {name: corridor, shape: [[0, 0], [32, 0], [32, 2.6], [0, 2.6]]}
      - {name: art, shape: [[0, -8], [8, -8], [8, 0], [0, 0]]}
      - {name: maths, shape: [[8, -8], [16, -8], [16, 0], [8, 0]]}
      - {name: music, shape: [[16, -8], [24, -8], [24, 0], [16, 0]]}
      - {name: science, shape: [[24, -8], [32, -8], [32, 0], [24, 0]]}
      - {name: west-lobby, shape: [[-3, 0], [0, 0], [0, 2.6], [-3, 2.6]]}
      - {name: east-lobby, shape: [[32, 0], [35, 0], [35, 2.6], [32, 2.6]]}
    doors:
      - {line: [[6.5, 0], [7.4, 0]]}
      - {line: [[8.6, 0], [9.5, 0]]}
      - {line: [[22.5, 0], [23.4, 0]]}
      - {line: [[24.6, 0], [25.5, 0]]}
      - {name: west-door, line: [[0, 0.4], [0, 1.6]]}
      - {name: east-door, line: [[32, 0.4], [32, 1.6]]}
    crowds:
      - {name: art-class, in: art, count: 28, profile: pupil}
      - {name: maths-class, in: maths, count: 28, profile: pupil}
      - {name: music-class, in: music, count: 28, profile: pupil}
      - {name: science-class, in: science, count: 28, profile: pupil}
  - name: stairwells
    z: 3.4
    repeat: 2
    height: 3.4
    rooms:
      - {name: west-landing, z: -1.7, shape: [[-3, 5.4], [0, 5.4], [0, 6.8], [-3, 6.8]]}
      - {name: east-landing, z: -1.7, shape: [[32, 5.4], [35, 5.4], [35, 6.8], [32, 6.8]]}
    stairs:
      - {name: west-upper, from: [[-1.4, 2.6, 0], [0, 2.6, 0]], to: [[-1.4, 5.4, -1.7], [0, 5.4, -1.7]]}
      - {name: west-lower, from: [[-3, 5.4, -1.7], [-1.6, 5.4, -1.7]], to: [[-3, 2.6, -3.4], [-1.6, 2.6, -3.4]]}
      - {name: east-upper, from: [[32, 2.6, 0], [33.4, 2.6, 0]], to: [[32, 5.4, -1.7], [33.4, 5.4, -1.7]]}
      - {name: east-lower, from: [[33.6, 5.4, -1.7], [35, 5.4, -1.7]], to: [[33.6, 2.6, -3.4], [35, 2.6, -3.4]]}

exits:
  - {name: west, line: [[-2.6, 0], [-1, 0]]}
  - {name: east, line: [[33, 0], [34.6, 0]]}
