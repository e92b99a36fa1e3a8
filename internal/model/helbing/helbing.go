// Package helbing is the social force model of Helbing and Molnár 1995 (Phys. Rev. E 51, 4282), with the elliptical repulsion
// of Johansson, Helbing and Shukla 2007 (Advances in Complex Systems 10, 271). Forces are per unit of mass.
// docs/movers.md has the equations.
package helbing

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const (
	ranges       = 5   // within which a force is felt; beyond, it is under 1 % of its strength
	wallBraking  = 0.8 // the most of the driving force that walls cancel, or they would shut every door under 1.2 m
	squeezeReach = 3   // m of walking for which walls do not repel somebody whom they have held up
)

// Model moves the people of one world.
type Model struct {
	*scene.Scene
	scenario.Helbing

	squeezing []float64 // by person: for how much longer walls do not repel them, s
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.Helbing) *Model {
	m := &Model{Helbing: constants}
	m.Scene = scene.New(w, m.stride)
	crowd.Attach(&w.People, &m.squeezing)
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() { m.Step() }

func (m *Model) stride(v *scene.View, i int) {
	m.Look(v, i, ranges*m.Range-2*m.Radius[i], 2*m.Foresight)
	way, wish := m.Negotiate(v, i)
	velocity := m.Velocity[i]
	force := r2.Scale(1/m.Relaxation, r2.Sub(r2.Scale(wish, way), velocity))
	m.squeezing[i] = max(0, m.squeezing[i]-m.TimeStep)
	if m.Stalled(i) && wish > 0 && !slices.ContainsFunc(v.Others, func(o scene.Other) bool { return m.moving(&o, way) }) {
		m.squeezing[i] = squeezeReach / wish
	}
	if m.squeezing[i] == 0 {
		force = r2.Add(force, scene.AtLeast(m.wallRepulsion(v), way, -wallBraking*wish/m.Relaxation))
	}
	for k := range v.Others {
		if o := &v.Others[k]; m.Heeds(i, o, way) {
			from := r2.Scale(-(o.Gap + m.Radius[i] + m.Radius[o.Index]), o.Towards)
			weight := m.Behind + (1-m.Behind)*(1+r2.Dot(way, o.Towards))/2
			force = plane.Along(force, m.repulsion(from, r2.Sub(m.Velocity[o.Index], velocity)), weight)
		}
	}
	velocity = m.Capped(i, plane.Along(velocity, force, m.TimeStep))
	if least, carried := m.BeltSpeed(v, i, way, wish); carried {
		velocity = scene.AtLeast(velocity, way, least)
	}
	m.Propose(i, velocity, velocity)
}

// moving reports whether somebody is ahead and getting somewhere, as in a queue.
func (m *Model) moving(o *scene.Other, way r2.Vec) bool {
	return r2.Dot(o.Towards, way) > 0 && !m.WasStalled(o.Index)
}

// repulsion is the fall of the potential A·B·exp(−b/B), for somebody at an offset from another who has some velocity relative to theirs.
// b is the semi-minor axis of the ellipse through the first, whose foci are where the other is and will be.
func (m *Model) repulsion(offset, velocity r2.Vec) r2.Vec {
	const leastAxis = 0.05 // m; the paper's force has no bound on a collision course
	step := r2.Scale(m.Foresight, velocity)
	later := r2.Sub(offset, step)
	sum := plane.Length(offset) + plane.Length(later)
	b := max(leastAxis, math.Sqrt(max(0, sum*sum-r2.Norm2(step)))/2)
	return r2.Scale(m.Strength*math.Exp(-b/m.Range)*sum/(4*b), r2.Add(plane.Unit(offset), plane.Unit(later)))
}

// wallRepulsion is that of the nearest point of the nearest wall, and of the nearest that faces it.
// A sum over all pieces would depend on how finely a wall is drawn.
func (m *Model) wallRepulsion(v *scene.View) (force r2.Vec) {
	var first r2.Vec
	for range 2 {
		var nearest *scene.Wall
		for k := range v.Walls {
			if w := &v.Walls[k]; w.Distance > 0 && r2.Dot(w.Away, first) <= 0 && (nearest == nil || w.Distance < nearest.Distance) {
				nearest = w
			}
		}
		if nearest == nil {
			break
		}
		first = nearest.Away
		force = plane.Along(force, first, m.WallStrength*math.Exp(-nearest.Distance/m.WallRange)/nearest.Distance)
	}
	return force
}
