# Kretz et al. 2011, section 3.3. The paper gives the two trains of 800; the dimensions and rates are ours.
version: 1
name: corner
description: Two trainloads of 800 walk round a rounded corner of 80 degrees on a path 8 m wide
rooms:
  - name: path
    shape: [[0, 0], [40, 0], [41.74, 0.15], [43.42, 0.6], [45, 1.34], [46.43, 2.34],
            [47.66, 3.57], [48.66, 5], [49.4, 6.58], [49.85, 8.26], [55.06, 37.81], [47.18, 39.2],
            [41.97, 9.65], [41.73, 9], [41.29, 8.47], [40.68, 8.12], [40, 8], [0, 8]]
exits:
  - {name: entrance, line: [[55.06, 37.81], [47.18, 39.2]]}
sources:
  - {name: first-train, shape: [[0, 0], [3, 0], [3, 8], [0, 8]], rate: 4, count: 800}
  - {name: second-train, shape: [[0, 0], [3, 0], [3, 8], [0, 8]], rate: 4, from: 15, count: 800}
