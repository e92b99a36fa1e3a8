// Package scene is what the movers of solid bodies share: who sees whom, keeping bodies out of walls and
// out of each other, and settling deadlocks. A mover adds only how one person wants to move.
package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Nobody stands where an index of a person may be missing.
const Nobody = -1

const peoplePerChunk = 64

// Scene steps the people of one world.
type Scene struct {
	*crowd.World
	// Core is the radius within which a body cannot be pressed by others, m; 0 lets them pass through.
	// Each step starts with the whole radius, and a person's Stride may lower their own.
	Core       []float64
	Neighbours crowd.Neighbours
	Contested  bool // somebody made a claim in the last step

	streams    []random.Stream
	progress   []progress
	claims     []claim // as of the last step
	nextClaims []claim
	bodies     []body   // within a step
	trial      []r2.Vec // positions after one round of contact
	nextTrial  []r2.Vec
	touching   []int32 // those who may be in contact
	views      []View  // by worker

	accelerate, separate, commit parallel.Task
}

// Stride has person i Look, and Propose a move. It runs for many people at once, so it may write only what is i's own
// and what no other stride reads.
type Stride func(v *View, i int)

// New returns the scene of a world.
func New(w *crowd.World, stride Stride) *Scene {
	s := &Scene{World: w, views: make([]View, w.Pool.Workers())}
	crowd.Attach(&w.People, &s.streams)
	crowd.Attach(&w.People, &s.progress)
	crowd.Attach(&w.People, &s.claims)
	crowd.Attach(&w.People, &s.nextClaims)
	crowd.Attach(&w.People, &s.bodies)
	s.accelerate = func(worker, start, end int) {
		v := &s.views[worker]
		v.Worker = worker
		for i := start; i < end; i++ {
			s.Core[i] = s.Radius[i]
			if s.Posts[i].LetsBy {
				s.Core[i] = 0
			}
			if s.Driven[i] {
				s.trial[i], s.bodies[i], s.nextClaims[i] = s.Position[i], body{}, claim{}
			} else {
				stride(v, i)
			}
			s.nextTrial[i] = s.trial[i]
			if s.bodies[i].contacts > 0 && s.Core[i] > 0 || s.bodies[i].hull != nil {
				v.touching = append(v.touching, int32(i))
			}
		}
	}
	s.separate = func(worker, start, end int) {
		for _, i := range s.touching[start:end] {
			s.nextTrial[i] = s.resolveOverlaps(int(i))
			s.views[worker].changed = s.views[worker].changed || s.nextTrial[i] != s.trial[i]
		}
	}
	s.commit = func(worker, start, end int) {
		for i := start; i < end; i++ {
			s.claims[i] = s.nextClaims[i]
			if s.claims[i].rank > 0 {
				s.views[worker].changed = true
			}
			b := &s.bodies[i]
			if !s.Driven[i] {
				s.Velocity[i], s.Position[i] = r2.Add(b.velocityAfter(r2.Scale(1/s.TimeStep, r2.Sub(s.trial[i], s.Position[i]))), b.gain), s.trial[i]
			}
		}
	}
	return s
}

// Step advances everybody's Position and Velocity.
func (s *Scene) Step() {
	s.Sort()
	s.Advance()
}

// Sort is the first half of a Step, after which the Neighbours are known.
func (s *Scene) Sort() { s.Neighbours.Sort(&s.People) }

// Advance is the second half.
func (s *Scene) Advance() {
	n := s.Len()
	s.trial, s.nextTrial, s.Core = crowd.Resize(s.trial, n), crowd.Resize(s.nextTrial, n), crowd.Resize(s.Core, n)
	s.Pool.For(n, peoplePerChunk, s.accelerate)
	s.touching = s.touching[:0] // in any order: each is moved by the last round's positions
	for k := range s.views {
		s.touching, s.views[k].touching = append(s.touching, s.views[k].touching...), s.views[k].touching[:0]
	}
	for round := 0; round < contactRounds && s.changes(len(s.touching), 2*peoplePerChunk, s.separate); round++ {
		s.trial, s.nextTrial = s.nextTrial, s.trial
	}
	s.Contested = s.changes(n, 8*peoplePerChunk, s.commit)
}

// changes runs a task on all threads, and reports whether one of them set its view's flag.
func (s *Scene) changes(count, chunk int, task parallel.Task) (changed bool) {
	s.Pool.For(count, chunk, task)
	for k := range s.views {
		changed, s.views[k].changed = changed || s.views[k].changed, false
	}
	return changed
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
