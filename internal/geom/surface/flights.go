package surface

import (
	"math"
	"slices"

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
	Via   []plane.Segment  // across one that winds, in order from From, and with To on their right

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
	k, before := f.partAt(p)
	first, second := f.Line(k), f.Line(k+1).Reversed()
	behind, ahead := first.Side(p)/first.Length(), second.Side(p)/second.Length()
	share := plane.Clamp(behind/(behind+ahead), 0, 1)
	if f.Via == nil {
		return f.Z + f.Rise*share
	}
	if math.IsNaN(share) { // where winders meet
		share = 0
	}
	return f.Z + f.Rise*(before+share*f.partRun(k))/f.Run
}

// Heights returns those of a level's lowest and highest point, m.
func (l *Level) Heights() (low, high float64) {
	if l.Flight == nil {
		return l.Z, l.Z
	}
	return l.Z, l.Z + math.Abs(l.Flight.Rise)
}

// Line returns the k-th line across the flight, with To on its right: From, those of Via, and then To.
func (f *Flight) Line(k int) plane.Segment {
	switch {
	case k == 0:
		return f.Edges[0]
	case k <= len(f.Via):
		return f.Via[k-1]
	}
	return f.Edges[1].Reversed()
}

// partRun returns the length in plan from line k to the next, m.
func (f *Flight) partRun(k int) float64 {
	return plane.Distance(f.Line(k).At(0.5), f.Line(k+1).At(0.5))
}

// partAt returns the line after which a point lies, and the run up to that line.
func (f *Flight) partAt(p r2.Vec) (part int, before float64) {
	least, run := math.Inf(1), 0.0
	for k := 0; k <= len(f.Via) && f.Via != nil; k++ {
		a, b := f.Line(k), f.Line(k+1)
		quad := [4]r2.Vec{a.A, a.B, b.B, b.A}
		if plane.Ring(quad[:]).Contains(p) {
			return k, run
		}
		if distance := min(a.Distance(p), b.Distance(p)); distance < least {
			part, before, least = k, run, distance
		}
		run += f.partRun(k)
	}
	return part, before
}

// Axis returns the direction towards To at a point.
func (f *Flight) Axis(p r2.Vec) r2.Vec {
	k, _ := f.partAt(p)
	last := f.Edges[1]
	if k < len(f.Via) {
		last = f.Via[k]
	}
	return plane.Unit(r2.Sub(last.At(0.5), f.Line(k).At(0.5)))
}

// EndBehind returns the end, 0 or 1, that somebody at a point walks away from.
func (f *Flight) EndBehind(p, heading r2.Vec) int {
	if r2.Dot(heading, f.Axis(p)) < 0 {
		return 1
	}
	return 0
}

// End returns which end a gate is, 0 or 1.
func (f *Flight) End(gate Gate) int { return int(gate - f.Ends[0]) }

// Across returns the line over the flight at a share of the way from From to To.
func (f *Flight) Across(share float64) plane.Segment {
	k, within := f.partAtShare(share)
	a, b := f.Line(k), f.Line(k+1)
	return plane.Segment{A: plane.Segment{A: a.A, B: b.A}.At(within), B: plane.Segment{A: a.B, B: b.B}.At(within)}
}

func (f *Flight) partAtShare(share float64) (part int, within float64) {
	if f.Via == nil {
		return 0, share
	}
	rest := share * f.Run
	for ; part < len(f.Via) && rest > f.partRun(part); part++ {
		rest -= f.partRun(part)
	}
	return part, rest / f.partRun(part)
}

// Outline returns the flight between two shares of the way from From to To.
func (f *Flight) Outline(from, to float64) plane.Ring {
	first, _ := f.partAtShare(from)
	last, _ := f.partAtShare(to)
	return plane.Band(slices.Concat([]plane.Segment{f.Across(from)}, f.Via[first:last], []plane.Segment{f.Across(to)}))
}

// Slowness gives by flight, and by the end at which it is entered, how many metres of free walking
// each metre of its plan counts as. It is +Inf where somebody may not enter.
type Slowness [][2]float64
