package fdsdeck

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// outline joins tiles at one height, which do not overlap, into polygons. Those that meet only at a corner stay apart.
func (d *deck) outline(tiles []box) (region plane.Region) {
	of, count := components(len(tiles), d.newIndex(tiles).contacts(0), func(contact) bool { return true })
	sides := make([][]edge, count)
	sizes := make([]int, count)
	for _, polygon := range of {
		sizes[polygon]++
	}
	for k, tile := range tiles {
		sides[of[k]] = slices.Grow(sides[of[k]], 4*sizes[of[k]]-len(sides[of[k]]))
		own := tile.sides()
		sides[of[k]] = append(sides[of[k]], own[:]...)
	}
	for _, own := range sides {
		rings := traceRings(unshared(own))
		slices.SortStableFunc(rings, func(a, b plane.Ring) int { return cmp.Compare(b.SignedArea(), 0) - cmp.Compare(a.SignedArea(), 0) })
		region = append(region, rings)
	}
	return region
}

// unshared returns the parts of some tiles' sides that no other faces, joined where they continue each other. It reuses the slice.
func unshared(sides []edge) (boundary []edge) {
	type change struct{ axis, at, along, by int }
	changes := make([]change, 0, 2*len(sides))
	for _, e := range sides {
		changes = append(changes, change{e.axis, e.at, e.along.lo, e.sign}, change{e.axis, e.at, e.along.hi, -e.sign})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Or(a.axis-b.axis, a.at-b.at, a.along-b.along) })
	boundary = sides[:0]
	var open edge // its sign is 0 where there is none
	sign := 0
	for k, c := range changes {
		sign += c.by
		next := changes[min(k+1, len(changes)-1)]
		if k+1 < len(changes) && next.axis == c.axis && next.at == c.at && next.along == c.along || sign == open.sign {
			continue
		}
		if open.sign != 0 {
			open.along.hi = c.along
			boundary = append(boundary, open)
		}
		open = edge{axis: c.axis, sign: sign, at: c.at, along: span{c.along, c.along}}
	}
	return boundary
}

// corners returns the ends of an edge in the order that keeps the floor behind it on the left.
func (e edge) corners() (from, to [2]int) {
	from[e.axis], from[1-e.axis] = e.at, e.along.lo
	to[e.axis], to[1-e.axis] = e.at, e.along.hi
	if (e.axis == 0) != (e.sign > 0) {
		return to, from
	}
	return from, to
}

// traceRings links the boundary of one polygon. Where two rings touch it turns right, which keeps them apart.
func traceRings(boundary []edge) (rings []plane.Ring) {
	type start struct {
		at         [2]int
		axis, sign int
	}
	left := make(map[start]edge, len(boundary))
	startOf := func(e edge) start {
		from, _ := e.corners()
		return start{from, e.axis, e.sign}
	}
	for _, e := range boundary {
		left[startOf(e)] = e
	}
	for _, e := range boundary {
		var ring plane.Ring
		first := startOf(e)
		for _, found := left[first]; found; {
			_, to := e.corners()
			ring = append(ring, r2.Vec{X: metres(to[0]), Y: metres(to[1])})
			delete(left, startOf(e))
			right := start{to, 1 - e.axis, e.sign * (2*e.axis - 1)}
			if right == first {
				break
			}
			if e, found = left[right]; !found {
				e, found = left[start{to, right.axis, -right.sign}]
			}
		}
		if ring != nil {
			rings = append(rings, ring)
		}
	}
	return rings
}
