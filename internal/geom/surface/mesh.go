// Package navmesh turns a scenario's rooms, obstacles, doors and exits into triangles and walls.
//
// Everything here and in the packages above is in local coordinates: metres from the plan's lower left
// corner, rounded to 0.1 mm. A plan therefore gives the same result wherever on the map it lies.
package surface

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Mesh is a whole plan. Its lists are in the scenario's order.
type Mesh struct {
	Frame
	Levels   []*Level // the floors from the lowest up, then the flights
	Floors   int      // how many of them are floors
	Doors    []Line   // the scenario's, then the pieces of barriers, then the ends of flights
	Flights  []*Flight
	Shafts   []Shaft
	Exits    []Place
	Areas    []Place
	Lines    []Line
	Warnings scenario.Problems

	maxFlow []float64 // by gate
}

// Line is a door, a piece of a barrier, an end of a flight or a counting line.
type Line struct {
	plane.Segment
	Name   string
	Level  int
	OneWay float64 // +1 for a door that is passed from its left to its right only, −1 for the reverse, else 0

	Flight  *Flight // that lies on its right, if it is the end of one; Level is then that on its left
	Barrier bool

	maxFlow *float64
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
	Name   string
	Level  int
	Region plane.Region    // nil for an exit that is a line or a stretch of wall
	Edges  []plane.Segment // the region's outline, or else the exit itself
	Bounds r2.Box
	Gate   Gate // NoGate for an area
	InWall bool // the edges are an opening in a wall
	Inner  bool // only somebody whose centre is within it has reached it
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
	twoSided bool // otherwise the floor is on its left
	barrier  bool
}

// IsDoorway reports whether w is a gate with floor on both sides.
func (w *Wall) IsDoorway() bool { return w.Gate != NoGate && w.twoSided }

// Passable says, by gate, which ones somebody may walk through. Those beyond its length are shut.
type Passable []bool

// Blocks reports whether w is solid.
func (p Passable) Blocks(w *Wall) bool { return uint(w.Gate) >= uint(len(p)) || !p[w.Gate] }

// LevelAt returns the index of the floor at height z.
func (m *Mesh) LevelAt(z float64) (index int, ok bool) {
	for i, level := range m.Levels[:m.Floors] {
		if math.Abs(level.Z-z) < sameHeight {
			return i, true
		}
	}
	return 0, false
}

// LevelOf returns the index of the level that e is on, or reports that there is none.
func (m *Mesh) LevelOf(e scenario.Element, problems *scenario.Problems) (index int, ok bool) {
	if index, ok = m.LevelAt(e.Z); !ok {
		heights := make([]float64, m.Floors)
		for i, level := range m.Levels[:m.Floors] {
			heights[i] = level.Z
		}
		problems.Add(e.Origin, "z", "`%s` is at z = %g, but the rooms are at z = %v", e.Name, e.Z, heights)
	}
	return index, ok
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
