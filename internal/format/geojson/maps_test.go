package geojson

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/wayfield-sim/wayfield/internal/format/archive"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// feature takes tags as key=value, and two numbers for a point, four for a box, or more for a line.
func feature(tags string, numbers ...float64) string {
	properties := map[string]string{}
	for tag := range strings.FieldsSeq(tags) {
		key, value, _ := strings.Cut(tag, "=")
		properties[key] = value
	}
	geometry, n := map[string]any{"type": "Point", "coordinates": numbers}, numbers
	if len(n) == 4 {
		geometry = map[string]any{"type": "Polygon", "coordinates": [][][]float64{{{n[0], n[1]}, {n[2], n[1]}, {n[2], n[3]}, {n[0], n[3]}, {n[0], n[1]}}}}
	} else if len(n) > 4 {
		geometry = map[string]any{"type": "LineString", "coordinates": slices.Collect(slices.Chunk(n, 2))}
	}
	text, _ := json.Marshal(map[string]any{"type": "Feature", "properties": properties, "geometry": geometry})
	return string(text)
}

func collection(features ...string) []byte {
	return []byte(`{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + `]}`)
}

func heights(areas map[float64]float64) string { return fmt.Sprint(slices.Sorted(maps.Keys(areas))) }

var mall = collection(
	feature("indoor=corridor level=0;1", 0, 0, 30, 10),
	feature("indoor=room level=1 shop=books name=Books", 0, 10, 14, 18),
	feature("indoor=area level=1", 2, 12, 5, 15),
	feature("door=hinged width=120cm level=1", 7, 10),
	feature("indoor=wall level=0", 25, 0, 25, 5, 25, 10),
	feature("door=yes width=1,5 level=0", 25, 5),
	feature("indoor=column level=0;1", 3, 3, 4, 4),
	feature("highway=steps level=0;0.5 incline=down width=2", 13, 2, 14, 2, 16, 2),
	feature("highway=steps level=0.5;1 incline=up width=2", 11.5, 2, 10, 2, 8.5, 2),
	feature("highway=steps conveying=backward level=0;1 incline=up", 16, 8, 14, 8, 10, 8),
	feature("entrance=main width=2 level=0", 30, 5),
	feature("door=yes level=0", 0, 5),
)

func TestOpenStreetMapKeepsLevelsDoorsAndStairs(t *testing.T) {
	source := format.MustImport(t, "mall.geojson", mall, draft.Options{Occupancy: 20, Storeys: []draft.Storey{{Name: "1", Z: 3.4}}})
	_, areas := drafttest.Plan(t, source)
	if got := heights(areas); got != "[0 1.7 3.4]" {
		t.Errorf("floors at %s", got)
	}
	drafttest.Contains(t, source,
		"line: [[7.6, 10], [6.4, 10]]", "# 1.50 m", "{name: exit, line: [[30, 4], [30, 6]]}", "closed: true",
		"from: [[16, 3, 0], [16, 1, 0]], to: [[13, 3, 1.7], [13, 1, 1.7]]", "from: [[10, 8.5, 3.4], [10, 7.5, 3.4]], to: [[16, 8.5, 0], [16, 7.5, 0]], kind: escalator")
	drafttest.Evacuate(t, source, 34) // 112 m² of shop, and 600 m² of corridor less 34 for columns and flights
}

func TestAMapTakesAScenariosOwnFeatures(t *testing.T) {
	data := collection(feature("indoor=room level=0-2 stairs=yes", 0, 0, 3, 6), feature("indoor=corridor level=0 repeat_on=1;2", -10, -2, 10, 0),
		feature("type=crowd count=7 level=2", 4, -2, 9, 0), feature("type=exit width=1", 10, -1))
	source := format.MustImport(t, "a.geojson", data, draft.Options{})
	drafttest.Contains(t, source, "assumed door", "z: 6")
	drafttest.Evacuate(t, source, 7)
}

func TestAnIMDFArchiveIsRead(t *testing.T) {
	imdf := func(kind, id, properties, geometry string) string {
		_, geometry, _ = strings.Cut(geometry, `"geometry":`)
		geometry, _, _ = strings.Cut(geometry, `,"properties"`)
		return fmt.Sprintf(`{"id": %q, "type": "Feature", "feature_type": %q, "geometry": %s, "properties": {%s}}`, id, kind, geometry, properties)
	}
	var levels, units, openings []string
	for ordinal, id := range []string{"5A1F", "77C0"} {
		on := fmt.Sprintf(`"level_id": %q, `, id)
		levels = append(levels, imdf("level", id, fmt.Sprintf(`"ordinal": %d, "name": {"en": "L"}`, ordinal), feature("", 0, 0, 20, 8)))
		units = append(units, imdf("unit", "", on+`"category": "walkway", "name": null`, feature("", 0, 0, 20, 2)),
			imdf("unit", "", on+`"category": "stairs"`, feature("", 0, 2, 3, 8)),
			imdf("unit", "", on+`"category": "structure"`, feature("", 3, 2, 10, 8)),
			imdf("unit", "", on+`"category": "classroom", "name": {"de": "Aula", "en": "Hall"}`, feature("", 10, 2, 20, 8)))
		for _, x := range []float64{1, 12} {
			openings = append(openings, imdf("opening", "", on+`"category": "pedestrian"`, feature("", x, 2, x+0.5, 2, x+1, 2)))
		}
	}
	openings = append(openings, imdf("opening", "", `"level_id": "5A1F", "category": "pedestrian.principal"`, feature("", 20, 0.2, 20, 1, 20, 1.8)))
	folder := archive.Open(fstest.MapFS{
		"level.geojson": {Data: collection(levels...)}, "unit.geojson": {Data: collection(units...)}, "opening.geojson": {Data: collection(openings...)},
	})
	d := draft.New("venue.zip", draft.Options{})
	ImportIMDF(d, folder)
	source, err := d.Finish()
	if err != nil || !IsIMDF(folder) {
		t.Fatal(err)
	}
	drafttest.Contains(t, source, "name: Hall", "# 1.60 m")
	drafttest.Evacuate(t, source, 69) // twice 60 m² at 1.9 and 40 m² at 13.9
	format.Refuses(t, "unit.geojson", string(collection(units...)), "import the whole IMDF archive")
}

func TestCoordinateSystemsAreConvertedOrRefused(t *testing.T) {
	in := func(crs string) string {
		return `{"crs": ` + crs + "," + string(collection(feature("", 712444, 6603625, 712544, 6603725)))[1:]
	}
	named := func(name string) string { return in(fmt.Sprintf(`{"type": "name", "properties": {"name": %q}}`, name)) }
	for text, area := range map[string]float64{
		named("urn:ogc:def:crs:EPSG::25832"): 10000, named("EPSG:2263"): 929.03, in(`{"type": "EPSG", "properties": {"code": 2263}}`): 929.03,
		named("http://www.opengis.net/def/crs/EPSG/0/3857"): 3983, named("urn:ogc:def:crs:EPSG:6.18.3:3857"): 3983, in(`"ESRI:102100"`): 3983,
	} {
		_, areas := drafttest.Plan(t, format.MustImport(t, "a.geojson", []byte(text), draft.Options{}))
		drafttest.Near(t, areas[0], area, area*0.002)
	}
	for _, name := range []string{"EPSG:3395", "EPSG:4978", "EPSG:999999", "a local grid"} {
		format.Refuses(t, "a.geojson", named(name), "--unit")
	}
}

func TestBadLevelsAreNamed(t *testing.T) {
	for _, level := range []string{"mezzanine", "0-999", "1e9"} {
		format.Refuses(t, "a.geojson", string(collection(feature("indoor=room level="+level, 0, 0, 5, 5))), "`level` is `"+level)
	}
}

func TestTheSharedMaps(t *testing.T) {
	for name, want := range map[string]struct {
		heights              string
		area                 float64 // at z = 0; 0 if it is not known
		doors, exits, stairs int     // at least
	}{
		"faults/geojson-level-id":       {"[0 3]", 80, 0, 0, 0},
		"faults/geojson-level-list":     {"[0 3 4.5 6]", 80, 0, 0, 2},
		"faults/geojson-osm-door":       {"[0]", 80, 1, 1, 0},
		"faults/geojson-fill-colour":    {"[0]", 80, 0, 0, 0},
		"faults/geojson-imdf-name":      {"[0]", 40, 0, 0, 0},
		"faults/geojson-3857-versioned": {"[0]", 70.3 * 111.2, 0, 0, 0},
		"faults/geojson-solid-wall":     {"[0]", 92, 0, 1, 0},
		"buildings/osm-gare-de-l-est":   {"[-3 0]", 0, 0, 14, 0},
		"buildings/oim-demo":            {"[0 3 6]", 0, 0, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			sc, areas := drafttest.Plan(t, format.MustImport(t, name, drafttest.Shared(t, name+".geojson"), draft.Options{}))
			open := slices.DeleteFunc(sc.Exits, func(e scenario.Exit) bool { return e.Closed })
			if heights(areas) != want.heights || len(sc.Doors) < want.doors || len(open) < want.exits || len(sc.Stairs) != want.stairs {
				t.Errorf("floors at %s, %d doors, %d exits, %d flights", heights(areas), len(sc.Doors), len(open), len(sc.Stairs))
			}
			if want.area > 0 {
				drafttest.Near(t, areas[0], want.area, want.area*0.002)
			}
		})
	}
}

func FuzzIndoorMap(f *testing.F) { format.Fuzz(f, "a.geojson", mall) }

// BenchmarkMap imports corridors with a row of rooms on each side.
func BenchmarkMap(b *testing.B) {
	for _, corridors := range []int{5, 50} {
		var features []string
		for c := range corridors {
			y := 12 * float64(c)
			features = append(features, feature("indoor=corridor", 0, y, 80, y+2), feature("entrance=yes", 0, y+1))
			for x := 0.0; x < 80; x += 4 {
				features = append(features, feature("indoor=room", x, y+2, x+4, y+7), feature("door=yes", x+1, y+2), feature("indoor=room", x, y-5, x+4, y))
			}
		}
		data := collection(features...)
		b.Run(fmt.Sprint(40*corridors, " rooms"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				format.MustImport(b, "a.geojson", data, draft.Options{})
			}
		})
	}
}
