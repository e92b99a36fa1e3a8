// Package gis imports points, lines and polygons, and projects longitude and latitude to metres.
// It also imports WKT files, since package scenario depends on package wkt, which therefore cannot use a draft.
package gis

import (
	"cmp"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Feature is a geometry of a GIS file, with what is known of it.
type Feature struct {
	draft.Figure
	Geometry geom.Geometry
	HasZ     bool // among its properties
}

// AddFeatures writes them into the scenario.
func AddFeatures(d *draft.Draft, features []Feature, frame Frame) {
	if d.Failed() {
		return
	}
	hasFloor := slices.ContainsFunc(features, func(f Feature) bool {
		return f.Role == draft.Traced || f.Geometry.IsPolygon() && slices.Contains([]string{"", draft.Walkable, "rooms"}, f.Role)
	})
	var figures []*draft.Figure
	for _, f := range features {
		if f.Role == "" && f.Geometry.IsPolygon() {
			f.Role = draft.Walkable
		} else if f.Role == "" && f.Geometry.IsLineString() && !hasFloor {
			f.Role = draft.Walls
		}
		switch {
		case f.Role == draft.Traced:
			figures = append(figures, &f.Figure)
		case f.Role == "" || f.Geometry.IsEmpty():
			d.Skip("a %s with no role, or no points, %s", f.Geometry.Type(), f.Where)
		case setPoints(d, &f, frame):
			if f.Role == draft.Walls && f.Rings != nil && isSolid(f.Rings, hasFloor) {
				f.Role = "obstacles"
			}
			figures = append(figures, &f.Figure)
		}
	}
	snapHeights(figures)
	d.AddFigures(figures, false)
}

// isSolid tells a wall that is drawn with its thickness from one that is drawn as a line round a room.
func isSolid(rings []plane.Ring, hasFloor bool) bool {
	const thickest = 1.5 // m
	return hasFloor && draft.MeanWidth(rings) < thickest
}

// setPoints gives a feature its points, and reports whether it is level. A sloping polygon is added as a flight.
func setPoints(d *draft.Draft, f *Feature, frame Frame) bool {
	const level = 0.1 // m
	sequences := []geom.Sequence{f.Geometry.DumpCoordinates()}
	if polygon, ok := f.Geometry.AsPolygon(); ok {
		sequences = polygon.Coordinates()
	}
	var corners []r3.Vec
	low, high := math.Inf(1), math.Inf(-1)
	for _, points := range sequences {
		f.Line = nil
		for i := range points.Length() {
			p := frame.Place(r2.Vec(points.GetXY(i)))
			z := points.Get(i).Z * frame.Unit
			f.Line = append(f.Line, p)
			corners = append(corners, r3.Vec{X: p.X, Y: p.Y, Z: z})
			low = min(low, z)
			high = max(high, z)
		}
		if f.Geometry.IsPolygon() {
			f.Rings = append(f.Rings, draft.OpenRing(f.Line))
			f.Line = nil
		}
	}
	if !f.HasZ {
		f.Z = low
	}
	if sloping := high-low > level; f.Role == "stairs" || sloping && f.Role == draft.Walkable {
		kind := draft.Item{}
		if f.Role == draft.Walkable {
			kind = kind.With("kind", "ramp")
		}
		if d.AddFlight(corners, cmp.Or(f.Name, "flight"), kind.And(f.Keys)) {
			return false
		}
		if f.Role == "stairs" {
			d.Skip("a stair that is no polygon with a level edge at its foot and at its head, %s", f.Where)
			return false
		}
	}
	if high-low > level && !f.HasZ {
		d.Skip("the slope of an uneven figure %s", f.Where)
		f.Z = math.NaN()
	}
	return true
}

// snapHeights puts each figure on the floor that is nearest to it in height, where floors within 0.1 m are one.
func snapHeights(figures []*draft.Figure) {
	const level, reach = 0.1, 1.0 // m
	isFloor := func(f *draft.Figure) bool {
		return f.Role == draft.Walkable || f.Role == "rooms" || f.Role == draft.Walls || f.Role == draft.Traced
	}
	var floors []float64
	for _, f := range figures {
		if isFloor(f) && !math.IsNaN(f.Z) {
			floors = append(floors, f.Z)
		}
	}
	slices.Sort(floors)
	if floors = slices.CompactFunc(floors, func(a, b float64) bool { return math.Abs(a-b) < level }); floors == nil {
		floors = []float64{0}
	}
	for _, f := range figures {
		above, _ := slices.BinarySearch(floors, f.Z)
		near := floors[max(0, above-1):min(len(floors), above+1)]
		closest := slices.MinFunc(near, func(a, b float64) int { return cmp.Compare(math.Abs(a-f.Z), math.Abs(b-f.Z)) })
		if len(floors) == 1 || !(math.Abs(closest-f.Z) > reach) {
			f.Z = closest
		}
	}
}
