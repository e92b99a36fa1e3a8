package fire

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Span is a range of heights, m.
type Span struct{ Low, High float64 }

func (s Span) include(z float64) Span { return Span{min(s.Low, z), max(s.High, z)} }

// String gives it to the centimetre.
func (s Span) String() string {
	low, high := fmt.Sprintf("%.2f", s.Low), fmt.Sprintf("%.2f", s.High)
	if low == high {
		return low
	}
	return low + " to " + high
}

// SliceUse says where one quantity comes from on part of a floor, or of the stairs, when the run starts.
type SliceUse struct {
	Place    string // such as "the floor at z = 3"
	Quantity fds.Quantity
	Source   string  // FDS's name for the output; empty where there is none
	Z        Span    // of the slices, in FDS
	Above    Span    // their height above the floor
	Share    float64 // of the place's area
}

// SliceUses lists the slices that are read, by place and quantity.
func (a *Air) SliceUses() []SliceUse { return a.uses }

// coverage is what the slices give on one floor, or on all flights together.
type coverage struct {
	place  string
	stairs bool
	area   float64                 // m²
	uses   []SliceUse              // with Share in m² until all is sampled
	buried [fds.Quantities]float64 // m² over which the slices hold no gas
	where  string                  // one such point
}

// survey samples every floor, and then the stairs.
func (a *Air) survey(headHeight float64) (places []*coverage) {
	const finest, mostSamples = 0.25, 20000 // m; in all, so that a large plan starts quickly
	area := 0.0
	for _, level := range a.mesh.Levels {
		area += level.Area()
	}
	spacing := max(finest, math.Sqrt(area/mostSamples))
	for index, level := range a.mesh.Levels {
		if index < a.mesh.Floors {
			places = append(places, &coverage{place: fmt.Sprintf("the floor at z = %g", level.Z)})
		} else if index == a.mesh.Floors {
			places = append(places, &coverage{place: "the stairs", stairs: true})
		}
		c := places[len(places)-1]
		sampleFloor(level, spacing, func(p r2.Vec, area float64) {
			z := level.HeightAt(p)
			c.area += area
			for q, reading := range a.readSlices(p, z, 0) {
				c.add(fds.Quantity(q), reading, z+a.headInFDS-headHeight, area)
				if reading.Buried && c.where == "" {
					c.where = a.mesh.Describe(index, p)
				}
			}
		})
	}
	for _, c := range places {
		for i := range c.uses {
			c.uses[i].Share /= c.area
		}
		slices.SortStableFunc(c.uses, func(a, b SliceUse) int {
			return cmp.Or(cmp.Compare(a.Quantity, b.Quantity), cmp.Compare(b.Share, a.Share))
		})
	}
	return places
}

// sampleFloor cuts each triangle into like ones of about spacing², and visits their centres.
func sampleFloor(level *surface.Level, spacing float64, visit func(p r2.Vec, area float64)) {
	for _, t := range level.Triangles {
		n := max(2, math.Ceil(math.Sqrt(t.Area())/spacing))
		at := func(u, v float64) r2.Vec {
			return plane.Along(plane.Segment{A: t.Corners[0], B: t.Corners[1]}.At(u/n), r2.Sub(t.Corners[2], t.Corners[0]), v/n)
		}
		for u := 0.0; u < n; u++ {
			for v := 0.0; u+v < n; v++ {
				visit(at(u+1.0/3, v+1.0/3), t.Area()/(n*n))
				if u+v+1 < n {
					visit(at(u+2.0/3, v+2.0/3), t.Area()/(n*n))
				}
			}
		}
	}
}

// add counts a reading for some area, whose floor is at a height in FDS.
func (c *coverage) add(q fds.Quantity, reading fds.Reading, floor, area float64) {
	source, z := "", 0.0
	if reading.Slice != nil {
		source, z = reading.Slice.Source(), reading.Slice.Z
	}
	if reading.Buried {
		c.buried[q] += area
	}
	i := slices.IndexFunc(c.uses, func(use SliceUse) bool {
		return use.Quantity == q && use.Source == source && (c.stairs || math.Abs(use.Z.Low-z) < 1e-3)
	})
	if i < 0 {
		i = len(c.uses)
		c.uses = append(c.uses, SliceUse{Place: c.place, Quantity: q, Source: source, Z: Span{z, z}, Above: Span{z - floor, z - floor}})
	}
	use := &c.uses[i]
	use.Z = use.Z.include(z)
	use.Above = use.Above.include(z - floor)
	use.Share += area
}

// covered returns the area that has a value for a quantity, m².
func (c *coverage) covered(q fds.Quantity) (area float64) {
	for _, use := range c.uses {
		if use.Quantity == q && use.Source != "" {
			area += use.Share * c.area
		}
	}
	return area
}
