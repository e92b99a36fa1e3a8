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
)

// wantedVelocity turns the way that person i wants to go into a velocity that allows for others and for walls.
func (m *Model) wantedVelocity(v *view, i int, way r2.Vec, wish float64) r2.Vec {
	left := plane.Left(way)
	var back, aside, crowding float64
	for k := range v.others {
		o := &v.others[k]
		ahead, beside := r2.Dot(o.towards, way), r2.Dot(o.towards, left)
		if o.gap < m.Range {
			near := 1 - max(0, o.gap)/m.Range
			push := m.Repulsion * near * near * (m.Behind + (1-m.Behind)*(1+ahead)/2)
			back += push * ahead
			aside -= push * beside
			crowding += near
		}
		if ahead > 0 {
			aside += m.sidestep(v, o, way, wish, beside)
		}
	}
	aside += m.offWalls(v, i, left)
	if crowding > 0 {
		mind := &m.minds[i]
		mind.sway += math.Sqrt(6*m.TimeStep/swayTime)*mind.random.Signed() - mind.sway*m.TimeStep/swayTime
		aside += m.Noise * mind.sway * min(1, crowding) * min(1, plane.Length(m.Velocity[i])/wish)
	}
	direction := plane.Unit(plane.Along(way, left, plane.Clamp(aside, -sharpestTan, sharpestTan)))

	speed, queueing := m.headway(v, i, direction, way, wish)
	speed = max(speed, m.Creep*wish) - m.Braking*back*wish
	least := m.Creep * wish
	if queueing && !m.minds[i].insists {
		least = 0
	}
	return r2.Scale(plane.Clamp(speed, least, wish), direction)
}

// sidestep is the turn, positive to the left, with which a walker avoids somebody ahead who is slower or oncoming.
// It goes by what both want and not by what they do, so it neither fades at a standstill nor shakes a queue.
func (m *Model) sidestep(v *view, o *other, way r2.Vec, wish, beside float64) float64 {
	offset := beside * o.distance / (o.distance - o.gap)
	if math.Abs(offset) >= passingRoom {
		return 0
	}
	closing := 1 - m.Wish[o.index]*r2.Dot(m.Heading[o.index], way)/wish
	if closing <= 0 {
		return 0
	}
	turn := m.Sidestep * min(closing, 2) * (1 - max(0, o.gap)/v.horizon) * (1 - math.Abs(offset)/passingRoom)
	if offset > -keepRight {
		return -turn
	}
	return turn
}

// offWalls is the turn away from the nearest wall on either side. Walls never brake: that would shut narrow doors.
func (m *Model) offWalls(v *view, i int, left r2.Vec) float64 {
	var toLeft, toRight float64
	for k := range v.walls {
		if w := &v.walls[k]; w.distance < m.Radius[i]+m.WallRange && w.distance > 0 {
			near := min(1, 1-(w.distance-m.Radius[i])/m.WallRange)
			turn := m.Wall * near * near * r2.Dot(w.away, left) / w.distance
			toLeft, toRight = max(toLeft, turn), min(toRight, turn)
		}
	}
	return toLeft + toRight
}

// headway returns the speed that keeps the time gap to those in the lane ahead,
// and whether the one who limits it is walking the same way.
func (m *Model) headway(v *view, i int, direction, way r2.Vec, wish float64) (speed float64, queueing bool) {
	speed = wish
	for k := range v.others {
		o := &v.others[k]
		ahead := r2.Dot(o.towards, direction)
		if ahead <= 0 {
			continue
		}
		offset := r2.Cross(direction, o.towards) * o.distance / ((o.distance - o.gap) * m.Lane)
		offset *= offset
		allowed := max(0, o.gap)/m.TimeGap + wish*offset*offset
		if allowed >= speed {
			continue
		}
		theirs := m.Heading[o.index]
		sameWay := m.State[o.index] != crowd.Standing && r2.Dot(theirs, way) > 0
		if sameWay && -r2.Dot(o.towards, theirs) > r2.Dot(o.towards, way) {
			continue // where two ways merge, the one who is more in the other's way goes first
		}
		speed, queueing = allowed, sameWay && m.claims[i].yielding == 0
	}
	return speed, queueing
}
