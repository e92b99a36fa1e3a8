# RiMEA 10, NIST 3.1, IMO 10: twelve cabins on a corridor, with the main exit at the end of a passage beside cabin 3.
rooms:
  - name: corridor
    shape: [[0, 5], [18, 5], [18, 6], [9, 6], [9, 11], [7.8, 11], [7.8, 6], [0, 6]]
  - {name: cabin-1, shape: [[0, 6], [3, 6], [3, 11], [0, 11]]}
  - {name: cabin-2, shape: [[3, 6], [6, 6], [6, 11], [3, 11]]}
  - {name: cabin-3, shape: [[6, 6], [7.8, 6], [7.8, 11], [6, 11]]}
  - {name: cabin-4, shape: [[9, 6], [12, 6], [12, 11], [9, 11]]}
  - {name: cabin-5, shape: [[12, 6], [15, 6], [15, 11], [12, 11]]}
  - {name: cabin-6, shape: [[15, 6], [18, 6], [18, 11], [15, 11]]}
  - {name: cabin-7, shape: [[0, 0], [3, 0], [3, 5], [0, 5]]}
  - {name: cabin-8, shape: [[3, 0], [6, 0], [6, 5], [3, 5]]}
  - {name: cabin-9, shape: [[6, 0], [9, 0], [9, 5], [6, 5]]}
  - {name: cabin-10, shape: [[9, 0], [12, 0], [12, 5], [9, 5]]}
  - {name: cabin-11, shape: [[12, 0], [15, 0], [15, 5], [12, 5]]}
  - {name: cabin-12, shape: [[15, 0], [18, 0], [18, 5], [15, 5]]}
doors:
  - {line: [[1.05, 6], [1.95, 6]]}
  - {line: [[4.05, 6], [4.95, 6]]}
  - {line: [[6.45, 6], [7.35, 6]]}
  - {line: [[10.05, 6], [10.95, 6]]}
  - {line: [[13.05, 6], [13.95, 6]]}
  - {line: [[16.05, 6], [16.95, 6]]}
  - {line: [[1.05, 5], [1.95, 5]]}
  - {line: [[4.05, 5], [4.95, 5]]}
  - {line: [[7.05, 5], [7.95, 5]]}
  - {line: [[10.05, 5], [10.95, 5]]}
  - {line: [[13.05, 5], [13.95, 5]]}
  - {line: [[16.05, 5], [16.95, 5]]}
exits:
  - {name: main, line: [[7.8, 11], [9, 11]]}
  - {name: secondary, line: [[18, 5], [18, 6]]}
profiles:
  men: {speed: {uniform: [0.97, 1.62]}}
crowds:
  - {in: cabin-1, count: 2, profile: men, goal: main}
  - {in: cabin-2, count: 2, profile: men, goal: main}
  - {in: cabin-3, count: 1, profile: men, goal: main}
  - {in: cabin-4, count: 2, profile: men, goal: main}
  - {in: cabin-5, count: 2, profile: men, goal: secondary}
  - {in: cabin-6, count: 2, profile: men, goal: secondary}
  - {in: cabin-7, count: 2, profile: men, goal: main}
  - {in: cabin-8, count: 2, profile: men, goal: main}
  - {in: cabin-9, count: 2, profile: men, goal: main}
  - {in: cabin-10, count: 2, profile: men, goal: main}
  - {in: cabin-11, count: 2, profile: men, goal: secondary}
  - {in: cabin-12, count: 2, profile: men, goal: secondary}
