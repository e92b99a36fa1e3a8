# RiMEA 8: three storeys with four people in each room. Ours: six rooms of 4 × 4 m a storey, and straight stairs 1.5 m wide.
floors:
  - name: storey
    repeat: 3
    height: 3
    rooms:
      - {name: corridor, shape: [[0, 4], [12, 4], [12, 2], [21, 2], [21, 6], [0, 6]]}
      - {name: a, shape: [[0, 0], [4, 0], [4, 4], [0, 4]]}
      - {name: b, shape: [[4, 0], [8, 0], [8, 4], [4, 4]]}
      - {name: c, shape: [[8, 0], [12, 0], [12, 4], [8, 4]]}
      - {name: d, shape: [[0, 6], [4, 6], [4, 10], [0, 10]]}
      - {name: e, shape: [[4, 6], [8, 6], [8, 10], [4, 10]]}
      - {name: f, shape: [[8, 6], [12, 6], [12, 10], [8, 10]]}
    doors:
      - {line: [[2, 4], [2.9, 4]]}
      - {line: [[6, 4], [6.9, 4]]}
      - {line: [[10, 4], [10.9, 4]]}
      - {line: [[2, 6], [2.9, 6]]}
      - {line: [[6, 6], [6.9, 6]]}
      - {line: [[10, 6], [10.9, 6]]}
    crowds:
      - {in: a, count: 4, profile: people}
      - {in: b, count: 4, profile: people}
      - {in: c, count: 4, profile: people}
      - {in: d, count: 4, profile: people}
      - {in: e, count: 4, profile: people}
      - {in: f, count: 4, profile: people}
stairs:
  - {from: [[14, 2, 3], [14, 3.5, 3]], to: [[19, 2, 0], [19, 3.5, 0]]}
  - {from: [[14, 2, 6], [14, 3.5, 6]], to: [[19, 2, 3], [19, 3.5, 3]]}
exits:
  - {name: out, line: [[21, 2], [21, 3.5]]}
profiles:
  people: {speed: 1}
