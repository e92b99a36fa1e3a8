package force

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

const lookAhead = 1.0 // s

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
		if m.Posts[i].LetsBy {
			m.packed[columnX][slot] = -far
		}
	}
}

// look fills a sight, and reports whether the view has everybody too.
// The kernels cannot see through the end of a flight, past many or distant walls, or vehicles; the scene then looks for them.
func (m *mover) look(s *sight, v *scene.View, i int) (whole bool) {
	m.LookAtWalls(v, i, m.Range, lookAhead)
	s.own, s.touchGap, s.perHorizon, s.wallCount = float32(m.Radius[i]), float32(v.TouchGap), float32(1/v.Horizon), 0
	if m.packable && v.Plain() && len(v.Walls) <= mostWalls && (v.Reach <= surface.WallReach || m.inTheOpen(v, i)) {
		p := m.Position[i]
		spans, bodies := m.Neighbours.Spans(s.spans[:0], m.Level[i], r2.Add(p, v.Shift), v.Radius)
		if bodies <= mostSeen {
			s.x, s.y, s.shiftX, s.shiftY = float32(p.X), float32(p.Y), float32(v.Shift.X), float32(v.Shift.Y)
			s.reachSquared, s.spanCount, s.tag = float32(v.Radius*v.Radius), int32(len(spans)), m.tag(int32(i))
			m.kernels.gather(s)
			s.noteWalls(v.Walls, p)
			return false
		}
	}
	m.LookAtPeople(v, i)
	if len(v.Others) > mostSeen {
		slices.SortStableFunc(v.Others, func(a, b scene.Other) int { return cmp.Compare(a.Gap, b.Gap) })
		v.Others = v.Others[:mostSeen]
	}
	s.count = 0
	for _, o := range v.Others {
		offset, pace := r2.Scale(o.Gap+m.Radius[i]+m.Radius[o.Index], o.Towards), m.pace(o.Index)
		s.add(float32(offset.X), float32(offset.Y), float32(m.Radius[o.Index]), float32(pace.X), float32(pace.Y), uint32(o.Index)&indexMask)
	}
	return true
}

// inTheOpen reports whether the view holds every wall that could hide somebody who is farther than it looked for walls.
func (m *mover) inTheOpen(v *scene.View, i int) bool {
	return len(v.Walls) == 0 && v.Radius <= surface.WallReach && len(m.Mesh.Levels[m.Level[i]].WallsNear(r2.Add(m.Position[i], v.Shift), v.Radius)) == 0
}

func (s *sight) noteWalls(walls []scene.Wall, p r2.Vec) {
	for k := range walls {
		a, b := r2.Sub(walls[k].A, p), r2.Sub(walls[k].B, p)
		if r2.Cross(a, b) < 0 {
			a, b = b, a
		}
		if r2.Cross(a, b) > 1e-6 { // a wall seen edge on hides nobody
			s.walls[s.wallCount] = [4]float32{float32(a.X), float32(a.Y), float32(b.X), float32(b.Y)}
			s.wallCount++
		}
	}
}

// describe sets o to one of the people in a sight that has been felt. Returning one would cost a copy on the hot path.
func (s *sight) describe(o *scene.Other, k int32) {
	o.Towards.X, o.Towards.Y, o.Gap, o.Spread, o.Index = float64(s.towardsX[k]), float64(s.towardsY[k]), float64(s.gap[k]), float64(s.spread[k]), int32(s.tags[k]&indexMask)
}

// show adds one of those people to a view.
func (s *sight) show(v *scene.View, k int32) {
	v.Others = append(v.Others, scene.Other{})
	s.describe(&v.Others[len(v.Others)-1], k)
}

// share tells the scene whom person i may touch and, with whom they may have to negotiate.
func (m *mover) share(s *sight, v *scene.View, i int) {
	for first := int32(0); first < s.count; first += 64 {
		for marks := s.marks(&s.touches, first); marks != 0; marks &= marks - 1 {
			k := first + int32(bits.TrailingZeros64(marks))
			m.MayTouch(i, int32(s.tags[k]&indexMask), float64(s.gap[k]))
		}
	}
	v.Others = v.Others[:0]
	if m.MayNegotiate(i) {
		for k := range s.count {
			if s.gap[k] < scene.NegotiatingGap {
				s.show(v, k)
			}
		}
	} else if m.Contested {
		for k, tag := range s.tags[:s.count] {
			if tag&claimBit != 0 && s.gap[k] < scene.NegotiatingGap {
				s.show(v, int32(k))
			}
		}
	}
}
