version: 1
name: auditorium
description: A lecture theatre for 408, with flat stalls and a raked block behind them. People leave at the front, or through the upper foyer.

rooms:
  - {name: hall, shape: [[0, 0], [16, 0], [16, 20.1], [0, 20.1]]}
  - {name: foyer, z: 1.98, shape: [[0, 20.1], [16, 20.1], [16, 24], [0, 24]]}

profiles:
  audience: {speed: {normal: [1.2, 0.2], min: 0.6, max: 1.8}, delay: {lognormal: [20, 8], max: 60}}

# The first two corners of a block are those of its front. An aisle follows so many seats.
seating:
  - {name: stalls, shape: [[0, 3.3], [16, 3.3], [16, 7.8], [0, 7.8]], rows: 5, seats: 24, aisles: [0, 12, 24], profile: audience}
  - name: tiers
    shape: [[0, 9.3], [16, 9.3], [16, 20.1], [0, 20.1]]
    rows: 12
    seats: 24
    aisles: [0, 12, 24]
    rise: 0.18
    profile: audience

# The last row is 11 steps up, level with the foyer. These doors end its aisles.
doors:
  - {name: rear-left, z: 1.98, line: [[0.1, 20.1], [1.1, 20.1]]}
  - {name: rear-middle, z: 1.98, line: [[7.5, 20.1], [8.5, 20.1]]}
  - {name: rear-right, z: 1.98, line: [[14.9, 20.1], [15.9, 20.1]]}

exits:
  - {name: front-left, line: [[0, 1], [0, 2.5]]}
  - {name: front-right, line: [[16, 1], [16, 2.5]]}
  - {name: terrace, z: 1.98, line: [[7, 24], [9, 24]]}
