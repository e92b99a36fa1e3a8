package sim

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/fire"
)

// Field returns the travel time to one of World.Goals that has places, in metres of free walking, by node of the Lattice.
// It allows for the crowd if `dynamic` or `kretz` is leading anybody there. The next call or step reuses the memory.
func (s *Simulation) Field(goal int32) tiles.Values {
	for _, router := range s.routers {
		if dynamic, ok := router.(interface{ Times(goal int32) tiles.Values }); ok {
			return dynamic.Times(goal)
		}
	}
	return s.atlas.Distances(goal)
}

// Solves returns how many distance fields and travel-time fields have been solved.
func (s *Simulation) Solves() (distances, times int) {
	for _, router := range s.routers {
		if dynamic, ok := router.(interface{ Solves() int }); ok {
			times += dynamic.Solves()
		}
	}
	return s.atlas.Solves(), times
}

// GoalName says where one of World.Goals is.
func (s *Simulation) GoalName(goal int32) string { return s.people.Book.Name(goal) }

// Smoke returns the extinction coefficient at head height over a point of a level, 1/m.
func (s *Simulation) Smoke(level int, p r2.Vec) float64 { return s.exposure.Smoke(level, p) }

// Air returns the smoke, gases and heat, or nil if there is no fire.
func (s *Simulation) Air() *fire.Air { return s.exposure.Air() }
