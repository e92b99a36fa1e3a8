# Wuppertal 2018, run 040_c_56_h- (Adrian et al. 2020): a gate 0.5 m wide at the end of a corridor 5.6 m wide.
rooms:
  - name: corridor
    shape: [[-2.8, 6.7], [-2.8, 0], [-0.4, 0], [-0.25, -0.15], [-0.25, -1.1], [-3.5, -1.1], [-3.5, -4],
            [3.5, -4], [3.5, -1.1], [0.25, -1.1], [0.25, -0.15], [0.4, 0], [2.8, 0], [2.8, 6.7]]
exits:
  - {name: out, line: [[-3.5, -4], [3.5, -4]]}
lines:
  - {name: flow, line: [[-2.8, 0], [2.8, 0]]}
crowds:
  - {name: people, shape: [[-2.56, 0.08], [2.16, 0.08], [2.16, 5.96], [-2.56, 5.96]], count: 75}
