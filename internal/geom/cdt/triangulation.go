package cdt

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/random"
)

// None stands for a missing edge.
const None = -1

// Triangulation covers a box round its segments. Triangle t has the anticlockwise edges 3t, 3t+1 and 3t+2.
type Triangulation struct {
	Points []Point
	From   []int32   // by edge: the point it starts at
	Twin   []int32   // by edge: the same edge in the next triangle, or None on the box
	Labels [][]int32 // by edge: the labels of the segments along it, once for each segment

	leaving []int32 // by point: one edge that starts there
}

// Next returns the edge after e in its triangle.
func Next(e int32) int32 {
	if e%3 == 2 {
		return e - 2
	}
	return e + 1
}

func previous(e int32) int32 { return Next(Next(e)) }

// Ends returns the points that edge e runs from and to.
func (t *Triangulation) Ends(e int32) (a, b Point) {
	return t.Points[t.From[e]], t.Points[t.From[Next(e)]]
}

// New triangulates the segments, which may cross and overlap; where they cross they are bent by less
// than one unit. It also returns the places where segments with the same label cross.
func New(segments []Segment) (*Triangulation, []Crossing, error) {
	segments = slices.DeleteFunc(slices.Clone(segments), func(s Segment) bool { return s.A == s.B })
	pieces, selfCrossings, err := snapRound(segments)
	if err != nil {
		return nil, nil, err
	}
	var points []Point
	for i, s := range pieces {
		if comparePoints(s.A, s.B) > 0 {
			pieces[i].A, pieces[i].B = s.B, s.A
		}
		points = append(points, s.A, s.B)
	}
	slices.SortFunc(pieces, func(a, b Segment) int {
		return cmp.Or(comparePoints(a.A, b.A), comparePoints(a.B, b.B), cmp.Compare(a.Label, b.Label))
	})
	t := newBox(points)
	index := map[Point]int32{}
	near := int32(0)
	for _, p := range insertionOrder(points) {
		index[p] = int32(len(t.Points))
		t.insert(p, near)
		near = t.leaving[index[p]] / 3
	}
	for _, s := range pieces {
		if !t.constrain(index[s.A], index[s.B], s.Label) {
			return nil, nil, errors.New("two edges still cross after rounding")
		}
	}
	return t, selfCrossings, nil
}

func newBox(points []Point) *Triangulation {
	var low, high Point
	for i, p := range points {
		if i == 0 {
			low, high = p, p
		}
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	const margin = 1000
	low, high = Point{low.X - margin, low.Y - margin}, Point{high.X + margin, high.Y + margin}
	return &Triangulation{
		Points:  []Point{low, {high.X, low.Y}, high, {low.X, high.Y}},
		From:    []int32{0, 1, 2, 0, 2, 3},
		Twin:    []int32{None, None, 3, 2, None, None},
		Labels:  make([][]int32, 6),
		leaving: []int32{0, 1, 2, 5},
	}
}

// insertionOrder deals the distinct points into rounds of doubling size, each along a Z curve, which keeps
// both the walks and the number of flips short (Amenta, Choi and Rote 2003).
func insertionOrder(points []Point) []Point {
	type ranked struct {
		Point
		round int
		curve uint64
	}
	list := make([]ranked, len(points))
	for i, p := range points {
		list[i].Point = p
		for bit := range 30 {
			list[i].curve |= uint64(p.X+MaxCoordinate)>>bit&1<<(2*bit) | uint64(p.Y+MaxCoordinate)>>bit&1<<(2*bit+1)
		}
		hash := random.Stream(list[i].curve)
		list[i].round = bits.TrailingZeros64(hash.Uint64())
	}
	slices.SortFunc(list, func(a, b ranked) int { return cmp.Or(cmp.Compare(b.round, a.round), cmp.Compare(a.curve, b.curve)) })
	var order []Point
	for _, r := range slices.Compact(list) {
		order = append(order, r.Point)
	}
	return order
}

// Locate returns a triangle that holds p, walking from the triangle near; None if p is outside the box.
func (t *Triangulation) Locate(p Point, near int32) int32 {
	var turn random.Stream // a fixed order of trying the edges can circle for ever
walk:
	for {
		e := 3*near + int32(turn.Below(3))
		for range 3 {
			if a, b := t.Ends(e); Orient(a, b, p) < 0 {
				if t.Twin[e] == None {
					return None
				}
				near = t.Twin[e] / 3
				continue walk
			}
			e = Next(e)
		}
		return near
	}
}

// side is an edge of a cavity, as seen from inside it.
type side struct {
	from, twin int32
	labels     []int32
}

func (t *Triangulation) side(e int32) side { return side{t.From[e], t.Twin[e], t.Labels[e]} }

func (t *Triangulation) setEdge(e int32, s side) {
	t.From[e], t.Twin[e], t.Labels[e] = s.from, s.twin, s.labels
	t.leaving[s.from] = e
	if s.twin != None {
		t.Twin[s.twin] = e
	}
}

// insert adds p by replacing the triangle that holds it, or the two it lies between, with a fan.
func (t *Triangulation) insert(p Point, near int32) {
	first := 3 * t.Locate(p, near)
	reused := []int32{first / 3}
	rim := []side{t.side(first), t.side(first + 1), t.side(first + 2)}
	for e := first; e < first+3; e++ {
		if a, b := t.Ends(e); Orient(a, b, p) == 0 {
			twin := t.Twin[e]
			reused = append(reused, twin/3)
			rim = []side{t.side(Next(e)), t.side(previous(e)), t.side(Next(twin)), t.side(previous(twin))}
		}
	}
	centre := int32(len(t.Points))
	t.Points, t.leaving = append(t.Points, p), append(t.leaving, None)
	fan := reused
	fan = append(fan, int32(len(t.From)/3), int32(len(t.From)/3+1))
	t.From = append(t.From, make([]int32, 6)...)
	t.Twin = append(t.Twin, make([]int32, 6)...)
	t.Labels = append(t.Labels, make([][]int32, 6)...)
	var suspects []int32
	for i, s := range rim {
		following := (i + 1) % len(rim)
		t.setEdge(3*fan[i], s)
		t.setEdge(3*fan[i]+1, side{from: rim[following].from, twin: 3*fan[following] + 2})
		t.setEdge(3*fan[following]+2, side{from: centre, twin: 3*fan[i] + 1})
		suspects = append(suspects, 3*fan[i])
	}
	t.restoreDelaunay(suspects)
}

// flip replaces edge e by the other diagonal of its two triangles. The diagonal keeps the number e.
func (t *Triangulation) flip(e int32) {
	f := t.Twin[e]
	ab, bc, cd, da := t.side(Next(e)), t.side(previous(e)), t.side(Next(f)), t.side(previous(f))
	t.setEdge(e, side{from: da.from, twin: f})
	t.setEdge(Next(e), bc)
	t.setEdge(previous(e), cd)
	t.setEdge(f, side{from: bc.from, twin: e})
	t.setEdge(Next(f), da)
	t.setEdge(previous(f), ab)
}

// restoreDelaunay flips unconstrained edges, starting from the suspects, until none is left to flip (Lawson 1977).
func (t *Triangulation) restoreDelaunay(suspects []int32) {
	for len(suspects) > 0 {
		e := suspects[len(suspects)-1]
		suspects = suspects[:len(suspects)-1]
		if t.violatesDelaunay(e) {
			t.flip(e)
			suspects = append(suspects, Next(e), previous(e), Next(t.Twin[e]), previous(t.Twin[e]))
		}
	}
}

func (t *Triangulation) violatesDelaunay(e int32) bool {
	if t.Twin[e] == None || t.Labels[e] != nil {
		return false
	}
	a, b := t.Ends(e)
	return inCircle(a, b, t.apex(e), t.apex(t.Twin[e]))
}

// apex returns the corner of e's triangle that is not on e.
func (t *Triangulation) apex(e int32) Point { return t.Points[t.From[previous(e)]] }
