package ifc

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// railing is one, with whether any level has its rails.
type railing struct {
	*body
	drawn bool
}

// railingsOn returns the rails of those that stand on a level, as lines. The sloping ones of stairs are left out.
func railingsOn(l *level, railings []*railing) (lines [][]r2.Vec) {
	const lowest, highest, highestFence, topRail, same, most = 0.5, 1.5, 3, 0.1, 0.08, 1000 // m, and lines of one railing
	for _, r := range railings {
		if r.low < l.Z-0.3 || r.low > l.Z+highest || r.high < l.Z+lowest || r.high > l.Z+highestFence {
			continue
		}
		rails := r.railsAbove(l.Z + cutHeights[0])
		if r.high > l.Z+highest { // a fence, if its top is level from end to end
			rails = r.railsAbove(r.high - topRail)
			box := plane.EmptyBox()
			for _, rail := range rails {
				box = plane.Include(plane.Include(box, rail.A), rail.B)
			}
			if r.low > l.Z+cutHeights[0] || draft.Extent(box) < 0.9*draft.Extent(r.box) {
				continue
			}
		}
		slices.SortStableFunc(rails, func(a, b plane.Segment) int { return cmp.Compare(b.Length(), a.Length()) })
		var kept []plane.Segment
		for _, rail := range rails {
			if len(kept) < most && !slices.ContainsFunc(kept, func(k plane.Segment) bool { return max(k.Distance(rail.A), k.Distance(rail.B)) < same }) {
				kept = append(kept, rail)
				lines = append(lines, []r2.Vec{draft.Rounded(rail.A), draft.Rounded(rail.B)})
				r.drawn = true
			}
		}
	}
	return lines
}

// railsAbove returns the long level edges above a height.
func (r *railing) railsAbove(z float64) (rails []plane.Segment) {
	const shortest, level = 0.25, 0.02 // m
	for _, s := range r.solids {
		for _, f := range s.faces {
			for k, a := range f[0] {
				next := f[0][(k+1)%len(f[0])]
				if rail := (plane.Segment{A: plane.Flat(a), B: plane.Flat(next)}); a.Z > z && math.Abs(a.Z-next.Z) < level && rail.Length() >= shortest {
					rails = append(rails, rail)
				}
			}
		}
	}
	return rails
}
