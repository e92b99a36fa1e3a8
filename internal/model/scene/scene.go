// Package scene is what the movers of solid bodies share: who sees whom, keeping bodies out of walls and
// out of each other, and settling deadlocks. A mover adds only how one person wants to move.
package scene

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Nobody stands where an index of a person may be missing.
const Nobody = -1

const peoplePerChunk = 64

// Scene steps the people of one world.
type Scene struct {
	*crowd.World
	// Core is the radius within which a body cannot be pressed by others, m; 0 lets them pass through.
	// Each glance starts with the whole radius, and a person's Stride may lower their own.
	Core       []float64
	Neighbours crowd.Neighbours
	Contested  bool // somebody made a claim at the last glance

	streams    []random.Stream
	progress   []progress
	claims     []claim // as of the last glance
	nextClaims []claim
	bodies     []body
	contacts   []contacts // by person, of those who may touch somebody
	touching   []int32    // those people
	proposals  []proposal
	views      []View // by worker

	stride, carry, gain, separate, shift, settle parallel.Task
}

// proposal is a mean velocity over the step, and what that at its end has more.
type proposal struct{ mean, gain r2.Vec }

// Stride has person i Look, and Propose a move. It runs for many people at once, so it may write only what is i's own
// and what no other stride reads.
type Stride func(v *View, i int)

// New returns the scene of a world. A mover without a stride does not Step: at each glance it calls Sort and Survey,
// and at each step Carry and Separate.
func New(w *crowd.World, stride Stride) *Scene {
	s := &Scene{World: w, views: make([]View, w.Pool.Workers())}
	crowd.Attach(&w.People, &s.streams)
	crowd.Attach(&w.People, &s.progress)
	crowd.Attach(&w.People, &s.claims)
	crowd.Attach(&w.People, &s.nextClaims)
	crowd.Attach(&w.People, &s.bodies)
	s.stride = func(worker, start, end int) {
		v := &s.views[worker]
		v.Worker = worker
		for i := start; i < end; i++ {
			if s.Begin(i) {
				stride(v, i)
				s.End(worker, i)
			}
		}
	}
	s.carry = s.forWalkers(func(i int) { s.Carry(i, s.proposals[i].mean) })
	s.gain = s.forWalkers(func(i int) { s.Velocity[i] = r2.Add(s.Velocity[i], s.proposals[i].gain) })
	s.separate, s.shift, s.settle = s.findShifts, s.makeShifts, s.settleVelocities
	return s
}

func (s *Scene) forWalkers(do func(i int)) parallel.Task {
	return func(_, start, end int) {
		for i := start; i < end; i++ {
			if !s.Driven[i] {
				do(i)
			}
		}
	}
}

// Step advances everybody's Position and Velocity by their strides.
func (s *Scene) Step() {
	s.Sort()
	s.proposals = crowd.Resize(s.proposals, s.Len())
	s.Survey(peoplePerChunk, s.stride)
	s.Pool.For(s.Len(), 8*peoplePerChunk, s.carry)
	s.Separate()
	s.Pool.For(s.Len(), 8*peoplePerChunk, s.gain)
}

// Propose has person i move as if nobody else did, given their mean velocity over the step and that at its end.
func (s *Scene) Propose(i int, mean, end r2.Vec) { s.proposals[i] = proposal{mean, r2.Sub(end, mean)} }

// Sort finds the Neighbours.
func (s *Scene) Sort() { s.Neighbours.Sort(&s.People) }

// Survey runs a task over everybody, on all threads. It has each person Begin, look, Negotiate and End.
func (s *Scene) Survey(chunk int, task parallel.Task) {
	n := s.Len()
	s.contacts, s.Core = crowd.Resize(s.contacts, n), crowd.Resize(s.Core, n)
	s.Contested = s.changes(n, chunk, task)
	s.claims, s.nextClaims = s.nextClaims, s.claims
	s.touching = s.touching[:0] // in any order: each is moved by the last round's positions
	for k := range s.views {
		s.touching, s.views[k].touching = append(s.touching, s.views[k].touching...), s.views[k].touching[:0]
	}
}

// Begin starts person i's part in a survey, and reports whether they have one. Those in vehicles do not.
func (s *Scene) Begin(i int) bool {
	s.Core[i] = s.Radius[i]
	if s.Posts[i].LetsBy {
		s.Core[i] = 0
	}
	if s.Driven[i] {
		s.bodies[i], s.nextClaims[i] = body{}, claim{}
	}
	return !s.Driven[i]
}

// End closes it.
func (s *Scene) End(worker, i int) {
	if b := &s.bodies[i]; b.contacts > 0 && s.Core[i] > 0 || b.hull > 0 {
		s.views[worker].touching = append(s.views[worker].touching, int32(i))
	}
	if s.nextClaims[i].rank > 0 {
		s.views[worker].changed = true
	}
}

// changes runs a task on all threads, and reports whether one of them set its view's flag.
func (s *Scene) changes(count, chunk int, task parallel.Task) (changed bool) {
	s.Pool.For(count, chunk, task)
	for k := range s.views {
		changed, s.views[k].changed = changed || s.views[k].changed, false
	}
	return changed
}

// Random returns person i's own stream.
func (s *Scene) Random(i int) *random.Stream {
	if s.streams[i] == 0 {
		s.streams[i] = random.New(s.Seed, int(s.ID[i]), random.Movement)
	}
	return &s.streams[i]
}
