version: 1
name: Clinic
description: Most of format version 1 in one small building
floors:
  - name: storey
    repeat: 2
    height: 3
    number: 0
    rooms: [{name: hall, shape: [[0, 0], [10, 0], [10, 7], [0, 7]]}]
    obstacles: [{shape: {circle: [5, 2, 0.3]}}]
    crowds:
      - {name: visitors, in: hall, count: 3, profile: callers, together: 2, decision: {investigate_after: 1, bystanders: 50}}
rooms:
  - {name: lobby, shape: "POLYGON ((-5 0, 0 0, 0 7, -5 7, -5 0))"}
  - {name: yard, shape: [[10, 3], [15, 3], [15, 0], [18, 0], [18, 7], [10, 7]]}
doors:
  - {name: inner, line: [[0, 2], [0, 3.4]], one_way: lobby, max_flow: 60/min}
  - {name: side, line: [[10, 4], [10, 5]]}
barriers: [{name: rope, line: [[-3, 5], [-3, 7]]}]
stairs: [{name: steps, from: [[10, 0, 3], [10, 1.3, 3]], to: [[15, 0, 0], [15, 1.3, 0]], riser: 18 cm, tread: 0.3}]
lifts: [{name: car, line: [[2, 7], [3.1, 7]], capacity: 8}]
exits:
  - {name: front, line: [[-5, 2], [-5, 3.5]]}
  - {name: back, line: [[18, 2], [18, 4]], closed: true}
areas: [{name: desk, shape: [[7, 5], [9, 5], [9, 6.5], [7, 6.5]], cost: 2, speed_factor: 0.8}]
lines: [{name: count, line: [[-2, 0], [-2, 7]]}]
hazards: [{shape: [[6, 0], [10, 0], [10, 3], [6, 3]], z: 3, extinction: [[0, 0], [30, 1]], co: 500}]
vehicles:
  chair: {outline: [[-0.4, -0.3], [0.4, -0.3], [0.4, 0.3], [-0.4, 0.3]], places: [[-0.6, 0]], speed: 1}
teams:
  porters: {priority: [patient]}
profiles:
  callers: {mix: {imo-crew: 1, slow: 1}}
  slow: {speed: {normal: [1, 0.1], min: 0.8}, delay: {table: [[0, 0], [2, 1]]}}
crowds:
  - {name: patient, vehicle: chair, facing: 180, at: [3, 3], itinerary: [{helped_by: porters}], goal: front}
  - {name: porter, people: [{name: first, at: [4, 5], speed: 1.5}], itinerary: [{assist: porters}, {tag: done}]}
  - {name: rider, z: 3, at: [3, 5], uses_stairs: false, itinerary: [{lift: any}]}
sources:
  - {name: late, in: desk, rate: 0.5, count: 2, itinerary: [{choose: [{itinerary: [{wait: 1}]}, {itinerary: [{via: [6, 4]}]}]}]}
events: [{at: 5, open: [back, rope]}]
settings: {strategy: dynamic, seed: 3, g: 2}
