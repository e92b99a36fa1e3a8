# Kemloh Wagoum, Seyfried and Holl 2012, section 4: four blocks of 20 × 10 m, tunnels of 2.4 × 5 m,
# a concourse 10 m wide and eight exits of 1.2 m. Where the tunnels and exits lie is our choice.
version: 1
name: arena
description: One block of a grandstand empties through a concourse that has exits to spare
rooms:
  - {name: concourse, shape: [[0, 0], [80, 0], [80, 10], [0, 10]]}
  - {name: block-1, shape: [[0, 15], [20, 15], [20, 25], [0, 25]]}
  - {name: block-2, shape: [[20, 15], [40, 15], [40, 25], [20, 25]]}
  - {name: block-3, shape: [[40, 15], [60, 15], [60, 25], [40, 25]]}
  - {name: block-4, shape: [[60, 15], [80, 15], [80, 25], [60, 25]]}
  - {name: tunnel-1, shape: [[3.8, 10], [6.2, 10], [6.2, 15], [3.8, 15]]}
  - {name: tunnel-2, shape: [[13.8, 10], [16.2, 10], [16.2, 15], [13.8, 15]]}
  - {name: tunnel-3, shape: [[23.8, 10], [26.2, 10], [26.2, 15], [23.8, 15]]}
  - {name: tunnel-4, shape: [[33.8, 10], [36.2, 10], [36.2, 15], [33.8, 15]]}
  - {name: tunnel-5, shape: [[43.8, 10], [46.2, 10], [46.2, 15], [43.8, 15]]}
  - {name: tunnel-6, shape: [[53.8, 10], [56.2, 10], [56.2, 15], [53.8, 15]]}
  - {name: tunnel-7, shape: [[63.8, 10], [66.2, 10], [66.2, 15], [63.8, 15]]}
  - {name: tunnel-8, shape: [[73.8, 10], [76.2, 10], [76.2, 15], [73.8, 15]]}
doors:
  - {name: top-1, line: [[3.8, 15], [6.2, 15]]}
  - {name: foot-1, line: [[3.8, 10], [6.2, 10]]}
  - {name: top-2, line: [[13.8, 15], [16.2, 15]]}
  - {name: foot-2, line: [[13.8, 10], [16.2, 10]]}
  - {name: top-3, line: [[23.8, 15], [26.2, 15]]}
  - {name: foot-3, line: [[23.8, 10], [26.2, 10]]}
  - {name: top-4, line: [[33.8, 15], [36.2, 15]]}
  - {name: foot-4, line: [[33.8, 10], [36.2, 10]]}
  - {name: top-5, line: [[43.8, 15], [46.2, 15]]}
  - {name: foot-5, line: [[43.8, 10], [46.2, 10]]}
  - {name: top-6, line: [[53.8, 15], [56.2, 15]]}
  - {name: foot-6, line: [[53.8, 10], [56.2, 10]]}
  - {name: top-7, line: [[63.8, 15], [66.2, 15]]}
  - {name: foot-7, line: [[63.8, 10], [66.2, 10]]}
  - {name: top-8, line: [[73.8, 15], [76.2, 15]]}
  - {name: foot-8, line: [[73.8, 10], [76.2, 10]]}
exits:
  - {name: E1, line: [[4.4, 0], [5.6, 0]]}
  - {name: E2, line: [[14.4, 0], [15.6, 0]]}
  - {name: E3, line: [[24.4, 0], [25.6, 0]]}
  - {name: E4, line: [[34.4, 0], [35.6, 0]]}
  - {name: E5, line: [[44.4, 0], [45.6, 0]]}
  - {name: E6, line: [[54.4, 0], [55.6, 0]]}
  - {name: E7, line: [[64.4, 0], [65.6, 0]]}
  - {name: E8, line: [[74.4, 0], [75.6, 0]]}
crowds:
  - {name: block-1, in: block-1, count: 0}
  - {name: block-2, in: block-2, count: 250}
  - {name: block-3, in: block-3, count: 0}
  - {name: block-4, in: block-4, count: 0}
