// Package gcfm is the generalised centrifugal force model (Chraibi, Seyfried and Schadschneider 2010,
// Phys. Rev. E 82, 046111). People are ellipses that lengthen with speed, and are repelled by what lies ahead.
// Forces are per unit of mass. docs/movers.md has the equations.
package gcfm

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
	longestStep  = 0.01 // s, the paper's
	nearGap      = 0.7  // m between ellipses, within which a force is taken anew in each of those steps
	blend        = 0.1  // r_eps: the stretch at each end of the range over which the force is interpolated, m
	ceiling      = 3.0  // f_m: the greatest force, as a multiple of the force where the interpolation starts
	turningSpeed = 0.1  // m/s; somebody slower faces their way, not their velocity
	wallBraking  = 0.8  // the most of the driving force that walls cancel, or they would shut narrow doors
	approachGap  = 0.2  // m, up to which the stalled close on people bound elsewhere
	core         = 0.9  // radii, within which a body is rigid
)

// Model moves the people of one world.
type Model struct {
	*scene.Scene
	scenario.GCFM

	ellipses []ellipse     // by person, at the start of the step
	near     [][]neighbour // by worker
}

// ellipse is the room that somebody takes up.
type ellipse struct {
	facing r2.Vec
	a, b   float64 // semi-axes along and across, m
}

// reach returns the distance from the centre to the rim in a direction.
func (e *ellipse) reach(direction r2.Vec) float64 {
	cos := r2.Dot(e.facing, direction)
	return e.a * e.b / math.Sqrt(e.a*e.a+(e.b*e.b-e.a*e.a)*cos*cos)
}

// neighbour is somebody who is taken to keep their velocity and shape throughout the step.
type neighbour struct {
	offset, velocity r2.Vec
	reach            float64 // of their ellipse, towards the walker
}

// walker is the state of the one who is being moved.
type walker struct {
	ellipse
	velocity r2.Vec
	wish     float64
}

// New returns the model for a world.
func New(w *crowd.World, constants scenario.GCFM) *Model {
	m := &Model{GCFM: constants, near: make([][]neighbour, w.Pool.Workers())}
	m.Scene = scene.New(w, m.stride)
	return m
}

// Move advances everybody's Position and Velocity by one step.
func (m *Model) Move() {
	m.ellipses = crowd.Resize(m.ellipses, m.Len())
	for i := range m.ellipses {
		m.ellipses[i] = m.shape(i, m.Velocity[i], m.Heading[i])
	}
	m.Step()
}

// BodyArea returns the area of person i's ellipse, m².
func (m *Model) BodyArea(i int) float64 {
	e := m.shape(i, m.Velocity[i], m.Heading[i])
	return math.Pi * e.a * e.b
}

// shape gives a = a_min + τ_a·v and b = b_max − (b_max − b_min)·v/v₀, with b_min the radius. A belt's speed adds nothing.
func (m *Model) shape(i int, velocity, way r2.Vec) ellipse {
	speed, e := plane.Length(velocity), ellipse{facing: way}
	if speed > turningSpeed {
		e.facing = r2.Scale(1/speed, velocity)
	}
	speed = max(0, speed-m.Carried[i])
	e.a, e.b = m.Depth*m.Radius[i]+m.Stride*speed, m.Radius[i]*(m.Sway-(m.Sway-1)*min(1, speed/m.Speed[i]))
	return e
}

func (m *Model) stride(v *scene.View, i int) {
	m.Core[i] *= core
	m.Look(v, i, m.Range/2, m.Range/2/m.Speed[i]+2*m.Stride)
	way, wish := m.Negotiate(v, i)
	me := walker{m.shape(i, m.Velocity[i], way), m.Velocity[i], wish}
	var steady r2.Vec
	near := m.near[v.Worker][:0]
	for k := range v.Others {
		o := &v.Others[k]
		if r2.Dot(o.Towards, me.facing) < -0.5 && o.Gap > nearGap || !m.Heeds(i, o, way) {
			continue
		}
		if m.Stalled(i) && o.Gap > approachGap && m.Goal[o.Index] != m.Goal[i] { // or runners could hold each other off too far apart to negotiate
			continue
		}
		distance := o.Gap + m.Radius[i] + m.Radius[o.Index]
		n := neighbour{r2.Scale(distance, o.Towards), m.Velocity[o.Index], m.ellipses[o.Index].reach(o.Towards)}
		if gap := distance - n.reach - me.reach(o.Towards); gap < nearGap {
			near = append(near, n)
		} else {
			steady = plane.Along(steady, o.Towards, -m.repulsion(&me, o.Towards, gap, m.Strength, r2.Dot(r2.Sub(me.velocity, n.velocity), o.Towards)))
		}
	}
	m.near[v.Worker] = near

	least, carried := m.BeltSpeed(v, i, way, wish)
	steps := math.Ceil(m.TimeStep/longestStep - 1e-9)
	var moved, walls r2.Vec
	nearWall := slices.ContainsFunc(v.Walls, func(w scene.Wall) bool { return w.Distance < me.b+nearGap })
	for step, dt := 0.0, m.TimeStep/steps; step < steps; step++ {
		if step == 0 || nearWall {
			walls = scene.AtLeast(m.wallRepulsion(v, &me, r2.Add(m.Position[i], moved)), way, -wallBraking*wish/m.Relaxation)
		}
		force := plane.Along(r2.Add(steady, walls), r2.Sub(r2.Scale(wish, way), me.velocity), 1/m.Relaxation)
		for k := range near {
			n := &near[k]
			offset := r2.Sub(plane.Along(n.offset, n.velocity, step*dt), moved)
			distance := plane.Length(offset)
			if r2.Dot(offset, me.facing) > 0 {
				towards := r2.Scale(1/distance, offset)
				force = plane.Along(force, towards, -m.repulsion(&me, towards, distance-n.reach-me.reach(towards), m.Strength, r2.Dot(r2.Sub(me.velocity, n.velocity), towards)))
			}
		}
		me.velocity = m.Capped(i, plane.Along(me.velocity, force, dt))
		if carried {
			me.velocity = scene.AtLeast(me.velocity, way, least)
		}
		moved, me.ellipse = plane.Along(moved, me.velocity, dt), m.shape(i, me.velocity, way)
	}
	m.Propose(i, r2.Scale(1/m.TimeStep, moved), me.velocity)
}

// wallRepulsion sums the repulsion from three points of each wall: the nearest, and one a body's breadth to either side.
func (m *Model) wallRepulsion(v *scene.View, me *walker, p r2.Vec) (force r2.Vec) {
	for k := range v.Walls {
		w := &v.Walls[k]
		nearest := r2.Sub(w.Closest(p), p)
		if nearest == (r2.Vec{}) || r2.Dot(nearest, me.facing) < -me.b {
			continue
		}
		closing, along := r2.Dot(me.velocity, plane.Unit(nearest)), w.Direction()
		sides, weight := []float64{0, -1, 1}, 1.0
		if math.Abs(r2.Dot(nearest, along)) > 1e-6 { // a corner, which two walls share
			sides, weight = sides[:1], 0.5
		}
		for _, side := range sides {
			offset := plane.Along(nearest, along, side*me.b)
			distance := plane.Length(offset)
			towards := r2.Scale(1/distance, offset)
			force = plane.Along(force, towards, -weight*m.repulsion(me, towards, distance-me.reach(towards), m.WallStrength, closing))
		}
	}
	return force
}

// repulsion returns k·(η·v₀ + closing speed)²/gap, where nothing behind counts.
// k is the squared cosine of the bearing, as in the authors' JuPedSim.
func (m *Model) repulsion(me *walker, towards r2.Vec, gap, strength, closing float64) float64 {
	bearing := r2.Dot(me.facing, towards)
	if bearing <= 0 || gap >= m.Range {
		return 0
	}
	speed := strength*me.wish + max(0, closing)
	return bearing * bearing * speed * min(speed*m.inverseGap(gap), 1/longestStep) // more would turn a halt into a bounce
}

// inverseGap is 1/gap, led smoothly to its ceiling about the closest approach, and to nothing at the range.
func (m *Model) inverseGap(gap float64) float64 {
	switch low, high := m.Closest+blend, m.Range-blend; {
	case gap <= m.Closest-blend:
		return ceiling / low
	case gap < low:
		return hermite((gap-m.Closest+blend)/(2*blend), ceiling/low, 0, 1/low, -2*blend/(low*low))
	case gap > high:
		return hermite((gap-high)/blend, 1/high, -blend/(high*high), 0, 0)
	}
	return 1 / gap
}

// hermite is the cubic with the given values and slopes at 0 and 1.
func hermite(t, from, fromSlope, to, toSlope float64) float64 {
	rest := 1 - t
	return rest*rest*((1+2*t)*from+t*fromSlope) + t*t*((3-2*t)*to-rest*toSlope)
}
