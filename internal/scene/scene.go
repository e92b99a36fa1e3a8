// Package scene is what the movers of solid bodies share: who sees whom, keeping bodies out of walls and
// out of each other, and settling deadlocks. A mover adds only how one person wants to move.
package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/parallel"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/random"
)

// Nobody stands where an index of a person may be missing.
const Nobody = -1

const peoplePerChunk = 64

// Scene steps the people of one world.
type Scene struct {
	*crowd.World
	// Core is the radius within which a body cannot be pressed by others, m; 0 lets them pass through.
	// Each step starts with the whole radius, and a person's Stride may lower their own.
	Core []float64

	neighbours crowd.Neighbours
	streams    []random.Stream
	minds      []patience
	claims     []claim // as of the last step
	nextClaims []claim
	bodies     []body   // within a step
	trial      []r2.Vec // positions after one round of contact
	nextTrial  []r2.Vec
	contested  bool   // somebody made a claim in the last step
	views      []View // by worker

	accelerate, separate parallel.Task
}

// Stride has person i Look, and Propose a move. It runs for many people at once, so it may write only what is i's own
// and what no other stride reads.
type Stride func(v *View, i int)

// New returns the scene of a world.
func New(w *crowd.World, stride Stride) *Scene {
	s := &Scene{World: w, views: make([]View, w.Pool.Workers())}
	crowd.Attach(&w.People, &s.streams)
	crowd.Attach(&w.People, &s.minds)
	crowd.Attach(&w.People, &s.claims)
	s.accelerate = func(worker, start, end int) {
		s.views[worker].Worker = worker
		for i := start; i < end; i++ {
			if s.Driven[i] {
				s.trial[i], s.bodies[i], s.nextClaims[i] = s.Position[i], body{}, claim{}
			} else {
				stride(&s.views[worker], i)
			}
		}
	}
	s.separate = func(_, start, end int) {
		for i := start; i < end; i++ {
			if s.nextTrial[i] = s.trial[i]; s.bodies[i].contacts > 0 && s.Core[i] > 0 || s.bodies[i].hull != nil {
				s.nextTrial[i] = s.giveRoom(i)
			}
		}
	}
	return s
}

// Step advances everybody's Position and Velocity.
func (s *Scene) Step() {
	n := s.Len()
	s.nextClaims, s.bodies = crowd.Resize(s.nextClaims, n), crowd.Resize(s.bodies, n)
	s.trial, s.nextTrial, s.Core = crowd.Resize(s.trial, n), crowd.Resize(s.nextTrial, n), append(s.Core[:0], s.Radius...)
	s.neighbours.Sort(&s.People)
	s.Pool.For(n, peoplePerChunk, s.accelerate)
	for range contactRounds {
		s.Pool.For(n, 4*peoplePerChunk, s.separate)
		s.trial, s.nextTrial = s.nextTrial, s.trial
	}
	copy(s.claims, s.nextClaims)
	s.contested = false
	for i, to := range s.trial {
		if s.Driven[i] {
			continue
		}
		s.Velocity[i] = r2.Add(s.bodies[i].velocityAfter(r2.Scale(1/s.TimeStep, r2.Sub(to, s.Position[i]))), s.bodies[i].gain)
		s.Position[i] = to
		s.contested = s.contested || s.claims[i].rank > 0
	}
}

// Propose moves person i as if nobody else moved, given their mean velocity over the step and that at its end.
func (s *Scene) Propose(i int, mean, end r2.Vec) {
	s.bodies[i].velocity, s.bodies[i].gain = mean, r2.Sub(end, mean)
	s.trial[i] = s.slide(i, s.Position[i], plane.Along(s.Position[i], mean, s.TimeStep))
}

// Random returns person i's own stream.
func (s *Scene) Random(i int) *random.Stream {
	if s.streams[i] == 0 {
		s.streams[i] = random.New(s.Seed, int(s.ID[i]), random.Movement)
	}
	return &s.streams[i]
}
