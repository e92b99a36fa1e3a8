# Two assistants take a bed along a corridor 2 m wide, and round a corner.
rooms:
  - {name: corridor, shape: [[0, 0], [30, 0], [30, 12], [28, 12], [28, 2], [0, 2]]}
exits:
  - {name: out, line: [[28, 12], [30, 12]]}
lines:
  - {name: start, line: [[10, 0], [10, 2]]}
  - {name: end, line: [[20, 0], [20, 2]]}
crowds:
  - {name: patient, at: [[4, 1]], vehicle: bed, facing: 0, speed: 1.3, itinerary: [{helped_by: ward}]}
  - {name: nurses, at: [[1, 0.6], [1, 1.4]], speed: 1.3, itinerary: [{assist: ward}]}
