package force

import (
	"math/bits"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// gaps is what somebody keeps to those ahead, here and now.
type gaps struct {
	time              float64 // s
	standoff, merging float64 // m
}

// gapsOf gives shorter gaps where the way narrows, as real people accept for a few steps, and shorter still to those in a hurry.
// The desired speed stands for that: laboratory crowds who walk a sixth faster put a quarter more through the same door.
func (m *mover) gapsOf(i int) gaps {
	const slowSpeed, usualSpeed, hurriedSpeed = 1.2, 1.34, 1.5 // m/s
	const rushing, calmest = 4, -0.4                           // time gaps more at twice the hurried speed; the least hurry
	hurry := plane.Clamp((m.Speed[i]-usualSpeed)/(hurriedSpeed-usualSpeed), calmest, 1)
	if flight := m.Mesh.Levels[m.Level[i]].Flight; flight != nil && flight.Riser > 0 && !m.Claims(i) {
		return gaps{m.StairGap, m.Standoff, 0}
	}
	urgency := m.Passages[i].Narrowing * max(0, 1+m.Drive*hurry)
	shrink := 1 / (1 + m.Press*urgency)
	merging := m.Merging * m.Passages[i].Narrowing * max(0, 1-m.Jostle*hurry) * min(1, m.Speed[i]/slowSpeed) // the slow need less room to stop
	rush := 1 + m.Passages[i].Narrowing*plane.Clamp(m.Speed[i]/hurriedSpeed-1, 0, 1)*rushing                 // wanting to run gets no more through a door
	return gaps{m.TimeGap * shrink * rush, m.Standoff * shrink, merging}
}

// headway returns the speed that keeps the gaps to those in the lane ahead, and who limits it.
// Haste, from 1 up, shrinks the gaps that are kept.
func (m *mover) headway(s *sight, v *scene.View, whole bool, i int, direction, way r2.Vec, wish, haste float64) (speed float64, leader int32) {
	const stepping, fromTheSide = 0.15, 0.7 // m/s; the cosine between two ways at which one cuts fully in
	speed, leader = wish, scene.Nobody
	kept := m.gapsOf(i)
	s.wayX, s.wayY, s.wish, s.haste = float32(direction.X), float32(direction.Y), float32(wish), float32(haste)
	s.perTimeGap, s.standoff = 1/float32(kept.time), float32(kept.standoff+kept.merging)
	m.kernels.headway(s) // takes everybody to come from the side
	for first := int32(0); first < s.count; first += 64 {
		for marks := s.marks(&s.limits, first); marks != 0; marks &= marks - 1 {
			k := first + int32(bits.TrailingZeros64(marks))
			if float64(s.allowed[k]) >= speed || s.gap[k] > far/2 {
				continue
			}
			var o scene.Other
			s.describe(&o, k)
			if whole {
				o.Index = v.Others[k].Index
			}
			merges, cutsIn := m.Merges(i, o.Index, way), 0.0
			if merges { // somebody who stands is not cutting in, and to wait for them could leave a door idle
				cutsIn = min(1, (1-r2.Dot(m.Passages[o.Index].Approach, m.Passages[i].Approach))/(1-fromTheSide)) * min(1, plane.Length(m.Velocity[o.Index])/stepping)
			}
			allowed := float64(s.allowed[k]) + (1-cutsIn)*kept.merging*float64(s.perTimeGap)
			if m.State[o.Index] == crowd.Walking && (!merges && m.LetsOut(int(o.Index), i) || m.Outnumbers(int(o.Index), i)) {
				allowed = max(allowed, sidling*wish)
			}
			if allowed < speed && (merges && !m.GoesFirst(i, &o, way) || !merges && r2.Dot(o.Towards, direction) > 0) {
				speed, leader = allowed, o.Index
			}
		}
	}
	return speed, leader
}
