package ifc

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// door is a door, or an opening in a wall that nothing fills.
type door struct {
	floorplan.Door
	sill, head float64
	hole       plane.Region // that it makes in its wall
	isBare     bool
	placed     bool // on a level
}

func (m *model) readDoors() (doors []*door) {
	openingOf := map[*entity]*entity{}
	for _, opening := range m.all("OPENINGELEMENT", "OPENINGSTANDARDCASE") {
		if filling := m.filling[opening]; filling != nil {
			openingOf[filling] = opening
		} else if m.parent[opening].is("WALL", "WALLSTANDARDCASE", "WALLELEMENTEDCASE") {
			if d := m.doorIn(opening, m.parent[opening], 0); d != nil {
				d.Name, d.isBare = "opening", true
				doors = append(doors, d)
			}
		}
	}
	for _, e := range m.all("DOOR", "DOORSTANDARDCASE") {
		width := e.get(9).number * m.metre
		var d *door
		if opening := openingOf[e]; opening != nil {
			d = m.doorIn(opening, m.parent[opening], width)
		}
		if d == nil {
			d = m.doorIn(e, nil, width)
		}
		if d == nil {
			m.List(draft.Serious, "doors that have no shape, and are left out", "`%s`", nameOf(e))
			continue
		}
		d.Name, d.External = nameOf(e), m.property(e, "isexternal").text == "T"
		d.Clear = m.clearWidth(e, min(d.Line.Length(), cmp.Or(width, math.Inf(1))))
		doors = append(doors, d)
	}
	return doors
}

// clearWidth returns what is left of a door's overall width between its linings.
func (m *model) clearWidth(e *entity, overall float64) float64 {
	const usualLining, thickestLining = 0.05, 0.15 // m
	if clear := m.property(e, "clearwidth", "clearopeningwidth", "lichtebreite", "lichtedurchgangsbreite").number * m.metre; clear > overall/2 && clear <= overall {
		return clear
	}
	for _, set := range m.properties[e] {
		if lining := set.get(5).number * m.metre; set.is("DOORLININGPROPERTIES") && lining > 0 && lining < thickestLining {
			m.Note("a door's clear width is its overall width less its two linings")
			return overall - 2*lining
		}
	}
	m.Note("a door gives neither its clear width nor its lining, and is taken as %g m narrower than its overall width", 2*usualLining)
	return overall - 2*usualLining
}

// doorIn returns the door that an opening or a door's own body stands for, or nil. The host and the width may be missing.
func (m *model) doorIn(e, host *entity, width float64) *door {
	const thinnest = 0.1 // m
	b := m.bodyOf(e)
	z := min(b.low+1, (b.low+b.high)/2)
	section := m.section(b, z)
	if host != nil {
		var wall plane.Region
		for _, part := range m.bodiesOf(append([]*entity{host}, m.parts[host]...)) {
			wall = append(wall, m.section(part, z)...)
		}
		if within := m.Common(section, wall); within.Area() > 0.01 { // an opening may reach far out of its wall
			section = within
		}
	}
	var corners []r2.Vec
	for _, rings := range section {
		corners = append(corners, rings[0]...)
	}
	line, across := draft.Rectangular(corners)
	if width > 0 && math.Abs(across.Length()-width) < math.Abs(line.Length()-width)-0.02 {
		line, across = across, line
	}
	if line.Length() == 0 {
		return nil
	}
	half := max(across.Length(), thinnest)/2 + 0.01
	return &door{Door: floorplan.Door{Line: line}, sill: b.low, head: b.high, hole: draft.Strip(line, -half, half)}
}

// hangDoors gives a level those that can be walked through from it, each once, and returns their holes.
func (m *model) hangDoors(l *level, all []*door) (holes plane.Region) {
	const highestSill, lowestSill, lowestHead = 0.35, -0.5, 1.6 // m above the floor
	candidates := slices.DeleteFunc(slices.Clone(all), func(d *door) bool {
		return d.sill > l.Z+highestSill || d.head < l.Z+lowestHead || !d.isBare && d.sill < l.Z+lowestSill
	})
	for _, d := range candidates {
		holes = append(holes, d.hole...)
	}
	near := draft.NewFinder(holes)
	for k, d := range candidates {
		d.placed = true
		// A wall of several leaves has an opening in each, and some models have a door twice.
		twin := slices.ContainsFunc(near.Indices(plane.Pad(d.hole.Bounds(), 0.3)), func(j int32) bool {
			other := candidates[j]
			return int(j) != k && (d.isBare && !other.isBare || d.isBare == other.isBare && int(j) < k) &&
				other.Line.Distance(d.Line.At(0.5)) < 0.45 && plane.Distance(other.Line.Closest(d.Line.A), other.Line.Closest(d.Line.B)) > 0.6*d.Line.Length()
		})
		if !twin {
			l.Doors = append(l.Doors, d.Door)
		} else if !d.isBare {
			m.List(draft.Assumed, "doors that lie on another, and count once", "`%s`", d.Name)
		}
	}
	return holes
}
