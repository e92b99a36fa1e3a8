# A dog-leg stair 1.2 m wide, with two flights of nine steps a storey. The check adds a second storey, which merges with the first.
rooms:
  - {name: lobby, shape: [[0, -2.4], [2.6, -2.4], [2.6, 0], [0, 0]]}
floors:
  - name: storey
    z: 3.2
    repeat: 1
    height: 3.2
    rooms:
      - {name: office, shape: [[-4, -12.4], [6, -12.4], [6, -2.4], [-4, -2.4]]}
      - {name: landing, shape: [[0, -2.4], [2.6, -2.4], [2.6, 0], [0, 0]]}
      - {name: half-landing, z: -1.6, shape: [[0, 2.51], [2.6, 2.51], [2.6, 3.71], [0, 3.71]]}
    doors:
      - {line: [[0.5, -2.4], [2.1, -2.4]]}
    stairs:
      - {from: [[0, 0, 0], [1.2, 0, 0]], to: [[0, 2.51, -1.6], [1.2, 2.51, -1.6]], riser: 7 in, tread: 11 in}
      - {from: [[1.4, 2.51, -1.6], [2.6, 2.51, -1.6]], to: [[1.4, 0, -3.2], [2.6, 0, -3.2]], riser: 7 in, tread: 11 in}
    crowds:
      - {in: office, count: 120, speed: 1.19}
exits:
  - {name: out, line: [[0, -2.4], [2.6, -2.4]]}
