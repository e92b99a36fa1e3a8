// Package surface is a built navmesh as the engine reads it: levels, walls, rooms, doorways and taut paths.
// Package navmesh builds it.
//
// Everything here and in the packages above is in local coordinates: metres from the plan's lower left
// corner, rounded to 0.1 mm. A plan therefore gives the same result wherever on the map it lies.
package surface

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Key lets the packages of this module, and no others, take the Mesh out of a navmesh.Mesh.
type Key struct{ _ struct{} }

// Mesh is a whole plan. Its lists are in the plan's order.
type Mesh struct {
	Frame
	Levels  []*Level // the floors from the lowest up, then the flights
	Floors  int      // how many of them are floors
	Doors   []Line   // the plan's, then the pieces of barriers, then the ends of flights
	Flights []*Flight
	Shafts  []Shaft
	Exits   []Place
	Areas   []Place
	Lines   []Line
	MaxFlow []float64 // by gate, people/s; +Inf where there is no limit
}

// Line is a door, a piece of a barrier, an end of a flight or a counting line.
type Line struct {
	plane.Segment
	Name   string
	Level  int
	OneWay float64 // +1 for a door that is passed from its left to its right only, −1 for the reverse, else 0

	Flight  *Flight // that lies on its right, if it is the end of one; Level is then that on its left
	Barrier bool
}

// LevelOn returns the level to the left (0) or right (1) of a line.
func (l *Line) LevelOn(side int) int {
	if side == 1 && l.Flight != nil {
		return l.Flight.Level
	}
	return l.Level
}

// LevelDoors returns how many of the Doors have the same level on both sides.
func (m *Mesh) LevelDoors() int { return len(m.Doors) - 2*len(m.Flights) }

// IsFlightEnd reports whether a gate joins two levels.
func (m *Mesh) IsFlightEnd(gate Gate) bool { return int(gate) >= m.LevelDoors() && m.IsDoor(gate) }

// Place is an exit or an area.
type Place struct {
	Name    string
	Level   int
	Region  plane.Region    // nil for an exit that is a line or a stretch of wall
	Edges   []plane.Segment // the region's outline, or else the exit itself
	Bounds  r2.Box
	Gate    Gate // NoGate for an area
	InWall  bool // the edges are an opening in a wall
	Cramped bool // the region has no room to stand in, so a body that touches it has reached it
	OfTrain bool // it is the door of one
	Inner   bool // only somebody whose centre is within it has reached it
}

// Gate numbers the things that open and close: first the doors, then the exits.
type Gate int32

// NoGate marks a wall that never opens.
const NoGate Gate = -1

// Gates returns how many gates there are.
func (m *Mesh) Gates() int { return len(m.Doors) + len(m.Exits) }

// IsDoor reports whether a gate is a door, and not an exit or NoGate.
func (m *Mesh) IsDoor(gate Gate) bool { return uint(gate) < uint(len(m.Doors)) }

// Wall is a piece of wall, or the line of a door or exit, which is a wall to those who may not pass.
type Wall struct {
	plane.Segment
	Gate     Gate
	TwoSided bool // otherwise the floor is on its left
	Barrier  bool
}

// IsDoorway reports whether w is a gate with floor on both sides.
func (w *Wall) IsDoorway() bool { return w.Gate != NoGate && w.TwoSided }

// Passable says, by gate, which ones somebody may walk through. Those beyond its length are shut.
type Passable []bool

// Blocks reports whether w is solid.
func (p Passable) Blocks(w *Wall) bool { return uint(w.Gate) >= uint(len(p)) || !p[w.Gate] }

// LevelAt returns the index of the floor at height z.
func (m *Mesh) LevelAt(z float64) (index int, ok bool) {
	for i, level := range m.Levels[:m.Floors] {
		if math.Abs(level.Z-z) < SameHeight {
			return i, true
		}
	}
	return 0, false
}

// FloorOf returns the index of the floor on which something named stands, or says that there is none at its height.
func (m *Mesh) FloorOf(name string, z float64) (int, error) {
	if index, ok := m.LevelAt(z); ok {
		return index, nil
	}
	heights := make([]float64, m.Floors)
	for i, level := range m.Levels[:m.Floors] {
		heights[i] = level.Z
	}
	return 0, fmt.Errorf("`%s` is at z = %g, but the rooms are at z = %v", name, z, heights)
}

// Describe gives a local point as the user knows it.
func (m *Mesh) Describe(level int, p r2.Vec) string {
	z := math.Round(m.Levels[level].HeightAt(p)*100) / 100
	p = m.World(p)
	if m.Floors > 1 {
		return fmt.Sprintf("(%.2f, %.2f) at z = %g", p.X, p.Y, z)
	}
	return fmt.Sprintf("(%.2f, %.2f)", p.X, p.Y)
}

// NewPlace returns the place that is a region or, if that is empty, some edges.
func NewPlace(name string, region plane.Region, edges []plane.Segment) Place {
	place := Place{Name: name, Edges: edges, Bounds: plane.EmptyBox(), Gate: NoGate}
	if len(region) > 0 {
		place.Region, place.Edges = region, region.Edges()
	}
	for _, edge := range place.Edges {
		place.Bounds = plane.Include(plane.Include(place.Bounds, edge.A), edge.B)
	}
	return place
}

// Index prepares the levels for queries, once their walls are final.
func (m *Mesh) Index() {
	indexed := map[r2.Box][]*Level{} // storeys that are alike share an index, which then stays in the cache
	for _, level := range m.Levels {
		alike := func(other *Level) bool {
			return slices.EqualFunc(level.Walls, other.Walls, func(a, b Wall) bool { return a.Segment == b.Segment })
		}
		if k := slices.IndexFunc(indexed[level.Bounds], alike); k >= 0 {
			level.wallIndex = indexed[level.Bounds][k].wallIndex
		} else {
			level.indexWalls()
			indexed[level.Bounds] = append(indexed[level.Bounds], level)
		}
		level.findCornersAndGaps(m.LevelDoors())
	}
}

// Find returns the level and local position of a point of the plan, or false if it is on no floor or flight.
func (m *Mesh) Find(p r3.Vec) (level int, local r2.Vec, ok bool) {
	const above = 0.25 // m by which the point may miss the floor: more than a step
	local = m.Local(plane.Flat(p))
	least := above
	for index, l := range m.Levels {
		if miss := math.Abs(l.HeightAt(local) - p.Z); miss < least && l.OnFloor(local) {
			level, least, ok = index, miss, true
		}
	}
	return level, local, ok && !math.IsNaN(p.X+p.Y)
}

// Point is the reverse of Find.
func (m *Mesh) Point(level int, local r2.Vec) r3.Vec {
	p := m.World(local)
	return r3.Vec{X: p.X, Y: p.Y, Z: m.Levels[level].HeightAt(local)}
}

// OpenGates returns the state in which every gate is open but for the barriers.
func (m *Mesh) OpenGates() Passable {
	open := make(Passable, m.Gates())
	for gate := range open {
		open[gate] = gate >= len(m.Doors) || !m.Doors[gate].Barrier
	}
	return open
}
