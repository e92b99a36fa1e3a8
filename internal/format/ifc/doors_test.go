package ifc

import (
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

// Each case parts the hall at x = 5, between spaces that are 0.2 m apart, and is tried without the spaces too.
func TestWaysThroughAWall(t *testing.T) {
	wall := func(b *builder) string { return b.element("WALL", b.box(4.9, 0, 5.1, 6, 0, 2.8)) }
	door := func(b *builder) string { return b.door("inner", wall(b), 4.9, 2, 5.1, 3, 0) }
	curtain := func(b *builder) string {
		whole := b.element("CURTAINWALL")
		b.aggregate(whole, b.element("PLATE", b.box(4.99, 1, 5.01, 2, 0, 2.5)), b.door("glass", "", 4.98, 2, 5.02, 3, 0), b.element("PLATE", b.box(4.99, 3, 5.01, 5, 0, 2.5)))
		return whole
	}
	wide := func(b *builder) string { return b.opening(wall(b), b.box(4.8, 1, 5.2, 5, 0, 2.5)) }
	for name, c := range map[string]struct {
		build func(b *builder)
		want  []float64
	}{
		"door":        {func(b *builder) { door(b) }, []float64{0.9}},
		"clear width": {func(b *builder) { b.property(door(b), "Clear Width", "IFCLENGTHMEASURE(0.8)") }, []float64{0.8}},
		"lining of the type": {func(b *builder) {
			b.typeOf(door(b), "DOORTYPE", "DOOR", b.add("DOORLININGPROPERTIES('id',$,$,$,0.2,0.09)"))
		}, []float64{0.82}},
		"door with no opening":      {func(b *builder) { wall(b); b.door("inner", "", 4.9, 2, 5.1, 3, 0) }, []float64{0.9}},
		"thin leaf with no opening": {func(b *builder) { wall(b); b.door("inner", "", 4.9, 2, 4.94, 3, 0) }, []float64{0.9}},
		"two doors in one opening": {func(b *builder) {
			opening := b.opening(wall(b), b.box(4.9, 2, 5.1, 4, 0, 2.1))
			b.fill(opening, b.door("left", "", 4.98, 2, 5.02, 3, 0))
			b.fill(opening, b.door("right", "", 4.98, 3, 5.02, 4, 0))
		}, []float64{0.9, 0.9}},
		"bare opening": {func(b *builder) { wide(b) }, []float64{4}},
		"column in an opening": {func(b *builder) {
			wide(b)
			b.element("COLUMN", b.box(4.9, 2, 5.1, 2.5, 0, 2.8))
		}, []float64{1, 2.5}},
		"wall that has its hole already": {func(b *builder) {
			cut := b.element("WALL", b.box(4.9, 0, 5.1, 2, 0, 2.8), b.box(4.9, 2, 5.1, 3, 2.1, 2.8), b.box(4.9, 3, 5.1, 6, 0, 2.8))
			b.opening(cut, b.box(4.2, 2, 5.8, 3, 0, 2.1))
		}, []float64{1}},
		"hatch": {func(b *builder) { b.opening(wall(b), b.box(4.8, 1, 5.2, 5, 0.9, 2.5)) }, nil},
		"niche": {func(b *builder) { b.opening(wall(b), b.box(4.8, 1, 5.05, 3, 0, 2.5)) }, nil},
		"opening in one leaf of two": {func(b *builder) {
			b.opening(b.element("WALL", b.box(4.9, 0, 5.05, 6, 0, 2.8)), b.box(4.9, 1, 5.05, 3, 0, 2.5))
			b.element("WALL", b.box(5.05, 0, 5.1, 6, 0, 2.8))
		}, nil},
		"opening in both leaves": {func(b *builder) {
			b.opening(b.element("WALL", b.box(4.9, 0, 5.05, 6, 0, 2.8)), b.box(4.9, 1, 5.05, 3, 0, 2.5))
			b.opening(b.element("WALL", b.box(5.05, 0, 5.1, 6, 0, 2.8)), b.box(5.05, 1, 5.1, 3, 0, 2.5))
		}, []float64{2}},
		"window to the floor":          {func(b *builder) { b.fill(wide(b), b.element("WINDOW", b.box(4.98, 1, 5.02, 5, 0, 2.5))) }, nil},
		"window that is not related":   {func(b *builder) { wide(b); b.element("WINDOW", b.box(4.98, 1, 5.02, 5, 0, 2.5)) }, nil},
		"curtain wall in an opening":   {func(b *builder) { wide(b); curtain(b) }, []float64{0.9}},
		"curtain wall that fills one":  {func(b *builder) { b.fill(wide(b), curtain(b)) }, []float64{0.9}},
		"railing across an opening":    {func(b *builder) { wide(b); b.element("RAILING", b.box(4.98, 1, 5.02, 5, 0, 1)) }, nil},
		"fence as high as the opening": {func(b *builder) { wide(b); b.element("RAILING", b.box(4.98, 1, 5.02, 5, 0, 2.4)) }, nil},
	} {
		for _, suffix := range []string{"", ", no spaces"} {
			t.Run(name+suffix, func(t *testing.T) {
				b := newBuilder()
				b.hall()
				if suffix == "" {
					b.space("west", b.box(0, 0, 4.9, 6, 0, 2.8))
					b.space("east", b.box(5.1, 0, 10, 6, 0, 2.8))
				}
				c.build(b)
				p := b.plan(t)
				p.hasWidths(t, c.want, []float64{1})
				if c.want == nil {
					p.says(t, "rooms with no way out")
				} else {
					drafttest.Evacuate(t, p.Source, 6)
				}
			})
		}
	}
}

func TestSpacesThatTouchAreOpenToEachOther(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.space("west", b.box(0, 0, 5, 6, 0, 2.8))
	b.space("east", b.box(5, 0, 10, 6, 0, 2.8))
	b.element("WALL", b.box(4.95, 0, 5.05, 2, 0, 2.8))
	p := b.plan(t)
	p.hasWidths(t, []float64{4}, []float64{1})
	drafttest.Evacuate(t, p.Source, 6)
}

func TestGlazingInAnOuterWallIsNoExit(t *testing.T) {
	b := newBuilder()
	b.opening(b.hall().south, b.box(2, -0.3, 8, 0.1, 0, 2.5))
	b.aggregate(b.element("CURTAINWALL"), b.element("PLATE", b.box(2, -0.11, 8, -0.09, 0, 2.5)))
	b.plan(t).hasWidths(t, nil, []float64{1})
}

func TestOnlyDoorsAtTheGroundAreExits(t *testing.T) {
	b := newBuilder()
	b.storey("Underground car park", -3)
	b.storey("Level 1", 0)
	b.hall()
	b.door("cellar", b.enclose(10, 6, -3).east, 10, 1, 10.2, 3, -3)
	b.door("french window", b.enclose(10, 6, 3).east, 10, 1, 10.2, 2.5, 3)
	p := b.plan(t)
	p.hasWidths(t, nil, []float64{1})
	p.says(t, "the ground is taken to be `Level 1`", "not at ground level, and are exits with `closed: true`: `cellar`", "`french window`")
}

func TestRevolvingDoorsAreNamed(t *testing.T) {
	b := newBuilder()
	opening := b.opening(b.hall().south, b.box(2, -0.2, 4, 0, 0, 2.1))
	b.fill(opening, b.product("DOOR", "carousel", "$,2.1,2.,.DOOR.,.REVOLVING.,$"))
	b.plan(t).says(t, "check: revolving doors", "`carousel`")
}

func TestADoorIntoACourtyardIsNoExit(t *testing.T) {
	b := newBuilder()
	hall := b.hall()
	b.element("WALL", b.prism(outline{10.2, -0.2, 15.2, -0.2, 15.2, 6.2, 10.2, 6.2, 10.2, 6, 15, 6, 15, 0, 10.2, 0}, 0, 2.8))
	b.property(b.door("patio", hall.east, 10, 2, 10.2, 4, 0), "IsExternal", "IFCBOOLEAN(.T.)")
	p := b.plan(t)
	p.hasWidths(t, nil, []float64{1})
	p.says(t, "may be no way out")
}

func TestAnOpeningThatIsDeeperThanWide(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.opening(b.element("WALL", b.box(4.4, 0, 5.6, 6, 0, 2.8)), b.box(4, 2, 6, 2.9, 0, 2.1))
	p := b.plan(t)
	p.hasWidths(t, []float64{0.9}, []float64{1})
	drafttest.Evacuate(t, p.Source, 5)
}
