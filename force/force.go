// Package force is the default movement model: a social force model (Helbing and Molnár 1995) whose wanted
// speed is capped by the gap ahead, and whose bodies are kept apart by moving them, not by stiff springs.
// docs/movers.md has the equations.
package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/scene"
	"github.com/wayfield-sim/wayfield/scenario"
)

// Model moves the people of one world.
type Model struct {
	*scene.Scene
	scenario.SocialForce

	sways []float64 // by person, of unit variance
	paces []r2.Vec  // by person: the velocity that others expect of them
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.SocialForce) *Model {
	m := &Model{SocialForce: constants}
	m.Scene = scene.New(w, m.stride)
	crowd.Attach(&w.People, &m.sways)
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() {
	m.paces = crowd.Resize(m.paces, m.Len())
	for i := range m.paces { // partly what they want, so that stepping aside does not fade when two halt face to face
		m.paces[i] = plane.Along(r2.Scale(m.Overtake, m.Velocity[i]), m.Heading[i], (1-m.Overtake)*m.Wish[i])
	}
	m.Step()
}

// stride relaxes person i's velocity towards the wanted one.
func (m *Model) stride(v *scene.View, i int) {
	const lookAhead = 1.0 // s
	m.Look(v, i, m.Range, lookAhead)
	var wanted r2.Vec
	if way, wish := m.Negotiate(v, i); wish > 0 && way != (r2.Vec{}) {
		wanted = m.wantedVelocity(v, i, way, wish)
	}
	velocity := plane.Along(m.Velocity[i], r2.Sub(wanted, m.Velocity[i]), m.TimeStep/m.Relaxation)
	m.Propose(i, velocity, velocity)
}
