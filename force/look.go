package force

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const (
	lookAhead = 1.0 // s
	unheeded  = 0.5 // m at the far end of the view, where people count for so little that walls need not hide them
)

// pace is the velocity that others expect of person i: partly what they want, so that stepping aside does not fade
// when two halt face to face.
func (m *mover) pace(i int) r2.Vec {
	return plane.Along(r2.Scale(m.Overtake, m.Velocity[i]), m.Heading[i], (1-m.Overtake)*m.Wish[i])
}

func (m *mover) tag(i int) uint32 {
	tag := uint32(m.Level[i])<<levelShift | uint32(i)
	if m.Claimed(i) {
		tag |= claimBit
	}
	return tag
}

// pack copies person i into their slot of the columns.
//
//wayfield:vector
func (m *mover) pack(i int) {
	slot, pace, x := m.Neighbours.Slot(i), m.pace(i), float32(m.Position[i].X)
	if m.Posts[i].LetsBy || m.Driven[i] {
		x = -far
	}
	m.packed[columnX][slot], m.packed[columnY][slot], m.packed[columnRadius][slot] = x, float32(m.Position[i].Y), float32(m.Radius[i])
	m.packed[columnPaceX][slot], m.packed[columnPaceY][slot], m.packed[columnTag][slot] = float32(pace.X), float32(pace.Y), math.Float32frombits(m.tag(i))
}

// look gives a batch's walkers their walls and pairs. The kernels cannot see through the end of a flight, past many or distant walls,
// or vehicles. The scene then looks for them.
func (b *batch) look() {
	b.listed, b.wallCount = b.lookRoundEach(b.start, b.start+b.count, b.listed[:0]), 0
	for _, i := range b.listed {
		k := int(i) - b.start
		v := &b.views[k]
		b.LookAtWalls(v, int(i), b.rangeOf(int(i)), lookAhead)
		b.whole[k] = !b.packable || !v.Plain() || len(v.Walls) > mostWalls || v.Reach > surface.WallReach+unheeded && !b.inTheOpen(v, int(i))
		if b.whole[k] {
			b.top[k] = b.bottom[k]
		} else if len(v.Walls) > 0 {
			b.noteWalls(k, b.Position[i])
		}
	}
	b.kernels.gather(b)
	b.kernels.hide(b)
	b.lookAgainIfCrowded()
	for _, i := range b.listed {
		if k := int(i) - b.start; b.whole[k] && b.end[k] == b.first[k] {
			b.pairs = b.lookThroughScene(k, b.pairs)
		}
	}
}

// rangeOf returns the gap behind person i up to which they look, m.
func (m *mover) rangeOf(i int) float64 {
	if m.Wish[i] == 0 && m.State[i] != crowd.Walking { // they need to know only whom they may touch
		return 0
	}
	return m.Range
}

// lookRound makes person i a walker of the batch, and reports whether there may be more than people in their sight.
//
//wayfield:vector
func (b *batch) lookRound(i int) bool {
	k, p, v := i-b.start, b.Position[i], b.SightOf(i, b.rangeOf(i), lookAhead)
	b.Begin(i)
	b.own[k], b.speed[k], b.touchGap[k], b.perHorizon[k] = float32(b.Radius[i]), float32(v.Speed), float32(v.TouchGap), 1/float32(v.Horizon)
	b.setWay(k, b.Heading[i], b.Wish[i])
	b.x[k], b.y[k], b.shiftX[k], b.shiftY[k] = float32(p.X), float32(p.Y), float32(v.Shift.X), float32(v.Shift.Y)
	b.reachSquared[k], b.tag[k] = float32(v.Radius*v.Radius), b.mover.tag(i)
	b.left[k], b.right[k], b.bottom[k], b.top[k] = b.Neighbours.Around(b.Level[i], r2.Add(p, v.Shift), v.Radius)
	if b.Driven[i] {
		b.top[k] = b.bottom[k]
	}
	b.whole[k], b.challenged[k] = false, false
	b.looked[k] = !b.Driven[i] && (float64(b.Clearance[i]) <= v.Reach || !b.packable)
	return b.looked[k]
}

func (b *batch) setWay(k int, way r2.Vec, wish float64) {
	b.wayX[k], b.wayY[k], b.wish[k], b.perWish[k] = float32(way.X), float32(way.Y), float32(wish), 1/(float32(wish)+tiny)
}

// lookThroughScene gives walker k their pairs, from the first on, and returns where they end.
func (b *batch) lookThroughScene(k int, first int32) int32 {
	m, v, i := b.mover, &b.views[k], b.start+k
	m.LookAtPeople(v, i)
	if len(v.Others) > mostSeen {
		slices.SortStableFunc(v.Others, func(a, b scene.Other) int { return cmp.Compare(a.Gap, b.Gap) })
		v.Others = v.Others[:mostSeen]
	}
	for at, o := range v.Others {
		offset, pace := r2.Scale(o.Gap+m.Radius[i]+m.Radius[o.Index], o.Towards), m.pace(int(o.Index))
		b.add(first+int32(at), float32(offset.X), float32(offset.Y), float32(m.Radius[o.Index]), float32(pace.X), float32(pace.Y), 0)
	}
	b.challenged[k] = m.Contested
	return b.close(k, first, first+int32(len(v.Others)))
}

// lookAgainIfCrowded gives the nearest people to those who have more in sight than gather takes.
func (b *batch) lookAgainIfCrowded() {
	for k := 0; b.pairs >= mostSeen && k < b.count; k++ {
		if b.end[k]-b.first[k] == mostSeen {
			b.LookAtWalls(&b.views[k], b.start+k, b.rangeOf(b.start+k), lookAhead)
			b.looked[k], b.whole[k] = true, true
			tiles.Fill(b.dx[b.first[k]:b.end[k]], far)
			b.lookThroughScene(k, b.first[k])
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
			b.walls[b.wallCount] = screen{float32(from.X), float32(from.Y), float32(to.X), float32(to.Y), int32(k)}
			b.wallCount++
		}
	}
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

// noteContacts takes what feel has marked, and tells the scene who may touch.
func (b *batch) noteContacts() {
	list := b.ContactsOf(b.start)
	count := len(*list)
	contacts := crowd.Resize(*list, count+int(b.markedCount))
	pressed, overlaps := crowd.Resize(b.pressed, int(b.markedCount)), 0
	for _, m := range b.marked[:b.markedCount] {
		k := int(m.walker % batchSize)
		j, gap := b.other(k, int32(m.pair)), b.gap[m.pair]
		if b.whole[k] && b.Driven[j] {
			continue
		}
		if b.tags[m.pair]&claimBit != 0 {
			b.challenged[k] = true
		}
		contacts[count], pressed[overlaps] = scene.Contact{Person: int32(b.start + k), Other: j}, m
		count, overlaps = count+whole.OneIf(gap < b.touchGap[k]), overlaps+whole.OneIf(gap < 0)
	}
	*list, b.pressed = contacts[:count], pressed[:overlaps]
}

// viewOf returns walker k's view, with the walls and people that negotiating needs.
func (b *batch) viewOf(k int) *scene.View {
	v := &b.views[k]
	if !b.looked[k] {
		v.Walls = v.Walls[:0]
	}
	if b.whole[k] {
		return v
	}
	v.Others = v.Others[:0]
	for pair := b.first[k]; pair < b.end[k]; pair++ {
		if b.gap[pair] < scene.NegotiatingGap {
			v.Others = append(v.Others, scene.Other{})
			b.describe(&v.Others[len(v.Others)-1], k, pair)
		}
	}
	return v
}
