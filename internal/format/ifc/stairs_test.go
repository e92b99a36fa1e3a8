package ifc

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// A test stair climbs 3 m in 16 risers. It has 15 treads, of which one may be a landing, and is 1 m wide.
const riser, going = 3.0 / 16, 0.28

// straightRun returns some treads from the middle of their first nosing, along an axis.
func straightRun(x, y, dx, dy float64, count int) (treads []outline) {
	for k := range count {
		from, to := float64(k)*going, float64(k+1)*going
		treads = append(treads, rectangle(x+dx*from-dy/2, y+dy*from-dx/2, x+dx*to+dy/2, y+dy*to+dx/2))
	}
	return treads
}

// spiral returns treads that run anticlockwise from the east, between radii of 0.3 and 1.3 m round (5, 3).
func spiral(degrees float64) (treads []outline) {
	for k := range 15 {
		sin, cos := math.Sincos(float64(k) * degrees / 15 * math.Pi / 180)
		nextSin, nextCos := math.Sincos(float64(k+1) * degrees / 15 * math.Pi / 180)
		treads = append(treads, outline{5 + 0.3*cos, 3 + 0.3*sin, 5 + 1.3*cos, 3 + 1.3*sin, 5 + 1.3*nextCos, 3 + 1.3*nextSin, 5 + 0.3*nextCos, 3 + 0.3*nextSin})
	}
	return treads
}

type stairCase struct {
	runs    [][]outline // a run of one tread is a landing
	well    outline
	flights int
}

func stairCases() map[string]stairCase {
	winders := []outline{{4.68, 2, 4.68, 1, 5.257, 1}, {4.68, 2, 5.257, 1, 5.68, 1, 5.68, 1.423}, {4.68, 2, 5.68, 1.423, 5.68, 2}}
	return map[string]stairCase{
		"straight":                {[][]outline{straightRun(3, 1.5, 1, 0, 15)}, rectangle(3, 1, 7.2, 2), 1},
		"straight with a landing": {[][]outline{straightRun(3, 1.5, 1, 0, 7), {rectangle(4.96, 1, 6, 2)}, straightRun(6, 1.5, 1, 0, 7)}, rectangle(3, 1, 7.96, 2), 2},
		"dog-leg":                 {[][]outline{straightRun(3, 1.5, 1, 0, 7), {rectangle(4.96, 1, 5.96, 3.1)}, straightRun(4.96, 2.6, -1, 0, 7)}, rectangle(3, 1, 5.96, 3.1), 2},
		"L-shaped":                {[][]outline{straightRun(3, 1.5, 1, 0, 7), {rectangle(4.96, 1, 5.96, 2)}, straightRun(5.46, 2, 0, 1, 7)}, rectangle(3, 1, 5.96, 3.96), 2},
		"three flights":           {[][]outline{straightRun(3, 1.5, 1, 0, 5), {rectangle(4.4, 1, 5.4, 2)}, straightRun(4.9, 2, 0, 1, 3), {rectangle(4.4, 2.84, 5.4, 3.84)}, straightRun(4.4, 3.34, -1, 0, 5)}, rectangle(3, 1, 5.4, 3.84), 3},
		"along the walls":         {[][]outline{straightRun(7.04, 3.4, 1, 0, 7), {rectangle(9, 2.9, 10.1, 6.1)}, straightRun(9, 5.5, -1, 0, 7)}, rectangle(7.04, 2.9, 10, 6), 2},
		"winders":                 {[][]outline{append(append(straightRun(3, 1.5, 1, 0, 6), winders...), straightRun(5.18, 2, 0, 1, 6)...)}, rectangle(3, 1, 5.68, 3.68), 1},
		"spiral":                  {[][]outline{spiral(270)}, outline{5, 3, 5, 1.7, 3.7, 1.7, 3.7, 4.3, 6.3, 4.3, 6.3, 3}, 1},
	}
}

// twoStoreys has people upstairs only: the space below is a stair hall.
func twoStoreys(b *builder, well outline) {
	b.hall()
	b.space("stair hall", b.box(0, 0, 10, 6, 0, 2.8))
	b.opening(b.enclose(10, 6, 3).slab, b.prism(well, 2.5, 3.5))
	b.space("office", b.box(0, 0, 10, 6, 3, 5.8))
}

// stair writes the treads in some form: as "parts" of a stair, as "loose" flights and slabs, or as one "mesh" or "brep".
func (b *builder) stair(runs [][]outline, form string) {
	var parts []string
	var faces [][]r3.Vec
	z := 0.0
	for _, run := range runs {
		var items []string
		for _, tread := range run {
			z += riser
			switch form {
			case "mesh": // solid down to the floor
				faces = append(faces, facesOf(tread, 0, z)...)
			case "brep":
				faces = append(faces, facesOf(tread, z-riser, z)...)
			default:
				items = append(items, b.prism(tread, z-0.05, z))
			}
		}
		if len(items) == 1 {
			parts = append(parts, b.product("SLAB", "half way", "$,.LANDING.", items...))
		} else if items != nil {
			parts = append(parts, b.element("STAIRFLIGHT", items...))
		}
	}
	switch form {
	case "parts":
		b.aggregate(b.element("STAIR"), parts...)
	case "mesh":
		b.element("STAIR", b.faceSet(faces, true))
	case "brep":
		b.element("STAIR", b.add("FACETEDBREP(%s)", b.shell(faces)))
	}
}

// comesDown checks that flights 1 m wide climb some height in all, and that the people upstairs get out.
func (p plan) comesDown(t *testing.T, flights int, height float64, people int) {
	t.Helper()
	if len(p.Stairs) != flights {
		t.Fatalf("%d flights, want %d", len(p.Stairs), flights)
	}
	climbed := 0.0
	for _, s := range p.Stairs {
		climbed += s.To.Z - s.From.Z
		drafttest.Near(t, widthOf(s.From.Line), 1, 0.05)
		drafttest.Near(t, widthOf(s.To.Line), 1, 0.05)
	}
	drafttest.Near(t, climbed, height, 1e-3)
	p.hasNoDoubts(t)
	drafttest.Evacuate(t, p.Source, people)
}

// peopleAbove returns those of the office of 60 m² less a well, at 12 m² each.
func peopleAbove(well outline) int {
	var ring scenario.Points
	for k := 0; k < len(well); k += 2 {
		ring = append(ring, r2.Vec{X: well[k], Y: well[k+1]})
	}
	return int(math.Round((60 - areaOf(scenario.Shape{{ring}})) / 12))
}

func TestPeopleComeDownEachKindOfStair(t *testing.T) {
	for name, c := range stairCases() {
		for k, form := range []string{"parts", "loose", "mesh", "brep"} {
			t.Run(name+" as "+form, func(t *testing.T) {
				b := newBuilder()
				b.move(1000*float64(k), 0, 0, 37*float64(k))
				twoStoreys(b, c.well)
				b.stair(c.runs, form)
				p := importPlan(t, []byte(b.text()), 12)
				p.comesDown(t, c.flights, 3, peopleAbove(c.well))
				for _, s := range p.Stairs {
					if s.Via == nil && s.Tread != nil {
						drafttest.Near(t, *s.Tread, going, 0.005)
					}
				}
			})
		}
	}
}

func TestAFlightThatIsOneExtrusion(t *testing.T) {
	for name, treads := range map[string]int{"last tread below the floor": 15, "last tread at the floor": 16} {
		t.Run(name, func(t *testing.T) {
			var side outline
			for k := range treads {
				x, z := 3+float64(k)*going, float64(k)*riser
				side = append(side, x, z, x-0.02, z+riser) // raked, so that each nosing overhangs
			}
			head, top := 3+float64(treads)*going, float64(treads)*riser
			b := newBuilder()
			twoStoreys(b, rectangle(3, 1, head, 2))
			b.element("STAIRFLIGHT", b.sideways(append(side, head, top, head, top-0.3, 3.3, 0), 1, 2))
			importPlan(t, []byte(b.text()), 12).comesDown(t, 1, 3, 5)
		})
	}
}

func TestTreadsThatAreMembersOfAStair(t *testing.T) {
	b := newBuilder()
	twoStoreys(b, rectangle(3, 1, 7.2, 2))
	var members []string
	for k, tread := range straightRun(3, 1.5, 1, 0, 15) {
		top := float64(k+1) * riser
		members = append(members, b.element("MEMBER", b.prism(tread, top-0.05, top)))
	}
	b.aggregate(b.element("STAIR"), members...)
	importPlan(t, []byte(b.text()), 12).comesDown(t, 1, 3, 5)
}

func TestASpiralOfAWholeTurn(t *testing.T) {
	b := newBuilder()
	well := outline{5, 3, 6.3, 3, 6.3, 1.7, 3.7, 1.7, 3.7, 4.3, 5, 4.3}
	twoStoreys(b, well)
	b.stair([][]outline{spiral(360)}, "parts")
	p := importPlan(t, []byte(b.text()), 12)
	p.comesDown(t, 2, 3, 5)
	p.says(t, "stairs that wind a whole turn")
}

// The east 4 m of a hall of 16 m lie 0.5 m higher, and hold 24 m².
func TestPeopleComeDownARamp(t *testing.T) {
	wedge := outline{6, 0, 12, 0.5, 12, 0.3, 6, -0.2}
	for name, build := range map[string]func(b *builder){
		"ramp":         func(b *builder) { b.element("RAMP", b.sideways(wedge, 2, 3)) },
		"sloping slab": func(b *builder) { b.element("SLAB", b.sideways(wedge, 2, 3)) },
		"solid wedge":  func(b *builder) { b.element("RAMPFLIGHT", b.sideways(outline{6, 0, 12, 0.5, 12, 0}, 2, 3)) },
		"clipped block": func(b *builder) {
			above := b.add("HALFSPACESOLID(%s,.F.)", b.halfSpace(6, 0, b.direction(-1, 0, 12)))
			b.element("RAMP", b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.box(6, 2, 12, 3, -0.2, 1), above))
		},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			b.door("front", b.enclose(16, 6, 0).west, -0.2, 0.2, 0, 1.3, 0)
			b.space("ramp", b.box(0, 0, 12, 6, 0, 2.8))
			b.element("SLAB", b.box(12, 0, 16, 6, 0.3, 0.5))
			b.space("office", b.box(12, 0, 16, 6, 0.5, 2.8))
			build(b)
			p := importPlan(t, []byte(b.text()), 12)
			p.comesDown(t, 1, 0.5, 2)
			p.says(t, "kind: ramp")
			drafttest.Near(t, p.Stairs[0].To.Line[0].X-p.Stairs[0].From.Line[0].X, 6, 0.05)
		})
	}
}

func TestAStairThatEndsInTheAirIsNamed(t *testing.T) {
	b := newBuilder()
	twoStoreys(b, rectangle(3, 1, 7.2, 2))
	b.stair([][]outline{straightRun(3, 1.5, 1, 0, 8)}, "parts")
	b.plan(t).says(t, "they meet no floor: `stair` at its head", "rooms with no way out, which get nobody: `office`")
}

// The upper flight rises from 1.5 to 3 m over 1.96 m. It takes the floor up to where it is 2.3 m high, and so does the landing of 2.1 m².
func TestPeopleWalkUnderTheHighEndOfAFlight(t *testing.T) {
	c, b := stairCases()["dog-leg"], newBuilder()
	twoStoreys(b, c.well)
	b.stair(c.runs, "parts")
	drafttest.Near(t, b.plan(t).floorArea(0), 60-2.1-1.96*0.8/1.5, 0.1)
}

// Two runs of 6 m climb 0.5 m each, to 24 m² at the east end of a hall of 20 m.
func TestARampWithALanding(t *testing.T) {
	b := newBuilder()
	b.door("front", b.enclose(20, 6, 0).west, -0.2, 0.2, 0, 1.3, 0)
	b.space("ramp", b.box(0, 0, 16, 6, 0, 2.8))
	b.element("SLAB", b.box(16, 0, 20, 6, 0.8, 1))
	b.space("office", b.box(16, 0, 20, 6, 1, 2.8))
	b.aggregate(b.element("RAMP"),
		b.element("RAMPFLIGHT", b.sideways(outline{2.5, 0, 8.5, 0.5, 8.5, 0.35, 2.5, -0.15}, 2, 3)),
		b.element("SLAB", b.box(8.5, 2, 10, 3, 0.35, 0.5)),
		b.element("RAMPFLIGHT", b.sideways(outline{10, 0.5, 16, 1, 16, 0.85, 10, 0.35}, 2, 3)))
	importPlan(t, []byte(b.text()), 12).comesDown(t, 2, 1, 2)
}

func TestAFewStepsBetweenLevels(t *testing.T) {
	for _, risers := range []int{2, 3, 5} {
		for _, degrees := range []float64{0, 100, 180} {
			t.Run(fmt.Sprint(risers, " risers at ", degrees), func(t *testing.T) {
				b, z := newBuilder(), float64(risers)*riser
				b.move(0, 0, 0, degrees)
				b.hall()
				b.space("stair hall", b.box(0, 0, 6, 6, 0, 2.8))
				b.element("SLAB", b.box(6, 0, 10, 6, z-0.2, z))
				b.space("office", b.box(6, 0, 10, 6, z, 2.8))
				b.stair([][]outline{straightRun(6-float64(risers-1)*going, 3, 1, 0, risers-1)}, "mesh")
				importPlan(t, []byte(b.text()), 12).comesDown(t, 1, z, 2)
			})
		}
	}
}

func TestAFlightThatEndsAtAnOuterWallIsNoExit(t *testing.T) {
	b := newBuilder()
	twoStoreys(b, rectangle(0.1, 3, 4.3, 4))
	b.stair([][]outline{straightRun(0.1, 3.5, 1, 0, 15)}, "parts")
	p := b.plan(t)
	p.hasWidths(t, nil, []float64{1})
	p.says(t, "they meet no floor: `stair` at its foot")
}

// A balcony of 2 m by 6 m leads to a stair that ends in the open.
func TestAnOutsideStairIsAWayOut(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.space("stair hall", b.box(0, 0, 10, 6, 0, 2.8))
	b.door("escape", b.enclose(10, 6, 3).east, 10, 1, 10.2, 2.1, 3)
	b.element("SLAB", b.box(10.2, 0, 12.2, 6, 2.8, 3))
	b.stair([][]outline{straightRun(16.4, 4, -1, 0, 15)}, "parts")
	p := b.plan(t)
	p.hasWidths(t, []float64{1}, []float64{1, 1})
	p.comesDown(t, 1, 3, 6)
}

// A quarter circle of radii 2 and 3 m climbs 0.4 m, in 18 pairs of triangles.
func TestACurvedRamp(t *testing.T) {
	at := func(radius float64, k int, drop float64) r3.Vec {
		sin, cos := math.Sincos(float64(k) * math.Pi / 36)
		return r3.Vec{X: 6 - radius*cos, Y: 2 + radius*sin, Z: 0.4*float64(k)/18 - drop}
	}
	var faces [][]r3.Vec
	for k := range 18 {
		for _, drop := range []float64{0, 0.15} {
			faces = append(faces, []r3.Vec{at(2, k, drop), at(3, k, drop), at(3, k+1, drop), at(2, k+1, drop)})
		}
	}
	b := newBuilder()
	b.hall()
	b.space("ramp", b.box(0, 0, 6, 6, 0, 2.8))
	b.element("SLAB", b.box(6, 0, 10, 6, 0.2, 0.4))
	b.space("office", b.box(6, 0, 10, 6, 0.4, 2.8))
	b.element("RAMP", b.faceSet(faces, true))
	importPlan(t, []byte(b.text()), 12).comesDown(t, 1, 0.4, 2)
}

// A stair of 2 m parts at its landing into two of 1 m, which turn back.
func TestAStairThatParts(t *testing.T) {
	b := newBuilder()
	twoStoreys(b, rectangle(3, 1, 6.2, 5))
	var items []string
	for k := range 7 {
		x, z := 3+float64(k)*going, float64(k+1)*riser
		items = append(items, b.box(x, 2, x+going, 4, z-0.1, z), b.box(x, 1, x+going, 2, 2.9-z, 3-z), b.box(x, 4, x+going, 5, 2.9-z, 3-z))
	}
	b.element("STAIR", append(items, b.box(4.96, 1, 6.2, 5, 1.4, 1.5))...)
	p := importPlan(t, []byte(b.text()), 12)
	var widths []float64
	for _, s := range p.Stairs {
		widths = append(widths, math.Round(10*widthOf(s.From.Line))/10)
	}
	if !slices.Equal(widths, []float64{2, 1, 1}) {
		t.Errorf("the flights are %g m wide", widths)
	}
	drafttest.Evacuate(t, p.Source, 4)
}

func TestAnEscalatorIsAStoppedStair(t *testing.T) {
	b := newBuilder()
	twoStoreys(b, rectangle(2, 1, 7.2, 2))
	b.typeOf(b.element("TRANSPORTELEMENT", b.sideways(outline{2, 0, 7.2, 3, 7.2, 2.4, 2, -0.6}, 1, 2)), "TRANSPORTELEMENTTYPE", "ESCALATOR")
	p := importPlan(t, []byte(b.text()), 12)
	p.comesDown(t, 1, 3, 5)
	p.says(t, "escalators, which are taken as stopped")
}

// The well ends at the last tread, where a wall stands with a door of 0.8 m in the clear.
func TestADoorAtTheHeadOfAStair(t *testing.T) {
	b := newBuilder()
	b.hall()
	b.space("stair hall", b.box(0, 0, 10, 6, 0, 2.8))
	b.opening(b.enclose(10, 6, 3).slab, b.box(0, 0, 7.2, 6, 2.5, 3.5))
	b.door("top", b.element("WALL", b.box(7.2, 0, 7.3, 6, 3, 5.8)), 7.2, 1.05, 7.3, 1.95, 3)
	b.stair([][]outline{straightRun(3, 1.5, 1, 0, 15)}, "parts")
	p := b.plan(t)
	p.hasNoDoubts(t)
	if len(p.Stairs) != 1 {
		t.Fatalf("%d flights", len(p.Stairs))
	}
	drafttest.Near(t, widthOf(p.Stairs[0].To.Line), 0.8, 0.03)
	drafttest.Evacuate(t, p.Source, 2)
}
