// Package geojson imports GeoJSON. A feature's properties give its role, its height and its keys in the scenario.
package geojson

import (
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/gis"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// roleWords are what a feature's properties may call it, beside the singular of a section.
var roleWords = map[string]string{
	"walkable": draft.Walkable, "walkable_area": draft.Walkable, "walkablearea": draft.Walkable, "floor": draft.Walkable, "corridor": draft.Walkable, "wall": draft.Walls, "column": "obstacles",
	"stair": "stairs", "person": "crowds", "people": "crowds", "distribution": "crowds", "start": "crowds", "journey": draft.Journeys,
}

var epsgCode = regexp.MustCompile(`EPSG:+(\d{1,9})$`)

// Import adds a collection, a feature or a bare geometry to the draft.
func Import(d *draft.Draft, root *jsontree.Value) {
	srid := 0
	if code := epsgCode.FindStringSubmatch(root.Get("crs").Get("properties").Get("name").Text()); code != nil {
		srid, _ = strconv.Atoi(code[1]) // the pattern makes it a number
	}
	list := []*jsontree.Value{root}
	if root.Get("type").Text() == "FeatureCollection" {
		list = root.Get("features").Items()
		if root.Get("name").Text() != "" {
			d.Name = root.Get("name").Text()
		}
		root.SkipUnread("the collection", "bbox")
	}
	var features []gis.Feature
	for _, v := range list {
		var f gis.Feature
		geometry := v
		f.Where = "in the GeoJSON"
		if v.Get("type").Text() == "Feature" {
			f = readProperties(d, v.Get("properties"))
			geometry = v.Get("geometry")
		}
		if !geometry.Exists() {
			d.Skip("a feature with no geometry")
		}
		for _, f.Geometry = range geometriesOf(geometry) {
			features = append(features, f)
		}
	}
	if !d.Failed() {
		gis.AddFeatures(d, features, srid, true)
	}
}

// geometriesOf returns points, lines and polygons. A height is kept even where other parts have none.
func geometriesOf(v *jsontree.Value) (all []geom.Geometry) {
	line := func(positions ...*jsontree.Value) geom.LineString {
		var numbers []float64
		for _, position := range positions {
			p := position.Point()
			numbers = append(numbers, p.X, p.Y, 0)
			if position.IsList() && len(position.Members) > 2 {
				numbers[len(numbers)-1] = position.Members[2].NumberOr(0)
			}
		}
		return geom.NewLineString(geom.NewSequence(numbers, geom.DimXYZ))
	}
	kind, isMulti := strings.CutPrefix(v.Get("type").Text(), "Multi")
	parts := []*jsontree.Value{v.Get("coordinates")}
	if isMulti {
		parts = parts[0].Items()
	}
	for _, part := range parts {
		switch kind {
		case "Point":
			all = append(all, line(part).StartPoint().AsGeometry())
		case "LineString":
			all = append(all, line(part.Items()...).AsGeometry())
		case "Polygon":
			var rings []geom.LineString
			for _, ring := range part.Items() {
				rings = append(rings, line(ring.Items()...))
				if len(ring.Items()) < 3 {
					ring.MustBe("a list of at least 3 points")
				}
			}
			all = append(all, geom.NewPolygon(rings).AsGeometry())
		case "GeometryCollection":
			for _, member := range v.Get("geometries").Items() {
				all = append(all, geometriesOf(member)...)
			}
		default:
			if v.Exists() {
				v.Get("type").MustBe("a GeoJSON type, such as FeatureCollection or Polygon")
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
		if role := draft.RoleBySingular(word); role != "" {
			return role
		}
	}
	return ""
}

func readProperties(d *draft.Draft, properties *jsontree.Value) (f gis.Feature) {
	const storeyHeight = 3.0 // m
	for _, m := range properties.Members {
		m.Key = textfile.ParseHeading(m.Key).Name
	}
	f.Name = properties.Get("name").Text()
	f.Where = "in the GeoJSON"
	roleKeys := []string{"role", "type", "kind", "category", "class", "layer", "feature_type", "indoor"}
	for _, m := range properties.Members {
		if word, isText := m.Token.(string); isText && f.Role == "" && slices.Contains(roleKeys, m.Key) && roleNamed(word) != "" {
			f.Role = roleNamed(word)
			m.Read = true
		}
	}
	if word, _, _ := strings.Cut(textfile.ParseHeading(f.Name).Name, "_"); f.Role == "" && slices.Contains([]string{"exits", "crowds", "obstacles", "doors"}, roleNamed(word)) {
		f.Role = roleNamed(word)
		d.Note("a feature with no `type` is taken as one of the %s, by its name", f.Role)
	} else if f.Role == "" && (properties.Has("count") || properties.Has("density")) {
		f.Role = "crowds"
	}
	if z := properties.Get("z", "elevation"); z.Exists() {
		f.Z = z.Number()
		f.HasZ = true
	} else if level := properties.Get("level"); level.Exists() && draft.IsPlainNumber(level.Text()) {
		f.Z = level.Number() * storeyHeight
		f.HasZ = true
		if f.Z != 0 {
			d.Note("each `level` is taken as %g m high", storeyHeight)
		}
	} else {
		level.Read = false
	}
	for _, key := range keysOf(f.Role) {
		if m := properties.Get(key); m.Exists() && m.Token != "" && (key != "kind" || roleNamed(m.Text()) == "") {
			f.Keys = f.Keys.With(key, m.YAML())
		}
	}
	if (f.Role == "" || f.Role == draft.Walkable) && f.Name != "" {
		d.Skip("the name of a feature that is not of `type` room")
	}
	properties.SkipUnread("a feature's properties", "id", "fid")
	return f
}

// keysOf returns the keys of a section's items that a feature's properties may give.
func keysOf(section string) (keys []string) {
	if section == "doors" || section == "exits" {
		keys = []string{"width"}
	}
	for _, list := range reflect.VisibleFields(reflect.TypeFor[scenario.Scenario]()) {
		if list.Tag.Get("key") != section || list.Type.Kind() != reflect.Slice || !draft.IsSection(section) {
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
