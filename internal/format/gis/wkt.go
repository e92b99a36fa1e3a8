package gis

import (
	"slices"

	"github.com/peterstace/simplefeatures/geom"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/wkt"
)

// ImportWKT takes polygons as floor, or the five collections of JuPedSim's converter.
func ImportWKT(d *draft.Draft, text string) {
	root, srid, err := wkt.Parse(text)
	if err != nil {
		d.Fail("this is not valid WKT: %.200v", err)
		return
	}
	roles := []string{""}
	parts := []wkt.Geometry{root}
	if len(root.Parts) == 5 && !slices.ContainsFunc(root.Parts, func(g wkt.Geometry) bool { return !g.IsGeometryCollection() }) &&
		!slices.ContainsFunc(root.Parts[4].Dump(), geom.Geometry.IsPolygon) {
		roles = []string{draft.Walkable, "exits", "crowds", draft.Waypoints, draft.Journeys}
		parts = root.Parts
		d.Note("the five collections are taken as JuPedSim's: floor, exits, start areas, waypoints and journeys")
	}
	var features []Feature
	for i, part := range parts {
		for _, g := range part.Dump() {
			figure := draft.Figure{Role: roles[i], Where: "in the WKT"}
			if roles[i] == "exits" && g.IsPolygon() {
				figure.Keys = draft.Item{}.With("absorbs", true)
			}
			features = append(features, Feature{Figure: figure, Geometry: g})
		}
	}
	AddFeatures(d, features, FrameOf(d, features, srid, false))
}
