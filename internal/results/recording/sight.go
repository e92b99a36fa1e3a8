package recording

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Sight measures the floor round a point, over which a density is taken.
type Sight struct {
	EndsAtFlights bool // for counting the people of one level only

	mesh   *surface.Mesh
	radius float64
	rays   [24]r2.Vec
}

// NewSight looks as far as a radius, m.
func NewSight(mesh *surface.Mesh, radius float64) *Sight {
	s := &Sight{mesh: mesh, radius: radius}
	for k := range s.rays {
		s.rays[k] = r2.Rotate(r2.Vec{X: radius}, (float64(k)+0.5)*2*math.Pi/float64(len(s.rays)), r2.Vec{})
	}
	return s
}

// FloorShare returns the share of the circle that its rays cover before they meet a wall or the edge of the floor.
func (s *Sight) FloorShare(level *surface.Level, centre r2.Vec) float64 {
	walls := level.WallsNear(centre, min(s.radius, surface.WallReach))
	if len(walls) == 0 {
		return 1
	}
	var hidden [len(s.rays)]float64 // the share of each ray
	for _, i := range walls {
		wall := &level.Walls[i]
		if s.mesh.IsDoor(wall.Gate) && (!s.EndsAtFlights || !s.mesh.IsFlightEnd(wall.Gate)) || wall.Distance(centre) >= s.radius {
			continue
		}
		for k, ray := range s.rays {
			if t, ok := (plane.Segment{A: centre, B: r2.Add(centre, ray)}).Crossing(wall.Segment); ok {
				hidden[k] = max(hidden[k], 1-t)
			}
		}
	}
	sum := 0.0
	for _, share := range hidden {
		sum += (1 - share) * (1 - share)
	}
	return sum / float64(len(s.rays))
}
