package plane

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Ring is a closed outline in either winding. The first point is not repeated at the end.
type Ring []r2.Vec

// Edge returns the segment from point i to the next.
func (r Ring) Edge(i int) Segment {
	if i+1 == len(r) {
		return Segment{r[i], r[0]}
	}
	return Segment{r[i], r[i+1]}
}

// SignedArea is positive for an anticlockwise ring.
func (r Ring) SignedArea() float64 {
	sum := 0.0
	for i := 2; i < len(r); i++ {
		sum += Segment{r[0], r[i-1]}.Side(r[i])
	}
	return sum / 2
}

// Contains reports whether p is inside r, by the even–odd rule.
func (r Ring) Contains(p r2.Vec) bool {
	inside := false
	for i := range r {
		e := r.Edge(i)
		if (e.A.Y > p.Y) != (e.B.Y > p.Y) && (e.Side(p) > 0) == (e.B.Y > e.A.Y) {
			inside = !inside
		}
	}
	return inside
}

// Band returns the outline of some lines that lie across a way, in order and all with their A on one side.
func Band(lines []Segment) Ring {
	ring := make(Ring, 2*len(lines))
	for k, line := range lines {
		ring[k], ring[len(ring)-1-k] = line.A, line.B
	}
	return ring
}

// Region is a set of polygons, each an outer ring followed by its holes.
type Region [][]Ring

// Contains reports whether p is in one of the polygons and in none of that polygon's holes.
func (g Region) Contains(p r2.Vec) bool {
polygons:
	for _, rings := range g {
		for i, ring := range rings {
			if ring.Contains(p) != (i == 0) {
				continue polygons
			}
		}
		return true
	}
	return false
}

// Area returns the area of the outer rings less that of the holes.
func (g Region) Area() float64 {
	sum := 0.0
	for _, rings := range g {
		for i, ring := range rings {
			if i == 0 {
				sum += math.Abs(ring.SignedArea())
			} else {
				sum -= math.Abs(ring.SignedArea())
			}
		}
	}
	return sum
}

// Edges returns the edges of all rings.
func (g Region) Edges() []Segment {
	var edges []Segment
	for _, rings := range g {
		for _, ring := range rings {
			for i := range ring {
				edges = append(edges, ring.Edge(i))
			}
		}
	}
	return edges
}

// Bounds returns the smallest box that holds g.
func (g Region) Bounds() r2.Box {
	box := EmptyBox()
	for _, rings := range g {
		for _, ring := range rings {
			for _, p := range ring {
				box = Include(box, p)
			}
		}
	}
	return box
}

// Nearest returns the point of the segments that is closest to p, and its distance: +Inf if there are none.
func Nearest(segments []Segment, p r2.Vec) (r2.Vec, float64) {
	best, bestSquared := p, math.Inf(1)
	for _, s := range segments {
		q := s.Closest(p)
		if d := r2.Norm2(r2.Sub(q, p)); d < bestSquared {
			best, bestSquared = q, d
		}
	}
	return best, math.Sqrt(bestSquared)
}

// PointIn returns a point well within a polygon: the middle of the longest of some cuts through it.
func PointIn(rings []Ring) (point r2.Vec) {
	box, edges, best := Region{rings}.Bounds(), Region{rings}.Edges(), -1.0
	for _, share := range []float64{0.501, 0.3, 0.7, 0.1, 0.9} {
		y := box.Min.Y + share*box.Size().Y
		var xs []float64
		for _, e := range edges {
			if (e.A.Y > y) != (e.B.Y > y) {
				xs = append(xs, e.At((y-e.A.Y)/(e.B.Y-e.A.Y)).X)
			}
		}
		slices.Sort(xs)
		for k := 1; k < len(xs); k += 2 {
			p := r2.Vec{X: (xs[k-1] + xs[k]) / 2, Y: y}
			if _, clearance := Nearest(edges, p); clearance > best*1.2 {
				point, best = p, clearance
			}
		}
	}
	return point
}
