package geojson

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/archive"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/gis"
	"github.com/wayfield-sim/wayfield/internal/format/indoor"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

// IsIMDF reports whether a folder is an archive of the Indoor Mapping Data Format.
func IsIMDF(folder *archive.Folder) bool {
	return slices.ContainsFunc(folder.Names(""), func(name string) bool { return collectionIn(name) == "unit" })
}

// collectionIn returns the type of the features in a file of such an archive, if they make the building.
func collectionIn(name string) string {
	stem, extension, _ := strings.Cut(strings.ToLower(path.Base(name)), ".")
	stem = strings.TrimSuffix(stem, "s")
	if (extension == "geojson" || extension == "json") && slices.Contains([]string{"level", "unit", "opening", "fixture", "kiosk"}, stem) {
		return stem
	}
	return ""
}

// ImportIMDF adds an archive to the draft.
func ImportIMDF(d *draft.Draft, folder *archive.Folder) {
	var records []record
	own := d.Path
	for _, name := range folder.Names("") {
		if collectionIn(name) == "" || d.Failed() {
			continue
		}
		d.Path = path.Join(own, name)
		if data, err := folder.Read(name); d.Check(err) {
			for _, r := range recordsOf(d, jsontree.Parse(d, d.Decode(data))) {
				r.collection = collectionIn(name)
				records = append(records, r)
			}
		}
	}
	d.Path = own
	add(d, records, 0)
}

// tags returns the properties as text, in lower case but for the name. A list is joined by semicolons, as in OpenStreetMap.
func (r record) tags() indoor.Tags {
	tags := indoor.Tags{}
	var read func(members []*jsontree.Value)
	read = func(members []*jsontree.Value) {
		for _, m := range members {
			key, text := strings.ToLower(strings.TrimSpace(m.Key)), label(m)
			if m.IsList() {
				var parts []string
				for _, item := range m.Members {
					parts = append(parts, label(item))
				}
				text = strings.Join(parts, ";")
			}
			if key != "name" {
				text = strings.ToLower(text)
			}
			if key == "tags" && m.IsObject() { // as some converters nest them
				read(m.Members)
			} else if text = strings.TrimSpace(text); text != "" && text != "null" {
				tags[key] = text
			}
		}
	}
	read(r.Get("properties").Members)
	tags["id"] = cmp.Or(strings.ToLower(label(r.Get("id"))), tags["id"])
	tags["feature_type"] = cmp.Or(strings.ToLower(label(r.Get("feature_type"))), tags["feature_type"], r.collection)
	return tags
}

// isOwn reports whether a feature of a map says which part of a scenario it is, as `type: crowd` does.
func isOwn(tags indoor.Tags) bool {
	return !indoor.IsMapped(tags) && tags["feature_type"] == "" && (tags["count"] != "" || tags["density"] != "" || ownRole(tags) != "")
}

func ownRole(tags indoor.Tags) string {
	return cmp.Or(roleNamed(tags["role"]), roleNamed(tags["type"]), roleNamed(tags["kind"]), roleNamed(tags["layer"]))
}

// addMap adds an indoor map, and whatever features of a scenario have been drawn on it.
func addMap(d *draft.Draft, records []record, srid int) {
	var all, own []gis.Feature
	for _, r := range records {
		for _, g := range r.geometries {
			all = append(all, gis.Feature{Geometry: g})
		}
	}
	frame := gis.FrameOf(d, all, srid, true)
	if d.Failed() {
		return
	}
	var mapped []indoor.Feature
	var drawn []record
	for _, r := range records {
		tags := r.tags()
		if isOwn(tags) {
			drawn = append(drawn, r)
			continue
		}
		if r.geometries == nil {
			mapped = append(mapped, indoor.Feature{Tags: tags})
		}
		for _, g := range r.geometries {
			mapped = append(mapped, placed(g, tags, frame))
		}
	}
	m := indoor.Read(d, mapped)
	for _, r := range drawn {
		for _, f := range r.features(d) {
			if heights := m.Heights(r.tags()); len(heights) > 0 && f.Role != "stairs" {
				f.Z, f.HasZ = heights[0], true
			}
			own = append(own, f)
		}
	}
	for _, floor := range m.Write() {
		own = append(own, gis.Feature{Figure: floor})
	}
	gis.AddFeatures(d, own, frame)
	d.Furnished = d.Has("exits")
}

func placed(g geom.Geometry, tags indoor.Tags, frame gis.Frame) indoor.Feature {
	points := func(sequence geom.Sequence) (line []r2.Vec) {
		for i := range sequence.Length() {
			line = append(line, draft.Rounded(frame.Place(r2.Vec(sequence.GetXY(i)))))
		}
		return slices.Compact(line)
	}
	polygon, isPolygon := g.AsPolygon()
	if !isPolygon {
		return indoor.Feature{Tags: tags, Line: points(g.DumpCoordinates())}
	}
	f := indoor.Feature{Tags: tags}
	for _, ring := range polygon.Coordinates() {
		if corners := draft.OpenRing(points(ring)); len(corners) >= 3 {
			f.Rings = append(f.Rings, corners)
		} else if f.Rings == nil {
			break
		}
	}
	return f
}
