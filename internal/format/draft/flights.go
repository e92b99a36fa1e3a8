package draft

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Flight is a stair or ramp that has been added, from its foot to its head.
type Flight struct {
	Edges   [2]plane.Segment
	Heights [2]float64
}

// Outline returns the flight as seen from above.
func (f Flight) Outline() plane.Region {
	return plane.Region{{{f.Edges[0].A, f.Edges[0].B, f.Edges[1].B, f.Edges[1].A}}}
}

// Flights returns those added so far.
func (d *Draft) Flights() []Flight { return d.flights }

// AddFlight reports whether some corners are those of a straight flight, and adds it if so. A ramp that is too steep becomes a stair.
func (d *Draft) AddFlight(corners []r3.Vec, name string, keys Item) bool {
	const level, steepestRamp = 0.01, 0.25 // m; rise over run
	byHeight := func(a, b r3.Vec) int { return cmp.Compare(a.Z, b.Z) }
	heights := [2]float64{slices.MinFunc(corners, byHeight).Z, slices.MaxFunc(corners, byHeight).Z}
	var edges [2]plane.Segment
	for end, z := range heights {
		var points []r2.Vec
		for _, p := range corners {
			if math.Abs(p.Z-z) < level {
				points = append(points, plane.Flat(p))
			}
		}
		edges[end] = Span(points)
		if edges[end].Length() < level || slices.ContainsFunc(points, func(p r2.Vec) bool { return edges[end].Distance(p) > 5*level }) {
			return false
		}
	}
	rise := heights[1] - heights[0]
	if rise < level {
		return false
	}
	if r2.Dot(edges[0].Direction(), edges[1].Direction()) < 0 {
		edges[1].A, edges[1].B = edges[1].B, edges[1].A
	}
	d.flights = append(d.flights, Flight{edges, heights})
	outline := d.flights[len(d.flights)-1].Outline()
	if slices.ContainsFunc(corners, func(p r3.Vec) bool {
		_, off := plane.Nearest(outline.Edges(), plane.Flat(p))
		return off > 0.1 && !outline.Contains(plane.Flat(p))
	}) {
		d.Note("`%s` is not straight, and is taken as straight from its foot to its head", name)
	}
	if slices.Contains(keys, Entry{"kind", "ramp"}) && rise > steepestRamp*plane.Distance(edges[0].At(0.5), edges[1].At(0.5)) {
		keys = keys.With("kind", Item{})
	}
	if !keys.Has("kind") && !keys.Has("riser") && !keys.Has("tread") {
		d.Note("a stair's steps are not given, and follow from its slope and a tread of 0.28 m")
	}
	it := d.Named(name, 0)
	for end, key := range []string{"from", "to"} {
		e := edges[end]
		z := math.Round(heights[end]*1000) / 1000
		it = it.With(key, [][]float64{{e.A.X, e.A.Y, z}, {e.B.X, e.B.Y, z}})
	}
	d.Add("stairs", it.And(keys))
	return true
}

// Span returns the two ends of some points that lie about on a line.
func Span(points []r2.Vec) plane.Segment {
	farthest := func(from r2.Vec) r2.Vec {
		return slices.MaxFunc(points, func(a, b r2.Vec) int { return cmp.Compare(plane.Distance(a, from), plane.Distance(b, from)) })
	}
	b := farthest(points[0])
	return plane.Segment{A: farthest(b), B: b}
}
