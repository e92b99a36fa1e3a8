package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
)

const (
	passingRoom = 1.5  // sums of radii within which people step aside for each other
	keepRight   = 0.1  // sums of radii: somebody up to this far to the right is still passed on the right
	swayTime    = 1.0  // over which the noise changes, s
	sharpestTan = 2.75 // of the angle between the way and the direction walked: 70°
	nobody      = -1
)

// feeling is the sum of what the people around do to a walker.
type feeling struct {
	aside    float64 // tangent of the turn to the left
	back     float64 // repulsion against the way
	crowding float64 // nearness of all
	pressure float64 // nearness of those behind, less that of those ahead
	busy     float64 // nearness of those ahead, out to the horizon
}

// wantedVelocity turns the way that person i wants to go into a velocity that allows for others and for walls.
func (m *Model) wantedVelocity(v *view, i int, way r2.Vec, wish float64) r2.Vec {
	f := m.feel(v, way, wish)
	aside := f.aside
	if f.crowding > 0 {
		mind := &m.minds[i]
		mind.sway += math.Sqrt(6*m.TimeStep/swayTime)*mind.random.Signed() - mind.sway*m.TimeStep/swayTime
		aside += m.Noise * mind.sway * min(1, f.crowding) * min(1, plane.Length(m.Velocity[i])/wish)
	}
	direction := plane.Unit(plane.Along(way, plane.Left(way), plane.Clamp(m.offWalls(v, i, plane.Left(way), aside), -sharpestTan, sharpestTan)))

	speed, leader := m.headway(v, i, direction, way, wish/(1+m.Caution*f.busy), 1+m.Urge*max(0, f.pressure))
	speed -= m.Braking * f.back * wish
	least := m.Creep * wish
	if speed < least && m.waitsFor(i, leader, way) {
		if least = 0; m.nextClaims[i].stalled {
			speed = 0 // somebody who has come to a stand waits until there is room for a step
		}
	}
	return r2.Scale(plane.Clamp(speed, least, wish), direction)
}

func (m *Model) feel(v *view, way r2.Vec, wish float64) (f feeling) {
	for k := range v.others {
		o := &v.others[k]
		ahead, beside := r2.Dot(o.towards, way), r2.Cross(way, o.towards)
		if o.gap < m.Range {
			near := 1 - max(0, o.gap)/m.Range
			push := m.Repulsion * near * near * (m.Behind + (1-m.Behind)*(1+ahead)/2)
			f.back += push * ahead
			f.aside -= push * beside
			f.crowding += near
			f.pressure -= near * ahead
		}
		if ahead > 0 {
			near := 1 - max(0, o.gap)/v.horizon
			f.aside += near * m.sidestep(o, way, wish, beside)
			f.busy += near * ahead
		}
	}
	return f
}

// sidestep is the turn, positive to the left, with which a walker avoids somebody ahead who is slower or oncoming.
// It goes partly by what the other wants, so that it does not fade when two come to a halt face to face.
func (m *Model) sidestep(o *other, way r2.Vec, wish, beside float64) float64 {
	offset := beside * o.distance / (o.distance - o.gap)
	if math.Abs(offset) >= passingRoom {
		return 0
	}
	theirSpeed := (1-m.Overtake)*m.Wish[o.index]*r2.Dot(m.Heading[o.index], way) + m.Overtake*r2.Dot(m.Velocity[o.index], way)
	turn := m.Sidestep * plane.Clamp(1-theirSpeed/wish, 0, 2) * (1 - math.Abs(offset)/passingRoom)
	if offset > -keepRight {
		return -turn
	}
	return turn
}

// offWalls fades a turn towards a near wall, and adds one away from it.
// Walls never brake: that would shut narrow doors.
func (m *Model) offWalls(v *view, i int, left r2.Vec, aside float64) float64 {
	var toLeft, toRight float64
	for k := range v.walls {
		if w := &v.walls[k]; w.distance < m.Radius[i]+m.WallRange && w.distance > 0 {
			near := min(1, 1-(w.distance-m.Radius[i])/m.WallRange)
			turn := near * r2.Dot(w.away, left) / w.distance
			toLeft, toRight = max(toLeft, turn), min(toRight, turn)
		}
	}
	if aside > 0 {
		aside *= 1 + toRight
	} else {
		aside *= 1 - toLeft
	}
	return aside + m.Wall*(toLeft*toLeft-toRight*toRight)
}

// merges reports whether person j is going the same way as person i, or to the same place.
func (m *Model) merges(i int, j int32, way r2.Vec) bool {
	return m.State[j] != crowd.Standing && (m.Goal[j] == m.Goal[i] || r2.Dot(m.Heading[j], way) > 0)
}

// headway returns the speed that keeps the time gap to those in the lane ahead, and who limits it.
// Haste, from 1 up, shrinks the gaps that are kept.
func (m *Model) headway(v *view, i int, direction, way r2.Vec, wish, haste float64) (speed float64, leader int32) {
	speed, leader = wish, nobody
	for k := range v.others {
		o := &v.others[k]
		allowed := (o.gap*haste - m.Standoff) / m.TimeGap
		if allowed >= speed {
			continue
		}
		if m.merges(i, o.index, way) {
			if m.goesFirst(i, o, way) {
				continue
			}
		} else if r2.Dot(o.towards, direction) <= 0 {
			continue
		}
		offset := r2.Cross(direction, o.towards) * o.distance / ((o.distance - o.gap) * m.Lane)
		offset *= offset
		if allowed += wish * offset * offset; allowed < speed {
			speed, leader = allowed, o.index
		}
	}
	return speed, leader
}

// goesFirst reports whether person i has the right of way over somebody with whom they merge: if they are
// more in the other's way than the other in theirs. Where each is ahead of the other, that rule can run
// in a circle, so the one who is nearer to the goal goes first.
func (m *Model) goesFirst(i int, o *other, way r2.Vec) bool {
	mine, theirs := r2.Dot(o.towards, way), -r2.Dot(o.towards, m.Heading[o.index])
	if mine > 0 && theirs > 0 && m.Goal[o.index] == m.Goal[i] && m.Remaining[i] != m.Remaining[o.index] {
		return m.Remaining[i] < m.Remaining[o.index]
	}
	return theirs > mine
}
