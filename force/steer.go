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

// chooseWays settles the way that each walker wants to go, and notes what turn needs to know of them.
func (b *batch) chooseWays(worker int) {
	b.listed = b.goOwnWayEach(b.start, b.start+b.count, b.listed[:0])
	for _, i := range b.listed {
		b.chooseWay(worker, int(i))
	}
	fade := b.GlanceTime() / swayTime
	spread, sways := math.Sqrt(6*fade), b.sways[b.start:][:b.count]
	for k := range sways {
		if b.wish[k] > 0 {
			sways[k] += spread*b.Random(b.start+k).Signed() - sways[k]*fade
			b.sway[k] = float32(b.Noise * sways[k])
		}
	}
}

// goOwnWay does that for person i as if nothing hindered them. It reports whether a wall, a claim or a stall may.
//
//wayfield:vector
func (b *batch) goOwnWay(i int) bool {
	k := i - b.start
	b.troubled[k] = b.NoteStall(i) || b.challenged[k]
	b.desired[k], b.narrowing[k], b.tightness[k] = float32(b.Speed[i]), float32(b.Passages[i].Narrowing), b.Passages[i].Tightness
	b.swerves[k], b.onSteps[k], b.toLeft[k], b.toRight[k] = 1, 0, 0, 0
	if b.troubled[k] {
		return true
	}
	if b.Wish[i] <= 0 || b.Heading[i] == (r2.Vec{}) || b.Driven[i] {
		b.wish[k] = 0
		return false
	}
	return b.looked[k] && float64(b.Clearance[i]) < b.Radius[i]+b.WallRange || b.Stalled(i)
}

func (b *batch) chooseWay(worker, i int) {
	k, way, wish := i-b.start, b.Heading[i], b.Wish[i]
	if b.troubled[k] {
		way, wish = b.Settle(b.viewOf(k), i)
		b.End(worker, i)
	}
	if wish <= 0 || way == (r2.Vec{}) || b.Driven[i] {
		b.wish[k] = 0
		return
	}
	if way != b.Heading[i] || wish != b.Wish[i] {
		b.setWay(k, way, wish)
		b.from, b.to, b.sums[k] = b.first[k], wholeVectors(b.end[k]), [sums][lanes]float32{}
		b.kernels.feel(b)
	}
	if b.Stalled(i) && (b.Mixed && b.Passages[i].SingleFile || b.Dithers(i)) { // going round gets them nowhere: it may lead back through a doorway
		b.swerves[k] = 0
	}
	if !b.looked[k] {
		return
	}
	if flight := b.Mesh.Levels[b.Level[i]].Flight; flight != nil && flight.Riser > 0 && !b.Claims(i) {
		b.onSteps[k] = 1
	}
	b.toLeft[k], b.toRight[k] = b.offWalls(&b.views[k], i, plane.Left(way))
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

// chooseVelocities gives each walker's direction a speed that allows for those ahead.
func (b *batch) chooseVelocities() {
	b.listed = b.keepGapsEach(b.start, b.start+b.count, b.listed[:0])
	for _, i := range b.listed {
		b.wanted[i] = b.wantedVelocity(int(i))
	}
	for _, m := range b.pressed {
		if i := b.start + int(m.walker); !b.Posts[i].LetsBy {
			b.wanted[i] = b.Unpressed(i, b.other(int(m.walker), int32(m.pair)), float64(b.gap[m.pair]), b.wanted[i])
		}
	}
}

// keepGaps is wantedVelocity for most people. It reports whether person i is not one of them.
//
//wayfield:vector
func (b *batch) keepGaps(i int) bool {
	k := i - b.start
	wish, speed := float64(b.wish[k]), b.gapSpeed[k]-float64(b.braking[k])
	b.wanted[i] = r2.Vec{}
	if wish == 0 {
		return false
	}
	b.wanted[i] = r2.Scale(plane.Clamp(speed, b.Creep*wish, wish), b.direction(k))
	return speed < b.Creep*wish && b.leader[k] != scene.Nobody || b.Carried[i] > 0 || b.Dithers(i) || b.Mixed
}

func (b *batch) wantedVelocity(i int) r2.Vec {
	m, k := b.mover, i-b.start
	way, wish, speed := b.way(k), float64(b.wish[k]), b.gapSpeed[k]-float64(b.braking[k])
	slowest := m.Creep * wish
	if speed < slowest && m.WaitsFor(i, b.leader[k], way) {
		slowest = 0
		if m.Stalled(i) {
			speed = 0 // somebody who has come to a stand waits until there is room for a step
		}
	}
	if m.Carried[i] > 0 {
		if belt, carried := m.BeltSpeed(b.viewOf(k), i, way, wish); carried {
			slowest = belt
		}
	}
	if m.Dithers(i) { // from one glance to the next, somebody quick can overshoot the middle of a narrow door for ever
		speed = min(speed, careful)
	}
	velocity := r2.Scale(plane.Clamp(speed, slowest, wish), b.direction(k))
	if m.Mixed {
		return m.makeWay(b, k, i, way, velocity)
	}
	return velocity
}
