package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Lengths in metres.
const (
	headroom   = 2.1 // a flight takes the floor of its two rooms as far as it is less than this above or below them
	stairSlack = 0.3 // by which a flight's edge may fall short of its room
)

// Flight is a stair, ramp, escalator or walkway. It is a level of its own, joined to two others by a door at each end.
// All levels share their coordinates, so somebody who passes such a door only changes level.
type Flight struct {
	*scenario.Stair
	Index int // in the scenario's stairs
	Level int
	Ends  [2]Gate // at From and at To

	edges [2]plane.Segment // the flight is on their right
}

// HeightAt returns the height of the floor at p, m.
func (l *Level) HeightAt(p r2.Vec) float64 {
	f := l.Flight
	if f == nil {
		return l.Z
	}
	behind, ahead := f.edges[0].Side(p)/f.edges[0].Length(), f.edges[1].Side(p)/f.edges[1].Length()
	return f.Z + f.From.Z + f.Rise()*plane.Clamp(behind/(behind+ahead), 0, 1)
}

// Heights returns those of a level's lowest and highest point, m.
func (l *Level) Heights() (low, high float64) {
	if l.Flight == nil {
		return l.Z, l.Z
	}
	return l.Z, l.Z + math.Abs(l.Flight.Rise())
}

// Axis returns the direction from From to To.
func (f *Flight) Axis() r2.Vec { return plane.Unit(r2.Sub(f.edges[1].At(0.5), f.edges[0].At(0.5))) }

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
	a, b := f.edges[0], f.edges[1]
	return plane.Segment{A: plane.Segment{A: a.A, B: b.B}.At(share), B: plane.Segment{A: a.B, B: b.A}.At(share)}
}

// part returns the flight from one end up to a share of its length.
func (f *Flight) part(end int, share float64) plane.Region {
	near, far := f.edges[end], f.edges[1-end]
	return plane.Region{{{near.A, near.B, plane.Segment{A: near.B, B: far.A}.At(share), plane.Segment{A: near.A, B: far.B}.At(share)}}}
}

// Slowness gives by flight, and by the end at which it is entered, how many metres of free walking
// each metre of its plan counts as. It is +Inf where somebody may not enter.
type Slowness [][2]float64

func (b *builder) drawFlights() {
	for i := range b.scenario.Stairs {
		spec := &b.scenario.Stairs[i]
		f := &Flight{Stair: spec, Index: i, Level: len(b.Levels), edges: [2]plane.Segment{b.segment(spec.From.Line), b.segment(spec.To.Line)}}
		if !b.near(spec.Element, f.part(0, 1).Bounds()) || !b.orient(f) {
			continue
		}
		b.Flights, b.drawings = append(b.Flights, f), append(b.drawings, drawing{})
		b.Levels = append(b.Levels, &Level{Z: spec.Z + min(spec.From.Z, spec.To.Z), Flight: f})
		b.drawings[f.Level].addRegion(doorwayOutline, 0, f.part(0, 1))
		for end, height := range [2]float64{spec.Z + spec.From.Z, spec.Z + spec.To.Z} {
			b.drawEnd(f, end, height)
		}
		if slope := math.Abs(spec.Rise()) / spec.Run(); spec.Riser != nil && math.Abs(*spec.Riser / *spec.Tread / slope - 1) > 0.25 {
			b.Warnings.Add(spec.Origin, "riser", "the steps of `%s` rise %.2f m a metre, but it is drawn to rise %.2f; its speed follows the steps, and its length the drawing",
				spec.Name, *spec.Riser / *spec.Tread, slope)
		}
	}
}

// orient turns each edge so that the other lies on its right, and reports whether that can be done.
func (b *builder) orient(f *Flight) bool {
	for end := range f.edges {
		edge, other := &f.edges[end], f.edges[1-end]
		if edge.Side(other.At(0.5)) > 0 {
			edge.A, edge.B = edge.B, edge.A
		}
		if max(edge.Side(other.A), edge.Side(other.B)) > -0.1*edge.Length() {
			b.problems.Add(f.Origin, "", "the edges of %s `%s` do not face each other; `from` and `to` each run across it, and a turn needs a landing", f.Kind, f.Name)
			return false
		}
	}
	return true
}

func (b *builder) drawEnd(f *Flight, end int, height float64) {
	edge, key := f.edges[end], [2]string{"from", "to"}[end]
	level, known := b.LevelAt(height)
	rooms := b.roomsNear(edge, height)
	depth, at := doorOverlap, r2.Vec{}
	for met := false; !met; depth += doorOverlap {
		if !known || depth > stairSlack+2*doorOverlap {
			at = b.World(at)
			if !known {
				at = b.World(edge.At(0.5))
			}
			b.problems.Add(f.Origin, key, "%s `%s` meets no room at (%.2f, %.2f), z = %g; the whole of its `%s` edge must lie along the wall of a room, or on its floor",
				f.Kind, f.Name, at.X, at.Y, height, key)
			return
		}
		at, met = allBefore(edge, depth, rooms.Contains)
	}
	left, gate, d := plane.Left(edge.Direction()), Gate(len(b.Doors)), &b.drawings[level]
	d.addRegion(doorwayOutline, 0, plane.Region{{{edge.A, edge.B, plane.Along(edge.B, left, depth), plane.Along(edge.A, left, depth)}}})
	d.addRegion(flightOutline, 0, f.part(end, min(1, headroom/math.Abs(f.Rise()))))
	for _, side := range [2]int{level, f.Level} {
		b.drawings[side].addLine(flightEnd, int(gate), edge.A, edge.B)
	}
	f.Ends[end], b.Doors = gate, append(b.Doors, Line{Segment: edge, Name: f.EndNames()[end], Level: level, Flight: f, maxFlow: f.MaxFlow})
}

// allBefore reports whether the points at some depth to the left of an edge pass a test, or where along it one fails.
func allBefore(edge plane.Segment, depth float64, test func(r2.Vec) bool) (failing r2.Vec, ok bool) {
	const leeway, step = 0.02, 0.1 // m
	inner, left := edge.Shortened(leeway, leeway), plane.Left(edge.Direction())
	samples := min(math.Ceil(inner.Length()/step), 200)
	for k := 0.0; k <= samples; k++ {
		if p := inner.At(k / samples); !test(plane.Along(p, left, depth)) {
			return p, false
		}
	}
	return failing, true
}

// checkFlights refuses ends that something stands before. People on a flight feel only its own walls.
func (b *builder) checkFlights() {
	const clear = 0.35 // m
	for _, f := range b.Flights {
		for _, gate := range f.Ends {
			door := b.Doors[gate]
			level, open := b.Levels[door.Level], 0.0
			for _, w := range level.Walls {
				if w.Gate == gate {
					open += w.Length()
				}
			}
			at, ok := allBefore(door.Segment, clear, level.OnFloor)
			if ok {
				at = door.At(0.5)
			}
			if !ok || open < door.Length()-0.05 {
				b.problems.Add(f.Origin, "", "%s `%s` is blocked at %s, by a wall, an obstacle or another stair; it needs %g m of floor before the whole of each edge",
					f.Kind, f.Name, b.Describe(door.Level, at), clear)
			}
			level.addJambs(door.Segment)
		}
	}
}

// addJambs gives the end of a flight a solid corner where it has none, as between two flights that touch.
func (l *Level) addJambs(end plane.Segment) {
	const depth, touching = 0.05, 2e-3 // m
	for _, jamb := range [2]r2.Vec{end.A, end.B} {
		if !slices.ContainsFunc(l.Walls, func(w Wall) bool { return w.Gate == NoGate && w.Distance(jamb) < touching }) {
			behind := toMetres(toUnits(plane.Along(jamb, plane.Left(end.Direction()), -depth)))
			l.Walls = append(l.Walls, Wall{Segment: plane.Segment{A: jamb, B: behind}, Gate: NoGate, twoSided: true})
		}
	}
}
