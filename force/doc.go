// Package force moves a crowd by Wayfield's default model.
//
// Social forces (Helbing and Molnár 1995) turn each walker away from other people and from walls. The speed is set by the gap
// to whoever is ahead, and bodies that overlap are moved apart, not pushed by stiff springs. docs/movers.md has the equations.
//
// The model says how people walk, not where to. Make a [Crowd] on one floor of a mesh from package navmesh. Before each
// [Crowd.Step], give each walker a heading, for instance from a field of package grid. The same calls give the same bits.
package force
