# Nine storeys, after the Handbook's worked example: 300 people on each of the upper eight, two stairs of 1.12 m, and doors of 0.91 m.
rooms:
  - {name: lobby-west, shape: [[0, -2.4], [2.44, -2.4], [2.44, 0], [0, 0]]}
  - {name: lobby-east, shape: [[40, -2.4], [42.44, -2.4], [42.44, 0], [40, 0]]}
floors:
  - name: storey
    z: 3.2
    repeat: 8
    height: 3.2
    number: 2
    rooms:
      - {name: office, shape: [[0, -14.4], [42.44, -14.4], [42.44, -2.4], [0, -2.4]]}
      - {name: landing-west, shape: [[0, -2.4], [2.44, -2.4], [2.44, 0], [0, 0]]}
      - {name: half-landing-west, z: -1.6, shape: [[0, 2.51], [2.44, 2.51], [2.44, 3.63], [0, 3.63]]}
      - {name: landing-east, shape: [[40, -2.4], [42.44, -2.4], [42.44, 0], [40, 0]]}
      - {name: half-landing-east, z: -1.6, shape: [[40, 2.51], [42.44, 2.51], [42.44, 3.63], [40, 3.63]]}
    doors:
      - {line: [[0.75, -2.4], [1.66, -2.4]]}
      - {line: [[40.75, -2.4], [41.66, -2.4]]}
    stairs:
      - {from: [[0, 0, 0], [1.12, 0, 0]], to: [[0, 2.51, -1.6], [1.12, 2.51, -1.6]], riser: 7 in, tread: 11 in}
      - {from: [[1.32, 2.51, -1.6], [2.44, 2.51, -1.6]], to: [[1.32, 0, -3.2], [2.44, 0, -3.2]], riser: 7 in, tread: 11 in}
      - {from: [[40, 0, 0], [41.12, 0, 0]], to: [[40, 2.51, -1.6], [41.12, 2.51, -1.6]], riser: 7 in, tread: 11 in}
      - {from: [[41.32, 2.51, -1.6], [42.44, 2.51, -1.6]], to: [[41.32, 0, -3.2], [42.44, 0, -3.2]], riser: 7 in, tread: 11 in}
    crowds:
      - {in: office, count: 300, speed: 1.19}
exits:
  - {name: west, line: [[0.75, -2.4], [1.66, -2.4]]}
  - {name: east, line: [[40.75, -2.4], [41.66, -2.4]]}
