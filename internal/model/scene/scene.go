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

// Scene steps the people of one world.
type Scene struct {
	*crowd.World
	// Core is the radius within which a body cannot be pressed by others, m; 0 lets them pass through.
	// Each glance starts with the whole radius, and a person's Stride may lower their own.
	Core       []float64
	Meant      []r2.Vec // the velocity at which each would move in this step if nobody else did
	Neighbours crowd.Neighbours
	Contested  bool // somebody made a claim at the last glance

	streams              []random.Stream
	progress             []progress
	claims               []claim // as of the last glance
	nextClaims           []claim
	stances, nextStances []stance
	bodies               []body
	blocks               []block
	gains                []r2.Vec // what the velocity at the end of the step has more than Meant
	views                []View   // by worker
	task                 parallel.Task

	stride, surveying, carrying, gaining, separating, shifting, settling parallel.Task
}

// Stride has person i Look, and Propose a move. It runs for many people at once, so it may write only what is i's own
// and what no other stride reads.
type Stride func(v *View, i int)

// New returns the scene of a world. A mover without a stride does not Step: at each glance it calls Sort and Survey,
// and at each step CarryAll and Separate.
func New(w *crowd.World, stride Stride) *Scene {
	s := &Scene{World: w, views: make([]View, w.Pool.Workers())}
	crowd.Attach(&w.People, &s.streams)
	crowd.Attach(&w.People, &s.progress)
	crowd.Attach(&w.People, &s.claims)
	crowd.Attach(&w.People, &s.nextClaims)
	crowd.Attach(&w.People, &s.stances)
	crowd.Attach(&w.People, &s.nextStances)
	crowd.Attach(&w.People, &s.bodies)
	crowd.Attach(&w.People, &s.Meant)
	s.stride = func(worker, start, end int) {
		v := &s.views[worker]
		v.Worker = worker
		for i := start; i < end; i++ {
			s.Begin(i)
			if s.Driven[i] {
				s.Negotiate(v, i) // which ends their claims
				continue
			}
			stride(v, i)
			s.End(worker, i)
		}
	}
	s.gaining = func(_, start, end int) {
		for i := start; i < end; i++ {
			if !s.Driven[i] {
				s.Velocity[i] = r2.Add(s.Velocity[i], s.gains[i])
			}
		}
	}
	s.surveying, s.carrying, s.separating, s.shifting, s.settling = s.surveyBlocks, s.CarryAll, s.findShifts, s.makeShifts, s.settleVelocities
	return s
}

// Step advances everybody's Position and Velocity by their strides.
func (s *Scene) Step() {
	const peoplePerChunk = 512
	s.Sort()
	s.gains = crowd.Resize(s.gains, s.Len())
	s.Survey(s.stride)
	s.Pool.For(s.Len(), peoplePerChunk, s.carrying)
	s.Separate()
	s.Pool.For(s.Len(), peoplePerChunk, s.gaining)
}

// Propose has person i move as if nobody else did, given their mean velocity over the step and that at its end.
func (s *Scene) Propose(i int, mean, end r2.Vec) { s.Meant[i], s.gains[i] = mean, r2.Sub(end, mean) }

// Sort finds the Neighbours.
func (s *Scene) Sort() { s.Neighbours.Sort(s.World) }

// Survey runs a task over everybody, a block at a time and on all threads. It has each person Begin, look, Negotiate and End.
func (s *Scene) Survey(task parallel.Task) {
	s.task, s.blocks, s.Core = task, crowd.Resize(s.blocks, (s.Len()+BlockSize-1)/BlockSize), crowd.Resize(s.Core, s.Len())
	s.Contested = s.changes(len(s.blocks), 1, s.surveying)
	s.claims, s.nextClaims, s.stances, s.nextStances = s.nextClaims, s.claims, s.nextStances, s.stances
}

func (s *Scene) surveyBlocks(worker, start, end int) {
	for k := start; k < end; k++ {
		b := &s.blocks[k]
		b.Scene, b.Contacts, b.nearHulls = s, b.Contacts[:0], b.nearHulls[:0]
		s.task(worker, k*BlockSize, min((k+1)*BlockSize, s.Len()))
	}
}

// Begin starts person i's part in a survey, as if no wall were nearer than their Clearance. Those in vehicles have no other.
func (s *Scene) Begin(i int) {
	s.Core[i] = s.Radius[i]
	if s.Posts[i].LetsBy {
		s.Core[i] = 0
	}
	s.bodies[i] = body{clearance: s.Clearance[i], leeway: s.Clearance[i] - float32(s.Radius[i])}
}

// End closes it, if they have negotiated.
func (s *Scene) End(worker, i int) {
	if s.Claims(i) {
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
