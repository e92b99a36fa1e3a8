package plane

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// KeepLeft appends to out the part of a convex ring that lies left of a line (Sutherland and Hodgman 1974).
func (r Ring) KeepLeft(line Segment, out Ring) Ring {
	for i := range r {
		edge := r.Edge(i)
		from, to := line.Side(edge.A), line.Side(edge.B)
		if from >= 0 {
			out = append(out, edge.A)
		}
		if (from >= 0) != (to >= 0) {
			out = append(out, edge.At(from/(from-to)))
		}
	}
	return out
}

// Within returns the part of a convex ring that lies in an anticlockwise triangle.
func (r Ring) Within(triangle [3]r2.Vec) Ring {
	for i := 0; i < len(triangle) && len(r) > 0; i++ {
		r = r.KeepLeft(Ring(triangle[:]).Edge(i), make(Ring, 0, len(r)+1))
	}
	return r
}

// Meets reports whether some length of a segment lies within a convex, anticlockwise ring.
func (r Ring) Meets(s Segment) bool {
	enters, leaves := 0.0, 1.0
	for i := range r {
		if Distance(r.Edge(i).A, r.Edge(i).B) < 1e-9 { // its direction is noise
			continue
		}
		switch from, to := r.Edge(i).Side(s.A), r.Edge(i).Side(s.B); {
		case from < 0 && to < 0:
			return false
		case from < 0:
			enters = max(enters, from/(from-to))
		case to < 0:
			leaves = min(leaves, from/(from-to))
		}
	}
	return enters < leaves
}

// IsConvex reports whether an anticlockwise ring has no dent, loop or repeated point.
func (r Ring) IsConvex() bool {
	for i := range r {
		for j, p := range r {
			if r.Edge(i).Side(p) < -1e-9 || j != i && p == r[i] {
				return false
			}
		}
	}
	return true
}

// Escape returns the way out of a convex, anticlockwise ring from p, or away from it if p is outside,
// and how far outside p is: negative within.
func (r Ring) Escape(p r2.Vec) (away r2.Vec, distance float64) {
	nearest, inside, distance := Segment{}, true, math.Inf(1)
	for i := range r {
		edge := r.Edge(i)
		inside = inside && edge.Side(p) >= 0
		if edge.Distance(p) < distance {
			nearest, distance = edge, edge.Distance(p)
		}
	}
	if inside {
		return r2.Scale(-1, Left(nearest.Direction())), -distance
	}
	return Unit(r2.Sub(p, nearest.Closest(p))), distance
}

// Overlaps reports whether two convex, anticlockwise rings share some area: no edge of either separates them.
func (r Ring) Overlaps(other Ring) bool {
	separates := func(a, b Ring) bool {
		for i := range a {
			if !slices.ContainsFunc(b, func(p r2.Vec) bool { return a.Edge(i).Side(p) > 0 }) {
				return true
			}
		}
		return false
	}
	return !separates(r, other) && !separates(other, r)
}
