package wayfield

import (
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Router says which way people want to go, by changing their Heading. The scenario's movement model then moves them,
// and keeps them out of walls. It is called once a step, on the goroutine that steps, with those who are walking.
// Under the default model people look round every 0.1 s, and go by the call that falls on that step.
// It may read the simulation and call SetOpen, but must not step it or keep the slice.
type Router func(s *Simulation, walkers []Walker) error

// Walker is somebody whom a Router steers.
type Walker struct {
	Sighting
	// Heading starts as the shortest way to their goal. Its length does not matter; zero makes them stand.
	Heading Vec

	owner *Simulation
	row   int
}

// WayTo returns the direction and length of the shortest way to an exit or area. Stairs, smoke and costly areas count
// as extra length, and the length is +Inf if no way is open. An exit that is not among a walker's goals is a wall to them.
// It may be called only during the Router's call.
func (w *Walker) WayTo(place string) (direction Vec, length float64, err error) {
	if w.owner == nil || len(w.owner.walkers) == 0 {
		return direction, 0, fmt.Errorf("wayfield: WayTo(%q) was called outside a Router", place)
	}
	direction, length, err = w.owner.core.WayTo(w.row, place)
	return direction, length, public(err)
}

func (s *Simulation) steer(router Router, rows []int) {
	w := s.core.World()
	for _, i := range rows {
		p := w.Position[i]
		s.walkers = append(s.walkers, Walker{Sighting{int(w.ID[i]), w.Mesh.World(p), w.Velocity[i], w.Mesh.Levels[w.Level[i]].HeightAt(p)}, w.Heading[i], s, i})
	}
	err := router(s, s.walkers)
	for _, walker := range s.walkers {
		if length := plane.Length(walker.Heading); math.IsNaN(length) || math.IsInf(length, 0) {
			err = fmt.Errorf("the heading of person %d is %v", walker.ID, walker.Heading)
		} else if walker.owner == s && walker.row < w.Len() && walker.Heading != w.Heading[walker.row] {
			w.Heading[walker.row] = plane.Unit(walker.Heading)
		}
	}
	s.walkers = s.walkers[:0]
	if err != nil {
		s.err = fmt.Errorf("wayfield: the router, at %.2f s: %w", s.Time(), err)
	}
}
