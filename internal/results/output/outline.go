package output

import (
	"fmt"
	"slices"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	slitReach   = 1e-3 // m to each side of a wall that has no thickness; ten times what the mesh is rounded to
	leastSliver = 1e-3 // m²; a slit may cut off less than this in a sharp corner
)

// outline returns the floor as valid polygons, with a slit for each wall that has floor on both sides.
// It has no heights, so levels are laid over each other.
func outline(w *crowd.World) (geom.Geometry, error) {
	var levels []geom.Geometry
	for _, level := range w.Mesh.Levels {
		floor, err := levelOutline(w, level)
		if err != nil {
			return floor, err
		}
		levels = append(levels, floor)
	}
	floor, err := geom.UnionMany(levels)
	if err != nil {
		return floor, err
	}
	parts := slices.DeleteFunc(floor.Dump(), func(part geom.Geometry) bool { return part.Area() < leastSliver })
	if floor, err = geom.UnionMany(parts); err != nil {
		return floor, err
	}
	floor = floor.TransformXY(func(p geom.XY) geom.XY { return geom.XY(w.Mesh.World(r2.Vec(p))) })
	for _, decimals := range []int{4, 6, 8} { // rounding can make edges cross
		if rounded := floor.SnapToGrid(decimals); rounded.Validate() == nil {
			return rounded, nil
		}
	}
	if err := floor.Validate(); err != nil {
		return floor, fmt.Errorf("the floor gives no valid polygon: %w", err)
	}
	return floor, nil
}

func levelOutline(w *crowd.World, level *surface.Level) (geom.Geometry, error) {
	var triangles, slits []geom.Geometry
	for _, t := range level.Triangles {
		triangles = append(triangles, polygon(t.Corners[:]...))
	}
	for _, wall := range level.Walls {
		if !opens(w, wall) && (wall.TwoSided || meetsOtherLevel(w.Mesh, level, wall.Segment)) {
			slits = append(slits, slit(wall.Segment))
		}
	}
	floor, err := geom.UnionMany(triangles)
	if err != nil || len(slits) == 0 {
		return floor, err
	}
	walls, err := geom.UnionMany(slits)
	if err != nil {
		return floor, err
	}
	return geom.Difference(floor, walls)
}

// opens reports whether a wall is a door or barrier that is open at some time of the run.
func opens(w *crowd.World, wall surface.Wall) bool {
	return w.Mesh.IsDoor(wall.Gate) && (w.Open[wall.Gate] || w.Reopens[wall.Gate])
}

// meetsOtherLevel reports whether another level lies just behind a wall in plan, as a room does beside a flight.
func meetsOtherLevel(mesh *surface.Mesh, own *surface.Level, wall plane.Segment) bool {
	behind := r2.Scale(-slitReach/2, plane.Left(wall.Direction()))
	probe := plane.Segment{A: r2.Add(wall.A, behind), B: r2.Add(wall.B, behind)}.Shortened(2*slitReach, 2*slitReach)
	return slices.ContainsFunc(mesh.Levels, func(other *surface.Level) bool { return other != own && other.MeetsFloor(probe) })
}

// slit reaches past the ends of a wall, so that walls which meet overlap.
func slit(wall plane.Segment) geom.Geometry {
	along := r2.Scale(slitReach, wall.Direction())
	a, b, across := r2.Sub(wall.A, along), r2.Add(wall.B, along), plane.Left(along)
	return polygon(r2.Sub(a, across), r2.Sub(b, across), r2.Add(b, across), r2.Add(a, across))
}

func polygon(corners ...r2.Vec) geom.Geometry {
	var xys []float64
	for _, corner := range corners {
		xys = append(xys, corner.X, corner.Y)
	}
	ring := geom.NewSequence(append(xys, xys[0], xys[1]), geom.DimXY)
	return geom.NewPolygon([]geom.LineString{geom.NewLineString(ring)}).AsGeometry()
}
