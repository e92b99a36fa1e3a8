package fdsdeck

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// millimetres rounds a length. The bias keeps two sums that differ in their last bit from rounding apart.
func millimetres(m float64) int { return int(math.Floor(m*1000 + 0.5 + 1e-4)) }

func metres(mm int) float64 { return float64(mm) / 1000 }

func abs(n int) int { return max(n, -n) }

// span is an interval, mm.
type span struct{ lo, hi int }

func (s span) length() int          { return s.hi - s.lo }
func (s span) middle() int          { return s.lo + s.length()/2 }
func (s span) common(o span) span   { return span{max(s.lo, o.lo), min(s.hi, o.hi)} }
func (s span) hull(o span) span     { return span{min(s.lo, o.lo), max(s.hi, o.hi)} }
func (s span) padded(by int) span   { return span{s.lo - by, s.hi + by} }
func (s span) overlaps(o span) bool { return s.lo < o.hi && o.lo < s.hi }
func (s span) touches(o span) bool  { return s.lo <= o.hi && o.lo <= s.hi }
func (s span) covers(o span) bool   { return s.lo <= o.lo && o.hi <= s.hi }

// box is a span in x, y and z.
type box [3]span

const up = 2 // the axis

var anyHeight = span{-1 << 40, 1 << 40}

func (b box) overlaps(o box) bool { return b.overlapsInPlan(o) && b[up].overlaps(o[up]) }
func (b box) touches(o box) bool {
	return b[0].touches(o[0]) && b[1].touches(o[1]) && b[up].touches(o[up])
}
func (b box) covers(o box) bool { return b[0].covers(o[0]) && b[1].covers(o[1]) && b[up].covers(o[up]) }
func (b box) common(o box) box  { return box{b[0].common(o[0]), b[1].common(o[1]), b[up].common(o[up])} }
func (b box) hull(o box) box    { return box{b[0].hull(o[0]), b[1].hull(o[1]), b[up].hull(o[up])} }

func (b box) overlapsInPlan(o box) bool { return b[0].overlaps(o[0]) && b[1].overlaps(o[1]) }

func (b box) hasVolume() bool { return min(b[0].length(), b[1].length(), b[up].length()) > 0 }

// between returns the same plan over other heights.
func (b box) between(low, high int) box { return box{b[0], b[1], {low, high}} }

// column returns the same plan at all heights.
func (b box) column() box { return box{b[0], b[1], anyHeight} }

// padded returns the box made larger in plan.
func (b box) padded(by int) box { return box{b[0].padded(by), b[1].padded(by), b[up]} }

// area returns that of the plan, m².
func (b box) area() float64 { return metres(max(0, b[0].length())) * metres(max(0, b[1].length())) }

// place returns the middle of its bottom, for a message.
func (b box) place() string {
	return floorplan.Place(r2.Vec{X: metres(b[0].middle()), Y: metres(b[1].middle())}, metres(b[up].lo))
}

func (b box) region() plane.Region {
	return draft.Rectangle(r2.Box{Min: r2.Vec{X: metres(b[0].lo), Y: metres(b[1].lo)}, Max: r2.Vec{X: metres(b[0].hi), Y: metres(b[1].hi)}})
}

// side returns an edge of its bottom, facing outwards.
func (b box) side(axis, sign int) edge {
	e := edge{axis: axis, sign: sign, at: b[axis].lo, along: b[1-axis], z: b[up].lo}
	if sign > 0 {
		e.at = b[axis].hi
	}
	return e
}

func (b box) sides() [4]edge {
	return [4]edge{b.side(0, -1), b.side(0, 1), b.side(1, -1), b.side(1, 1)}
}

func hullOf(boxes []box) box {
	hull := boxes[0]
	for _, b := range boxes {
		hull = hull.hull(b)
	}
	return hull
}

func areaOf(boxes []box) (area float64) {
	for _, b := range boxes {
		area += b.area()
	}
	return area
}

// edge is a level line across an axis, which faces one way along that axis.
type edge struct {
	axis, sign int
	at, z      int
	along      span
}

func (e edge) width() int { return e.along.length() }

func (e edge) reversed() edge {
	e.sign = -e.sign
	return e
}

// ahead returns the edge moved the way that it faces.
func (e edge) ahead(by int) edge {
	e.at += e.sign * by
	return e
}

// distanceTo returns how far a parallel edge lies ahead.
func (e edge) distanceTo(o edge) int { return (o.at - e.at) * e.sign }

func (e edge) sameWay(o edge) bool { return e.axis == o.axis && e.sign == o.sign }

// strip returns the floor from one distance ahead to another, 1 mm thick.
func (e edge) strip(from, to int) (b box) {
	near, far := e.ahead(from).at, e.ahead(to).at
	b[e.axis] = span{min(near, far), max(near, far)}
	b[1-e.axis] = e.along
	b[up] = span{e.z, e.z + 1}
	return b
}

func (e edge) segment() plane.Segment {
	at, from, to := metres(e.at), metres(e.along.lo), metres(e.along.hi)
	if e.axis == 0 {
		return plane.Segment{A: r2.Vec{X: at, Y: from}, B: r2.Vec{X: at, Y: to}}
	}
	return plane.Segment{A: r2.Vec{X: from, Y: at}, B: r2.Vec{X: to, Y: at}}
}

func (e edge) middle() r2.Vec { return e.segment().At(0.5) }

func (e edge) place() string { return e.strip(0, 0).place() }

// points returns its ends as a stair takes them.
func (e edge) points() [][]float64 {
	s := e.segment()
	return [][]float64{{s.A.X, s.A.Y, metres(e.z)}, {s.B.X, s.B.Y, metres(e.z)}}
}

// joinEdges makes one of those that continue each other.
func joinEdges(edges []edge) (joined []edge) {
	slices.SortFunc(edges, func(a, b edge) int {
		return cmp.Or(a.z-b.z, a.axis-b.axis, a.sign-b.sign, a.at-b.at, a.along.lo-b.along.lo)
	})
	for _, e := range edges {
		if len(joined) > 0 {
			last := &joined[len(joined)-1]
			if last.sameWay(e) && last.at == e.at && last.z == e.z && last.along.touches(e.along) {
				last.along = last.along.hull(e.along)
				continue
			}
		}
		joined = append(joined, e)
	}
	return joined
}

// widestEdge returns the widest of some edges, or one of no width.
func widestEdge(edges []edge) (widest edge) {
	for _, e := range edges {
		if e.width() > widest.width() {
			widest = e
		}
	}
	return widest
}
