package sim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
)

// quietSquare is some floor about a person with no exit, area, counting line or guarded doorway near it. While they stay in it, none is looked for.
type quietSquare struct {
	x, y, half float32 // m
	level      int32
}

func (s *Simulation) isQuiet(i int) bool {
	q, p := &s.quiet[i], s.world.Position[i]
	return q.level == s.world.Level[i] && math.Abs(p.X-float64(q.x)) < float64(q.half) && math.Abs(p.Y-float64(q.y)) < float64(q.half)
}

// findQuiet gives person i a new square, and reports whether they are in one. There is none on a flight.
func (s *Simulation) findQuiet(i int) bool {
	const rounding = 0.01 // m
	level, p := s.world.Level[i], s.world.Position[i]
	if s.world.Mesh.Levels[level].Flight != nil {
		return false
	}
	half := s.counters.near[level].Clear(p)
	if half > 0 {
		half = min(half, s.places.near[level].Clear(p), s.thresholds.guarded[level].Clear(p))
	}
	s.quiet[i] = quietSquare{float32(p.X), float32(p.Y), float32(half - rounding), level}
	return s.isQuiet(i)
}

// collect runs a task over everybody, and returns those whom it has found eventful, in order.
func (s *Simulation) collect(task parallel.Task) []int32 {
	s.world.Pool.For(s.world.Len(), peoplePerChunk, task)
	s.eventful = s.eventful[:0]
	for k := range s.lists {
		s.eventful, s.lists[k].eventful = append(s.eventful, s.lists[k].eventful...), s.lists[k].eventful[:0]
	}
	slices.Sort(s.eventful)
	return s.eventful
}
