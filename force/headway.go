package force

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// follow finds the speed that keeps each walker's gaps to those in the lane ahead who have the right of way, and who limits it.
func (b *batch) follow() {
	const stepping, fromTheSide = 0.15, 0.7 // m/s; the cosine between two ways at which one cuts fully in
	m := b.mover
	for k := range batchSize {
		b.gapSpeed[k], b.leader[k] = float64(b.eased[k]), scene.Nobody
	}
	for _, limit := range b.marked[:b.markedCount] {
		k, pair := int(limit.walker%batchSize), int32(limit.pair)
		allowed := float64(b.allowed[pair])
		if allowed >= b.gapSpeed[k] {
			continue
		}
		var o scene.Other
		b.describe(&o, k, pair)
		i, way := b.start+k, b.way(k)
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
		if allowed < b.gapSpeed[k] && (merges && !m.GoesFirst(i, &o, way) || !merges && r2.Dot(o.Towards, b.direction(k)) > 0) {
			b.gapSpeed[k], b.leader[k] = allowed, o.Index
		}
	}
}
