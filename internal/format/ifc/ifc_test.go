package ifc

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

// house has a little of everything.
func house() string {
	c, b := stairCases()["dog-leg"], newBuilder()
	b.storey("Ground floor", 0)
	twoStoreys(b, c.well)
	b.stair(c.runs, "parts")
	b.space(`B\X2\00FC\X0\ro; it''s /* 1 */`, b.faceSet(facesOf(rectangle(8, 4, 10, 6), 0, 2.8), true))
	b.element("COLUMN", b.mapped(b.add("RIGHTCIRCULARCYLINDER($,2.8,0.2)"), b.add("CARTESIANTRANSFORMATIONOPERATOR3D($,$,%s,$,$)", b.point(8, 1, 0))))
	return b.text()
}

func TestTheLayoutOfTheTextDoesNotMatter(t *testing.T) {
	text := house()
	want := importPlan(t, []byte(text), 10)
	want.says(t, "Büro; it's /* 1 */")
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, variant := range map[string]string{
		"CRLF and a mark": "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"),
		"one line":        strings.ReplaceAll(text, "\n", ""),
		"blanks":          strings.NewReplacer(",", " ,\n\t", "=", " = ", "(", " ( ").Replace(text),
		"comments":        strings.NewReplacer(";\n", "; /* it's; #1=X(); */\n", ",$", ",/* unset */$", "=IFC", "= /* (a) */ IFC").Replace(text),
		"lower case":      strings.NewReplacer("IFCWALL", "IfcWall", "IFCSLAB", "ifcslab", ".METRE.", ".metre.").Replace(text),
		"UTF-8":           strings.ReplaceAll(text, `\X2\00FC\X0\`, "ü"),
		"Windows-1252":    strings.ReplaceAll(text, `\X2\00FC\X0\`, "\xfc"),
		"other escapes":   strings.ReplaceAll(text, `\X2\00FC\X0\`, `\S\|`),
		"UTF-16":          string(wide),
	} {
		if got, err := format("test.ifc", []byte(variant), draft.Options{Occupancy: 10}); err != nil || got.Text != want.Text {
			t.Errorf("%s: %v\n%.500s", name, err, got.Text)
		}
	}
}

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	with := func(build func(b *builder)) string {
		b := newBuilder()
		build(b)
		return b.text()
	}
	unmoved := func(b *builder) string { return b.add("CARTESIANTRANSFORMATIONOPERATOR3D($,$,$,$,$)") }
	for want, text := range map[string]string{
		"not as ifcXML":              `<?xml version="1.0"?><ifcXML/>`,
		"is empty":                   "",
		"cut short":                  house()[:2000],
		"schema `AUTOMOTIVE_DESIGN`": strings.Replace(house(), "IFC4", "AUTOMOTIVE_DESIGN", 1),
		":8: expected an entity":     strings.Replace(house(), "#3=", "#three=", 1),
		"#2 is defined twice":        strings.Replace(house(), "#3=", "#2=", 1),
		"neither spaces nor floor":   with(func(b *builder) { b.element("WALL", b.box(0, 0, 1, 1, 0, 3)) }),
		"unit of length is 0 m":      newBuilderIn("IFC4", 0, "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',#2)").text(),
		"limit of 4000000 entities":  "ISO-10303-21;" + strings.Repeat(";", mostEntities),
		"no place on a plan":         with(func(b *builder) { b.space("far", b.box(0, 0, 1e9, 1, 0, 3)) }),
		"the limit is 20000 m":       with(func(b *builder) { b.space("wide", b.box(0, 0, 30_000, 1, 0, 3)) }),
		"holds itself":               with(func(b *builder) { b.space("loop", b.add("CSGSOLID(#%d)", len(b.lines)+1)) }),
		"more cuts than the limit": with(func(b *builder) {
			item := b.box(0, 0, 1, 1, 0, 3)
			for range longestChain + 2 {
				item = b.add("BOOLEANRESULT(.DIFFERENCE.,%s,$)", item)
			}
			b.space("cut", item)
		}),
		"nested beyond the limit of 32": with(func(b *builder) {
			b.space("loop", b.extrusion(b.add("COMPOSITEPROFILEDEF(.AREA.,$,(#%d),$)", len(b.lines)+1), 0, 3))
		}),
		"heights than the limit of 500": with(func(b *builder) {
			for k := range 501 {
				b.element("SLAB", b.box(0, 0, 1, 1, float64(k), float64(k)+0.1))
			}
		}),
		"limit of 500000 shapes": with(func(b *builder) { // doubled 30 times
			item := b.box(0, 0, 1, 1, 0, 3)
			for range 30 {
				item = b.add("MAPPEDITEM(%s,%s)", b.add("REPRESENTATIONMAP($,%s)", b.representation("Body", item, item)), unmoved(b))
			}
			b.element("COLUMN", item)
		}),
	} {
		t.Run(want, func(t *testing.T) { format.Refuses(t, "test.ifc", text, want) })
	}
}

func FuzzIFC(f *testing.F) {
	b := newBuilder()
	b.opening(b.hall().east, b.roundEnded(b.point(4, 0, 0), "IFCPARAMETERVALUE(90.)"))
	b.element("RAILING", b.add("FACETEDBREP(%s)", b.shell(facesOf(rectangle(1, 1, 4, 1.1), 0, 1))))
	b.element("RAMP", b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.box(6, 2, 9, 3, 0, 1), b.add("HALFSPACESOLID(%s,.F.)", b.halfSpace(6, 0, b.direction(-1, 0, 9)))))
	format.Fuzz(f, "a.ifc", []byte(house()), []byte(b.text()))
}

// block has some storeys, each with a stair and a row of offices of 4 m by 6 m.
func block(storeys, offices int) []byte {
	b, stair := newBuilder(), stairCases()["dog-leg"]
	length := 8 + 4.2*float64(offices)
	for k := range storeys {
		b.storey(fmt.Sprint("Level ", k), 0)
		parts := b.enclose(length, 8.2, 0)
		corridor := b.element("WALL", b.box(8, 6, length, 6.2, 0, 2.8))
		b.space("corridor", b.prism(outline{0, 0, 8, 0, 8, 6.2, length, 6.2, length, 8.2, 0, 8.2}, 0, 2.8))
		for n := range offices {
			x := 8.2 + 4.2*float64(n)
			b.element("WALL", b.box(x-0.2, 0, x, 6, 0, 2.8))
			b.element("COLUMN", b.box(x+2, 2, x+2.4, 2.4, 0, 2.8))
			b.space("office", b.box(x, 0, x+4, 6, 0, 2.8))
			b.door("door", corridor, x+0.5, 6, x+1.5, 6.2, 0)
		}
		if k == 0 {
			b.door("front", parts.west, -0.2, 4, 0, 6, 0)
		} else {
			b.opening(parts.slab, b.prism(stair.well, -1, 1))
		}
		if k < storeys-1 {
			b.stair(stair.runs, "parts")
		}
		b.move(0, 0, 3, 0)
	}
	return []byte(b.text())
}

// Each storey has 4 offices of 23.84 m², and a corridor of 99.2 m² less 4 to 8 m² for the stair.
func TestABlockOfOfficesEmpties(t *testing.T) {
	p := importPlan(t, block(3, 4), 10)
	if len(p.Doors) != 12 || len(p.Stairs) != 4 || math.Abs(float64(p.people())-56.5) > 1 {
		t.Errorf("%d doors, %d flights and %d people, want 12, 4 and 56 or 57", len(p.Doors), len(p.Stairs), p.people())
	}
	p.hasNoDoubts(t)
	drafttest.Evacuate(t, p.Source, p.people())
}

// The larger models should take at most 12 times the time and memory of the first.
func BenchmarkImport(b *testing.B) {
	for _, c := range []struct {
		name             string
		storeys, offices int
	}{{"size=1", 5, 30}, {"size=10,taller", 50, 30}, {"size=10,longer", 5, 300}} {
		b.Run(c.name, func(b *testing.B) {
			data := block(c.storeys, c.offices)
			b.ReportAllocs()
			for b.Loop() {
				format.MustImport(b, "block.ifc", data, draft.Options{Occupancy: 10})
			}
		})
	}
}
