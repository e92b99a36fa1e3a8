// Package geojson imports GeoJSON. A feature's properties give its role, its height and its keys in the scenario.
package geojson

import (
	"cmp"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/gis"
	"github.com/wayfield-sim/wayfield/internal/format/indoor"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// roleWords are what a feature's properties may call it, beside the singular of a section.
var roleWords = map[string]string{
	"walkable": draft.Walkable, "walkable_area": draft.Walkable, "walkablearea": draft.Walkable, "floor": draft.Walkable, "corridor": draft.Walkable, "wall": draft.Walls, "column": "obstacles",
	"stair": "stairs", "person": "crowds", "people": "crowds", "distribution": "crowds", "start": "crowds", "journey": draft.Journeys,
}

var systemCode = regexp.MustCompile(`(?i)(?:EPSG|ESRI)\W(?:.*\W)?(\d{1,9})$`)

// record is a feature as the file has it.
type record struct {
	*jsontree.Value
	geometries []geom.Geometry
	collection string // of an IMDF archive
}

// Import adds a collection, a feature or a bare geometry to the draft.
func Import(d *draft.Draft, root *jsontree.Value) {
	if root.Get("type").Text() == "FeatureCollection" {
		d.Name = cmp.Or(label(root.Get("name")), d.Name)
	}
	add(d, recordsOf(d, root), systemOf(root.Get("crs")))
	if root.Has("features") {
		root.SkipUnread("the collection", "bbox")
	}
}

// systemOf returns the EPSG code of a `crs` member, or 0 if there is none.
func systemOf(crs *jsontree.Value) int {
	name := crs
	if crs.IsObject() {
		name = crs.Get("properties").Get("name", "code", "href")
	}
	text := strings.TrimSpace(name.Text())
	if code := systemCode.FindStringSubmatch(text); code != nil {
		text = code[1]
	}
	switch srid, err := strconv.Atoi(text); {
	case err == nil:
		return srid
	case strings.HasSuffix(text, "CRS84") || strings.HasSuffix(text, "CRS84h") || strings.HasSuffix(text, "CRS83"):
		return 4326
	case text == "":
		return 0
	}
	return gis.UnknownSystem
}

func recordsOf(d *draft.Draft, root *jsontree.Value) (records []record) {
	list := []*jsontree.Value{root}
	if root.Get("type").Text() == "FeatureCollection" {
		list = root.Get("features").Items()
	}
	for _, v := range list {
		geometry := v
		if v.Get("type").Text() == "Feature" {
			geometry = v.Get("geometry")
		}
		if !geometry.Exists() && !v.Has("feature_type") {
			d.Skip("a feature with no geometry")
		}
		records = append(records, record{Value: v, geometries: geometriesOf(geometry)})
	}
	return records
}

func add(d *draft.Draft, records []record, srid int) {
	if d.Failed() {
		return
	}
	if slices.ContainsFunc(records, func(r record) bool { return indoor.IsMapped(r.tags()) }) {
		addMap(d, records, srid)
		return
	}
	var features []gis.Feature
	for _, r := range records {
		features = append(features, r.features(d)...)
	}
	gis.AddFeatures(d, features, gis.FrameOf(d, features, srid, true))
}

func (r record) features(d *draft.Draft) (features []gis.Feature) {
	f := readProperties(d, r.Get("properties"))
	for _, f.Geometry = range r.geometries {
		features = append(features, f)
	}
	return features
}

// label returns a name, which IMDF gives by language.
func label(v *jsontree.Value) string {
	if len(v.Members) > 0 && v.Has("en") {
		v = v.Get("en")
	} else if len(v.Members) > 0 {
		v = v.Members[0]
	}
	if v.IsObject() || v.IsList() {
		return ""
	}
	return v.Text()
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

var roleKeys = []string{"role", "type", "kind", "category", "class", "layer", "feature_type", "indoor"}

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
	const storeyHeight = indoor.StoreyHeight
	for _, m := range properties.Members {
		m.Key = textfile.ParseHeading(m.Key).Name
	}
	f.Name = label(properties.Get("name"))
	f.Where = "in the GeoJSON"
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
		if m := properties.Get(key); m.Exists() && m.Token != "" && (key != "kind" || roleNamed(m.Text()) == "") && !isColour(key, m) {
			f.Keys = f.Keys.With(key, m.YAML())
		}
	}
	if (f.Role == "" || f.Role == draft.Walkable) && f.Name != "" {
		d.Skip("the name of a feature that is not of `type` room")
	}
	properties.SkipUnread("a feature's properties", "id", "fid", "stroke", "stroke_width", "stroke_opacity", "fill_opacity", "marker_color", "marker_size", "marker_symbol")
	return f
}

// isColour tells the `fill` of a map's style from that of an area.
func isColour(key string, v *jsontree.Value) bool {
	text, isText := v.Token.(string)
	return key == "fill" && isText && !slices.Contains([]string{"true", "false"}, strings.ToLower(text))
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
