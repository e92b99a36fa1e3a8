// Package navmesh turns a building's rooms, obstacles, doors, exits and stairs into triangles and walls,
// and finds shortest paths through them.
//
// Describe the building as a [Plan], [Build] it, and ask the [Mesh] for a [Mesh.Path]. Package grid solves
// travel-time fields over a mesh, and package force moves a crowd on one.
//
// Lengths are metres. Rooms at the same height Z make one floor. Every edge of a room is a wall, also where
// two rooms share it, until a door or exit opens it. Coordinates are rounded to 0.1 mm from the plan's lower left
// corner and triangulated with exact integer arithmetic, so a plan gives the same mesh wherever on the map it lies.
package navmesh
