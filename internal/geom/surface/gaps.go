package surface

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// MaxGap is the widest gap that a level lists, m: a little more than the broadest body.
const MaxGap = 1.3

// MaxRadius is that of the broadest body, m.
const MaxRadius = 0.6

// spoke is a wall as seen from one of its ends.
type spoke struct {
	direction r2.Vec
	angle     float64
	exit      bool // or the end of a flight
}

func (l *Level) findCornersAndGaps(doors int) {
	spokes := map[r2.Vec][]spoke{}
	var ends []r2.Vec
	for _, w := range l.Walls {
		if w.Gate != NoGate && int(w.Gate) < doors {
			continue
		}
		for _, s := range [2]plane.Segment{w.Segment, {A: w.B, B: w.A}} {
			if spokes[s.A] == nil {
				ends = append(ends, s.A)
			}
			direction := s.Direction()
			spokes[s.A] = append(spokes[s.A], spoke{direction, math.Atan2(direction.Y, direction.X), w.Gate != NoGate})
		}
	}
	for _, p := range ends {
		if l.juts(p, spokes[p]) {
			l.Corners = append(l.Corners, p)
		}
		l.findGapsFrom(p, spokes)
	}
	slices.SortStableFunc(l.Gaps, func(a, b plane.Segment) int { return cmp.Compare(a.Length(), b.Length()) })
}

// juts reports whether people may have to walk round p: the floor spans well over a half turn there,
// or p is the jamb of an exit in a straight wall.
func (l *Level) juts(p r2.Vec, spokes []spoke) bool {
	const roundWall, roundJamb = 185 * math.Pi / 180, 135 * math.Pi / 180
	slices.SortFunc(spokes, func(a, b spoke) int { return cmp.Compare(a.angle, b.angle) })
	for i, s := range spokes {
		next := spokes[(i+1)%len(spokes)]
		wedge := next.angle - s.angle
		if i == len(spokes)-1 {
			wedge += 2 * math.Pi
		}
		if s.exit && next.exit || wedge < roundJamb || wedge < roundWall && s.exit == next.exit {
			continue
		}
		if sin, cos := math.Sincos(s.angle + wedge/2); l.OnFloor(plane.Along(p, r2.Vec{X: cos, Y: sin}, 2e-3)) {
			return true
		}
	}
	return false
}

// findGapsFrom lists the lines from p to other walls that cannot be made shorter by sliding either end.
func (l *Level) findGapsFrom(p r2.Vec, spokes map[r2.Vec][]spoke) {
	own := spokes[p]
	narrows := func(spokes []spoke, from, to r2.Vec) bool {
		across := plane.Unit(r2.Sub(to, from))
		return slices.ContainsFunc(spokes, func(s spoke) bool { return !s.exit && r2.Dot(s.direction, across) > 1e-3 })
	}
	if !slices.ContainsFunc(own, func(s spoke) bool { return !s.exit }) {
		return
	}
	for _, i := range l.WallsNear(p, MaxGap) {
		w := &l.Walls[i]
		gap := plane.Segment{A: p, B: w.Closest(p)}
		if w.Gate != NoGate || gap.Length() > MaxGap || narrows(own, p, gap.B) {
			continue
		}
		if far := spokes[gap.B]; far != nil && ComparePoints(gap.B, p) <= 0 || narrows(far, gap.B, p) { // the first is found from its other end
			continue
		}
		if l.meetsFloorAt(gap, 0.5) && (len(l.Gaps) == 0 || l.Gaps[len(l.Gaps)-1] != gap) {
			l.Gaps = append(l.Gaps, gap)
		}
	}
}

// squeeze is how much wider than a body a gap must be for routes to lead through it, m.
const squeeze = 0.02

// TooNarrow returns the gaps that a body of the given radius does not fit through.
func (l *Level) TooNarrow(radius float64) []plane.Segment {
	return l.Gaps[:sort.Search(len(l.Gaps), func(i int) bool { return Fits(radius, l.Gaps[i].Length()) })]
}

// Fits reports whether routes for a body of the given radius lead through a gap of the given width.
func Fits(radius, width float64) bool { return width >= 2*radius+squeeze-1e-3 }
