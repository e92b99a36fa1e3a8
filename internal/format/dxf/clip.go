package dxf

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// boundaries returns those that XCLIP has set, in the block's coordinates, by the handle of the INSERT.
func (d *document) boundaries() map[string]plane.Ring {
	const enabled, matrix, mostCorners = 71, 24, 1000 // a group code; two matrices of 4 × 3
	found := map[string]plane.Ring{}
	for _, e := range d.filters {
		corners, _ := pointList(e, 10)
		if len(corners) == 2 {
			corners = []r2.Vec{corners[0], {X: corners[1].X, Y: corners[0].Y}, corners[1], {X: corners[0].X, Y: corners[1].Y}}
		}
		var m []float64
		for _, p := range e.pairs {
			if p.code == 40 {
				m = append(m, p.number)
			}
		}
		if len(m) >= matrix {
			m = m[len(m)-matrix:]
			toBlock := transform{x: r2.Vec{X: m[0], Y: m[4]}, y: r2.Vec{X: m[1], Y: m[5]}, origin: r2.Vec{X: m[3], Y: m[7]}}
			corners = toBlock.points(corners)
		}
		if insert := d.owners[d.owners[e.text(owner)]]; insert != "" && e.number(enabled) != 0 && len(corners) > 2 && len(corners) <= mostCorners {
			found[insert] = corners
		}
	}
	return found
}

// clipped returns the parts of some figures that lie within a boundary.
func clipped(figures []figure, boundary plane.Ring) (kept []figure) {
	if boundary.SignedArea() < 0 {
		slices.Reverse(boundary)
	}
	for _, f := range figures {
		line := f.points
		if f.closed {
			line = append(slices.Clone(line), line[0])
		}
		pieces, whole := piecesWithin(line, boundary)
		fill := f.fill
		f.fill = nil
		for _, ring := range fill {
			if ring = ringWithin(ring, boundary); len(ring) > 2 {
				f.fill = append(f.fill, ring)
			}
		}
		switch {
		case whole:
		case f.closed && boundary.IsConvex():
			f.points = ringWithin(f.points, boundary)
		default:
			f.points = nil
			for _, piece := range pieces {
				part := f
				part.points, part.closed, part.fill = piece, false, nil
				kept = append(kept, part)
			}
		}
		if len(f.points)+len(f.fill) > 0 {
			kept = append(kept, f)
		}
	}
	return kept
}

// ringWithin cuts a ring to a convex boundary. With another it keeps the ring if any corner is within.
func ringWithin(ring, boundary plane.Ring) plane.Ring {
	if !boundary.IsConvex() {
		if slices.ContainsFunc(ring, boundary.Contains) {
			return ring
		}
		return nil
	}
	for k := 0; k < len(boundary) && len(ring) > 0; k++ {
		ring = ring.KeepLeft(boundary.Edge(k), nil)
	}
	return ring
}

func piecesWithin(line []r2.Vec, boundary plane.Ring) (pieces [][]r2.Vec, whole bool) {
	whole = len(line) > 1 || len(line) == 1 && boundary.Contains(line[0])
	for k := 1; k < len(line); k++ {
		segment, cuts := plane.Segment{A: line[k-1], B: line[k]}, []float64{0, 1}
		for edge := range boundary {
			if t, ok := segment.Crossing(boundary.Edge(edge)); ok {
				cuts = append(cuts, t)
			}
		}
		slices.Sort(cuts)
		for at := 1; at < len(cuts); at++ {
			if boundary.Contains(segment.At((cuts[at-1] + cuts[at]) / 2)) {
				pieces = append(pieces, []r2.Vec{segment.At(cuts[at-1]), segment.At(cuts[at])})
			} else {
				whole = false
			}
		}
	}
	return pieces, whole
}
