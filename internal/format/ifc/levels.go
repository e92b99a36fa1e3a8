package ifc

import (
	"cmp"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// The heights above a floor at which walls are cut: under sills, at the hips and at the head. They are odd, so as to miss faces.
var cutHeights = [...]float64{0.3613, 1.0137, 1.5871}

// drawLevel fills in a level's storey.
func (m *model) drawLevel(l *level, p parts) {
	var walls plane.Region
	var envelope []plane.Segment
	for _, b := range p.walls {
		if b.high > l.Z+cutHeights[0] && b.low < l.Z+cutHeights[2] {
			shape, atHead := m.standing(b, l.Z)
			walls, envelope = append(walls, shape...), append(envelope, atHead.Edges()...)
		}
	}
	for _, b := range p.glazing {
		if pane := m.paneOf(b, l.Z); pane != nil {
			walls, envelope = append(walls, pane...), append(envelope, pane.Edges()...)
		}
	}
	for _, b := range p.roofs {
		envelope = append(envelope, m.section(b, l.Z+cutHeights[2]).Edges()...)
	}
	for _, s := range p.slabs { // those of a split level, under which the walls may end
		if s.top > l.Z+cutHeights[1] && s.top < l.Z+cutHeights[2]+0.5 {
			envelope = append(envelope, s.shape.Edges()...)
		}
	}
	var spaces plane.Region
	holes := m.hangDoors(l, p.doors)
	nearHoles := draft.NewFinder(holes)
	for _, rings := range walls {
		wall := plane.Region{rings}
		l.Solids = append(l.Solids, m.Minus(wall, nearHoles.Near(wall.Bounds()))...)
	}
	for _, s := range l.spaces {
		if l.Rooms = append(l.Rooms, s.Room); s.low != nil {
			l.Voids = append(l.Voids, floorplan.Void{What: "under 1.5 m high", Shape: s.low})
		}
		if spaces = append(spaces, s.Shape...); !s.Outdoor {
			envelope = append(envelope, s.Shape.Edges()...)
		}
	}
	l.OpenSides, l.IsOutside = len(walls) > 0, floorplan.Outside(append(envelope, holes.Edges()...))
	l.Lines = m.railingsOn(l, p.railings)
	m.addRestOfSlabs(l, slices.Concat(walls, holes, spaces))
}

// standing returns what a wall takes of the floor, and what it does at head height.
func (m *model) standing(b *body, z float64) (shape, atHead plane.Region) {
	for _, s := range b.solids {
		if s.footprint != nil && len(s.cuts) == 0 && s.high > z+cutHeights[0] && s.low < z+cutHeights[2] {
			section := s.section(m.Draft, s.low)
			if shape = append(shape, section...); s.high > z+cutHeights[2] {
				atHead = append(atHead, section...)
			}
			continue
		}
		var sections [len(cutHeights)]plane.Region
		for k, height := range cutHeights {
			sections[k] = s.section(m.Draft, z+height)
		}
		shape, atHead = append(shape, m.Joined(sections[:]...)...), append(atHead, sections[len(sections)-1]...)
	}
	return shape, atHead
}

// paneOf returns a window as a thin wall, if it comes low enough to matter.
func (m *model) paneOf(b *body, z float64) plane.Region {
	const half = 0.02 // m
	if b.high < z+cutHeights[0] || b.low > z+cutHeights[2] || draft.Extent(b.box) == 0 {
		return nil
	}
	var corners []r2.Vec
	for _, rings := range m.section(b, b.low+0.4871*(b.high-b.low)) {
		corners = append(corners, rings[0]...)
	}
	line, _ := draft.Rectangular(corners)
	return draft.Margin([]plane.Segment{line}, half)
}

// railingsOn returns the rails of those that stand on a level, as lines. The sloping ones of stairs are left out.
func (m *model) railingsOn(l *level, railings []*body) (lines [][]r2.Vec) {
	const lowest, highest, shortest, same = 0.5, 1.5, 0.25, 0.08 // m
	for _, b := range railings {
		if b.low < l.Z-0.3 || b.high < l.Z+lowest || b.high > l.Z+highest {
			continue
		}
		var rails []plane.Segment
		for _, s := range b.solids {
			for _, f := range s.faces {
				for k, a := range f[0] {
					next := f[0][(k+1)%len(f[0])]
					if rail := (plane.Segment{A: flat(a), B: flat(next)}); a.Z > l.Z+cutHeights[0] && math.Abs(a.Z-next.Z) < 0.02 && rail.Length() >= shortest {
						rails = append(rails, rail)
					}
				}
			}
		}
		slices.SortStableFunc(rails, func(a, b plane.Segment) int { return cmp.Compare(b.Length(), a.Length()) })
		var kept []plane.Segment
		for _, rail := range rails {
			if len(kept) < 1000 && !slices.ContainsFunc(kept, func(k plane.Segment) bool { return max(k.Distance(rail.A), k.Distance(rail.B)) < same }) {
				kept, lines = append(kept, rail), append(lines, []r2.Vec{draft.Rounded(rail.A), draft.Rounded(rail.B)})
			}
		}
	}
	return lines
}

// addRestOfSlabs makes rooms of the floor that has no space on it.
func (m *model) addRestOfSlabs(l *level, taken plane.Region) {
	const narrowest, smallest = 0.3, 0.8 // m; m²
	l.slabs = m.Joined(l.slabs)
	for _, rings := range m.Thick(m.Minus(l.slabs, taken), narrowest) {
		room := floorplan.Room{Name: cmp.Or(l.name, "level") + " room", Shape: plane.Region{rings}, Outdoor: l.IsOutside(plane.PointIn(rings))}
		switch {
		case room.Shape.Area() < smallest || draft.MeanWidth(rings) < narrowest:
		case room.Outdoor:
			room.Name = cmp.Or(l.name, "level") + " outdoors"
			l.outdoor = append(l.outdoor, room)
		default:
			l.Rooms = append(l.Rooms, room)
		}
	}
}

// completeLevels does what depends on all levels: voids, floor that no walls enclose, and the ground.
func (m *model) completeLevels(levels []*level, doors []*door) {
	enclosed := slices.ContainsFunc(levels, func(l *level) bool { return len(l.Rooms) > 0 })
	if !enclosed {
		m.Warn("the model has no spaces, and its walls enclose no floor, so all of each slab is taken as floor")
	}
	for k, l := range levels {
		if k > 0 {
			m.addVoids(l)
		}
		if rest := len(l.Rooms) - len(l.spaces); rest > 0 {
			m.List(draft.Assumed, "floor with no space on it is the slabs less the walls", "%d rooms at z = %.4g", rest, math.Round(l.Z*1000)/1000+0)
		}
		for _, room := range l.outdoor {
			if room.Outdoor = enclosed; enclosed && room.Shape.Area() > 20 {
				m.List(draft.Dropped, "slabs outside the walls, unless a door or stair leads to them above ground", "%.0f m² at %s", room.Shape.Area(), floorplan.Place(plane.PointIn(room.Shape[0]), l.Z))
			}
			l.Rooms = append(l.Rooms, room)
		}
		if !l.OpenSides && len(l.spaces) > 1 {
			m.List(draft.Serious, "storeys with no walls, whose rooms are joined by doors only", "z = %.4g", l.Z)
		}
	}
	for _, d := range doors {
		if !d.placed && !d.isBare {
			m.List(draft.Dropped, "doors that are on no floor, or under 1.6 m high", "`%s` %s", d.Name, floorplan.Place(d.Line.At(0.5), d.sill))
		}
	}
	m.chooseGround(levels)
}

// addVoids finds where the spaces of an upper level have no slab under them. Where slabs are mostly missing, that says nothing.
func (m *model) addVoids(l *level) {
	const narrowest = 0.35 // m; thresholds between slabs are narrower
	var voids []floorplan.Void
	var all, bare float64
	for _, s := range l.spaces {
		without := m.Minus(s.Shape, l.slabs)
		all, bare = all+s.Shape.Area(), bare+without.Area()
		for _, rings := range m.Thick(without, narrowest) {
			voids = append(voids, floorplan.Void{What: "void: no slab", Shape: plane.Region{rings}})
		}
	}
	if bare < all/2 {
		l.Voids = append(l.Voids, voids...)
	}
}

var groundName = regexp.MustCompile(`(?i)ground|erdgeschoss|\bEG\b|rez|\bRDC\b|begane|planta baja|piano terra`)

// chooseGround takes, of the levels with doors to the outside, the one that the model calls so, or else the nearest to its zero.
func (m *model) chooseGround(levels []*level) {
	const slope = 1.0 // m within which other levels are at the ground too
	score := func(l *level) (penalty float64) {
		if !slices.ContainsFunc(l.Doors, func(d floorplan.Door) bool {
			left := r2.Scale(0.7, plane.Left(d.Line.Direction()))
			return d.External || l.IsOutside(r2.Add(d.Line.At(0.5), left)) != l.IsOutside(r2.Sub(d.Line.At(0.5), left))
		}) && math.Abs(l.datum) > slope {
			penalty += 1e6
		} else if len(l.Doors) == 0 {
			penalty += 1e5
		}
		if !l.entered {
			penalty += 1e4
		}
		if !groundName.MatchString(l.name) {
			penalty += 1e3
		}
		return penalty + math.Abs(l.datum)
	}
	ground := slices.MinFunc(levels, func(a, b *level) int { return cmp.Compare(score(a), score(b)) })
	for _, l := range levels {
		l.Ground = math.Abs(l.Z-ground.Z) <= slope
	}
	m.Note("the ground is taken to be `%s` at z = %.4g, and the doors to the outside within %g m of it are exits", cmp.Or(ground.name, "the floor"), math.Round(ground.Z*1000)/1000+0, slope)
}
