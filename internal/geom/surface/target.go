package surface

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Beside is how far from a line a point is taken to be on one side of it, m.
const Beside = 5e-3

// JambRoom returns how far from the end of a door or exit a body aims, m.
func JambRoom(radius float64) float64 { return radius + 0.05 }

// Target is a line for a body's centre to reach.
type Target struct {
	Level int
	Line  plane.Segment
	Front r2.Vec  // for an opening: to the side it is entered from, as long as the room needed at its jambs
	Rest  float64 // how far it is from here on, m
}

// Through returns the target for passing an opening from its left (side +1) or its right (−1).
func Through(level int, opening plane.Segment, side, radius float64) Target {
	room := JambRoom(radius)
	return Target{Level: level, Line: opening.Shortened(room, room), Front: r2.Scale(side*room, plane.Left(opening.Direction()))}
}

// near returns the point of the target that is nearest to p, just on its front side.
func (t *Target) near(p r2.Vec) r2.Vec {
	return plane.Along(t.Line.Closest(p), plane.Unit(t.Front), Beside)
}

// Beyond returns the point just behind the middle of an opening.
func (t *Target) Beyond() r2.Vec { return plane.Along(t.Line.At(0.5), plane.Unit(t.Front), -Beside) }

// Way returns the vector from p to the target. From beside an opening it leads in front of it, to clear the jamb.
func (t *Target) Way(p r2.Vec) r2.Vec {
	const slack = 0.01 // m; without it, short steps could circle before a narrow opening for ever
	way := r2.Sub(t.Line.Closest(p), p)
	if room := plane.Length(t.Front); room > 0 {
		through := r2.Scale(math.Copysign(1/room, r2.Dot(way, t.Front)), t.Front)
		way = plane.Along(way, through, -plane.Clamp(math.Abs(r2.Cross(way, through))-slack, 0, room))
	}
	return way
}

// Outline returns the edges of a place as targets, less the room that a body needs at the free ends of a line.
func (p *Place) Outline(radius float64) []Target {
	var freeEnds []r2.Vec
	for k, edge := range p.Edges {
		if p.InWall && slices.ContainsFunc(p.Edges[:k], func(e plane.Segment) bool { return e == edge || e.A == edge.B && e.B == edge.A }) {
			continue // both faces of a wall with next to no thickness
		}
		for _, end := range [2]r2.Vec{edge.A, edge.B} {
			if at := slices.Index(freeEnds, end); at >= 0 {
				freeEnds = slices.Delete(freeEnds, at, at+1)
			} else {
				freeEnds = append(freeEnds, end)
			}
		}
	}
	room := func(q r2.Vec) (needed float64) {
		for _, end := range freeEnds {
			needed = max(needed, JambRoom(radius)-plane.Distance(q, end))
		}
		return needed
	}
	var targets, remnants []Target
	for _, edge := range p.Edges {
		t := Target{Level: p.Level, Line: edge.Shortened(room(edge.A), room(edge.B))}
		if p.InWall {
			t.Front = r2.Scale(JambRoom(radius), plane.Left(edge.Direction()))
		}
		if t.Line.A != t.Line.B {
			targets = append(targets, t)
		} else {
			remnants = append(remnants, t)
		}
	}
	if targets == nil { // barely wider than a body: aim at the middle
		return []Target{slices.MinFunc(remnants, func(a, b Target) int { return cmp.Compare(room(a.Line.A), room(b.Line.A)) })}
	}
	return targets
}

// Targets returns the parts of a place's outline that a body can walk up to. No wall or doorway divides any of them.
func (l *Layout) Targets(place *Place, radius float64) []Target {
	level := l.mesh.Levels[place.Level]
	var targets []Target
	for _, t := range place.Outline(radius) {
		if !place.InWall {
			targets = append(targets, l.walkableParts(place, t.Line, radius)...)
			continue
		}
		for range 2 {
			if middle := t.Line.At(0.5); level.OnFloor(t.near(middle)) && !level.walledBefore(middle, t.Front, radius) {
				targets = append(targets, t)
			}
			t.Front = r2.Scale(-1, t.Front)
		}
	}
	return targets
}

// walled reports whether a body at p would be in a solid wall.
func (l *Level) walled(p r2.Vec, radius float64) bool {
	return slices.ContainsFunc(l.WallsNear(p, radius), func(i int32) bool {
		return l.Walls[i].Gate == NoGate && l.Walls[i].Distance(p) < radius-1e-3
	})
}

// Encloses reports whether walls line a place's outline so that it is entered by a doorway, as a room is.
func (l *Level) Encloses(place *Place, radius float64) bool {
	const step = 0.1 // m
	for _, edge := range place.Edges {
		line := edge.Shortened(JambRoom(radius), JambRoom(radius))
		var walled, open bool
		for k, samples := 0.0, math.Ceil(line.Length()/step); k <= samples && samples > 0; k++ {
			p := line.At(k / samples)
			walled = walled || l.walled(p, radius)
			open = open || !l.walled(p, radius) && l.OnFloor(p)
		}
		if walled && open {
			return true
		}
	}
	return false
}

// walledBefore is walled for a point of an opening. What lies behind the opening is in nobody's way.
func (l *Level) walledBefore(p, front r2.Vec, radius float64) bool {
	return slices.ContainsFunc(l.WallsNear(p, radius), func(i int32) bool {
		way := r2.Sub(l.Walls[i].Closest(p), p)
		return l.Walls[i].Gate == NoGate && plane.Length(way) < radius-1e-3 && r2.Dot(way, plane.Unit(front)) > -Beside
	})
}

// walkableParts samples a line, moved just into the place, for the runs that lie clear of walls in one room.
func (l *Layout) walkableParts(place *Place, line plane.Segment, radius float64) []Target {
	const step = 0.05 // m
	level, inwards := l.mesh.Levels[place.Level], r2.Scale(2*Beside, plane.Left(line.Direction()))
	if !place.Region.Contains(r2.Add(line.At(0.5), inwards)) {
		inwards = r2.Scale(-1, inwards)
	}
	if place.Region != nil {
		line = plane.Segment{A: r2.Add(line.A, inwards), B: r2.Add(line.B, inwards)}
	}
	var targets []Target
	last, samples := NoRoom, math.Ceil(line.Length()/step)+1
	for k := 0.5; k < samples; k++ {
		p := line.At(k / samples)
		room := l.RoomAt(place.Level, p)
		if level.walled(p, radius) {
			room = NoRoom
		}
		if room != NoRoom && room == last {
			targets[len(targets)-1].Line.B = p
		} else if room != NoRoom {
			targets = append(targets, Target{Level: place.Level, Line: plane.Segment{A: p, B: p}})
		}
		last = room
	}
	return targets
}

// RoomOf returns the room from which a target is reached.
func (l *Layout) RoomOf(t Target) int32 { return l.RoomAt(t.Level, t.near(t.Line.At(0.5))) }
