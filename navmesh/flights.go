package navmesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Lengths in metres.
const (
	headroom   = 2.1 // a flight takes the floor of its two rooms as far as it is less than this above or below them
	stairSlack = 0.3 // by which a flight's edge may fall short of its room
)

// part returns the flight from one end up to a share of its length.
func part(f *surface.Flight, end int, share float64) plane.Region {
	if f.Via != nil {
		return plane.Region{{f.Outline(float64(end)*(1-share), max(float64(end), share))}}
	}
	near, far := f.Edges[end], f.Edges[1-end]
	return plane.Region{{{near.A, near.B, plane.Segment{A: near.B, B: far.A}.At(share), plane.Segment{A: near.A, B: far.B}.At(share)}}}
}

func (b *builder) drawFlights() {
	for i, spec := range b.plan.Stairs {
		f := &surface.Flight{
			Name: spec.Name, Index: i, Level: len(b.Levels), Edges: [2]plane.Segment{b.Segment(spec.From), b.Segment(spec.To)},
			Z: spec.Z, Rise: spec.Rise, Run: spec.run(), OneWay: spec.OneWay,
		}
		bounds := part(f, 0, 1).Bounds()
		for _, line := range spec.Via {
			f.Via = append(f.Via, b.Segment(line))
			bounds = plane.Include(plane.Include(bounds, b.Local(line[0])), b.Local(line[1]))
		}
		if !b.near(b.stair(i), bounds) || f.Via == nil && !b.orient(f) || f.Via != nil && !b.orientWinding(f) {
			continue
		}
		b.Flights, b.drawings = append(b.Flights, f), append(b.drawings, drawing{})
		b.Levels = append(b.Levels, &surface.Level{Z: spec.Z + min(0, spec.Rise), Flight: f})
		b.drawings[f.Level].addRegion(doorwayOutline, 0, part(f, 0, 1))
		if f.Via != nil { // its inner side may touch itself, and is a wall there too
			outline := f.Outline(0, 1)
			b.drawings[f.Level].addLine(obstacleLine, 0, outline[:len(outline)/2]...)
			b.drawings[f.Level].addLine(obstacleLine, 0, outline[len(outline)/2:]...)
		}
		b.drawEnd(f, 0, spec.Z)
		b.drawEnd(f, 1, spec.Z+spec.Rise)
	}
}

// kindOf returns what messages call a flight.
func (b *builder) kindOf(f *surface.Flight) string {
	return cmp.Or(b.plan.Stairs[f.Index].Kind, "stair")
}

// orient turns each edge so that the other lies on its right, and reports whether that can be done.
func (b *builder) orient(f *surface.Flight) bool {
	for end := range f.Edges {
		edge, other := &f.Edges[end], f.Edges[1-end]
		if edge.Side(other.At(0.5)) > 0 {
			edge.A, edge.B = edge.B, edge.A
		}
		if max(edge.Side(other.A), edge.Side(other.B)) > -0.1*edge.Length() {
			b.faults.add(b.stair(f.Index), "", "the edges of %s `%s` do not face each other; `from` and `to` each run across it, and a turn needs a landing, or `via`", b.kindOf(f), f.Name)
			return false
		}
	}
	return true
}

// orientWinding is orient for a flight with lines between its edges. Two in a row may meet at one end, as winders do.
func (b *builder) orientWinding(f *surface.Flight) bool {
	const most, touching, leastGoing = 200, 2e-3, 0.01 // lines; m
	if len(f.Via) > most {
		b.faults.add(b.stair(f.Index), "via", "the `via` of %s `%s` is beyond the limit of %d lines", b.kindOf(f), f.Name, most)
		return false
	}
	lines := slices.Concat(f.Edges[:1], f.Via, f.Edges[1:])
	last := len(lines) - 1
	for k, line := range lines {
		if k < last && line.Side(lines[k+1].At(0.5)) > 0 || k == last && line.Side(lines[k-1].At(0.5)) < 0 {
			lines[k] = line.Reversed()
		}
	}
	f.Edges, f.Via = [2]plane.Segment{lines[0], lines[last].Reversed()}, lines[1:last]
	ahead := func(a, b plane.Segment) bool {
		return max(a.Side(b.A), a.Side(b.B)) < touching*a.Length() && a.Side(b.At(0.5)) < -leastGoing*a.Length()
	}
	for k := range last {
		if !ahead(lines[k], lines[k+1]) || !ahead(lines[k+1].Reversed(), lines[k].Reversed()) {
			b.faults.add(b.stair(f.Index), "via", "the lines of %s `%s` do not follow each other at %s; list them in order from `from`, each across it and none crossing the next",
				b.kindOf(f), f.Name, b.Describe(0, lines[k].At(0.5)))
			return false
		}
		quad := plane.Band(lines[k : k+2])
		for other, line := range lines {
			if (other < k || other > k+1) && quad.Contains(line.At(0.5)) {
				b.faults.add(b.stair(f.Index), "via", "%s `%s` winds over itself; split it with a landing before it has made a whole turn", b.kindOf(f), f.Name)
				return false
			}
		}
	}
	return true
}

func (b *builder) drawEnd(f *surface.Flight, end int, height float64) {
	edge, key := f.Edges[end], [2]string{"from", "to"}[end]
	level, known := b.LevelAt(height)
	rooms := b.roomsNear(edge, height)
	depth, at := doorOverlap, r2.Vec{}
	for met := false; !met; depth += doorOverlap {
		if !known || depth > stairSlack+2*doorOverlap {
			at = b.World(at)
			if !known {
				at = b.World(edge.At(0.5))
			}
			b.faults.add(b.stair(f.Index), key, "%s `%s` meets no room at (%.2f, %.2f), z = %g; the whole of its `%s` edge must lie along the wall of a room, or on its floor",
				b.kindOf(f), f.Name, at.X, at.Y, math.Round(height*1e6)/1e6, key)
			return
		}
		at, met = allBefore(edge, depth, rooms.Contains)
	}
	left, gate, d := plane.Left(edge.Direction()), surface.Gate(len(b.Doors)), &b.drawings[level]
	d.addRegion(doorwayOutline, 0, plane.Region{{{edge.A, edge.B, plane.Along(edge.B, left, depth), plane.Along(edge.A, left, depth)}}})
	d.addRegion(flightOutline, 0, part(f, end, min(1, headroom/math.Abs(f.Rise))))
	for _, side := range [2]int{level, f.Level} {
		b.drawings[side].addLine(flightEnd, int(gate), edge.A, edge.B)
	}
	f.Ends[end], b.Doors = gate, append(b.Doors, surface.Line{Segment: edge, Name: f.Name + "-" + key, Level: level, Flight: f})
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
				b.faults.add(b.stair(f.Index), "", "%s `%s` is blocked at %s, by a wall, an obstacle or another stair; it needs %g m of floor before the whole of each edge",
					b.kindOf(f), f.Name, b.Describe(door.Level, at), clear)
			}
			addJambs(level, door.Segment)
		}
	}
}

// addJambs gives the end of a flight a solid corner where it has none, as between two flights that touch.
func addJambs(l *surface.Level, end plane.Segment) {
	const depth, touching = 0.05, 2e-3 // m
	for _, jamb := range [2]r2.Vec{end.A, end.B} {
		if !slices.ContainsFunc(l.Walls, func(w surface.Wall) bool { return w.Gate == surface.NoGate && w.Distance(jamb) < touching }) {
			behind := surface.ToMetres(surface.ToUnits(plane.Along(jamb, plane.Left(end.Direction()), -depth)))
			l.Walls = append(l.Walls, surface.Wall{Segment: plane.Segment{A: jamb, B: behind}, Gate: surface.NoGate, TwoSided: true})
		}
	}
}
