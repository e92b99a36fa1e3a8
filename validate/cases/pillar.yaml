# The GLOW festival in Eindhoven (Gabbana et al. 2022): a stream passes a pillar, on the near side or by a detour of about 1 m.
# The pillar's size, the fence and the inflow are assumed. The check also runs it without the fence.
# The counting window of the study is x = 7.5 to 10.7 here.
rooms:
  - {name: lane, shape: [[0, 0], [25.2, 0], [25.2, 7.7], [3.2, 7.7], [3.2, 3.1], [0, 3.1]]}
obstacles:
  - {name: pillar, shape: {circle: [11.7, 3.85, 0.75]}}
  - {name: fence, line: [[3.2, 3.1], [7.5, 3.1]]}
exits:
  - {name: out, line: [[25.2, 0], [25.2, 3.1]]}
lines:
  - {name: detour, line: [[11.7, 3.85], [11.7, 7.7]]}
sources:
  - name: strollers
    shape: [[0, 0], [3, 0], [3, 3.1], [0, 3.1]]
    rate: [[0, 0.2], [300, 5]]
    until: 300
    poisson: true
    speed: {normal: [1.0, 0.15], min: 0.6, max: 1.5}
settings: {max_time: 320}
