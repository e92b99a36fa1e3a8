package surface

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Clearance returns the distance from p to the nearest solid wall, or limit if that is less.
func (l *Level) Clearance(p r2.Vec, limit float64, passable Passable) float64 {
	_, clearance := l.nearestWithin(p, limit, passable)
	return clearance
}

// HalfWidth returns how wide the floor is about a point: the radius of the largest disc that touches the nearest wall
// where the point is nearest to it, m. It is at most WallReach. The disc is between two walls if they face each other, and else in a corner.
func (l *Level) HalfWidth(p r2.Vec, passable Passable) (radius float64, between bool) {
	const rounds, facing = 3, 0.8 // a cosine
	if l.isWide(p) {
		return WallReach, false
	}
	foot, clearance := l.nearestWithin(p, WallReach, passable)
	if clearance >= WallReach || clearance == 0 {
		return WallReach, false
	}
	inwards, radius := r2.Scale(1/clearance, r2.Sub(p, foot)), WallReach
	for range rounds { // each finds a wall within the disc, and shrinks the disc to touch it
		centre := plane.Along(foot, inwards, radius)
		other, distance := l.nearestWithin(centre, radius, passable)
		chord := r2.Sub(other, foot)
		if distance > radius-1e-3 || r2.Dot(chord, inwards) <= 0 {
			break
		}
		radius, between = r2.Norm2(chord)/(2*r2.Dot(chord, inwards)), r2.Dot(plane.Unit(chord), inwards) > facing
	}
	return max(radius, clearance), between
}

// Visible reports whether the straight line from a to b crosses no solid wall.
func (l *Level) Visible(a, b r2.Vec, passable Passable) bool {
	sight := plane.Segment{A: a, B: b}
	length := sight.Length()
	stretches := math.Floor(length/WallReach) + 1
	for stretch := 0.5; stretch < stretches; stretch++ {
		for _, i := range l.WallsNear(sight.At(stretch/stretches), length/stretches/2) {
			if w := &l.Walls[i]; passable.Blocks(w) && sight.Crosses(w.Segment) {
				return false
			}
		}
	}
	return true
}

// FreeLength returns how far one can see from p in a direction, up to a limit of at most twice WallReach, m.
func (l *Level) FreeLength(p, direction r2.Vec, limit float64, passable Passable) float64 {
	sight, least := plane.Segment{A: p, B: plane.Along(p, direction, limit)}, 1.0
	for _, i := range l.WallsNear(sight.At(0.5), limit/2) {
		if share, crosses := sight.Crossing(l.Walls[i].Segment); crosses && passable.Blocks(&l.Walls[i]) {
			least = min(least, share)
		}
	}
	return least * limit
}

// Slide moves a body from one point towards another and returns where it ends up.
// It glides along walls, never crosses one, and never gets deeper into one than it already is.
func (l *Level) Slide(from, to r2.Vec, radius float64, passable Passable) r2.Vec {
	move := r2.Sub(to, from)
	stages := int(plane.Length(move)/(radius/2)) + 1
	for range stages {
		next, ok := l.nudge(from, plane.Along(from, move, 1/float64(stages)), radius, passable)
		if !ok {
			break
		}
		from = next
	}
	return from
}

// nudge is Slide for a move shorter than half the radius.
func (l *Level) nudge(from, to r2.Vec, radius float64, passable Passable) (r2.Vec, bool) {
	const rounds, tolerance = 6, 5e-4 // m
	near := l.WallsNear(from, min(2.5*radius, WallReach))
	for round := 0; ; round++ {
		deepest, clearance := l.NearestWall(near, to, radius, passable)
		if clearance >= radius-1e-9 {
			break
		}
		if round == rounds || clearance == 0 {
			if _, before := l.NearestWall(near, from, radius, passable); clearance < min(radius-tolerance, before) || clearance == 0 {
				return from, false
			}
			break
		}
		to = plane.Along(deepest, r2.Sub(to, deepest), radius/clearance)
	}
	path := plane.Segment{A: from, B: to}
	for _, i := range near {
		if w := &l.Walls[i]; passable.Blocks(w) && path.Crosses(w.Segment) {
			return from, false
		}
	}
	return to, path.Length() <= 1.5*radius
}

// NearestWall returns the closest point of the listed walls and its distance, or limit if that is less.
func (l *Level) NearestWall(walls []int32, p r2.Vec, limit float64, passable Passable) (r2.Vec, float64) {
	nearest, leastSquared := p, limit*limit
	for _, i := range walls {
		if w := &l.Walls[i]; passable.Blocks(w) {
			q := w.Closest(p)
			if squared := r2.Norm2(r2.Sub(p, q)); squared < leastSquared {
				nearest, leastSquared, limit = q, squared, math.Sqrt(squared)
			}
		}
	}
	return nearest, limit
}

// WallsIn returns the walls whose boxes meet a box. It needs no index.
func (l *Level) WallsIn(box r2.Box) (indices []int32) {
	for i := range l.Walls {
		if plane.BoxesMeet(box, l.Walls[i].Bounds()) {
			indices = append(indices, int32(i))
		}
	}
	return indices
}

// ComparePoints orders points by x, then y.
func ComparePoints(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// WallsByEnd lists the indices of the walls that meet at each point.
func WallsByEnd(walls []Wall) map[r2.Vec][]int {
	meeting := map[r2.Vec][]int{}
	for i, w := range walls {
		meeting[w.A] = append(meeting[w.A], i)
		meeting[w.B] = append(meeting[w.B], i)
	}
	return meeting
}
