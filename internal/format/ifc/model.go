package ifc

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Positions of the attributes that all products have.
const (
	atName, atObjectType, atPlacement, atRepresentation = 2, 4, 5, 6
)

// model is a file with its units and relations read.
type model struct {
	*draft.Draft
	*file
	metre, squareMetre, radian float64
	shapes, points             int // spent so far

	parent     map[*entity]*entity   // of a part
	parts      map[*entity][]*entity // of a whole
	openings   map[*entity][]*entity // of an element
	fillings   map[*entity][]*entity // of an opening
	typeOf     map[*entity]*entity
	properties map[*entity][]*entity // an object's own sets, and then its type's
	bodies     map[*entity]*body

	shapeCounts map[*entity]int // of an item, with all that it holds
}

func newModel(d *draft.Draft, f *file) *model {
	m := &model{
		Draft: d, file: f, metre: 1, squareMetre: 1, radian: 1, parent: map[*entity]*entity{}, parts: map[*entity][]*entity{},
		openings: map[*entity][]*entity{}, fillings: map[*entity][]*entity{}, typeOf: map[*entity]*entity{},
		properties: map[*entity][]*entity{}, bodies: map[*entity]*body{}, shapeCounts: map[*entity]int{},
	}
	m.readUnits()
	for _, relation := range m.byKind["RELAGGREGATES"] {
		m.parts[relation.ref(4)] = append(m.parts[relation.ref(4)], relation.refs(5)...)
		for _, part := range relation.refs(5) {
			m.parent[part] = relation.ref(4)
		}
	}
	for _, relation := range m.byKind["RELVOIDSELEMENT"] {
		if opening := relation.ref(5); opening != nil && relation.ref(4) != nil {
			m.openings[relation.ref(4)], m.parent[opening] = append(m.openings[relation.ref(4)], opening), relation.ref(4)
		}
	}
	for _, relation := range m.byKind["RELFILLSELEMENT"] {
		m.fillings[relation.ref(4)] = append(m.fillings[relation.ref(4)], relation.refs(5)...)
	}
	for _, relation := range m.byKind["RELDEFINESBYPROPERTIES"] {
		m.describe(relation.refs(4), relation.refs(5))
	}
	for _, relation := range m.byKind["RELDEFINESBYTYPE"] {
		m.describe(relation.refs(4), relation.ref(5).refs(5))
		for _, object := range relation.refs(4) {
			m.typeOf[object] = relation.ref(5)
		}
	}
	return m
}

func (m *model) describe(objects, sets []*entity) {
	const mostSets = 200 // of one object
	for _, object := range objects {
		own := m.properties[object]
		m.properties[object] = append(own, sets[:min(len(sets), mostSets-len(own))]...)
	}
}

func (m *model) readUnits() {
	stated := false
	for _, project := range m.byKind["PROJECT"] {
		m.Name = cmp.Or(m.Name, project.get(atName).text)
		for _, unit := range project.ref(8).refs(0) {
			switch unit.get(1).text {
			case "LENGTHUNIT":
				m.metre, stated = sizeOf(unit), true
			case "AREAUNIT":
				m.squareMetre = sizeOf(unit)
			case "PLANEANGLEUNIT":
				m.radian = sizeOf(unit)
			}
		}
	}
	if m.metre = cmp.Or(m.Unit, m.metre); !(m.metre > 1e-7 && m.metre < 1e4) {
		m.Fail("the model's unit of length is %g m; give the right one with --unit", m.metre)
	} else if !stated && m.Unit == 0 {
		m.Warn("the model names no unit of length, and is read in metres; --unit changes that")
	}
}

// all returns the entities of some kinds.
func (m *model) all(kinds ...string) (found []*entity) {
	for _, kind := range kinds {
		found = append(found, m.byKind[kind]...)
	}
	return found
}

// property returns the first of an object's that has one of some names, which are in lower case and of letters only.
func (m *model) property(e *entity, names ...string) value {
	letters := func(r rune) rune {
		if unicode.IsLetter(r) {
			return unicode.ToLower(r)
		}
		return -1
	}
	for _, set := range m.properties[e] {
		for _, p := range set.refs(4) {
			if p.is("PROPERTYSINGLEVALUE") && p.get(2).isGiven && slices.Contains(names, strings.Map(letters, p.get(0).text)) {
				return p.get(2).inner()
			}
		}
	}
	return value{}
}

// number returns a property's, which some programs write as text, or 0.
func (m *model) number(e *entity, names ...string) float64 {
	v := m.property(e, names...)
	if x, err := strconv.ParseFloat(strings.TrimSpace(v.text), 64); err == nil && math.Abs(x) < 1e15 {
		return x
	}
	return v.number
}

// predefinedType returns the one at a position among an object's attributes, or else that of its type.
func (m *model) predefinedType(e *entity, position int) string {
	if own := e.get(position).text; own != "" && own != "NOTDEFINED" {
		return own
	}
	return m.typeOf[e].get(9).text
}

// nameOf returns what a user would look for in their own program.
func nameOf(e *entity) string {
	return cmp.Or(shortName(e.get(atName).text), fmt.Sprintf("%s #%d", strings.ToLower(e.kind), e.id))
}

func shortName(name string) string {
	const longest = 60
	name = strings.Join(strings.Fields(name), " ")
	if parts := strings.Split(name, ":"); len(parts) > 2 { // Revit's family, type and id
		name = parts[0] + " " + parts[len(parts)-1]
	}
	if runes := []rune(name); len(runes) > longest {
		name = string(runes[:longest])
	}
	return name
}

// body is the solids of a product.
type body struct {
	*entity
	solids    []*solid
	low, high float64
	box       r2.Box
}

// bodyOf returns a product's body, which may have no solids.
func (m *model) bodyOf(e *entity) *body {
	if m.bodies[e] != nil {
		return m.bodies[e]
	}
	b := &body{entity: e, low: math.Inf(1), high: math.Inf(-1), box: plane.EmptyBox()}
	m.bodies[e] = b
	s := &shaper{model: m}
	f, placed := m.placementOf(e.ref(atPlacement))
	for _, wanted := range [][]string{{"BODY", "BODY-FALLBACK", "FACETATION", "REFERENCE", ""}, {"BOX"}} {
		for _, representation := range e.ref(atRepresentation).refs(2) {
			if b.solids != nil || !placed || !slices.Contains(wanted, strings.ToUpper(representation.get(1).text)) {
				continue
			}
			for _, item := range representation.refs(3) {
				if m.admit(item) {
					b.solids = append(b.solids, s.solids(item, f, 0)...)
				}
			}
			s.rough = s.rough || wanted[0] == "BOX"
		}
	}
	for _, each := range b.solids {
		b.low, b.high, b.box = min(b.low, each.low), max(b.high, each.high), plane.Include(plane.Include(b.box, each.box.Min), each.box.Max)
	}
	switch {
	case !placed:
		m.List(draft.Serious, "left out, since their placement cannot be followed", "`%s`", nameOf(e))
	case s.unknown != "":
		m.List(draft.Serious, "elements of which geometry cannot be read, and is missing or taken as a box", "`%s` (IFC%.40s)", nameOf(e), s.unknown)
	case s.rough:
		m.List(draft.Assumed, "elements whose curves or cuts are simplified", "`%s`", nameOf(e))
	}
	return b
}

// bodiesOf returns those that have solids.
func (m *model) bodiesOf(products []*entity) (bodies []*body) {
	for _, e := range products {
		if b := m.bodyOf(e); b.low <= b.high {
			bodies = append(bodies, b)
		}
	}
	return bodies
}

// section returns a body at a height, as polygons that may overlap.
func (m *model) section(b *body, z float64) (region plane.Region) {
	for k := 0; k < len(b.solids) && !m.Failed(); k++ {
		region = append(region, b.solids[k].section(m.Draft, z)...)
	}
	return region
}

// footprint returns the rings of a product that is drawn in plan only, and their height.
func (m *model) footprint(e *entity) (region plane.Region, z float64) {
	s := &shaper{model: m}
	f, _ := m.placementOf(e.ref(atPlacement))
	var rings face
	for _, representation := range e.ref(atRepresentation).refs(2) {
		for _, item := range representation.refs(3) {
			curves := []*entity{item}
			if item.is("GEOMETRICCURVESET", "GEOMETRICSET") {
				curves = item.refs(0)
			}
			for _, curve := range curves {
				if strings.EqualFold(representation.get(1).text, "FootPrint") {
					rings = append(rings, f.points(s.curve(curve, 0)))
				}
			}
		}
	}
	if s.newSolid([]face{rings}) == nil {
		return nil, 0
	}
	return m.EvenOdd(flatRings(rings)), f.origin.Z
}
