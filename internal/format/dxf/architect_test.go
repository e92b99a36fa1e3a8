package dxf

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

// pen draws in metres on a sheet in millimetres, turned by an angle.
type pen struct {
	prefix string // of layers
	angle  float64
	strings.Builder
}

func (p *pen) at(x, y float64) r2.Vec {
	return r2.Add(r2.Vec{X: 52000, Y: -7000}, r2.Scale(1000, r2.Rotate(r2.Vec{X: x, Y: y}, p.angle*math.Pi/180, r2.Vec{})))
}

func (p *pen) line(layer string, x0, y0, x1, y1 float64) {
	a, b := p.at(x0, y0), p.at(x1, y1)
	p.WriteString(lines(p.prefix+layer, [4]float64{a.X, a.Y, b.X, b.Y}))
}

func (p *pen) wall(x0, y0, x1, y1 float64) {
	p.line("A-WALL", x0, y0, x1, y0)
	p.line("A-WALL", x1, y0, x1, y1)
	p.line("A-WALL", x1, y1, x0, y1)
	p.line("A-WALL", x0, y1, x0, y0)
}

// swing draws a door 1 m wide that closes upwards from its hinge, and opens to the left.
func (p *pen) swing(x, y float64) {
	p.line("A-DOOR", x, y, x-1, y)
	hinge := p.at(x, y)
	fmt.Fprintf(&p.Builder, " 0 ARC 8 %sA-DOOR 10 %g 20 %g 40 1000 50 %g 51 %g", p.prefix, hinge.X, hinge.Y, 90+p.angle, 180+p.angle)
}

// storey draws an office of 9.8 × 8 m, and beside it a hall of 6 × 8 m with a stair.
func (p *pen) storey(isGround, dogLeg bool) string {
	p.wall(-0.3, -0.3, 16.3, 0)
	p.wall(-0.3, 8, 16.3, 8.3)
	p.wall(-0.3, 0, 0, 8)
	p.wall(9.8, 0, 10, 1)
	p.wall(9.8, 2, 10, 8)
	p.swing(9.8, 1)
	if isGround {
		p.wall(16, 0, 16.3, 0.5)
		p.wall(16, 1.5, 16.3, 8)
		p.swing(16, 0.5)
	} else {
		p.wall(16, 0, 16.3, 8)
	}
	for k := range 17 {
		if y := 4.5 + 0.28*float64(k); dogLeg && k < 9 {
			p.line("A-FLOR-STRS", 13.5, y, 14.7, y)
			p.line("A-FLOR-STRS", 14.8, y, 16, y)
		} else if !dogLeg {
			p.line("A-FLOR-STRS", 14.8, y-2.3, 16, y-2.3)
		}
	}
	return p.String()
}

func TestStoreysAreJoinedByTheirStairs(t *testing.T) {
	for _, dogLeg := range []bool{false, true} {
		for _, angle := range []float64{0, 33} {
			ground, first := (&pen{prefix: "L0-", angle: angle}).storey(true, dogLeg), (&pen{prefix: "L1-", angle: angle}).storey(false, dogLeg)
			upper := filepath.Join(t.TempDir(), "first.dxf")
			if err := os.WriteFile(upper, drawing(4, "", first), 0o600); err != nil {
				t.Fatal(err)
			}
			for _, source := range []draft.Source{
				format.MustImport(t, "a.dxf", drawing(4, "", ground+first), draft.Options{Occupancy: 10}),
				format.MustImport(t, "a.dxf", drawing(4, "", ground), draft.Options{Occupancy: 10, Drawings: []string{upper}}),
			} {
				sc, areas := drafttest.Plan(t, source)
				if flights := map[bool]int{false: 1, true: 2}[dogLeg]; len(sc.Stairs) != flights || len(sc.Doors) != 2 || len(sc.Exits) != 1 {
					t.Fatalf("want %d flights, 2 doors and an exit in\n%s", flights, source.Text)
				}
				well := map[bool]float64{false: 1.2 * 4.48, true: 2.5 * 3.5}[dogLeg]
				drafttest.Near(t, areas[3], 9.8*8+6*8+0.2-well, 0.5)
				drafttest.Evacuate(t, source, 24) // 253 m², less 9 to 17 for the stair
			}
		}
	}
}

// asBinary writes the same pairs as AutoCAD's binary DXF.
func asBinary(text []byte) []byte {
	data, words := []byte(binarySentinel), strings.Split(string(text), "\r\n")
	for k := 0; k+1 < len(words); k += 2 {
		code, _ := strconv.Atoi(words[k])
		number, _ := strconv.ParseFloat(words[k+1], 64)
		switch data = binary.LittleEndian.AppendUint16(data, uint16(code)); {
		case code >= 10 && code < 60:
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(number))
		case code >= 60 && code < 80:
			data = binary.LittleEndian.AppendUint16(data, uint16(number))
		default:
			data = append(append(data, words[k+1]...), 0)
		}
	}
	return data
}

func TestABinaryFileGivesTheSameScenario(t *testing.T) {
	text := drawing(4, "", (&pen{angle: 10}).storey(true, false))
	want := format.MustImport(t, "a.dxf", text, draft.Options{})
	if got := format.MustImport(t, "a.dxf", asBinary(text), draft.Options{}); got.Text != want.Text {
		t.Errorf("got\n%s\nwant\n%s", got.Text, want.Text)
	}
	format.Refuses(t, "a.dxf", string(asBinary(text)[:301]), "cut short")
}

func FuzzArchitectsDrawing(f *testing.F) {
	text := drawing(4, "", (&pen{prefix: "L0-"}).storey(true, true)+(&pen{prefix: "L1-"}).storey(false, true))
	format.Fuzz(f, "a.dxf", text, asBinary(text))
}

func TestAMultilineIsAWallOfItsWidth(t *testing.T) {
	vertex := func(y float64) string {
		return fmt.Sprintf(" 11 6 21 %g 12 0 22 1 13 -1 23 0 74 2 41 0.2 41 0 75 0 74 2 41 -0.2 41 0 75 0", y)
	}
	room := lines("A-WALL", [4]float64{0, 0, 12, 0}, [4]float64{12, 0, 12, 8}, [4]float64{12, 8, 0, 8}, [4]float64{0, 8, 0, 0})
	_, areas := drafttest.Plan(t, format.MustImport(t, "a.dxf", drawing(6, "", room+" 0 MLINE 8 A-WALL 71 1"+vertex(0)+vertex(7)), draft.Options{}))
	drafttest.Near(t, areas[0], 96-0.4*7, 0.01)
}

func TestLayersAreKnownByTheirConventions(t *testing.T) {
	for name, want := range map[string]string{
		"A-WALL-FULL": draft.Walls, "S-COLS": draft.Walls, "A-GLAZ": draft.Windows, "A-DOOR": "doors", "A-FLOR-STRS": "stairs", "xref|A-WALL": draft.Walls,
		"A-21--M-": draft.Walls, "A-Ss_25_30_20-M-Doorsets": "doors", "A-G23": "stairs", "Außenwände": draft.Walls, "jps-exits": "exits",
		"E-LITE-EXIT-SIGN": draft.Ignored, "S-STEM-WALL": draft.Ignored, "A-WALL-DEMO": draft.Ignored, "A-DOOR-IDEN": draft.Ignored, "A-FURN": "",
	} {
		if got := roleByName(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}

func TestTheSharedDrawings(t *testing.T) {
	for name, want := range map[string]struct {
		area  float64 // m²
		holds string
	}{
		"faults/dxf-layer-word":          {96, "exits:\n  - {name: exit, line: [[12, 2], [12, 6]]}\ncrowds:"},
		"faults/dxf-wide-polyline":       {96 - 2*0.4*(3.2+3.2), "[9, 4.4], [5.8, 4.4]"},
		"faults/dxf-hatch-wall":          {96 - 0.3*7, "[[6.15, 7], [6.15, 8]]"},
		"faults/dxf-thick-walls":         {11 * 7, "exits:"},
		"faults/dxf-door-symbol":         {96, "doors:\n  - {name: door, line: [[6, 3], [6, 3.9]]}"},
		"faults/dxf-spline-fit-points":   {231, ""},
		"faults/dxf-xclip":               {296, ""},
		"faults/dxf-insert-on-off-layer": {296, ""},
		"faults/dxf-fine-detail":         {0, ""},
		// These three areas are the reader's own, compared by eye with the drawings.
		"buildings/sky-floorplan":  {193.6, "inches"},
		"buildings/ceco":           {195.2, "doors:"},
		"buildings/barcelona-2013": {593, "no exits"},
	} {
		t.Run(name, func(t *testing.T) {
			source := format.MustImport(t, name+".dxf", drafttest.Shared(t, name+".dxf"), draft.Options{})
			drafttest.Contains(t, source, "rooms:", want.holds)
			if _, areas := drafttest.Plan(t, source); want.area > 0 {
				drafttest.Near(t, areas[0], want.area, want.area/200)
			}
		})
	}
	format.Refuses(t, "a.dxf", string(drafttest.Shared(t, "faults/dxf-inches.dxf")), "--unit in for 20.3 × 14.2 m")
}

// BenchmarkArchitectsDrawing imports corridors with a row of offices, with thick walls and door symbols.
func BenchmarkArchitectsDrawing(b *testing.B) {
	for _, rows := range []int{3, 30} {
		p := &pen{}
		for row := range rows {
			x := 8 * float64(row)
			p.wall(x, 0, x+0.2, 80)
			for y := 0.0; y < 80; y += 4 {
				p.wall(x+0.2, y-0.1, x+5, y+0.1)
				p.wall(x+5, y-2, x+5.2, y+1)
				p.swing(x+5, y+1)
			}
		}
		p.wall(0, -4, 8*float64(rows), -3.7)
		p.wall(0, 80, 8*float64(rows), 80.3)
		p.wall(-0.3, -4, 0, 80.3)
		p.wall(8*float64(rows), -4, 8*float64(rows)+0.3, 80.3)
		data := drawing(4, "", p.String())
		b.Run(fmt.Sprint(20*rows, " rooms"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				format.MustImport(b, "a.dxf", data, draft.Options{})
			}
		})
	}
}
