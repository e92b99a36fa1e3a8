package force

import (
	"math"
	"slices"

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
	if m.Carried[i] > 0 && !slices.ContainsFunc(v.others, func(o other) bool { return o.gap < touchGap && r2.Dot(o.towards, way) > 0.7 }) {
		least = min(m.Carried[i], wish) // a belt does not stop for a queue; those who run into one step back
	}
	return r2.Scale(plane.Clamp(speed, least, wish), direction)
}

// sides gives the way to step aside, by whether the other is behind and whether they are well to the right.
var sides = [2][2]float64{{1, -1}, {0, 0}}

// feel has no branch that depends on where somebody is: a wrong guess by the processor costs more than the sums.
// It uses min throughout, which Go compiles to fewer instructions than max.
func (m *Model) feel(v *view, way r2.Vec, wish float64) feeling {
	var aside, sidestep, back, crowding, pressure, busy float64
	perRange, perHorizon, perWish, front, rear := 1/m.Range, 1/v.horizon, 1/wish, (1-m.Behind)/2, (1+m.Behind)/2
	for k := range v.others {
		o := &v.others[k]
		ahead, beside, gap := r2.Dot(o.towards, way), r2.Cross(way, o.towards), o.gap
		near := min(0, gap*perRange-1) // negative
		push := near * near * (rear + front*ahead)
		back += push * ahead
		aside -= push * beside
		crowding -= near
		pressure += near * ahead

		// People step aside for somebody ahead who is slower or oncoming. These three factors are negative.
		inView, offset := min(0, gap*perHorizon-1), beside*o.spread
		slower := min(0, -1-min(1, -r2.Dot(m.paces[o.index], way)*perWish))
		inPath := min(0, -1-min(offset, -offset)*(1/passingRoom))
		sidestep += inView * slower * inPath * sides[math.Float64bits(ahead)>>63][math.Float64bits(offset+keepRight)>>63]
		busy += inView * min(0, -ahead)
	}
	return feeling{m.Repulsion*aside + m.Sidestep*sidestep, m.Repulsion * back, crowding, pressure, busy}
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
	perTimeGap, perLane := 1/m.TimeGap, 1/m.Lane
	if flight := m.Mesh.Levels[m.Level[i]].Flight; flight != nil && flight.Riser != nil && m.nextClaims[i].rank == 0 {
		perTimeGap = 1 / m.StairGap
	}
	for k := range v.others {
		o := &v.others[k]
		offset := r2.Cross(direction, o.towards) * o.spread * perLane
		offset *= offset
		allowed := (o.gap*haste-m.Standoff)*perTimeGap + wish*offset*offset
		if allowed >= speed {
			continue
		}
		if merges := m.merges(i, o.index, way); merges && !m.goesFirst(i, o, way) || !merges && r2.Dot(o.towards, direction) > 0 {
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
