// Package pedflow is the force model of PEDFLOW, from chapter 6 of Isenhour's dissertation (2016),
// whose equations the comments number. Forces are per unit of mass. docs/movers.md says what was chosen
// where the text gives no formula.
package pedflow

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The greatest forces, in multiples of the will force at rest.
const (
	farAside, farBack     = 4.0, 2.0 // eq. 51
	closeBack, closeAside = 4.0, 0.2 // eq. 53
	wallForce, fenceForce = 4.0, 4.0 // eqs. 54 and 55
	wallBraking           = 0.8      // the most of the will force that a wall cancels, or it would shut narrow bends
)

const (
	contactForce = 8 * 1.35 / 0.1 // eq. 58, m/s²
	closeRange   = 2.0            // combined radii
	wallRange    = 5.0            // radii
	fenceRange   = 2.5            // radii
	mostNear     = 6              // the nearest neighbours, who alone are avoided
	shortestStep = 0.005          // s
	mayTouch     = 0.15           // m: a gap that can close within a step
	core         = 0.8            // radii, within which a body is rigid
)

// Model moves the people of one world.
type Model struct {
	*scene.Scene
	scenario.PEDFLOW

	touching [][]neighbour // by worker
}

// neighbour is somebody who is taken to keep their velocity throughout the step.
type neighbour struct {
	offset, velocity r2.Vec
	radii            float64 // combined, m
	gap              float64 // m
	motive           float64 // to evade them
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.PEDFLOW) *Model {
	m := &Model{PEDFLOW: constants, touching: make([][]neighbour, w.Pool.Workers())}
	m.Scene = scene.New(w, m.stride)
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() { m.Step() }

// stride integrates in steps short enough that the velocity changes by only a part of the desired speed (section 6.3).
func (m *Model) stride(v *scene.View, i int) {
	const behind, lookAhead = 1.1, 2.0 // m, s
	m.Core[i] *= core
	m.Look(v, i, behind, lookAhead)
	way, wish := m.Negotiate(v, i)
	will := wish / m.Relaxation
	top := wish * densityFactor(v, way, m.Radius[i])
	var room [mostNear]neighbour
	avoided, touching := m.selectNeighbours(v, i, way, room[:0])
	steady := r2.Scale(will, r2.Add(scene.AtLeast(m.wallRepulsion(v, i, way), way, -wallBraking), m.fenceRepulsion(v, i)))
	if m.Stalled(i) && len(touching) == 0 { // a wall alone must not hold anybody up
		steady = r2.Scale(will, m.fenceRepulsion(v, i))
	}
	least, carried := m.BeltSpeed(v, i, way, wish)

	velocity, moved := m.Velocity[i], r2.Vec{}
	for time := 0.0; time < m.TimeStep-1e-9; {
		force := plane.Along(steady, r2.Sub(r2.Scale(wish, way), velocity), 1/m.Relaxation) // eq. 44
		for k := range avoided {
			n := &avoided[k]
			force = plane.Along(force, m.avoidance(n, r2.Sub(plane.Along(n.offset, n.velocity, time), moved), velocity, way), will*n.motive)
		}
		dt := m.TimeStep - time
		for k := range touching {
			n := &touching[k]
			if push := contact(n, r2.Sub(plane.Along(n.offset, n.velocity, time), moved), velocity); push != (r2.Vec{}) {
				force, dt = r2.Add(force, push), min(dt, 2*shortestStep)
			}
		}
		dt = min(dt, max(shortestStep, m.MaxChange*m.Speed[i]/plane.Length(force)))
		velocity = m.Capped(i, plane.Along(velocity, force, dt)) // eq. 60
		velocity = scene.AtLeast(velocity, r2.Scale(-1, way), -top)
		if carried {
			velocity = scene.AtLeast(velocity, way, least)
		}
		moved, time = plane.Along(moved, velocity, dt), time+dt // eq. 61
	}
	m.Propose(i, r2.Scale(1/m.TimeStep, moved), velocity)
}

// densityFactor returns the share of the desired speed that the density ahead leaves (figure 39), by Weidmann's curve of 1993.
func densityFactor(v *scene.View, way r2.Vec, radius float64) float64 {
	const reach, gamma, standstill, least = 1.5, 1.913, 5.4, 0.3 // m, 1/m², 1/m²
	people := 0.0
	for k := range v.Others {
		if o := &v.Others[k]; o.Gap+2*radius < reach && r2.Dot(o.Towards, way) > 0 {
			people++
		}
	}
	if people == 0 {
		return 1
	}
	return max(least, 1-math.Exp(-gamma*(math.Pi*reach*reach/2/people-1/standstill)))
}

// selectNeighbours returns the nearest of those ahead, whom person i avoids, and all whom they may touch.
func (m *Model) selectNeighbours(v *scene.View, i int, way r2.Vec, room []neighbour) (avoided, touching []neighbour) {
	const forVehicles = 1.5
	draw := random.New(m.Seed, int(m.ID[i]), random.Pushiness)
	motive := 1 - m.Pushiness*draw.Float()
	avoided, touching = room, m.touching[v.Worker][:0]
	for k := range v.Others {
		o := &v.Others[k]
		radii := m.Radius[i] + m.Radius[o.Index]
		n := neighbour{r2.Scale(o.Gap+radii, o.Towards), m.Velocity[o.Index], radii, o.Gap, motive}
		if m.Driven[o.Index] {
			n.motive *= forVehicles
		}
		if o.Gap < mayTouch {
			touching = append(touching, n)
		}
		if r2.Dot(o.Towards, way) <= 0 || !m.Heeds(i, o, way) {
			continue
		}
		if len(avoided) < mostNear {
			avoided = append(avoided, n)
			continue
		}
		farthest := &avoided[0]
		for a := range avoided {
			if avoided[a].gap > farthest.gap {
				farthest = &avoided[a]
			}
		}
		if n.gap < farthest.gap {
			*farthest = n
		}
	}
	m.touching[v.Worker] = touching
	return avoided, touching
}

// avoidance returns the force from somebody who is getting nearer, in will forces.
func (m *Model) avoidance(n *neighbour, offset, velocity, way r2.Vec) r2.Vec {
	const keepRight = 0.02 // m: somebody this far to the right is still passed on the right
	closing := r2.Sub(velocity, n.velocity)
	if r2.Dot(offset, closing) <= 0 {
		return r2.Vec{}
	}
	tolerance, squared := n.radii+m.Comfort, r2.Norm2(offset)
	decay := 1 / (1 + squared/(tolerance*tolerance))                                    // eqs. 49 and 52
	nearest := plane.Along(offset, closing, -r2.Dot(offset, closing)/r2.Norm2(closing)) // eq. 47
	if r2.Norm2(nearest) >= tolerance*tolerance {
		return r2.Vec{}
	}
	if squared < closeRange*closeRange*n.radii*n.radii {
		towards := r2.Scale(1/math.Sqrt(squared), offset)
		return plane.Along(r2.Scale(-closeBack*decay, towards), plane.Left(towards), -math.Copysign(closeAside*decay, r2.Cross(way, offset)+keepRight))
	}
	forwards := plane.Unit(velocity)
	return plane.Along(r2.Scale(-farBack*decay, forwards), plane.Left(forwards), -math.Copysign(farAside*decay, r2.Cross(forwards, nearest)+keepRight))
}

// contact is a spring, damped so that bodies do not bounce (eqs. 57 and 58).
func contact(n *neighbour, offset, velocity r2.Vec) r2.Vec {
	distance := plane.Length(offset)
	if distance >= n.radii || distance == 0 {
		return r2.Vec{}
	}
	stiffness, towards := contactForce/n.radii, r2.Scale(1/distance, offset)
	return r2.Scale(-max(0, stiffness*(n.radii-distance)+math.Sqrt(stiffness)/2*r2.Dot(r2.Sub(velocity, n.velocity), towards)), towards)
}

// wallRepulsion acts only where a wall lies in the way, and then along the gradient of the distance to it (eq. 54).
func (m *Model) wallRepulsion(v *scene.View, i int, way r2.Vec) (force r2.Vec) {
	p, nearest := m.Position[i], wallRange*m.Radius[i]
	ahead := plane.Segment{A: p, B: plane.Along(p, way, nearest)}
	for k := range v.Walls {
		if w := &v.Walls[k]; w.Distance < nearest && w.Distance > 0 && ahead.Crosses(w.Segment) {
			radii := w.Distance / m.Radius[i]
			nearest, force = w.Distance, r2.Scale(wallForce/(1+radii*radii)/w.Distance, w.Away)
		}
	}
	return force
}

// fenceRepulsion keeps people back from the nearest door, exit or barrier that is closed for now (eq. 55).
func (m *Model) fenceRepulsion(v *scene.View, i int) (force r2.Vec) {
	reach := fenceRange * m.Radius[i]
	nearest := reach
	for k := range v.Walls {
		if w := &v.Walls[k]; w.Gate >= 0 && m.Reopens[w.Gate] && !m.Open[w.Gate] && w.Distance < nearest && w.Distance > 0 {
			nearest, force = w.Distance, r2.Scale(fenceForce*(1-w.Distance/reach)/w.Distance, w.Away)
		}
	}
	return force
}
