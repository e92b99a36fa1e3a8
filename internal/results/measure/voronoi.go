package measure

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Area is the floor within a measuring region.
type Area struct {
	*surface.Place
	Size float64 // m²

	layout *surface.Layout
	floor  *surface.Patch
	whole  plane.Ring // holds the level
}

// NewArea prepares a region of a plan.
func NewArea(mesh *surface.Mesh, layout *surface.Layout, place *surface.Place) *Area {
	level := mesh.Levels[place.Level]
	floor := level.FloorIn(place.Region)
	return &Area{place, floor.Area(), layout, floor, plane.Pad(level.Bounds, 1).Vertices()}
}

// Sample is an area's state in one frame. Speeds are NaN where there is nobody to have one.
type Sample struct {
	Frame                        int
	Heads                        int
	Timed                        int // the heads whose speed is known
	ClassicDensity, ClassicSpeed float64
	VoronoiDensity, VoronoiSpeed float64
}

// Measure takes one frame's sample. Each person spreads over the floor that is nearer to them than to anybody else;
// their cell is not cut off at any radius, and does not reach through walls.
func (a *Area) Measure(frame int, people []Sighting) Sample {
	s := Sample{Frame: frame}
	for _, p := range people {
		if plane.InBox(a.Bounds, p.At) && a.Region.Contains(p.At) {
			s.Heads++
			if !p.Glimpsed {
				s.Timed++
				s.ClassicSpeed += plane.Length(p.Velocity)
			}
		}
	}
	s.ClassicDensity, s.ClassicSpeed = float64(s.Heads)/a.Size, s.ClassicSpeed/float64(s.Timed)

	near, far := a.mayReach(people)
	covered := 0.0
	for _, p := range near {
		var whole, inside float64
		for _, piece := range a.layout.Pieces(a.Level, p.At, a.cell(p.At, near, far)) {
			whole += piece.SignedArea()
			for _, t := range a.floor.Triangles {
				inside += piece.Within(t.Corners).SignedArea()
			}
		}
		if inside > 0 {
			s.VoronoiDensity += inside / whole / a.Size
		}
		if inside > 0 && !p.Glimpsed {
			s.VoronoiSpeed, covered = s.VoronoiSpeed+inside*plane.Length(p.Velocity), covered+inside
		}
	}
	s.VoronoiSpeed /= covered
	return s
}

// mayReach returns those whose cell may reach into the area: no point of it is farther from somebody than they are.
func (a *Area) mayReach(people []Sighting) (near, far []Sighting) {
	nearest := math.Inf(1)
	for _, p := range people {
		nearest = min(nearest, plane.Distance(p.At, a.Bounds.Center()))
	}
	reach := plane.Pad(a.Bounds, nearest+plane.Length(a.Bounds.Size())/2)
	for _, p := range people {
		if plane.InBox(reach, p.At) {
			near = append(near, p)
		} else {
			far = append(far, p)
		}
	}
	return near, far
}

// cell cuts the level by the bisector to each of the others. Taking the near ones first lets it skip most of the rest.
func (a *Area) cell(at r2.Vec, near, far []Sighting) plane.Ring {
	cell, spare, farthest := append(plane.Ring(nil), a.whole...), plane.Ring(nil), math.Inf(1) // squared
	for _, others := range [2][]Sighting{near, far} {
		for _, other := range others {
			offset := r2.Sub(other.At, at)
			if squared := r2.Norm2(offset); squared == 0 || squared >= 4*farthest {
				continue
			}
			middle := plane.Along(at, offset, 0.5)
			cell, spare, farthest = cell.KeepLeft(plane.Segment{A: middle, B: r2.Add(middle, plane.Left(offset))}, spare[:0]), cell, 0
			for _, corner := range cell {
				farthest = max(farthest, r2.Norm2(r2.Sub(corner, at)))
			}
		}
	}
	return cell
}
