package surface

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Flight is a stair, ramp, escalator or walkway. It is a level of its own, joined to two others by a door at each end.
// All levels share their coordinates, so somebody who passes such a door only changes level.
type Flight struct {
	Name  string
	Index int // in the plan's stairs
	Level int
	Ends  [2]Gate          // at From and at To
	Edges [2]plane.Segment // likewise; the flight is on their right

	Z            float64 // of From, m
	Rise, Run    float64 // from From to To, m: in height, and in plan
	Riser, Tread float64 // m; 0 where there are no steps
	Belt         float64 // speed of an escalator or walkway along its slope, m/s
	OneWay       bool    // towards To
}

// IsStep reports whether a flight is too short to stand on, as a single step is.
func (f *Flight) IsStep() bool {
	const shortest = 0.6 // m
	return f.Run < shortest
}

// HeightAt returns the height of the floor at p, m.
func (l *Level) HeightAt(p r2.Vec) float64 {
	f := l.Flight
	if f == nil {
		return l.Z
	}
	behind, ahead := f.Edges[0].Side(p)/f.Edges[0].Length(), f.Edges[1].Side(p)/f.Edges[1].Length()
	return f.Z + f.Rise*plane.Clamp(behind/(behind+ahead), 0, 1)
}

// Heights returns those of a level's lowest and highest point, m.
func (l *Level) Heights() (low, high float64) {
	if l.Flight == nil {
		return l.Z, l.Z
	}
	return l.Z, l.Z + math.Abs(l.Flight.Rise)
}

// Axis returns the direction from From to To.
func (f *Flight) Axis() r2.Vec { return plane.Unit(r2.Sub(f.Edges[1].At(0.5), f.Edges[0].At(0.5))) }

// EndBehind returns the end, 0 or 1, that somebody with a heading walks away from.
func (f *Flight) EndBehind(heading r2.Vec) int {
	if r2.Dot(heading, f.Axis()) < 0 {
		return 1
	}
	return 0
}

// End returns which end a gate is, 0 or 1.
func (f *Flight) End(gate Gate) int { return int(gate - f.Ends[0]) }

// Across returns the line over the flight at a share of the way from From to To.
func (f *Flight) Across(share float64) plane.Segment {
	a, b := f.Edges[0], f.Edges[1]
	return plane.Segment{A: plane.Segment{A: a.A, B: b.B}.At(share), B: plane.Segment{A: a.B, B: b.A}.At(share)}
}

// Slowness gives by flight, and by the end at which it is entered, how many metres of free walking
// each metre of its plan counts as. It is +Inf where somebody may not enter.
type Slowness [][2]float64
