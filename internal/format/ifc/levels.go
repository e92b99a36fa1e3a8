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

const narrowestFloor = 0.3 // m

// drawLevel fills in a level's storey. Nobody can stand on what is covered.
func (m *model) drawLevel(l *level, p parts, covered plane.Region) {
	var walls []wall
	var envelope []plane.Segment
	for _, b := range p.walls {
		if b.high > l.Z+cutHeights[0] && b.low < l.Z+cutHeights[2] {
			shape, atHead := m.standing(b, l.Z)
			walls, envelope = append(walls, wall{b.entity, shape}), append(envelope, atHead.Edges()...)
		}
	}
	for _, b := range p.glazing {
		if pane := m.paneOf(b, l.Z); pane != nil {
			walls, envelope = append(walls, wall{b.entity, pane}), append(envelope, pane.Edges()...)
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
	doors, over := doorsOn(l, p.doors), draft.NewFinder(covered)
	taken := slices.Clone(covered)
	for _, w := range walls {
		taken = append(taken, w.shape...)
	}
	for _, d := range doors {
		taken = append(taken, d.strip(0)...)
	}
	for _, s := range l.spaces {
		l.Rooms, taken = append(l.Rooms, s.Room), append(taken, s.Shape...)
		if low := slices.Concat(s.low, m.Thick(m.Common(s.Shape, over.Near(s.Shape.Bounds())), narrowestFloor)); len(low) > 0 {
			l.Voids = append(l.Voids, floorplan.Void{What: "under 1.5 m high", Shape: m.Joined(low)})
		}
		if !s.Outdoor {
			envelope = append(envelope, s.Shape.Edges()...)
		}
	}
	l.OpenSides, l.IsOutside = len(walls) > 0, floorplan.Outside(append(envelope, holesOf(doors).Edges()...))
	l.Solids, l.Lines = m.cutWalls(walls, doors), railingsOn(l, p.railings)
	m.addRestOfSlabs(l, taken)
	if len(l.Rooms)+len(l.outdoor) > 0 {
		m.hangDoors(l, doors)
	}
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

// addRestOfSlabs makes rooms of the floor that has no space on it.
func (m *model) addRestOfSlabs(l *level, taken plane.Region) {
	const smallest = 0.8 // m²
	landings := draft.NewFinder(l.landings)
	for _, rings := range m.Thick(m.Minus(l.slabs, taken), narrowestFloor) {
		room := floorplan.Room{Name: cmp.Or(l.name, "level") + " room", Shape: plane.Region{rings}, Outdoor: l.IsOutside(plane.PointIn(rings))}
		if m.Common(room.Shape, landings.Near(room.Shape.Bounds())).Area() > room.Shape.Area()/2 {
			room.Use = "stair"
		}
		switch {
		case room.Shape.Area() < smallest || draft.MeanWidth(rings) < narrowestFloor:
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
	for _, l := range levels {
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

var groundName = regexp.MustCompile(`(?i)(^|[^a-z])(ground|rez)|erdgeschoss|\bEG\b|\bRDC\b|begane|planta baja|piano terra`)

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
