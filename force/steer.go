package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const (
	swayTime = 1.0 // over which the noise changes, s
	careful  = 0.8 // m/s
)

// chooseWay settles the way that walker k, who is person i, wants to go, and notes what turn needs to know of them.
func (m *mover) chooseWay(b *batch, k, i int) {
	v := &b.views[k]
	if !b.whole[k] {
		m.share(b, k, i)
	}
	way, wish := m.Negotiate(v, i)
	if wish <= 0 || way == (r2.Vec{}) {
		b.wish[k], b.end[k] = 0, b.first[k]
		return
	}
	if way != m.Heading[i] || wish != m.Wish[i] {
		b.setWay(k, way, wish)
		b.from, b.to = int32(k), int32(k+1)
		m.kernels.feel(b)
	}
	fade := m.GlanceTime() / swayTime
	m.sways[i] += math.Sqrt(6*fade)*m.Random(i).Signed() - m.sways[i]*fade
	b.sway[k], b.desired[k] = float32(m.Noise*m.sways[i]), float32(m.Speed[i])
	b.narrowing[k], b.tightness[k] = float32(m.Passages[i].Narrowing), m.Passages[i].Tightness
	b.swerves[k], b.onSteps[k], b.toLeft[k], b.toRight[k] = 1, 0, 0, 0
	if m.Stalled(i) && (m.Mixed && m.Passages[i].SingleFile || m.Dithers(i)) { // going round gets them nowhere: it may lead back through a doorway
		b.swerves[k] = 0
	}
	if flight := m.Mesh.Levels[m.Level[i]].Flight; flight != nil && flight.Riser > 0 && !m.Claims(i) {
		b.onSteps[k] = 1
	}
	if len(v.Walls) > 0 {
		b.toLeft[k], b.toRight[k] = m.offWalls(v, i, plane.Left(way))
	}
}

// offWalls returns the strongest turn that a near wall asks for to the left, from 0 to 1, and to the right, from −1 to 0.
func (m *mover) offWalls(v *scene.View, i int, left r2.Vec) (toLeft, toRight float32) {
	for k := range v.Walls {
		if w := &v.Walls[k]; w.Distance < m.Radius[i]+m.WallRange && w.Distance > 0 {
			near := min(1, 1-(w.Distance-m.Radius[i])/m.WallRange)
			turn := float32(near * r2.Dot(w.Away, left) / w.Distance)
			toLeft, toRight = most(toLeft, turn), least(toRight, turn)
		}
	}
	return toLeft, toRight
}

// wantedVelocity gives walker k's direction a speed that allows for those ahead.
func (m *mover) wantedVelocity(b *batch, k, i int) r2.Vec {
	if b.wish[k] == 0 {
		return r2.Vec{}
	}
	way, direction, wish := r2.Vec{X: float64(b.wayX[k]), Y: float64(b.wayY[k])}, r2.Vec{X: float64(b.directionX[k]), Y: float64(b.directionY[k])}, float64(b.wish[k])
	speed, leader := m.follow(b, k, i, direction, way)
	speed -= float64(b.braking[k])
	slowest := m.Creep * wish
	if speed < slowest && m.WaitsFor(i, leader, way) {
		slowest = 0
		if m.Stalled(i) {
			speed = 0 // somebody who has come to a stand waits until there is room for a step
		}
	}
	if m.Carried[i] > 0 {
		if belt, carried := m.BeltSpeed(&b.views[k], i, way, wish); carried {
			slowest = belt
		}
	}
	if m.Dithers(i) { // from one glance to the next, somebody quick can overshoot the middle of a narrow door for ever
		speed = min(speed, careful)
	}
	velocity := r2.Scale(plane.Clamp(speed, slowest, wish), direction)
	if m.Mixed {
		velocity = m.makeWay(b, k, i, way, velocity)
	}
	if m.Posts[i].LetsBy {
		return velocity
	}
	return m.Unpressed(i, velocity)
}
