version: 1
name: Clinic
description: "Most of format version 1 in one small building"
rooms:
  - {name: lobby, z: 0, shape: [[-5, 0], [0, 0], [0, 7], [-5, 7], [-5, 0]]}
  - {name: yard, z: 0, shape: [[10, 3], [15, 3], [15, 0], [18, 0], [18, 7], [10, 7]]}
  - {name: hall-0, z: 0, shape: [[0, 0], [10, 0], [10, 7], [0, 7]]}
  - {name: hall-1, z: 3, shape: [[0, 0], [10, 0], [10, 7], [0, 7]]}
obstacles:
  - {name: obstacle-1, z: 0, shape: [[5.3, 2], [5.294235584120969, 2.0585270966048386], [5.277163859753386, 2.114805029709527], [5.249440883690764, 2.1666710699058807], [5.212132034355964, 2.2121320343559643], [5.166671069905881, 2.2494408836907636], [5.114805029709527, 2.277163859753386], [5.058527096604839, 2.294235584120969], [5, 2.3], [4.941472903395161, 2.294235584120969], [4.885194970290473, 2.277163859753386], [4.83332893009412, 2.2494408836907636], [4.787867965644036, 2.2121320343559643], [4.750559116309236, 2.1666710699058807], [4.722836140246614, 2.114805029709527], [4.705764415879031, 2.0585270966048386], [4.7, 2], [4.705764415879031, 1.9414729033951614], [4.722836140246614, 1.8851949702904731], [4.750559116309236, 1.8333289300941193], [4.787867965644035, 1.7878679656440357], [4.833328930094119, 1.7505591163092364], [4.885194970290473, 1.7228361402466141], [4.941472903395161, 1.705764415879031], [5, 1.7], [5.058527096604839, 1.7057644158790308], [5.114805029709527, 1.722836140246614], [5.16667106990588, 1.7505591163092364], [5.212132034355964, 1.7878679656440357], [5.249440883690764, 1.8333289300941193], [5.277163859753386, 1.885194970290473], [5.294235584120969, 1.9414729033951614]]}
  - {name: obstacle-2, z: 3, shape: [[5.3, 2], [5.294235584120969, 2.0585270966048386], [5.277163859753386, 2.114805029709527], [5.249440883690764, 2.1666710699058807], [5.212132034355964, 2.2121320343559643], [5.166671069905881, 2.2494408836907636], [5.114805029709527, 2.277163859753386], [5.058527096604839, 2.294235584120969], [5, 2.3], [4.941472903395161, 2.294235584120969], [4.885194970290473, 2.277163859753386], [4.83332893009412, 2.2494408836907636], [4.787867965644036, 2.2121320343559643], [4.750559116309236, 2.1666710699058807], [4.722836140246614, 2.114805029709527], [4.705764415879031, 2.0585270966048386], [4.7, 2], [4.705764415879031, 1.9414729033951614], [4.722836140246614, 1.8851949702904731], [4.750559116309236, 1.8333289300941193], [4.787867965644035, 1.7878679656440357], [4.833328930094119, 1.7505591163092364], [4.885194970290473, 1.7228361402466141], [4.941472903395161, 1.705764415879031], [5, 1.7], [5.058527096604839, 1.7057644158790308], [5.114805029709527, 1.722836140246614], [5.16667106990588, 1.7505591163092364], [5.212132034355964, 1.7878679656440357], [5.249440883690764, 1.8333289300941193], [5.277163859753386, 1.885194970290473], [5.294235584120969, 1.9414729033951614]]}
doors:
  - {name: inner, z: 0, line: [[0, 2], [0, 3.4]], closed: false, one_way: lobby, max_flow: 1}
  - {name: side, z: 0, line: [[10, 4], [10, 5]], closed: false}
barriers:
  - {name: rope, z: 0, line: [[-3, 5], [-3, 7]], closed: true}
stairs:
  - {name: steps, z: 0, kind: stair, from: [[10, 0, 3], [10, 1.3, 3]], to: [[15, 0, 0], [15, 1.3, 0]], riser: 0.18, tread: 0.3, one_way: false, closed: false}
exits:
  - {name: front, z: 0, line: [[-5, 2], [-5, 3.5]], closed: false}
  - {name: back, z: 0, line: [[18, 2], [18, 4]], closed: true}
areas:
  - {name: desk, z: 0, shape: [[7, 5], [9, 5], [9, 6.5], [7, 6.5]], cost: 2, speed_factor: 0.8, fill: false}
  - {name: waypoint-1, z: 0, shape: [[6.5, 4], [6.490392640201615, 4.097545161008064], [6.461939766255643, 4.191341716182545], [6.4157348061512725, 4.277785116509801], [6.353553390593274, 4.353553390593274], [6.2777851165098015, 4.4157348061512725], [6.191341716182545, 4.461939766255643], [6.097545161008064, 4.490392640201615], [6, 4.5], [5.902454838991936, 4.490392640201615], [5.808658283817455, 4.461939766255643], [5.722214883490199, 4.4157348061512725], [5.646446609406726, 4.353553390593274], [5.5842651938487275, 4.277785116509801], [5.538060233744357, 4.191341716182545], [5.509607359798385, 4.097545161008064], [5.5, 4], [5.509607359798385, 3.902454838991936], [5.538060233744357, 3.808658283817455], [5.5842651938487275, 3.722214883490199], [5.646446609406726, 3.646446609406726], [5.722214883490199, 3.5842651938487275], [5.808658283817455, 3.538060233744357], [5.902454838991936, 3.509607359798385], [6, 3.5], [6.097545161008064, 3.509607359798385], [6.191341716182545, 3.5380602337443565], [6.277785116509801, 3.584265193848727], [6.353553390593274, 3.646446609406726], [6.4157348061512725, 3.722214883490199], [6.461939766255643, 3.8086582838174547], [6.490392640201615, 3.9024548389919356]], cost: 1, speed_factor: 1, fill: false}
lines:
  - {name: count, z: 0, line: [[-2, 0], [-2, 7]]}
crowds:
  - {name: patient, z: 0, speed: {normal: [1.34, 0.26], min: 0.5, max: 2.2}, radius: 0.3, delay: 0, uses_stairs: false, vehicle: chair, facing: 180, goal: [front], itinerary: [{helped_by: [porters], release: false}], at: [[3, 3]]}
  - {name: porter, z: 0, speed: {normal: [1.34, 0.26], min: 0.5, max: 2.2}, radius: 0.2, delay: 0, itinerary: [{assist: porters, release: false}, {tag: done, release: false}], people: [{name: first, at: [[4, 5]], speed: 1.5}]}
  - {name: rider, z: 3, speed: {normal: [1.34, 0.26], min: 0.5, max: 2.2}, radius: 0.2, delay: 0, uses_stairs: false, itinerary: [{lift: [car], release: false}], at: [[3, 5]]}
  - {name: visitors-0, z: 0, shape: [[0, 0], [10, 0], [10, 7], [0, 7]], profile: callers, decision: {investigate_after: 1, bystanders: 50}, count: 3, together: 2}
  - {name: visitors-1, z: 3, shape: [[0, 0], [10, 0], [10, 7], [0, 7]], profile: callers, decision: {investigate_after: 1, bystanders: 50}, count: 3, together: 2}
sources:
  - {name: late, z: 0, shape: [[7, 5], [9, 5], [9, 6.5], [7, 6.5]], speed: {normal: [1.34, 0.26], min: 0.5, max: 2.2}, radius: 0.2, delay: 0, itinerary: [{choose: [{weight: 1, itinerary: [{wait: 1, release: false}]}, {weight: 1, itinerary: [{goto: [waypoint-1], release: false}, {goto: [front, back], release: false}]}], release: false}], rate: 0.5, batch: 1, from: 0, count: 2, poisson: false}
hazards:
  - {name: hazard-1, z: 3, shape: [[6, 0], [10, 0], [10, 3], [6, 3]], height: 2, extinction: [[0, 0], [30, 1]], co: 500}
lifts:
  - {name: car, line: [[2, 7], [3.1, 7]], capacity: 8, speed: 1.6, acceleration: 1, door_time: 2.5, open_delay: 5, close_delay: 3}
profiles:
  callers: {mix: {imo-crew: 1, slow: 1}}
  imo-crew: {mix: {imo-female-young: 1, imo-male-young: 1}}
  imo-female-young: {speed: {uniform: [0.93, 1.55]}, speed_up: {uniform: [0.47, 0.79]}, speed_down: {uniform: [0.56, 0.94]}}
  imo-male-young: {speed: {uniform: [1.11, 1.85]}, speed_up: {uniform: [0.5, 0.84]}, speed_down: {uniform: [0.76, 1.26]}}
  slow: {speed: {normal: [1, 0.1], min: 0.8, max: 10}, delay: {table: [[0, 0], [2, 1]]}}
vehicles:
  chair: {outline: [[-0.4, -0.3], [0.4, -0.3], [0.4, 0.3], [-0.4, 0.3]], places: [[-0.6, 0]], speed: 1, self_propelled: false}
teams:
  porters: {priority: [patient]}
events:
  - {at: 5, open: [back, rope]}
settings:
  strategy: dynamic
  movement: social-force
  seed: 3
  max_time: 3600
  stuck_after: 60
  time_step: 0.05
  g: 2
  h: 0.7
  p: 1
  turn_limit: 180
  field_interval: 0.1
  spacing: 0.2
  solver: fim
  find_doorways: true
  stair_speed: auto
  decision: {investigate_risk: 2, evacuate_risk: 5, radius: 2.4}
  smoke: {aversion: 1, interval: 5, head_height: 1.6}
  social_force: {relaxation: 0.228, time_gap: 0.562, stair_gap: 1.8, standoff: 0.0525, lane: 0.722, urge: 0.229, caution: 0.0459, creep: 0.1, repulsion: 0.526, range: 1.14, behind: 0.836, braking: 0.247, sidestep: 2.07, overtake: 0.0815, wall: 0.421, wall_range: 0.259, noise: 0.166}
  steering: {interval: 0.1, acceleration_time: 1.1, comfort: 0.08, response_time: 1.5, slow_factor: 0.1, boundary_layer: 0.15, persist_time: 1, reduction: 0.7, least_speed: 0.15, spacing_ratio: 1.5}
  gcfm: {relaxation: 0.5, strength: 0.3, wall_strength: 0.2, depth: 0.9, stride: 0.53, closest: 0.5, sway: 1.25, range: 2}
  pedflow: {relaxation: 0.5, comfort: 0.1, pushiness: 0.8, max_change: 0.1}
  door_choice: {travel_factor: 1, queue_factor: 1, global_factor: 1, preference: 0.35, doubling_distance: 35, least_flow: 0.1}
  kemloh: {patience: 10, familiar_threshold: 0.2, unfamiliar_threshold: 0.15}
  sfpe: {boundary_layer: 0.15, max_density: 3.55, least_speed: 0.15, max_specific_flow: false}
