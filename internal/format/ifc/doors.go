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
	depth      float64 // through its wall
	host       *entity // that wall, if it has an opening
	isBare     bool
	placed     bool // on a level
}

// strip returns what it takes of the floor, and some more on both sides.
func (d *door) strip(more float64) plane.Region {
	return draft.Strip(d.Line, -d.depth/2-more, d.depth/2+more)
}

var doorKinds, wallKinds = []string{"DOOR", "DOORSTANDARDCASE"}, []string{"WALL", "WALLSTANDARDCASE", "WALLELEMENTEDCASE"}

func (m *model) readDoors() (doors []*door) {
	openingOf := map[*entity]*entity{}
	for _, opening := range m.all("OPENINGELEMENT", "OPENINGSTANDARDCASE") {
		switch fillings := m.fillings[opening]; {
		case len(fillings) == 1 && fillings[0].is(doorKinds...):
			openingOf[fillings[0]] = opening
		case !m.parent[opening].is(wallKinds...):
		case len(fillings) == 0 || slices.ContainsFunc(fillings, func(e *entity) bool { return e.is("CURTAINWALL") || e.is(doorKinds...) }):
			if d := m.doorIn(opening, m.parent[opening], 0); d != nil { // what stands in it goes by its own body
				d.Name, d.isBare = "opening", true
				doors = append(doors, d)
			}
		}
	}
	for _, e := range m.all(doorKinds...) {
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
		// How it opens is said by the door, by its type, or in IFC 2x3 by its style.
		if slices.Contains([]string{e.get(11).text, m.typeOf[e].get(10).text, m.typeOf[e].get(8).text}, "REVOLVING") || m.predefinedType(e, 10) == "TURNSTILE" {
			m.List(draft.Serious, "revolving doors and turnstiles, which are taken as plain openings; close them or give them a `max_flow`", "`%s`", d.Name)
		}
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
	const thinnest = 0.04 // m
	b := m.bodyOf(e)
	z := min(b.low+1, (b.low+b.high)/2)
	section := m.section(b, z)
	sectionOfHost := func(z float64) (wall plane.Region) {
		for _, part := range m.bodiesOf(append([]*entity{host}, m.parts[host]...)) {
			wall = append(wall, m.section(part, z)...)
		}
		return wall
	}
	var wall plane.Region
	if host != nil { // an opening may reach far out of its wall
		wall = sectionOfHost(z)
		within := m.Common(section, wall)
		if within.Area() <= 0.01 { // the wall has its hole already, so go by the lintel
			within = m.Common(section, sectionOfHost(b.high+0.0213))
		}
		if within.Area() > 0.01 {
			section = within
		}
	}
	var corners []r2.Vec
	for _, rings := range section {
		corners = append(corners, rings[0]...)
	}
	line, across := draft.Rectangular(corners)
	switch along, through := jambs(line, wall), jambs(across, wall); {
	case along == 2 && through == 0:
	case through == 2 && along == 0, width > 0 && math.Abs(across.Length()-width) < math.Abs(line.Length()-width)-0.02:
		line, across = across, line
	}
	if line.Length() == 0 {
		return nil
	}
	return &door{Door: floorplan.Door{Line: line}, sill: b.low, head: b.high, depth: max(across.Length(), thinnest), host: host}
}

// jambs returns the number of a line's ends beyond which a wall goes on.
func jambs(line plane.Segment, wall plane.Region) (count int) {
	const beyond = 0.02 // m
	longer := line.Shortened(-beyond, -beyond)
	for _, end := range []r2.Vec{longer.A, longer.B} {
		if slices.ContainsFunc(wall, func(rings []plane.Ring) bool { return plane.Region{rings}.Contains(end) }) {
			count++
		}
	}
	return count
}
