# A drill on one floor of a university library in Helsinki (Hostikka et al. 2007). The main stairs were blocked after 30 s.
# The plan is a sketch: it keeps the distances and the two escape doors, and leaves out the shelves.
rooms:
  - name: hall
    shape: [[5, 11.4], [44, 11.4], [44, 17], [29, 18], [29, 21.5], [40, 22], [40, 26], [50, 27], [50, 35.5], [2, 35.5], [3, 27.5], [14, 27.5], [14, 23], [4, 23]]
  - {name: reading-room, shape: [[15, 0], [39.8, 0], [39.8, 7.2], [42, 7.2], [42, 1], [62, 1], [62, 11.4], [16, 11.4]]}
  - {name: north-stair, shape: [[3.5, 23.2], [12, 23.2], [12, 24.45], [3.5, 24.45]]}
  - {name: west-stair, shape: [[40.3, 2.2], [41.55, 2.2], [41.55, 7.2], [40.3, 7.2]]}
doors:
  - {line: [[26.2, 11.4], [27.7, 11.4]]}
  - {line: [[41, 11.4], [42.5, 11.4]]}
  - {line: [[11, 23], [11.75, 23]]}
  - {line: [[40.3, 7.2], [41.55, 7.2]]}
areas:
  - {shape: [[5.5, 23.2], [10.5, 23.2], [10.5, 24.45], [5.5, 24.45]], speed_factor: 0.7}
  - {shape: [[40.3, 2.2], [41.55, 2.2], [41.55, 7.2], [40.3, 7.2]], speed_factor: 0.7}
exits:
  - {name: north, line: [[3.5, 23.45], [3.5, 24.2]]}
  - {name: west, line: [[40.55, 2.2], [41.3, 2.2]]}
  - {name: main-south, line: [[44, 12.2], [44, 16]]}
  - {name: main-north, line: [[40, 22.5], [40, 25.8]]}
profiles:
  early: {delay: {normal: [41, 13], min: 11, max: 71}}
  late: {delay: {normal: [56, 20], min: 11, max: 101}}
crowds:
  - {name: readers, in: reading-room, count: 50, profile: early}
  - {name: gallery, shape: [[3, 27.5], [50, 27.5], [50, 35.5], [3, 35.5]], count: 50, profile: late}
  - {name: middle, shape: [[5, 11.5], [42, 11.5], [42, 22], [5, 22]], count: 20, profile: late}
events:
  - {at: 30, close: [main-south, main-north]}
