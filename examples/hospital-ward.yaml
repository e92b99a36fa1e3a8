name: hospital-ward
description: Two nurses move six beds into the next fire compartment, the most urgent first, while visitors leave.
rooms:
  - {name: corridor, shape: [[0, 0], [21, 0], [21, 2.4], [0, 2.4]]}
  - {name: room-1, shape: [[3, 2.4], [9, 2.4], [9, 7.4], [3, 7.4]]}
  - {name: room-2, shape: [[9, 2.4], [15, 2.4], [15, 7.4], [9, 7.4]]}
  - {name: room-3, shape: [[15, 2.4], [21, 2.4], [21, 7.4], [15, 7.4]]}
  - {name: refuge, shape: [[21, -2], [29, -2], [29, 7.4], [21, 7.4]]}
doors:
  - {name: door-1, line: [[5.35, 2.4], [6.65, 2.4]]}
  - {name: door-2, line: [[11.35, 2.4], [12.65, 2.4]]}
  - {name: door-3, line: [[17.35, 2.4], [18.65, 2.4]]}
  - {name: fire-door, line: [[21, 0.3], [21, 2.1]]}
exits:
  - {name: stairs, line: [[0, 0.6], [0, 1.8]]}
teams:
  ward: {priority: [bed-2, bed-1]}
crowds:
  - name: patients
    vehicle: bed
    facing: -90
    people:
      - {name: bed-1, at: [4.3, 6.1]}
      - {name: bed-2, at: [7.7, 6.1]}
      - {name: bed-3, at: [10.3, 6.1]}
      - {name: bed-4, at: [13.7, 6.1]}
      - {name: bed-5, at: [16.3, 6.1]}
      - {name: bed-6, at: [19.7, 6.1]}
    itinerary: [{helped_by: ward}, {wait: {uniform: [10, 20]}}] # to unplug the bed
    goal: refuge
  - {name: nurses, at: [[1, 0.6], [1.8, 0.6]], delay: 5, itinerary: [{assist: ward}], goal: refuge}
  - {name: visitors, shape: [[3, 2.6], [21, 2.6], [21, 4.6], [3, 4.6]], count: 8, delay: {uniform: [10, 60]}}
  - {name: outpatient, vehicle: wheelchair, at: [12, 4], delay: 20, goal: refuge}
