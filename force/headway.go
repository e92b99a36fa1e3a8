package force

import (
	"math/bits"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// follow returns the speed that keeps walker k's gaps to those in the lane ahead who have the right of way, and who limits it.
func (m *mover) follow(b *batch, k, i int, direction, way r2.Vec) (speed float64, leader int32) {
	const stepping, fromTheSide = 0.15, 0.7 // m/s; the cosine between two ways at which one cuts fully in
	speed, leader = float64(b.eased[k]), scene.Nobody
	for first := b.first[k]; first < b.end[k]; first += 64 {
		for marks := b.marks(&b.limits, k, first); marks != 0; marks &= marks - 1 {
			pair := first + int32(bits.TrailingZeros64(marks))
			allowed := float64(b.allowed[pair])
			if allowed >= speed || b.gap[pair] > far/2 {
				continue
			}
			var o scene.Other
			b.describe(&o, k, pair)
			merges := m.Merges(i, o.Index, way)
			if b.merging[k] > 0 {
				cutsIn := 0.0
				if merges { // somebody who stands is not cutting in, and to wait for them could leave a door idle
					cutsIn = min(1, (1-r2.Dot(m.Passages[o.Index].Approach, m.Passages[i].Approach))/(1-fromTheSide)) * min(1, plane.Length(m.Velocity[o.Index])/stepping)
				}
				allowed += (1 - cutsIn) * float64(b.merging[k])
			}
			if m.State[o.Index] == crowd.Walking && (!merges && m.LetsOut(int(o.Index), i) || m.Outnumbers(int(o.Index), i)) {
				allowed = max(allowed, sidling*float64(b.eased[k]))
			}
			if allowed < speed && (merges && !m.GoesFirst(i, &o, way) || !merges && r2.Dot(o.Towards, direction) > 0) {
				speed, leader = allowed, o.Index
			}
		}
	}
	return speed, leader
}
