package ifc

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// addVoids finds where the spaces of a level have no slab under them. Holes in slabs are always voids.
// Beyond their edges the lowest level has the ground, and on a level that is mostly without slabs they may only be missing from the file.
func (m *model) addVoids(l *level, isLowest bool) {
	const narrowest, someSlab = 0.35, 0.2 // m, which thresholds between slabs are not; share of a space
	var spaces, holes plane.Region
	for _, s := range l.spaces {
		spaces = append(spaces, s.Shape...)
	}
	for _, rings := range l.slabs {
		for _, hole := range rings[1:] {
			holes = append(holes, []plane.Ring{hole})
		}
	}
	bare := m.Minus(spaces, l.slabs)
	hasSlabs := bare.Area() < spaces.Area()/2
	nearBare, nearHoles := draft.NewFinder(bare), draft.NewFinder(holes)
	for _, s := range l.spaces {
		without := m.Common(s.Shape, nearBare.Near(s.Shape.Bounds()))
		inHoles := m.Common(without, nearHoles.Near(s.Shape.Bounds()))
		switch beyond := (without.Area() - inHoles.Area()) / s.Shape.Area(); {
		case isLowest:
			without = inHoles
		case !hasSlabs && beyond > 1-someSlab:
			without = inHoles
			m.List(draft.Assumed, "spaces with no slab under them, on a level that has few, are taken as floor", "`%.60s`", s.Name)
		case beyond > 0.5:
			m.List(draft.Dropped, "the floor of spaces that lie mostly beyond the slabs, where they are taken as voids", "`%.60s`", s.Name)
		}
		for _, rings := range m.Thick(without, narrowest) {
			l.Voids = append(l.Voids, floorplan.Void{What: "void: no slab", Shape: plane.Region{rings}})
		}
	}
}

// floorsOver returns those of some higher levels, in order, that are too close above a level for anybody to stand under them.
func (m *model) floorsOver(l *level, higher []*level) (floors plane.Region) {
	const lowest = 1.7 // m from floor to floor
	for _, above := range higher {
		if above.Z > l.Z+lowest {
			break
		}
		var spaces, voids plane.Region
		for _, s := range above.spaces {
			spaces = append(spaces, s.Shape...)
		}
		for _, void := range above.Voids {
			voids = append(voids, void.Shape...)
		}
		floors = slices.Concat(floors, above.slabs, m.Minus(spaces, voids))
	}
	return floors
}
