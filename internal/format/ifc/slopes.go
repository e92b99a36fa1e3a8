package ifc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const levelSlope, steepestSlope = 0.012, 1.3 // rise over run

// normalOf returns that of a face, which is twice as long as the face is large.
func normalOf(f face) (normal r3.Vec) {
	for k := 2; k < len(f[0]); k++ {
		normal = r3.Add(normal, r3.Cross(r3.Sub(f[0][k-1], f[0][0]), r3.Sub(f[0][k], f[0][0])))
	}
	return normal
}

// slopeOf returns that of a face, as rise over run: +Inf if it is upright or has no area.
func slopeOf(f face) float64 {
	normal := normalOf(f)
	if math.Abs(normal.Z) < 1e-9 {
		return math.Inf(1)
	}
	return r2.Norm(plane.Flat(normal)) / math.Abs(normal.Z)
}

// heightAt returns that of the plane of a face that is not upright.
func (f face) heightAt(p r2.Vec) float64 {
	normal := normalOf(f)
	return f[0][0].Z - r2.Dot(plane.Flat(normal), r2.Sub(p, plane.Flat(f[0][0])))/normal.Z
}

// treadsOf returns the level faces of some solids.
func treadsOf(d *draft.Draft, solids []*solid) (treads []floorplan.Tread) {
	for _, s := range solids {
		treads = append(treads, s.treads(d, s.clippedFaces())...)
	}
	return treads
}

func (s *solid) treads(d *draft.Draft, faces []face) (treads []floorplan.Tread) {
	const within = 1e-3 // m
	for _, f := range faces {
		if _, z := heightsOf(f); slopeOf(f) <= levelSlope && z <= s.high+within {
			if shape := s.lessCuts(d, polygonOf(d, flatRings(f)), z-within); shape != nil {
				treads = append(treads, floorplan.Tread{Z: z, Shape: shape})
			}
		}
	}
	return treads
}

// upperSides returns the faces that have an even number of others above them. Files do not agree on which way a face is wound.
func upperSides(faces []face) (upper []face) {
	const thinnest, thickest = 1e-3, 2.0 // m
	faces = slices.DeleteFunc(slices.Clone(faces), func(f face) bool { return slopeOf(f) > 100 })
	plans := make(plane.Region, len(faces))
	for k, f := range faces {
		plans[k] = flatRings(f)
	}
	finder := draft.NewFinder(plans)
	for k, f := range faces {
		p := r2.Add(plane.PointIn(plans[k]), r2.Vec{X: 1.3e-4, Y: 0.7e-4}) // off the edges that faces share
		above := 0
		for _, other := range finder.Indices(r2.Box{Min: p, Max: p}) {
			if gap := faces[other].heightAt(p) - f.heightAt(p); gap > thinnest && gap < thickest && plans[other:other+1].Contains(p) {
				above++
			}
		}
		if above%2 == 0 {
			upper = append(upper, f)
		}
	}
	return upper
}

// bandsOf returns the level tops of some solids, and their sloping tops cut into bands.
func bandsOf(d *draft.Draft, solids []*solid) (treads []floorplan.Tread) {
	var slopes []face
	for _, s := range solids {
		tops := upperSides(s.clippedFaces())
		treads = append(treads, s.treads(d, tops)...)
		slopes = append(slopes, slices.DeleteFunc(tops, func(f face) bool { return slopeOf(f) <= levelSlope || slopeOf(f) > steepestSlope })...)
	}
	contours := contoursOf(slopes, treads)
	for _, f := range slopes {
		from, to := heightsOf(f)
		for k := 1; k < len(contours); k++ {
			low, high := contours[k-1], contours[k]
			if min(to, high)-max(from, low) < 1e-6 {
				continue
			}
			var part face
			for _, ring := range f {
				part = append(part, keep(keep(ring, func(p r3.Vec) float64 { return p.Z - high }), func(p r3.Vec) float64 { return low - p.Z }))
			}
			if rings := flatRings(part); rings != nil {
				treads = append(treads, floorplan.Tread{Z: high, Shape: polygonOf(d, rings), Rise: high - low})
			}
		}
	}
	return treads
}

// contoursOf returns the heights, upwards, between which bands lie. Each landing is at one.
func contoursOf(slopes []face, treads []floorplan.Tread) []float64 {
	const lowest, highest, going, mostBands = 0.1, 0.3, 0.3, 400 // m; m; m
	const smallestLanding, apart = 0.5, 0.02                     // m²; m
	if slopes == nil {
		return nil
	}
	low, high, largest := math.Inf(1), math.Inf(-1), slopes[0]
	for _, f := range slopes {
		from, to := heightsOf(f)
		low, high = min(low, from), max(high, to)
		if r3.Norm(normalOf(f)) > r3.Norm(normalOf(largest)) {
			largest = f
		}
	}
	stops := []float64{high}
	for _, tread := range treads {
		if tread.Shape.Area() > smallestLanding && tread.Z < high-apart {
			stops = append(stops, tread.Z)
		}
	}
	slices.Sort(stops)
	rise := max(plane.Clamp(slopeOf(largest)*going, lowest, highest), (high-low)/mostBands)
	contours := []float64{low}
	for _, stop := range stops {
		from := contours[len(contours)-1]
		for k, count := 1.0, max(2, math.Ceil((stop-from)/rise-1e-6)); k <= count && stop > from+apart; k++ {
			contours = append(contours, from+(stop-from)*k/count)
		}
	}
	return contours
}

// clippedFaces returns those of a solid less what planes cut off, and for an upright prism the faces that the planes make.
func (s *solid) clippedFaces() (faces []face) {
	planes := slices.DeleteFunc(slices.Clone(s.cuts), func(c cut) bool { return c.body != nil })
	if len(planes) == 0 {
		return s.faces
	}
	add := func(f face, skipped int) {
		var clipped face
		for _, ring := range f {
			for k, c := range planes {
				if k != skipped {
					ring = keep(ring, c.depthOf)
				}
			}
			clipped = append(clipped, ring)
		}
		faces = append(faces, clipped)
	}
	for _, f := range s.faces {
		add(f, -1)
	}
	for k, c := range planes {
		if s.footprint == nil || c.normal.Z < 0.1*r3.Norm(c.normal) {
			continue
		}
		var lid face
		for _, ring := range s.footprint {
			lifted := slices.Clone(ring)
			for i, p := range ring {
				lifted[i].Z -= c.depthOf(p) / c.normal.Z
			}
			lid = append(lid, keep(keep(lifted, func(p r3.Vec) float64 { return p.Z - s.high - 1e-6 }), func(p r3.Vec) float64 { return s.low - p.Z }))
		}
		add(lid, k)
	}
	return faces
}
