package surface

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	unitsPerMetre = 10_000
	SameHeight    = 1e-3   // m: heights that differ by less are one floor
	MaxExtent     = 20_000 // m; within what package cdt computes exactly
)

// Frame converts between a plan's coordinates and local ones.
type Frame struct{ origin cdt.Point }

// NewFrame returns the frame whose origin is a point of the plan.
func NewFrame(origin r2.Vec) Frame { return Frame{ToUnits(origin)} }

// ToUnits rounds through whole micrometres, so that a value half way between two units
// goes the same way near zero as at map coordinates, where a float64 is coarser.
func ToUnits(p r2.Vec) cdt.Point {
	round := func(x float64) int64 { return int64(math.Floor((math.Round(x*1e6) + 50) / 100)) }
	return cdt.Point{X: round(p.X), Y: round(p.Y)}
}

// ToMetres converts a point of a triangulation.
func ToMetres(p cdt.Point) r2.Vec {
	return r2.Vec{X: float64(p.X) / unitsPerMetre, Y: float64(p.Y) / unitsPerMetre}
}

// Local converts a point of the plan.
func (f Frame) Local(p r2.Vec) r2.Vec {
	units := ToUnits(p)
	return ToMetres(cdt.Point{X: units.X - f.origin.X, Y: units.Y - f.origin.Y})
}

// World converts a local point back.
func (f Frame) World(p r2.Vec) r2.Vec { return r2.Add(p, ToMetres(f.origin)) }

// Region converts a shape. Points that add nothing to an outline are dropped.
func (f Frame) Region(shape plane.Region) plane.Region {
	region := make(plane.Region, len(shape))
	for i, rings := range shape {
		for _, points := range rings {
			ring := make([]cdt.Point, len(points))
			for j, p := range points {
				ring[j] = ToUnits(f.Local(p))
			}
			region[i] = append(region[i], canonicalRing(ring))
		}
	}
	return region
}

// Segment converts a line.
func (f Frame) Segment(line [2]r2.Vec) plane.Segment {
	return plane.Segment{A: f.Local(line[0]), B: f.Local(line[1])}
}

// canonicalRing drops repeated points and those on the way between their neighbours,
// and starts anticlockwise from the lowest point, so that equal outlines become equal lists.
func canonicalRing(points []cdt.Point) plane.Ring {
	var distinct []cdt.Point
	for i, p := range points {
		if p != points[(i+1)%len(points)] {
			distinct = append(distinct, p)
		}
	}
	var ring plane.Ring
	first := 0
	for i, p := range distinct {
		before, after := distinct[(i+len(distinct)-1)%len(distinct)], distinct[(i+1)%len(distinct)]
		if !Between(before, p, after) {
			ring = append(ring, ToMetres(p))
			if q := ToMetres(p); q.Y < ring[first].Y || q.Y == ring[first].Y && q.X < ring[first].X {
				first = len(ring) - 1
			}
		}
	}
	step := 1
	if ring.SignedArea() < 0 {
		step = len(ring) - 1
	}
	ordered := make(plane.Ring, len(ring))
	for i := range ordered {
		ordered[i] = ring[(first+i*step)%len(ring)]
	}
	return ordered
}

// Between reports whether p lies strictly within the straight line from a to b.
func Between(a, p, b cdt.Point) bool {
	return cdt.Orient(a, p, b) == 0 && (p.X-a.X)*(b.X-p.X)+(p.Y-a.Y)*(b.Y-p.Y) > 0
}

// CheckRange refuses something named whose local box lies beyond what can be triangulated.
func CheckRange(name string, box r2.Box) error {
	const limit = MaxExtent + 1000
	if min(box.Min.X, box.Min.Y) < -limit || max(box.Max.X, box.Max.Y) > limit {
		return fmt.Errorf("`%s` is kilometres away from the rooms; are its coordinates in the same system?", name)
	}
	return nil
}
