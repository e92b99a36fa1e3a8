package ifc

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// face is a flat polygon, as rings that count by the even–odd rule.
type face [][]r3.Vec

// solid is a body, less some cuts. A plan needs only its level sections, so the cuts are made on those and never in space.
type solid struct {
	faces     []face
	footprint face // of an upright prism; else nil
	cuts      []cut
	low, high float64
	box       r2.Box
}

// cut is what lies within a body, and on the side of a plane to which its normal points. Either may be missing.
type cut struct {
	body          *solid
	point, normal r3.Vec
	keeps         bool // all that is not within the body is cut away instead
}

func heightsOf(f face) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, ring := range f {
		for _, p := range ring {
			low, high = min(low, p.Z), max(high, p.Z)
		}
	}
	return low, high
}

// newSolid returns one, or none if it has no faces or lies at no place.
func (s *shaper) newSolid(faces []face) []*solid {
	const farthest = 1e8 // m
	body := &solid{faces: faces, low: math.Inf(1), high: math.Inf(-1), box: plane.EmptyBox()}
	for _, f := range faces {
		for _, ring := range f {
			s.points += len(ring)
			for _, p := range ring {
				if !(r3.Norm(p) < farthest) {
					s.Fail("a shape reaches (%g, %g, %g), which is no place on a plan", p.X, p.Y, p.Z)
					return nil
				}
				body.low, body.high, body.box = min(body.low, p.Z), max(body.high, p.Z), plane.Include(body.box, plane.Flat(p))
			}
		}
	}
	if body.low > body.high || !s.spend(0, 0) {
		return nil
	}
	return []*solid{body}
}

// keep returns the part of a ring at which a linear function is not positive.
func keep(ring []r3.Vec, excess func(r3.Vec) float64) (kept []r3.Vec) {
	for k, a := range ring {
		b := ring[(k+1)%len(ring)]
		from, to := excess(a), excess(b)
		if from <= 0 {
			kept = append(kept, a)
		}
		if (from <= 0) != (to <= 0) {
			kept = append(kept, r3.Add(a, r3.Scale(from/(from-to), r3.Sub(b, a))))
		}
	}
	return kept
}

func (c cut) depthOf(p r3.Vec) float64 { return r3.Dot(r3.Sub(p, c.point), c.normal) }

func (s *solid) cutAway(c cut) {
	if s.cuts = append(s.cuts, c); c.body != nil {
		return
	}
	low, high := math.Inf(1), math.Inf(-1)
	for _, f := range s.faces {
		for _, ring := range f {
			from, to := heightsOf(face{keep(ring, c.depthOf)})
			low, high = min(low, from), max(high, to)
		}
	}
	s.low, s.high = max(s.low, low), min(s.high, high)
}

func flatRings(f face) (rings []plane.Ring) {
	for _, ring := range f {
		points := make(plane.Ring, len(ring))
		for k, p := range ring {
			points[k] = plane.Flat(p)
		}
		if len(points) >= 3 {
			rings = append(rings, points)
		}
	}
	return rings
}

// section returns the solid at a height.
func (s *solid) section(d *draft.Draft, z float64) plane.Region {
	if z < s.low || z > s.high {
		return nil
	}
	if s.footprint != nil {
		return s.lessCuts(d, polygonOf(d, flatRings(s.footprint)), z)
	}
	var lines [][]r2.Vec
	for _, f := range s.faces {
		lines = f.cutAt(z, lines)
	}
	rings, open := loopsOf(lines)
	region := polygonOf(d, rings)
	for _, line := range open { // of a surface that encloses nothing
		region = append(region, draft.Margin(floorplan.Segments(line), 0.01)...)
	}
	return s.lessCuts(d, region, z)
}

func polygonOf(d *draft.Draft, rings []plane.Ring) plane.Region {
	if len(rings) == 1 {
		return plane.Region{rings}
	}
	return d.EvenOdd(rings)
}

func (s *solid) lessCuts(d *draft.Draft, region plane.Region, z float64) plane.Region {
	var gone plane.Region
	for _, c := range s.cuts {
		if c.keeps {
			region = d.Common(region, c.body.section(d, z))
			continue
		}
		var part plane.Region
		if c.normal != (r3.Vec{}) {
			box := plane.Pad(s.box, 1)
			corners := []r3.Vec{{X: box.Min.X, Y: box.Min.Y, Z: z}, {X: box.Max.X, Y: box.Min.Y, Z: z}, {X: box.Max.X, Y: box.Max.Y, Z: z}, {X: box.Min.X, Y: box.Max.Y, Z: z}}
			rings := flatRings(face{keep(corners, func(p r3.Vec) float64 { return -c.depthOf(p) })})
			if part = (plane.Region{rings}); rings == nil {
				continue
			}
		}
		if c.body != nil && part != nil {
			part = d.Common(part, c.body.section(d, z))
		} else if c.body != nil {
			part = c.body.section(d, z)
		}
		gone = append(gone, part...)
	}
	return d.Minus(region, gone)
}

// cutAt appends the lines in which a face meets a level plane.
func (f face) cutAt(z float64, lines [][]r2.Vec) [][]r2.Vec {
	var points []r2.Vec
	for _, ring := range f {
		for k, a := range ring {
			b := ring[(k+1)%len(ring)]
			if a.Z > b.Z { // so that the two faces of an edge find the same point
				a, b = b, a
			}
			if a.Z <= z && b.Z > z {
				points = append(points, plane.Segment{A: plane.Flat(a), B: plane.Flat(b)}.At((z-a.Z)/(b.Z-a.Z)))
			}
		}
	}
	if len(points) > 2 {
		along := draft.Span(points).Direction()
		slices.SortFunc(points, func(a, b r2.Vec) int { return cmp.Compare(r2.Dot(r2.Sub(a, b), along), 0) })
	}
	for k := 1; k < len(points); k += 2 {
		if points[k-1] != points[k] {
			lines = append(lines, points[k-1:k+1])
		}
	}
	return lines
}

// loopsOf joins lines into rings, over the small gaps of a mesh that is not quite closed.
func loopsOf(lines [][]r2.Vec) (rings []plane.Ring, open [][]r2.Vec) {
	const widestGap, mostCompared = 0.02, 200
	closes := func(line []r2.Vec) bool {
		return len(line) > 3 && plane.Distance(line[0], line[len(line)-1]) < widestGap
	}
	var loose [][]r2.Vec
	for _, line := range draft.JoinLines(lines) {
		if closes(line) {
			rings = append(rings, line[:len(line)-1])
		} else {
			loose = append(loose, line)
		}
	}
	for len(loose) > 0 {
		line, turned := loose[0], false
		for loose = loose[1:]; !closes(line); {
			next := slices.IndexFunc(loose[:min(len(loose), mostCompared)], func(other []r2.Vec) bool {
				if plane.Distance(other[len(other)-1], line[len(line)-1]) < widestGap {
					slices.Reverse(other)
				}
				return plane.Distance(other[0], line[len(line)-1]) < widestGap
			})
			if next < 0 && turned {
				break
			}
			if next < 0 {
				slices.Reverse(line)
				turned = true
				continue
			}
			line = append(line, loose[next][1:]...)
			loose[next] = loose[0]
			loose = loose[1:]
		}
		if closes(line) {
			rings = append(rings, line[:len(line)-1])
		} else {
			open = append(open, line)
		}
	}
	return rings, open
}
