package tiles

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// WaitCost is what a closed gate that will open again adds to a route, m:
// people wait at one only where there is no other way.
const WaitCost = 5000

// Plan is what package grid makes a Lattice of.
type Plan struct {
	Mesh     *surface.Mesh
	Spacing  float64           // m
	Slowness []float64         // by area of the mesh: how many metres a metre there counts as
	Doorways []surface.Doorway // at which a field can be Tolled
}

// Lattice is a plan's floor as nodes. Node (i, j) of a level lies at (i, j) times the spacing.
// Package grid implements it, and the two interfaces below.
type Lattice interface {
	Spacing() float64 // m
	Tiling() Tiling
	// Node returns the index of node (i, j) of a level. All nodes far from the floor are in tile 0.
	Node(level, i, j int) int32
	// NodeNear returns the node that is nearest to a point.
	NodeNear(level int, p r2.Vec) int32
	// Outside appends those of some people who have a tile that is not marked within a margin of them, m.
	Outside(marked []bool, margin float64, people, levels []int32, points []r2.Vec, list []int32) []int32
	// NodesIn visits the nodes in a box that are not in a wall.
	NodesIn(level int, box r2.Box, visit func(node int32, p r2.Vec))
	// IsFloor reports whether a node is on the floor, and not taken by a wall.
	IsFloor(node int32) bool
	// AlwaysOpen returns the width from which a gap stays open at any angle and offset, m.
	AlwaysOpen() float64
	// NewTerrain walls off closed and one-way doors, and the gaps that are too narrow for the radius.
	// Routes may lead to closed gates that are marked in reopens.
	NewTerrain(radius float64, slowness surface.Slowness, open, reopens surface.Passable) Terrain
}

// Terrain is the lattice for one size of body, one pace on flights and one state of the gates.
type Terrain interface {
	Lattice
	// Cost returns slowness times spacing, by node. It is shared, so do not change it.
	Cost() Values
	// SetSmokeCost multiplies the cost of each node by what smoke there makes of a metre. Fields must then be made anew.
	SetSmokeCost(factors Values)
	// Locate fills s with the corners of the cell around p that can be seen from p, or else with the nearest node that can.
	Locate(s *Stencil, level int, p r2.Vec)
	// ValueAt interpolates values, given by node, at a point. It is +Inf where there is none.
	ValueAt(values Values, level int, p r2.Vec) float64
	// Stamp raises the cost of the nodes within radius of p to at least factor times the terrain's. It does not reach through walls.
	Stamp(cost *Canvas, level int, p r2.Vec, radius float64, factor float32)
	// StampAll is Stamp for some people, given by their indices in the footprints.
	StampAll(cost *Canvas, people []int32, footprints Footprints)
	// StampLane is Stamp for a lane, as far as its four arms reach before they meet a wall.
	StampLane(cost *Canvas, level int, lane Lane, factor float32)
	// Shade adds weight times the terrain's cost at p, and less towards the radius. It does not reach through walls either.
	Shade(cost *Canvas, level int, p r2.Vec, radius float64, weight float32)
	// Links returns those over closed and one-way doors and the ends of flights. They are shared too.
	Links() []Link
	// FocusOn returns a focus for walkers within a box, with no bound yet.
	FocusOn(walkers r2.Box) Focus
	// NewField poses the problem of reaching the nearest of some places.
	NewField(places []*surface.Place) Field
}

// Field is the eikonal problem of reaching one destination over a terrain.
type Field interface {
	Terrain
	// Solve computes the times on an empty floor. It overwrites scratch.
	Solve(solver Solver, times, scratch *Canvas, pool *parallel.Pool)
	// Floor returns the costs to stamp on for SolveWith, after Solve: the terrain's, but less along oblique walls. It is shared.
	Floor() Values
	// SolveWith computes the times for any costs.
	SolveWith(solver Solver, cost, times *Canvas, hints Hints)
	// Direction returns the unit vector down the times, or zero where there is nowhere to go.
	Direction(s *Stencil, times Values) r2.Vec
	// Read returns the time, the terrain's cost and the Direction at a point.
	Read(times Values, level int, p r2.Vec) (time, cost float64, direction r2.Vec)
	// ReadAll is Read for up to AtOnce people, given by their indices in levels and points.
	ReadAll(times Values, people, levels []int32, points []r2.Vec, into *Readings)
	// Tolled returns the same problem with a toll at each doorway, 0 for now. It is not safe for several goroutines at once.
	Tolled() Tolled
}

// Tolled is a Field in which passing a doorway costs extra. Its SolveWith and Direction count the tolls.
type Tolled interface {
	Field
	// Charge replaces all tolls. An open door takes a toll in one direction only, and charges about as much in the other.
	Charge(tolls []Toll)
	// Descend returns the first step of the way from a node, down times that were solved with the present tolls.
	Descend(times Values, node int32) Step
	// Beyond returns a node just past the middle of a passage, or 0 if there is none.
	Beyond(p surface.Passage) int32
}

// Toll is the cost of a passage, in metres of free walking.
type Toll struct {
	Passage surface.Passage
	Cost    float32
}

// Step is one step down a field.
type Step struct {
	To      int32           // a node; 0 where the way ends
	Passage surface.Passage // that it leads through, or NoPassage
	Advance float32         // along the true way, in spacings
	Fixed   float32         // what it costs beyond the floor and the toll, m
}

// Lane is a rectangle about a walker.
type Lane struct {
	At, Way                    r2.Vec
	Ahead, Behind, Left, Right float64 // m
}

// Footprints is the discs that people slow a field in, as columns.
type Footprints struct {
	Levels     []int32
	Points     []r2.Vec
	Radii      []float64 // of the bodies, m
	Clearances []float32 // no wall is nearer, m
	Factors    []float32
	Scale      float64 // a disc's radius, in those of the body
}
