package importer

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// roleWords are what a feature's properties may call it, beside the singular of a section.
var roleWords = map[string]string{
	"walkable": walkable, "walkable_area": walkable, "walkablearea": walkable, "floor": walkable, "corridor": walkable, "wall": walls, "column": "obstacles",
	"stair": "stairs", "person": "crowds", "people": "crowds", "distribution": "crowds", "start": "crowds", "journey": journeys,
}

var epsgCode = regexp.MustCompile(`EPSG:+(\d{1,9})$`)

func readGeoJSON(d *draft, root *value) {
	srid := 0
	if code := epsgCode.FindStringSubmatch(root.get("crs").get("properties").get("name").text()); code != nil {
		srid, _ = strconv.Atoi(code[1]) // the pattern makes it a number
	}
	list := []*value{root}
	if root.get("type").text() == "FeatureCollection" {
		list = root.get("features").items()
		if root.get("name").text() != "" {
			d.name = root.get("name").text()
		}
		root.listRest("the collection", "bbox")
	}
	var features []feature
	for _, v := range list {
		var f feature
		geometry := v
		f.where = "in the GeoJSON"
		if v.get("type").text() == "Feature" {
			f = readProperties(d, v.get("properties"))
			geometry = v.get("geometry")
		}
		if !geometry.exists() {
			d.skip("a feature with no geometry")
		}
		for _, f.geometry = range geometriesOf(geometry) {
			features = append(features, f)
		}
	}
	if !d.failed() {
		addFeatures(d, features, srid, true)
	}
}

// geometriesOf returns points, lines and polygons. A height is kept even where other parts have none.
func geometriesOf(v *value) (all []geom.Geometry) {
	line := func(positions ...*value) geom.LineString {
		var numbers []float64
		for _, position := range positions {
			p := position.point()
			numbers = append(numbers, p.X, p.Y, 0)
			if position.isList() && len(position.members) > 2 {
				numbers[len(numbers)-1] = position.members[2].numberOr(0)
			}
		}
		return geom.NewLineString(geom.NewSequence(numbers, geom.DimXYZ))
	}
	kind, isMulti := strings.CutPrefix(v.get("type").text(), "Multi")
	parts := []*value{v.get("coordinates")}
	if isMulti {
		parts = parts[0].items()
	}
	for _, part := range parts {
		switch kind {
		case "Point":
			all = append(all, line(part).StartPoint().AsGeometry())
		case "LineString":
			all = append(all, line(part.items()...).AsGeometry())
		case "Polygon":
			var rings []geom.LineString
			for _, ring := range part.items() {
				rings = append(rings, line(ring.items()...))
				if len(ring.items()) < 3 {
					ring.must("a list of at least 3 points")
				}
			}
			all = append(all, geom.NewPolygon(rings).AsGeometry())
		case "GeometryCollection":
			for _, member := range v.get("geometries").items() {
				all = append(all, geometriesOf(member)...)
			}
		default:
			if v.exists() {
				v.get("type").must("a GeoJSON type, such as FeatureCollection or Polygon")
			}
		}
	}
	return all
}

func roleNamed(word string) string {
	word = strings.TrimPrefix(textfile.ParseHeading(word).Name, "jps_")
	for _, word := range []string{word, strings.TrimSuffix(word, "s")} {
		if roleWords[word] != "" {
			return roleWords[word]
		}
		if role := roleBySingular(word); role != "" {
			return role
		}
	}
	return ""
}

func readProperties(d *draft, properties *value) (f feature) {
	const storeyHeight = 3.0 // m
	for _, m := range properties.members {
		m.key = textfile.ParseHeading(m.key).Name
	}
	f.name = properties.get("name").text()
	f.where = "in the GeoJSON"
	roleKeys := []string{"role", "type", "kind", "category", "class", "layer", "feature_type", "indoor"}
	for _, m := range properties.members {
		if word, isText := m.token.(string); isText && f.role == "" && slices.Contains(roleKeys, m.key) && roleNamed(word) != "" {
			f.role, m.read = roleNamed(word), true
		}
	}
	if word, _, _ := strings.Cut(textfile.ParseHeading(f.name).Name, "_"); f.role == "" && slices.Contains([]string{"exits", "crowds", "obstacles", "doors"}, roleNamed(word)) {
		f.role = roleNamed(word)
		d.note("a feature with no `type` is taken as one of the %s, by its name", f.role)
	} else if f.role == "" && (properties.has("count") || properties.has("density")) {
		f.role = "crowds"
	}
	if z := properties.get("z", "elevation"); z.exists() {
		f.z, f.hasZ = z.number(), true
	} else if level := properties.get("level"); level.exists() && isPlainNumber(level.text()) {
		f.z, f.hasZ = level.number()*storeyHeight, true
		if f.z != 0 {
			d.note("each `level` is taken as %g m high", storeyHeight)
		}
	} else {
		level.read = false
	}
	for _, key := range keysOf(f.role) {
		if m := properties.get(key); m.exists() && m.token != "" && (key != "kind" || roleNamed(m.text()) == "") {
			f.keys = f.keys.with(key, m.yaml())
		}
	}
	if (f.role == "" || f.role == walkable) && f.name != "" {
		d.skip("the name of a feature that is not of `type` room")
	}
	properties.listRest("a feature's properties", "id", "fid")
	return f
}

// keysOf returns the keys of a section's items that a feature's properties may give.
func keysOf(section string) (keys []string) {
	if section == "doors" || section == "exits" {
		keys = []string{"width"}
	}
	for _, list := range reflect.VisibleFields(reflect.TypeFor[scenario.Scenario]()) {
		if list.Tag.Get("key") != section || list.Type.Kind() != reflect.Slice || !isSection(section) {
			continue
		}
		for _, field := range reflect.VisibleFields(list.Type.Elem()) {
			key := field.Tag.Get("key")
			if !slices.Contains([]string{"", "name", "z", "shape", "line", "at", "in", "people", "file"}, key) && field.Type != reflect.TypeFor[scenario.Edge]() {
				keys = append(keys, key)
			}
		}
	}
	return keys
}
