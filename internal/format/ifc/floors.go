package ifc

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// space is an IfcSpace in plan.
type space struct {
	floorplan.Room
	z   float64
	low plane.Region // too low to walk in
}

func (m *model) readSpaces() (spaces []*space) {
	const aboveFloor, stooping, ordinary, narrowest = 0.1, 1.5, 1.9, 0.3 // m
	for _, e := range m.byKind["SPACE"] {
		b, s := m.bodyOf(e), &space{}
		if s.Shape, s.z = m.Joined(m.section(b, min(b.low+aboveFloor, (b.low+b.high)/2))), b.low; s.Shape == nil {
			s.Shape, s.z = m.footprint(e)
		}
		s.Name = nameOf(e)
		if long := strings.Join(strings.Fields(e.get(7).text), " "); long != "" && !strings.Contains(s.Name, long) {
			s.Name = strings.TrimSpace(e.get(atName).text + " " + long)
		}
		switch kind := m.predefinedType(e, 9); {
		case kind == "GFA" || slices.ContainsFunc(m.parts[e], func(part *entity) bool { return part.is("SPACE") }):
			m.List(draft.Assumed, "spaces that only sum up others, and are left out", "`%.60s`", s.Name)
			continue
		case s.Shape == nil:
			m.List(draft.Serious, "spaces that have no shape, and are left out", "`%.60s`", s.Name)
			continue
		default:
			s.Outdoor = kind == "EXTERNAL" || m.property(e, "isexternal").text == "T"
		}
		if b.high > b.low+ordinary {
			s.low = m.Thick(m.Minus(s.Shape, m.section(b, b.low+stooping)), narrowest)
		}
		s.Use = strings.Join([]string{s.Name, e.get(atObjectType).text, m.property(e, "occupancytype").text}, " ")
		if people := cmp.Or(m.number(e, "occupancynumberpeak"), m.number(e, "occupancynumber", "numberofpeople", "occupantload", "personenanzahl")); people > 0 {
			s.People = &people
		}
		s.LoadFactor = max(0, m.property(e, "areaperoccupant").number*m.squareMetre)
		spaces = append(spaces, s)
	}
	return spaces
}

// slab is a level slab or floor finish in plan, without its holes.
type slab struct {
	top       float64
	shape     plane.Region
	isLanding bool
}

func (m *model) isRoof(e *entity) bool {
	return e.is("ROOF") || m.predefinedType(e, 8) == "ROOF" || m.parent[e].is("ROOF")
}

// slopes reports whether a slab is a ramp: no roof, and much smaller just under its top than half way up.
func (m *model) slopes(e *entity) bool {
	b := m.bodyOf(e)
	if m.isRoof(e) || b.high-b.low < floorplan.SameStorey {
		return false
	}
	return m.section(b, b.high-0.01).Area() < 0.3*m.section(b, (b.low+b.high)/2).Area()
}

func (m *model) readSlabs() (slabs []slab) {
	const within = 0.005 // m
	floors := slices.DeleteFunc(m.all("SLAB", "SLABSTANDARDCASE", "SLABELEMENTEDCASE", "COVERING"), func(e *entity) bool {
		return m.isRoof(e) || m.parent[e].is("STAIR", "RAMP") || e.kind == "COVERING" && m.predefinedType(e, 8) != "FLOORING" || m.slopes(e)
	})
	m.listBodiless(floors)
	for _, e := range floors {
		for _, b := range m.bodiesOf(append([]*entity{e}, m.parts[e]...)) {
			for _, layer := range b.solids {
				if shape := layer.section(m.Draft, max(layer.high-within, (layer.low+layer.high)/2)); shape != nil {
					slabs = append(slabs, slab{layer.high, m.Minus(m.Joined(shape), m.holesIn(e, layer)), m.predefinedType(e, 8) == "LANDING"})
				}
			}
		}
	}
	return slabs
}

// holesIn returns the openings of a slab that go through one of its layers, or more than a step down into it.
func (m *model) holesIn(e *entity, layer *solid) (holes plane.Region) {
	const skin = 0.02 // m that an opening may fall short
	for _, opening := range m.bodiesOf(m.openings[e]) {
		if opening.high > layer.high-skin && opening.low < max(layer.low+skin, layer.high-floorplan.SameStorey) {
			holes = append(holes, m.section(opening, (opening.low+opening.high)/2)...)
		}
	}
	return holes
}

// level is the spaces and slabs at one height.
type level struct {
	*floorplan.Storey
	spaces   []*space
	slabs    plane.Region
	landings plane.Region     // those of the slabs that are, but belong to no stair
	outdoor  []floorplan.Room // floor that the walls do not enclose
	name     string           // of its IfcBuildingStorey
	entered  bool             // the model calls it the entrance level
	datum    float64          // its height above the building's zero
}

// findLevels groups the floors by height. Storeys give them their names only, since models have some with no floor, and floors between them.
func (m *model) findLevels(p parts) (levels []*level) {
	const mostLevels, finishes = 500, 0.35 // m by which a slab may lie under its spaces
	at := func(z, within float64) *level {
		for _, l := range levels {
			if z-l.Z <= floorplan.SameStorey && l.Z-z <= within {
				return l
			}
		}
		if levels = append(levels, &level{Storey: &floorplan.Storey{Z: z}, datum: z}); len(levels) > mostLevels {
			m.Fail("the floors lie at more heights than the limit of %d", mostLevels)
			levels = levels[:mostLevels]
		}
		return levels[len(levels)-1]
	}
	for _, s := range slices.SortedStableFunc(slices.Values(p.spaces), func(a, b *space) int { return cmp.Compare(b.Shape.Area(), a.Shape.Area()) }) {
		at(s.z, floorplan.SameStorey)
	}
	for _, s := range p.spaces {
		l := at(s.z, floorplan.SameStorey)
		if l.spaces = append(l.spaces, s); math.Abs(s.z-l.Z) > 0.1 {
			m.List(draft.Assumed, "rooms that are one step above or below their storey, and are laid level with it", "`%.60s`", s.Name)
		}
	}
	for _, s := range slices.SortedStableFunc(slices.Values(p.slabs), func(a, b slab) int { return cmp.Compare(b.shape.Area(), a.shape.Area()) }) {
		l := at(s.top, finishes)
		l.slabs = append(l.slabs, s.shape...)
		if s.isLanding {
			l.landings = append(l.landings, s.shape...)
		}
	}
	for _, l := range levels {
		l.slabs = m.Joined(l.slabs)
	}
	slices.SortFunc(levels, func(a, b *level) int { return cmp.Compare(a.Z, b.Z) })
	m.nameLevels(levels)
	return levels
}

func (m *model) nameLevels(levels []*level) {
	const same = 0.1 // m
	for _, l := range levels {
		nearest, z := floorplan.SameStorey+0.15, l.Z
		for _, e := range m.byKind["BUILDINGSTOREY"] {
			f, _ := m.placementOf(e.ref(atPlacement))
			if off := math.Abs(f.origin.Z - l.Z); off < nearest {
				nearest, l.name, l.entered = off, nameOf(e), m.property(e, "entrancelevel").text == "T"
				if l.datum = e.get(9).numberOr(f.origin.Z/m.metre) * m.metre; off < same {
					z = f.origin.Z
				}
			}
		}
		l.Z = z
	}
}
