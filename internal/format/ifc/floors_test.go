package ifc

import (
	"math"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

func TestWithNoSpacesTheFloorIsTheSlabsLessTheWalls(t *testing.T) {
	for name, c := range map[string]struct {
		build func(b *builder, hall shellParts)
		want  float64
	}{
		"empty": {func(*builder, shellParts) {}, 60},
		"columns": {func(b *builder, _ shellParts) {
			b.element("COLUMN", b.box(3, 3, 4, 4, 0, 2.8))
			b.element("COLUMN", b.add("RIGHTCIRCULARCYLINDER(%s,2.8,0.5)", b.position(7, 3, 0, 0)))
		}, 59 - math.Pi/4},
		"low wall":          {func(b *builder, _ shellParts) { b.element("WALL", b.box(5, 0, 5.5, 4, 0, 0.5)) }, 58},
		"wall overhead":     {func(b *builder, _ shellParts) { b.element("WALL", b.box(5, 0, 5.5, 4, 2.2, 2.8)) }, 60},
		"hole in the slab":  {func(b *builder, hall shellParts) { b.opening(hall.slab, b.box(4, 2, 6, 4, -1, 1)) }, 56},
		"recess for a mat":  {func(b *builder, hall shellParts) { b.opening(hall.slab, b.box(0, 0, 2, 2, -0.03, 0)) }, 60},
		"recess from below": {func(b *builder, hall shellParts) { b.opening(hall.slab, b.box(4, 2, 6, 4, -0.3, -0.1)) }, 60},
		"structure under the finish": {func(b *builder, _ shellParts) {
			b.element("SLAB", b.box(-0.3, -0.3, 10.3, 6.3, -0.6, -0.3))
		}, 60},
		"flat roof": {func(b *builder, _ shellParts) { b.element("SLAB", b.box(-0.2, -0.2, 10.2, 6.2, 2.8, 3)) }, 60},
		"pitched roof, by its type": {func(b *builder, _ shellParts) {
			b.typeOf(b.element("SLAB", b.sideways(outline{0, 2.8, 10, 5, 10, 5.2, 0, 3}, 0, 6)), "SLABTYPE", "ROOF")
		}, 60},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			c.build(b, b.hall())
			p := b.plan(t)
			drafttest.Near(t, drafttest.Evacuate(t, p.Source, 6), c.want, 0.03)
			p.hasWidths(t, nil, []float64{1})
			p.hasNoDoubts(t)
		})
	}
}

func TestColumnsStandInSpaces(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.space("hall", b.box(0, 0, 10, 6, 0, 2.8))
	b.element("COLUMN", b.box(3, 3, 4, 4, 0, 2.8))
	drafttest.Near(t, drafttest.Evacuate(t, b.plan(t).Source, 6), 59, 1e-3)
}

func TestNobodyWalksOverAnAtrium(t *testing.T) {
	for name, c := range map[string]struct {
		build func(b *builder)
		want  float64
	}{
		"small opening": {func(b *builder) { b.opening(b.enclose(10, 6, 3).slab, b.box(4, 2, 6, 4, 2, 4)) }, 56},
		"gallery":       {func(b *builder) { b.opening(b.enclose(10, 6, 3).slab, b.box(1, 1, 9, 5, 2, 4)) }, 28},
		"slab with a hole in its outline": {func(b *builder) {
			b.element("SLAB", b.extrusion(b.add("ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,%s,(%s))", b.polyline(rectangle(0, 0, 10, 6)), b.polyline(rectangle(1, 1, 9, 5))), 2.8, 3))
		}, 28},
		"mezzanine": {func(b *builder) { b.element("SLAB", b.box(0, 0, 3, 6, 2.8, 3)) }, 18},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			b.hall()
			b.space("upper", b.box(0, 0, 10, 6, 3, 5.8))
			c.build(b)
			drafttest.Near(t, b.plan(t).floorArea(3), c.want, 0.01)
		})
	}
}

func TestSpacesWithNoSlabAreKeptAndNamed(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.space("upper", b.box(0, 0, 10, 6, 3, 5.8))
	p := b.plan(t)
	drafttest.Near(t, p.floorArea(3), 60, 0.01)
	p.says(t, "spaces with no slab under them")
}

func TestOccupancy(t *testing.T) {
	for name, c := range map[string]struct {
		name, property, value string
		own, atTen            int
	}{
		"office at 13.9 m² each":    {"Office", "", "", 4, 6},
		"classroom at 1.9 m² each":  {`Klassenzimmer S\X2\00FC\X0\d`, "", "", 32, 6},
		"the model's number":        {"Office", "OccupancyNumber", "IFCCOUNTMEASURE(25.)", 25, 6},
		"the model's number, typed": {"Office", "Number of People", "IFCLABEL('25')", 25, 6},
		"the model's load factor":   {"Office", "AreaPerOccupant", "IFCAREAMEASURE(5.)", 12, 6},
		"the model's use":           {"101", "OccupancyType", "IFCLABEL('Meeting')", 43, 6},
		"shaft":                     {"Lift shaft", "", "", 0, 0},
		"stair":                     {"Stair 2", "", "", 0, 0},
		"roof":                      {"Roof", "", "", 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			b.hall()
			space := b.space(c.name, b.box(0, 0, 10, 6, 0, 2.8))
			if c.property != "" {
				b.property(space, c.property, c.value)
			}
			own, atTen := importPlan(t, []byte(b.text()), 0).people(), b.plan(t).people()
			if own != c.own || atTen != c.atTen {
				t.Errorf("%d people, and %d with --occupancy 10; want %d and %d", own, atTen, c.own, c.atTen)
			}
		})
	}
}

func TestNothingIsDroppedInSilence(t *testing.T) {
	within := func(b *builder) string { return b.box(3, 3, 4, 4, 0, 2) }
	for want, build := range map[string]func(b *builder){
		"furniture × 1":                       func(b *builder) { b.element("FURNITURE", within(b)) },
		"(IfcBuildingElementProxy) × 1":       func(b *builder) { b.element("BUILDINGELEMENTPROXY", within(b)) },
		"braces, even low ones × 1":           func(b *builder) { b.element("MEMBER", within(b)) },
		"IFCDUCTSEGMENT × 1":                  func(b *builder) { b.element("DUCTSEGMENT", within(b)) },
		"IFCBUILTELEMENT × 1":                 func(b *builder) { b.element("BUILTELEMENT", within(b)) },
		"lifts and walkways":                  func(b *builder) { b.element("TRANSPORTELEMENT", within(b)) },
		"have no body, and are left out: `wa": func(b *builder) { b.element("WALL") },
		"have no body, and are left out: `sl": func(b *builder) { b.element("SLAB") },
		"spaces that have no shape":           func(b *builder) { b.space("lost") },
		"doors that have no shape":            func(b *builder) { b.element("DOOR") },
		"doors that are on no floor":          func(b *builder) { b.door("high", "", 3, 3, 4, 3.1, 9) },
		"no treads or slope could be found":   func(b *builder) { b.element("STAIR", within(b)) },
		"geometry cannot be read":             func(b *builder) { b.element("COLUMN", b.add("SECTIONEDSPINE($,$,$)")) },
		"references lead to entities":         func(b *builder) { b.element("COLUMN", "#99999") },
		"railings that are not level":         func(b *builder) { b.element("RAILING", b.sideways(outline{2, 0, 6, 2, 6, 3, 2, 1}, 3, 3.05)) },
		"placement cannot be followed": func(b *builder) {
			b.site = b.add("GRIDPLACEMENT($,$,$)")
			b.element("COLUMN", within(b))
		},
	} {
		t.Run(want, func(t *testing.T) {
			b := newBuilder()
			b.hall()
			build(b)
			b.plan(t).says(t, want)
		})
	}
}
