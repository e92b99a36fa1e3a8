// Package steering is the inverse steering of the Pathfinder Technical Reference: people try a few directions,
// and take the one that a weighted sum of behaviours finds cheapest. docs/movers.md says what was chosen
// where the text gives no figure.
package steering

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Accelerations, in multiples of the forward one.
const braking, turning = 2.0, 1.5

// Model moves the people of one world.
type Model struct {
	*scene.Scene
	usual    scenario.Steering
	profiles []scenario.Profile // by World.Kind; may be nil

	states  []state  // by person
	shown   []intent // by person, as of the last step
	seekers []seeker // by worker
}

// intent is the part of somebody's last choice that others can see.
type intent struct {
	direction r2.Vec  // zero if they chose to stand
	raised    float64 // s left of a locally raised priority
}

// state is what somebody remembers between choices.
type state struct {
	intent
	chosen      bool
	speed       float64 // wanted, m/s
	squeezed    bool    // has reduced their radius
	blocked     float64 // for how long others have kept them from any progress, s
	freePassFor float64 // for how much of that they had a free pass, s
	anchor      r2.Vec
	unwalked    float64 // the distance they could have walked since they were at the anchor, m
	passing     float64 // s left of passing through those in the way
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.Steering, profiles []scenario.Profile) *Model {
	m := &Model{usual: constants, profiles: profiles, seekers: make([]seeker, w.Pool.Workers())}
	m.Scene = scene.New(w, m.stride)
	crowd.Attach(&w.People, &m.states)
	return m
}

// constants returns person i's own, or else the scenario's.
func (m *Model) constants(i int) *scenario.Steering {
	if m.profiles != nil && m.profiles[m.Kind[i]].Steering != nil {
		return &m.profiles[m.Kind[i]].Steering.Steering
	}
	return &m.usual
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() {
	m.shown = crowd.Resize(m.shown, m.Len())
	for i := range m.shown {
		m.shown[i] = m.states[i].intent
	}
	m.Step()
}

func (m *Model) stride(v *scene.View, i int) {
	const behind = 1.0 // m
	own := m.constants(i)
	state, steps := &m.states[i], max(1, int(math.Round(own.Interval/m.TimeStep)))
	if m.Steps%steps == 0 || !state.chosen {
		m.Look(v, i, behind, own.ResponseTime)
		m.choose(m.survey(v, i, float64(steps)*m.TimeStep), state)
	} else {
		m.Look(v, i, 0, 0)
	}
	if state.passing > 0 {
		m.Core[i] = 0
	} else if state.squeezed {
		m.Core[i] *= own.Reduction
	}
	wanted := r2.Scale(state.speed, state.direction)
	if least, carried := m.BeltSpeed(v, i, m.Heading[i], m.Wish[i]); carried {
		wanted = scene.AtLeast(wanted, m.Heading[i], least)
	}
	velocity := m.accelerate(i, wanted)
	m.Propose(i, velocity, velocity)
}

// acceleration returns person i's greatest forward one, m/s².
func (m *Model) acceleration(i int) float64 {
	return max(m.Speed[i], m.Wish[i]) / m.constants(i).AccelerationTime
}

// accelerate returns the velocity after a step towards the wanted one. The limits along and across the velocity are the axes of an ellipse.
func (m *Model) accelerate(i int, wanted r2.Vec) r2.Vec {
	velocity := m.Velocity[i]
	change, forwards := r2.Sub(wanted, velocity), plane.Unit(velocity)
	effort := plane.Length(change)
	along, across := r2.Dot(change, forwards), r2.Cross(forwards, change)/turning
	if forwards != (r2.Vec{}) {
		if along < 0 {
			along /= braking
		}
		effort = plane.Length(r2.Vec{X: along, Y: across})
	}
	if most := m.acceleration(i) * m.TimeStep; effort > most {
		return plane.Along(velocity, change, most/effort)
	}
	return wanted
}
