package route

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// On a large plan, `dynamic` solves all the floor in focus, and surveys it, only once a largeInterval, unless the scenario sets `field_interval`.
// In between it solves the tiles that the walkers' ways then led through. Floors that have emptied so cost next to nothing.

// wholeSolve is what is kept of a goal's last solve of all the floor in focus.
type wholeSolve struct {
	tiles.Downstream
	field   tiles.Field // nil unless narrowing may pay
	reached int         // tiles
}

func (r *potential) mayNarrow() bool {
	return r.dynamic != nil && r.Settings.FieldInterval == nil && len(r.Atlas.lattice.Tiling()) >= tiles.LeastForRounds
}

// narrow returns the tiles that the goal's walkers depend on, or nil for all.
func (f *fieldSolver) narrow(whole *wholeSolve) []bool {
	const reach, worthwhile = 2, 0.9 // spacings to the farthest node that a walker reads; share of the tiles
	if !f.mayNarrow() || f.dynamic.wholeDue || whole.field != f.goalField.Field {
		return nil
	}
	d := reach * f.field.Spacing()
	f.unmarked = f.field.Outside(whole.Marked, d, f.walkers[f.goal], f.Level, f.Position, f.unmarked[:0])
	for _, i := range f.unmarked {
		level, p, reached := int(f.Level[i]), f.Position[i], false
		for _, corner := range [4]r2.Vec{{X: -d, Y: -d}, {X: d, Y: -d}, {X: -d, Y: d}, {X: d, Y: d}} {
			reached = whole.Mark(f.field.NodeNear(level, r2.Add(p, corner))) || reached
		}
		if !reached {
			whole.field = nil
			return nil
		}
	}
	if float64(whole.Count) > worthwhile*float64(whole.reached) {
		whole.field = nil
		return nil
	}
	return whole.Marked
}

// noteWhole remembers a solve that was not narrowed.
func (f *fieldSolver) noteWhole(whole *wholeSolve) {
	if f.mayNarrow() && f.dynamic.allDue && f.focus.Only == nil {
		whole.field, whole.reached = f.goalField.Field, whole.Note(f.field.Tiling(), f.field.Links(), f.times.Values)
	}
}
