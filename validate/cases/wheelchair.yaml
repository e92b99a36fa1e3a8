# NIST 2.10, with the ramp 12 m long as in ISO 20414 and the dissertation.
rooms:
  - {name: first, shape: [[0, 0], [5, 0], [5, 4], [0, 4]]}
  - {name: second, shape: [[17, 0], [22, 0], [22, 4], [17, 4]], z: 1}
stairs:
  - {name: ramp, kind: ramp, from: [[5, 1.25, 0], [5, 2.75, 0]], to: [[17, 1.25, 1], [17, 2.75, 1]]}
exits:
  - {name: out, line: [[22, 1.5], [22, 2.5]], z: 1}
crowds:
  - {name: others, shape: [[0, 0], [3.2, 0], [3.2, 4], [0, 4]], count: 24, speed: 1.25}
  - {name: first, at: [[4.2, 2]], vehicle: wheelchair, facing: 0, speed: 0.8, speed_ramp: 0.4}
