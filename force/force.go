// Package force is the default movement model: a social force model (Helbing and Molnár 1995) whose wanted
// speed is capped by the gap ahead, and whose bodies are kept apart by moving them, not by stiff springs.
// docs/models.md has the equations.
package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/parallel"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/random"
	"github.com/wayfield-sim/wayfield/scenario"
)

const peoplePerChunk = 64

// Model moves the people of one world.
type Model struct {
	*crowd.World
	scenario.SocialForce

	neighbours crowd.Neighbours
	minds      []mind   // by person
	claims     []claim  // by person, as of the last step
	nextClaims []claim  // by person
	paces      []r2.Vec // by person: the velocity that others expect of them
	bodies     []body   // by person, within a step
	trial      []r2.Vec // by person: positions after one round of contact
	nextTrial  []r2.Vec
	contested  bool   // somebody made a claim in the last step
	views      []view // by worker

	accelerate, separate parallel.Task
}

// mind is what a person remembers from step to step and nobody else reads.
type mind struct {
	random random.Stream
	sway   float64 // of unit variance
	patience
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.SocialForce) *Model {
	m := &Model{World: w, SocialForce: constants, views: make([]view, w.Pool.Workers())}
	crowd.Attach(&w.People, &m.minds)
	crowd.Attach(&w.People, &m.claims)
	m.accelerate = func(worker, start, end int) {
		for i := start; i < end; i++ {
			m.stride(&m.views[worker], i)
		}
	}
	m.separate = func(_, start, end int) {
		for i := start; i < end; i++ {
			if m.nextTrial[i] = m.trial[i]; m.bodies[i].contacts > 0 {
				m.nextTrial[i] = m.giveRoom(i)
			}
		}
	}
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() {
	n := m.Len()
	m.nextClaims, m.bodies = crowd.Resize(m.nextClaims, n), crowd.Resize(m.bodies, n)
	m.trial, m.nextTrial = crowd.Resize(m.trial, n), crowd.Resize(m.nextTrial, n)
	m.neighbours.Sort(&m.People)
	m.paces = crowd.Resize(m.paces, n)
	for i := range m.paces { // partly what they want, so that stepping aside does not fade when two halt face to face
		m.paces[i] = plane.Along(r2.Scale(m.Overtake, m.Velocity[i]), m.Heading[i], (1-m.Overtake)*m.Wish[i])
	}
	m.Pool.For(n, peoplePerChunk, m.accelerate)
	for range contactRounds {
		m.Pool.For(n, 4*peoplePerChunk, m.separate)
		m.trial, m.nextTrial = m.nextTrial, m.trial
	}
	copy(m.claims, m.nextClaims)
	m.contested = false
	for i, to := range m.trial {
		m.Velocity[i] = m.bodies[i].velocityAfter(r2.Scale(1/m.TimeStep, r2.Sub(to, m.Position[i])))
		m.Position[i] = to
		m.contested = m.contested || m.claims[i].rank > 0
	}
}

// stride relaxes person i's velocity towards the wanted one, and moves them as if nobody else moved.
func (m *Model) stride(v *view, i int) {
	if m.minds[i].random == 0 {
		m.minds[i].random = random.New(m.Seed, int(m.ID[i]), random.Movement)
	}
	m.look(v, i)
	var wanted r2.Vec
	if way, wish := m.negotiate(v, i); wish > 0 && way != (r2.Vec{}) {
		wanted = m.wantedVelocity(v, i, way, wish)
	}
	b := &m.bodies[i]
	b.velocity = plane.Along(m.Velocity[i], r2.Sub(wanted, m.Velocity[i]), m.TimeStep/m.Relaxation)
	m.trial[i] = m.slide(i, m.Position[i], plane.Along(m.Position[i], b.velocity, m.TimeStep))
}
