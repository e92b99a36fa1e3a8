floors:
  - name: storey
    repeat: 3
    height: 3
    number: 0
    rooms: [{name: office, shape: [[0,0],[20,0],[20,10],[0,10]]}]
    crowds:
      - {name: staff, in: office, count: 30, profile: imo-passengers, together: {uniform: [1,4]}, decision: {investigate_after: {uniform: [2,6]}, bystanders: 20}}
      - {name: chairs, in: office, count: 3, uses_stairs: false, itinerary: [{lift: any}]}
stairs:
  - {name: s1, from: [[20,0,3],[20,1.3,3]], to: [[25,0,0.0],[25,1.3,0.0]]}
  - {name: s2, from: [[20,8,6],[20,9.3,6]], to: [[30,8,0],[30,9.3,0]]}
rooms: [{name: yard, shape: [[25,-3],[36,-3],[36,12],[30,12],[30,4],[25,4]]}]
lifts: [{name: car, line: [[8,10],[9.1,10]]}]
exits: [{name: front, line: [[0,4],[0,5.2]]}, {name: back, line: [[36,2],[36,5]]}]
hazards: [{shape: [[10,0],[20,0],[20,6],[10,6]], z: 3, extinction: [[0,0],[30,3]], co: 6000}]
