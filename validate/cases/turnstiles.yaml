# Thornton et al. 2012, figure 2: a crowd turns a corner to twelve turnstiles with divisions 0.5 m deep.
# The other dimensions are ours.
rooms:
  - {name: hall, shape: [[0, 0], [16, 0], [16, 10.7], [8, 10.7], [8, 22], [0, 22]]}
obstacles:
  - {shape: [[15.5, 0.8], [16, 0.8], [16, 0.9], [15.5, 0.9]]}
  - {shape: [[15.5, 1.7], [16, 1.7], [16, 1.8], [15.5, 1.8]]}
  - {shape: [[15.5, 2.6], [16, 2.6], [16, 2.7], [15.5, 2.7]]}
  - {shape: [[15.5, 3.5], [16, 3.5], [16, 3.6], [15.5, 3.6]]}
  - {shape: [[15.5, 4.4], [16, 4.4], [16, 4.5], [15.5, 4.5]]}
  - {shape: [[15.5, 5.3], [16, 5.3], [16, 5.4], [15.5, 5.4]]}
  - {shape: [[15.5, 6.2], [16, 6.2], [16, 6.3], [15.5, 6.3]]}
  - {shape: [[15.5, 7.1], [16, 7.1], [16, 7.2], [15.5, 7.2]]}
  - {shape: [[15.5, 8.0], [16, 8.0], [16, 8.1], [15.5, 8.1]]}
  - {shape: [[15.5, 8.9], [16, 8.9], [16, 9.0], [15.5, 9.0]]}
  - {shape: [[15.5, 9.8], [16, 9.8], [16, 9.9], [15.5, 9.9]]}
exits:
  - {name: turnstile-12, line: [[16, 0.0], [16, 0.8]]}
  - {name: turnstile-11, line: [[16, 0.9], [16, 1.7]]}
  - {name: turnstile-10, line: [[16, 1.8], [16, 2.6]]}
  - {name: turnstile-9, line: [[16, 2.7], [16, 3.5]]}
  - {name: turnstile-8, line: [[16, 3.6], [16, 4.4]]}
  - {name: turnstile-7, line: [[16, 4.5], [16, 5.3]]}
  - {name: turnstile-6, line: [[16, 5.4], [16, 6.2]]}
  - {name: turnstile-5, line: [[16, 6.3], [16, 7.1]]}
  - {name: turnstile-4, line: [[16, 7.2], [16, 8.0]]}
  - {name: turnstile-3, line: [[16, 8.1], [16, 8.9]]}
  - {name: turnstile-2, line: [[16, 9.0], [16, 9.8]]}
  - {name: turnstile-1, line: [[16, 9.9], [16, 10.7]]}
crowds:
  - {name: people, shape: [[0, 11], [8, 11], [8, 22], [0, 22]], count: 300}
