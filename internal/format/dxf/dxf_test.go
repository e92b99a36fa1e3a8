package dxf

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

var format = drafttest.Bytes(Import)

func drawing(units int, blocks, entities string) []byte {
	text := fmt.Sprintf("0 SECTION 2 HEADER 9 $INSUNITS 70 %d 0 ENDSEC 0 SECTION 2 BLOCKS %s 0 ENDSEC 0 SECTION 2 ENTITIES %s 0 ENDSEC 0 EOF", units, blocks, entities)
	return []byte(strings.ReplaceAll(strings.Join(strings.Fields(text), "\r\n"), "_", " "))
}

func lines(layer string, ends ...[4]float64) (text string) {
	for _, e := range ends {
		text += fmt.Sprintf(" 0 LINE 8 %s 10 %g 20 %g 11 %g 21 %g", layer, e[0], e[1], e[2], e[3])
	}
	return text
}

func TestDXFWithBulgesBlocksAndJourneys(t *testing.T) {
	source := format.MustImport(t, "hall.dxf", drafttest.Sample(t, "hall.dxf"), draft.Options{})
	drafttest.Near(t, drafttest.Evacuate(t, source, 12), 200+math.Pi*25/2-math.Pi-2*2, 0.1)
	drafttest.Contains(t, source, "`furniture`", "read in centimetres", "[[12, 2], [12, 4], [11, 4], [11, 2]]", "[[12, 6], [12, 8], [11, 8], [11, 6]]", "{goto: waypoint}", "radius: 0.18")
}

func TestLooseWallsInMillimetresWithAGap(t *testing.T) {
	room := [][4]float64{{0, 0, 8000, 0}, {8000, 2, 8000, 5000}, {0, 5000, 8000, 5000}, {0, 0, 0, 5000}}
	for _, units := range []int{0, 4, 6} {
		drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, format.MustImport(t, "a.dxf", drawing(units, "", lines("0_plan_walls", room...)), draft.Options{}))), 40, 0.01)
	}
	flagged := draft.Options{Layers: map[string]string{"A": draft.Walls}, Unit: 0.002}
	source := format.MustImport(t, "a.dxf", drawing(4, "", lines("a", room...)+lines("b", room[0])), flagged)
	drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, source)), 160, 0.01)
	drafttest.Contains(t, source, "`b`")
}

func TestAnArcClosesARoom(t *testing.T) {
	data := drawing(6, "", lines("walls", [4]float64{-4, 0, 4, 0})+" 0 ARC 8 walls 10 0 20 0 40 4 50 0 51 180")
	drafttest.Near(t, drafttest.Area(drafttest.Mesh(t, format.MustImport(t, "a.dxf", data, draft.Options{}))), 8*math.Pi, 0.06)
}

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	nested := "0 BLOCK 2 b0" + lines("walls", [4]float64{0, 0, 9, 9}) + " 0 ENDBLK"
	for i := 1; i < 12; i++ {
		nested += fmt.Sprintf(" 0 BLOCK 2 b%d%s 0 ENDBLK", i, strings.Repeat(fmt.Sprintf(" 0 INSERT 2 b%d", i-1), 10))
	}
	var crossing [][4]float64
	for i := range 400 {
		crossing = append(crossing, [4]float64{0, float64(i), 400, float64(i) + 0.5}, [4]float64{float64(i) + 0.5, -1, float64(i), 401})
	}
	format.Refuses(t, "a.dxf", string(drawing(6, nested, "0 INSERT 2 b11")), "limit of 1000000 points")
	format.Refuses(t, "a.dxf", string(drawing(6, "0 BLOCK 2 b 0 INSERT 2 b 0 ENDBLK", "0 INSERT 2 b")), "holds itself")
	format.Refuses(t, "a.dxf", string(drawing(6, "", lines("walls", crossing...))), "cross each other")
	format.Refuses(t, "a.dxf", string(drawing(6, "", lines("a", crossing[0])+lines("b", crossing[1]))), "--layer")
	format.Refuses(t, "a.dxf", string(drafttest.Sample(t, "hall.dxf")[:400]), "cut short")
	format.Refuses(t, "a.dxf", "AC1027\x00", "ASCII DXF")
}

func FuzzDXF(f *testing.F) {
	curves := " 0 ARC 8 walls 10 0 20 0 40 4 50 0 51 180 0 ELLIPSE 8 obstacles 10 0 20 2 11 1 21 0 40 0.5 41 0 42 6.28" +
		" 0 SPLINE 8 walls 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 1 10 2 20 0 0 POLYLINE 8 exits 70 1 0 VERTEX 10 1 20 1 42 1 0 VERTEX 10 2 20 1 0 SEQEND"
	format.Fuzz(f, "a.dxf", drafttest.Sample(f, "hall.dxf"), drawing(6, "", lines("walls", [4]float64{-4, 0, 4, 0})+curves))
}

// BenchmarkImport reads a floor with a grid of pillars, meshes it and sets up a run.
func BenchmarkImport(b *testing.B) {
	square := func(layer string, x, y, side float64) string {
		return fmt.Sprintf(" 0 LWPOLYLINE 8 %s 70 1 10 %g 20 %g 10 %g 20 %[3]g 10 %[4]g 20 %[5]g 10 %[2]g 20 %[5]g", layer, x, y, x+side, y+side)
	}
	for _, vertices := range []int{15_000, 150_000} {
		across := int(math.Ceil(math.Sqrt(float64(vertices) / 4)))
		entities := []string{square("walkable", 0, 0, float64(2*across+2)), square("exits", 0, 0, 1), square("distributions", 4, 4, 4)}
		for k := range across * across {
			entities = append(entities, square("obstacles", 1.5+float64(k%across*2), 1.5+float64(k/across*2), 0.6))
		}
		data := drawing(6, "", strings.Join(entities, ""))
		b.Run(fmt.Sprint(vertices), func(b *testing.B) {
			for b.Loop() {
				s, err := sim.New(drafttest.Parse(b, format.MustImport(b, "a.dxf", data, draft.Options{})), sim.Options{})
				if err != nil {
					b.Fatal(err)
				}
				s.Close()
			}
		})
	}
}
