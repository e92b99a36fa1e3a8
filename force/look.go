package force

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const (
	lookAhead = 1.0 // s
	unheeded  = 0.5 // m at the far end of the view, where people count for so little that walls need not hide them
)

// pace is the velocity that others expect of person i: partly what they want, so that stepping aside does not fade
// when two halt face to face.
func (m *mover) pace(i int32) r2.Vec {
	return plane.Along(r2.Scale(m.Overtake, m.Velocity[i]), m.Heading[i], (1-m.Overtake)*m.Wish[i])
}

func (m *mover) tag(i int32) uint32 {
	tag := uint32(m.Level[i])<<levelShift | uint32(i)
	if m.Claimed(i) {
		tag |= claimBit
	}
	return tag
}

// pack copies some people into their slots of the columns.
func (m *mover) pack(_, start, end int) {
	for i := int32(start); i < int32(end); i++ {
		slot, pace := m.Neighbours.Slot(i), m.pace(i)
		m.packed[columnX][slot], m.packed[columnY][slot], m.packed[columnRadius][slot] = float32(m.Position[i].X), float32(m.Position[i].Y), float32(m.Radius[i])
		m.packed[columnPaceX][slot], m.packed[columnPaceY][slot], m.packed[columnTag][slot] = float32(pace.X), float32(pace.Y), math.Float32frombits(m.tag(i))
		if m.Posts[i].LetsBy || m.Driven[i] {
			m.packed[columnX][slot] = -far
		}
	}
}

// look adds person i to a batch. The kernels cannot see through the end of a flight, past many or distant walls, or vehicles.
// The scene then looks for them.
func (m *mover) look(b *batch, i int) {
	k := b.count % batchSize
	b.count++
	v, p, behind := &b.views[k], m.Position[i], m.Range
	if m.Wish[i] == 0 && m.State[i] != crowd.Walking { // they need to know only whom they may touch
		behind = 0
	}
	m.LookAtWalls(v, i, behind, lookAhead)
	b.people[k], b.firstWall[k], b.endWall[k] = int32(i), b.wallEnd, b.wallEnd
	b.own[k], b.speed[k], b.touchGap[k], b.perHorizon[k] = float32(m.Radius[i]), float32(v.Speed), float32(v.TouchGap), 1/float32(v.Horizon)
	b.setWay(k, m.Heading[i], m.Wish[i])
	b.whole[k] = !m.packable || !v.Plain() || len(v.Walls) > mostWalls || v.Reach > surface.WallReach+unheeded && !m.inTheOpen(v, i)
	if b.whole[k] {
		m.lookThroughScene(b, k, b.pairs)
		b.pairs = wholeVectors(b.end[k])
		return
	}
	b.x[k], b.y[k], b.shiftX[k], b.shiftY[k] = float32(p.X), float32(p.Y), float32(v.Shift.X), float32(v.Shift.Y)
	b.reachSquared[k], b.tag[k] = float32(v.Radius*v.Radius), m.tag(int32(i))
	b.left[k], b.right[k], b.bottom[k], b.top[k] = m.Neighbours.Around(m.Level[i], r2.Add(p, v.Shift), v.Radius)
	b.listed[b.listedCount] = int32(k)
	b.listedCount++
	if len(v.Walls) > 0 {
		b.noteWalls(k, p)
	}
}

func (b *batch) setWay(k int, way r2.Vec, wish float64) {
	b.wayX[k], b.wayY[k], b.wish[k], b.perWish[k] = float32(way.X), float32(way.Y), float32(wish), 1/(float32(wish)+tiny)
}

// lookThroughScene gives walker k their pairs, from the first on.
func (m *mover) lookThroughScene(b *batch, k int, first int32) {
	v, i := &b.views[k], int(b.people[k])
	m.LookAtPeople(v, i)
	if len(v.Others) > mostSeen {
		slices.SortStableFunc(v.Others, func(a, b scene.Other) int { return cmp.Compare(a.Gap, b.Gap) })
		v.Others = v.Others[:mostSeen]
	}
	b.first[k], b.end[k] = first, first+int32(len(v.Others))
	for at, o := range v.Others {
		offset, pace := r2.Scale(o.Gap+m.Radius[i]+m.Radius[o.Index], o.Towards), m.pace(o.Index)
		b.add(first+int32(at), float32(offset.X), float32(offset.Y), float32(m.Radius[o.Index]), float32(pace.X), float32(pace.Y), 0)
	}
}

// lookAgainIfCrowded gives the nearest people to those who have more in sight than gather takes.
func (m *mover) lookAgainIfCrowded(b *batch) {
	if b.pairs < mostSeen {
		return
	}
	for _, k := range b.listed[:b.listedCount] {
		if b.end[k]-b.first[k] == mostSeen {
			b.whole[k], b.endWall[k] = true, b.firstWall[k]
			m.lookThroughScene(b, int(k), b.first[k])
		}
	}
}

// inTheOpen reports whether the view holds every wall that could hide somebody who is farther than it looked for walls.
func (m *mover) inTheOpen(v *scene.View, i int) bool {
	return len(v.Walls) == 0 && v.Radius <= surface.WallReach && len(m.Mesh.Levels[m.Level[i]].WallsNear(r2.Add(m.Position[i], v.Shift), v.Radius)) == 0
}

func (b *batch) noteWalls(k int, p r2.Vec) {
	for _, w := range b.views[k].Walls {
		from, to := r2.Sub(w.A, p), r2.Sub(w.B, p)
		if r2.Cross(from, to) < 0 {
			from, to = to, from
		}
		if r2.Cross(from, to) > 1e-6 { // a wall seen edge on hides nobody
			b.walls[b.wallEnd] = [4]float32{float32(from.X), float32(from.Y), float32(to.X), float32(to.Y)}
			b.wallEnd++
		}
	}
	b.endWall[k] = b.wallEnd
}

// other returns the index of the person in one of walker k's pairs.
func (b *batch) other(k int, pair int32) int32 {
	if b.whole[k] {
		return b.views[k].Others[pair-b.first[k]].Index
	}
	return int32(b.tags[pair] & indexMask)
}

// describe sets o to the person in a pair that has been felt. Returning one would cost a copy on the hot path.
func (b *batch) describe(o *scene.Other, k int, pair int32) {
	o.Towards.X, o.Towards.Y, o.Gap, o.Spread, o.Index = float64(b.towardsX[pair]), float64(b.towardsY[pair]), float64(b.gap[pair]), float64(b.spread[pair]), b.other(k, pair)
}

// marks returns the bits of up to 64 of walker k's pairs, from the first on.
func (b *batch) marks(set *[mostPairs/8 + 8]uint8, k int, first int32) uint64 {
	return binary.LittleEndian.Uint64(set[first/8:]) & (1<<uint(b.end[k]-first) - 1)
}

// share tells the scene whom walker k may touch and, with whom they may have to negotiate.
func (m *mover) share(b *batch, k, i int) {
	for first := b.first[k]; first < b.end[k]; first += 64 {
		for marks := b.marks(&b.touches, k, first); marks != 0; marks &= marks - 1 {
			pair := first + int32(bits.TrailingZeros64(marks))
			m.MayTouch(i, int32(b.tags[pair]&indexMask), float64(b.gap[pair]))
		}
	}
	v := &b.views[k]
	v.Others = v.Others[:0]
	if all := m.MayNegotiate(i); all || m.Contested {
		for pair := b.first[k]; pair < b.end[k]; pair++ {
			if (all || b.tags[pair]&claimBit != 0) && b.gap[pair] < scene.NegotiatingGap {
				v.Others = append(v.Others, scene.Other{})
				b.describe(&v.Others[len(v.Others)-1], k, pair)
			}
		}
	}
}
