package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/scene"
)

const (
	passingRoom = 1.5  // sums of radii within which people step aside for each other
	keepRight   = 0.1  // sums of radii: somebody up to this far to the right is still passed on the right
	swayTime    = 1.0  // over which the noise changes, s
	sharpestTan = 2.75 // of the angle between the way and the direction walked: 70°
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
func (m *Model) wantedVelocity(v *scene.View, i int, way r2.Vec, wish float64) r2.Vec {
	f := m.feel(v, way, wish)
	aside := f.aside
	if f.crowding > 0 {
		m.sways[i] += math.Sqrt(6*m.TimeStep/swayTime)*m.Random(i).Signed() - m.sways[i]*m.TimeStep/swayTime
		aside += m.Noise * m.sways[i] * min(1, f.crowding) * min(1, plane.Length(m.Velocity[i])/wish)
	}
	direction := plane.Unit(plane.Along(way, plane.Left(way), plane.Clamp(m.offWalls(v, i, plane.Left(way), aside), -sharpestTan, sharpestTan)))

	speed, leader := m.headway(v, i, direction, way, wish/(1+m.Caution*f.busy), 1+m.Urge*max(0, f.pressure))
	speed -= m.Braking * f.back * wish
	least := m.Creep * wish
	if speed < least && m.WaitsFor(i, leader, way) {
		if least = 0; m.Stalled(i) {
			speed = 0 // somebody who has come to a stand waits until there is room for a step
		}
	}
	if belt, carried := m.BeltSpeed(v, i, way, wish); carried {
		least = belt
	}
	return r2.Scale(plane.Clamp(speed, least, wish), direction)
}

// sides gives the way to step aside, by whether the other is behind and whether they are well to the right.
var sides = [2][2]float64{{1, -1}, {0, 0}}

// feel has no branch that depends on where somebody is: a wrong guess by the processor costs more than the sums.
// It uses min throughout, which Go compiles to fewer instructions than max.
func (m *Model) feel(v *scene.View, way r2.Vec, wish float64) feeling {
	var aside, sidestep, back, crowding, pressure, busy float64
	perRange, perHorizon, perWish, front, rear := 1/m.Range, 1/v.Horizon, 1/wish, (1-m.Behind)/2, (1+m.Behind)/2
	for k := range v.Others {
		o := &v.Others[k]
		ahead, beside, gap := r2.Dot(o.Towards, way), r2.Cross(way, o.Towards), o.Gap
		near := min(0, gap*perRange-1) // negative
		push := near * near * (rear + front*ahead)
		back += push * ahead
		aside -= push * beside
		crowding -= near
		pressure += near * ahead

		// People step aside for somebody ahead who is slower or oncoming. These three factors are negative.
		inView, offset := min(0, gap*perHorizon-1), beside*o.Spread
		slower := min(0, -1-min(1, -r2.Dot(m.paces[o.Index], way)*perWish))
		inPath := min(0, -1-min(offset, -offset)*(1/passingRoom))
		sidestep += inView * slower * inPath * sides[math.Float64bits(ahead)>>63][math.Float64bits(offset+keepRight)>>63]
		busy += inView * min(0, -ahead)
	}
	return feeling{m.Repulsion*aside + m.Sidestep*sidestep, m.Repulsion * back, crowding, pressure, busy}
}

// offWalls fades a turn towards a near wall, and adds one away from it.
// Walls never brake: that would shut narrow doors.
func (m *Model) offWalls(v *scene.View, i int, left r2.Vec, aside float64) float64 {
	var toLeft, toRight float64
	for k := range v.Walls {
		if w := &v.Walls[k]; w.Distance < m.Radius[i]+m.WallRange && w.Distance > 0 {
			near := min(1, 1-(w.Distance-m.Radius[i])/m.WallRange)
			turn := near * r2.Dot(w.Away, left) / w.Distance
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

// headway returns the speed that keeps the time gap to those in the lane ahead, and who limits it.
// Haste, from 1 up, shrinks the gaps that are kept.
func (m *Model) headway(v *scene.View, i int, direction, way r2.Vec, wish, haste float64) (speed float64, leader int32) {
	speed, leader = wish, scene.Nobody
	perTimeGap, perLane := 1/m.TimeGap, 1/m.Lane
	if flight := m.Mesh.Levels[m.Level[i]].Flight; flight != nil && flight.Riser != nil && !m.Claims(i) {
		perTimeGap = 1 / m.StairGap
	}
	for k := range v.Others {
		o := &v.Others[k]
		offset := r2.Cross(direction, o.Towards) * o.Spread * perLane
		offset *= offset
		allowed := (o.Gap*haste-m.Standoff)*perTimeGap + wish*offset*offset
		if allowed >= speed {
			continue
		}
		if merges := m.Merges(i, o.Index, way); merges && !m.GoesFirst(i, o, way) || !merges && r2.Dot(o.Towards, direction) > 0 {
			speed, leader = allowed, o.Index
		}
	}
	return speed, leader
}
