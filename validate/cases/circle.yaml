# Xiao et al. 2019: people stand evenly on a circle, and each crosses to the opposite point. The check places them.
rooms:
  - {name: floor, shape: [[-14, -14], [14, -14], [14, 14], [-14, 14]]}
areas: []
crowds: []
