version: 1
name: metro
description: An island platform in the rush hour. Trains come every three minutes each way; a stair and two escalators lead to the ticket gates.

rooms:
  - {name: platform, shape: [[0, 0], [100, 0], [100, 12], [0, 12]]}
  - {name: ticket-hall, z: 5, shape: [[58, -2], [84, -2], [84, 14], [58, 14]]}

stairs:
  - {name: up, kind: escalator, from: [[49.3, 3, 0], [49.3, 4, 0]], to: [[58, 3, 5], [58, 4, 5]], speed: 0.75, max_flow: 100/min}
  - {name: stair, from: [[49.3, 4.5, 0], [49.3, 7.5, 0]], to: [[58, 4.5, 5], [58, 7.5, 5]], riser: 0.16, tread: 0.28}
  - {name: down, kind: escalator, from: [[58, 8, 5], [58, 9, 5]], to: [[49.3, 8, 0], [49.3, 9, 0]], speed: 0.75}

# Two lines of gates, end to end across the hall. `one_way` is a point on the side that people pass into.
gates:
  - {name: way-out, z: 5, line: [[72, -2], [72, 9]], count: 10, max_flow: 28/min, one_way: [80, 4]}
  - {name: way-in, z: 5, line: [[72, 9], [72, 14]], count: 3, max_flow: 28/min, one_way: [60, 11]}

exits:
  - {name: street, z: 5, line: [[84, 1], [84, 11]]}

# Each brings 600 people, of whom 200 get off, and has room for 650.
trains:
  - name: eastbound
    line: [[0, 0], [100, 0]]
    doors: 10
    every: 3 min
    from: 60
    until: 7 min
    dwell: 40
    load: 600
    alighting: 200
    capacity: 650
    goal: street
  - {name: westbound, line: [[0, 12], [100, 12]], doors: 10, every: 3 min, from: 90, until: 8 min,
     dwell: 40, load: 600, alighting: 200, capacity: 650, goal: street}

sources:
  - {name: going-east, z: 5, shape: [[82, 8], [84, 8], [84, 14], [82, 14]], rate: 25/min, poisson: true, until: 5 min, goal: eastbound}
  - {name: going-west, z: 5, shape: [[82, 8], [84, 8], [84, 14], [82, 14]], rate: 25/min, poisson: true, until: 5 min, goal: westbound}
