package importer

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func imported(t testing.TB, name string, data []byte, options Options) Source {
	t.Helper()
	source, err := convert(name, data, options)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

func parsed(t testing.TB, source Source) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Parse(source.Path, source.Text)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	return sc
}

// empties runs it, and returns the area of its floors.
func empties(t *testing.T, source Source, people int) float64 {
	t.Helper()
	s, err := sim.New(parsed(t, source), sim.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	defer s.Close()
	if err := s.Run(t.Context()); err != nil || s.Status() != sim.Finished || s.Counts().Exited != people {
		t.Errorf("%s with %+v, want %d out; %v\n%s", s.Status(), s.Counts(), people, err, source.Text)
	}
	return areaOf(s.World().Mesh)
}

func areaOf(mesh *surface.Mesh) (area float64) {
	for _, level := range mesh.Levels[:mesh.Floors] {
		area += level.Area()
	}
	return area
}

// floorOf meshes a plan that has no people.
func floorOf(t *testing.T, source Source) *surface.Mesh {
	t.Helper()
	source.Text += "crowds: [{at: [[1, 1]], goal: floor}]\n"
	mesh, _, err := building.Mesh(parsed(t, source))
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

func holds(t *testing.T, source Source, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(source.Text, part) {
			t.Errorf("no %q in\n%s", part, source.Text)
		}
	}
}

func near(t *testing.T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("got %.4f, want %.4f ± %g", got, want, tolerance)
	}
}

func TestDXFWithBulgesBlocksAndJourneys(t *testing.T) {
	source := imported(t, "hall.dxf", sample(t, "hall.dxf"), Options{})
	near(t, empties(t, source, 12), 200+math.Pi*25/2-math.Pi-2*2, 0.1)
	holds(t, source, "HATCH on layer `furniture`", "read in centimetres", "[[12, 2], [12, 4], [11, 4], [11, 2]]", "[[12, 6], [12, 8], [11, 8], [11, 6]]", "{goto: waypoint}", "radius: 0.18")
}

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

func TestLooseWallsInMillimetresWithAGap(t *testing.T) {
	room := [][4]float64{{0, 0, 8000, 0}, {8000, 2, 8000, 5000}, {0, 5000, 8000, 5000}, {0, 0, 0, 5000}}
	for _, units := range []int{0, 4, 6} {
		near(t, areaOf(floorOf(t, imported(t, "a.dxf", drawing(units, "", lines("0_plan_walls", room...)), Options{}))), 40, 0.01)
	}
	flagged := draft.Options{Layers: map[string]string{"A": draft.Walls}, Unit: 0.002}
	source := imported(t, "a.dxf", drawing(4, "", lines("a", room...)+lines("b", room[0])), flagged)
	near(t, areaOf(floorOf(t, source)), 160, 0.01)
	holds(t, source, "LINE on layer `b`")
}

func TestAnArcClosesARoom(t *testing.T) {
	data := drawing(6, "", lines("walls", [4]float64{-4, 0, 4, 0})+" 0 ARC 8 walls 10 0 20 0 40 4 50 0 51 180")
	near(t, areaOf(floorOf(t, imported(t, "a.dxf", data, Options{}))), 8*math.Pi, 0.06)
}

func TestWKTWithCollectionsAndHeights(t *testing.T) {
	const text = `GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (MULTIPOLYGON Z (((0 0 0, 4 0 0, 4 4 0, 0 4 0, 0 0 0)), ((4 0 0, 6 0 0, 6 4 0, 4 4 0, 4 0 0)))),
		POLYGON Z ((0 0 3, 5 0 3, 5 5 3, 0 5 3, 0 0 3), (2 2 3, 3 2 3, 3 3 3, 2 3 3, 2 2 3)), POINT (1 1))`
	source := imported(t, "a.wkt", []byte(text), Options{})
	mesh := floorOf(t, source)
	near(t, areaOf(mesh), 24+24, 1e-6)
	if mesh.Floors != 2 {
		t.Errorf("%d floors, want 2", mesh.Floors)
	}
	holds(t, source, "not carried over: a Point")
}

func TestGeoJSONIsProjected(t *testing.T) {
	source := imported(t, "site.geojson", sample(t, "site.geojson"), Options{})
	near(t, empties(t, source, 9), 0.0004*55800*0.0001*111412, 0.05) // the lengths of a degree at 60° N
	holds(t, source, "Café", "`colour`", "name: gate")
}

func TestVadereLayoutsAgree(t *testing.T) {
	newer, older := imported(t, "new.scenario", sample(t, "new.scenario"), Options{}), imported(t, "old.scenario", sample(t, "old.scenario"), Options{})
	if a, b := parsed(t, newer).YAML(), parsed(t, older).YAML(); !bytes.Equal(a, b) {
		t.Errorf("the layouts differ:\n%s\n%s", a, b)
	}
	near(t, empties(t, newer, 6), 20*6-2, 1e-6)
	holds(t, newer, "seed: -9007199254740993", "`teleporter`", "{wait: 3}")
}

func zipped(t testing.TB, files ...string) []byte {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for file := range slices.Chunk(files, 2) {
		member, _ := archive.Create(file[0])
		_, _ = member.Write([]byte(file[1]))
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestWebExportKeepsTheOrderOfCheckpoints(t *testing.T) {
	source := imported(t, "web.json", sample(t, "web.json"), Options{})
	near(t, empties(t, source, 7), 158, 1e-6)
	holds(t, source, "[{goto: z}, {wait: 2}, {goto: a}], goal: out", "weibull: [2, 4]", "max_flow: 0.8")
	geometry, rest, _ := strings.Cut(string(sample(t, "web.json")), "\n")
	archive := zipped(t, "web/config.json", "{"+rest, "web/geometry.wkt", strings.Split(geometry, `"`)[3])
	if packed := imported(t, "web.zip", archive, Options{}); !bytes.Equal(parsed(t, packed).YAML(), parsed(t, source).YAML()) {
		t.Errorf("the archive gives\n%s", packed.Text)
	}
}

func TestPathfinderBuilding(t *testing.T) {
	source := imported(t, "building.txt", sample(t, "building.txt"), Options{})
	near(t, empties(t, source, 8), 36+9+30+0.2+15.2, 0.05)
	holds(t, source, "strategy: sfpe", "capacity: 8", "speed: 1,", "radius: {uniform: [0.2, 0.22]}", "delay: 2.5", "speed: 0.8", "uses_stairs: false",
		"{wait: 5}", "`OccProfile.SLOW_FACTOR`", "the action `untag`", "`dt_vis`", "starts on a flight")
	if sc := parsed(t, source); len(sc.Doors) != 1 || len(sc.Stairs) != 1 || len(sc.Lifts) != 1 {
		t.Errorf("want a door, a stair and a lift:\n%s", source.Text)
	}
}

func TestPathfinderAssistance(t *testing.T) {
	source := imported(t, "ward.txt", sample(t, "ward.txt"), Options{})
	empties(t, source, 3)
	holds(t, source, "movement: steering", "self_propelled: false", "priority: [second, first]", "{helped_by: [Porters]}", "{release: true}", "priority: 2")
	ward := string(sample(t, "ward.txt"))
	for _, c := range [][3]string{{"1.0 4 ", "1.0 5 ", "announces 5 points"}, {"assist 0", "assist 1", "names no team"}, {`BODY":0`, `BODY":7`, "no shape `7`"}} {
		if _, err := convert("a.txt", []byte(strings.Replace(ward, c[0], c[1], 1)), Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("got %v, want %q", err, c[2])
		}
	}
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
	building := string(sample(t, "building.txt"))
	for _, c := range []struct{ name, text, want string }{
		{"a.dxf", string(drawing(6, nested, "0 INSERT 2 b11")), "limit of 1000000 points"},
		{"a.dxf", string(drawing(6, "0 BLOCK 2 b 0 INSERT 2 b 0 ENDBLK", "0 INSERT 2 b")), "holds itself"},
		{"a.dxf", string(drawing(6, "", lines("walls", crossing...))), "cross each other"},
		{"a.dxf", string(drawing(6, "", lines("a", crossing[0])+lines("b", crossing[1]))), "--layer"},
		{"a.dxf", string(sample(t, "hall.dxf")[:400]), "cut short"},
		{"a.dxf", "AC1027\x00", "ASCII DXF"},
		{"a.wkt", strings.Repeat("GEOMETRYCOLLECTION (", 100_000), "more than 64 deep"},
		{"a.geojson", strings.Repeat("[", 100) + strings.Repeat("]", 100), "limit of 64"},
		{"a.scenario", "{\n\"scenario\": ,}", "a.scenario:2: this is not valid JSON"},
		{"a.zip", string(zipped(t, "a.json", strings.Repeat(" ", 129<<20))), "limit of 128 MB"},
		{"a.txt", strings.Replace(building, "2 stair 1 6 7", "2 stair 1 6 99", 1), "a.txt:47: there is no vertex `99`"},
		{"a.txt", strings.Replace(building, "exit_door 3 0 5", "exit_door 3 0 4", 1), "no edge of a triangle"},
		{"a.txt", strings.Replace(building, "goto exit 3", "goto exit 4", 1), "no exit"},
	} {
		if _, err := convert(c.name, []byte(c.text), Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

// fuzz holds that whatever is imported is YAML, and is refused or meshed without a panic.
func fuzz(f *testing.F, name string, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := convert(filepath.Join(os.DevNull, name), data, Options{})
		if err != nil || !source.Imported {
			return
		}
		sc, err := scenario.Parse(source.Path, source.Text)
		if err == nil {
			_, _, _ = building.Mesh(sc)
		} else if strings.Contains(err.Error(), "YAML") {
			t.Errorf("%v\n%s", err, source.Text)
		}
	})
}

func FuzzDXF(f *testing.F) {
	curves := " 0 ARC 8 walls 10 0 20 0 40 4 50 0 51 180 0 ELLIPSE 8 obstacles 10 0 20 2 11 1 21 0 40 0.5 41 0 42 6.28" +
		" 0 SPLINE 8 walls 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 1 10 2 20 0 0 POLYLINE 8 exits 70 1 0 VERTEX 10 1 20 1 42 1 0 VERTEX 10 2 20 1 0 SEQEND"
	fuzz(f, "a.dxf", sample(f, "hall.dxf"), drawing(6, "", lines("walls", [4]float64{-4, 0, 4, 0})+curves))
}

func FuzzWKT(f *testing.F) {
	fuzz(f, "a.wkt", []byte("GEOMETRYCOLLECTION (POLYGON Z ((0 0 0, 4 0 0, 4 4 1, 0 4 1, 0 0 0)), LINESTRING (0 0, 1 1), MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1))))"))
}

func FuzzGeoJSON(f *testing.F) { fuzz(f, "a.geojson", sample(f, "site.geojson")) }

func FuzzVadere(f *testing.F) {
	fuzz(f, "a.scenario", sample(f, "new.scenario"), sample(f, "old.scenario"))
}

func FuzzWeb(f *testing.F) {
	fuzz(f, "a.json", sample(f, "web.json"), zipped(f, "a.json", string(sample(f, "web.json"))))
}

func FuzzPathfinder(f *testing.F) { fuzz(f, "a.txt", sample(f, "building.txt"), sample(f, "ward.txt")) }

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
				s, err := sim.New(parsed(b, imported(b, "a.dxf", data, Options{})), sim.Options{})
				if err != nil {
					b.Fatal(err)
				}
				s.Close()
			}
		})
	}
}
