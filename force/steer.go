package force

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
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
func (m *mover) wantedVelocity(s *sight, v *scene.View, whole bool, i int, way r2.Vec, wish float64) r2.Vec {
	f := feeling{m.Repulsion*float64(s.sums[sumAside]) + m.Sidestep*float64(s.sums[sumSidestep]), m.Repulsion * float64(s.sums[sumBack]),
		float64(s.sums[sumCrowding]), float64(s.sums[sumPressure]), float64(s.sums[sumBusy])}
	aside := f.aside
	if f.crowding > 0 {
		m.sways[i] += math.Sqrt(6*m.GlanceTime()/swayTime)*m.Random(i).Signed() - m.sways[i]*m.GlanceTime()/swayTime
		aside += m.Noise * m.sways[i] * min(1, f.crowding) * min(1, plane.Length(m.Velocity[i])/wish)
	}
	if m.Stalled(i) && (m.Mixed && m.Passages[i].SingleFile || m.Dithers(i)) { // going round gets them nowhere: it may lead back through a doorway
		aside = 0
	}
	direction := plane.Unit(plane.Along(way, plane.Left(way), plane.Clamp(m.offWalls(v, i, plane.Left(way), aside), -sharpestTan, sharpestTan)))

	speed, leader := m.headway(s, v, whole, i, direction, way, wish/(1+m.Caution*f.busy), 1+m.Urge*max(0, f.pressure))
	speed -= m.Braking * f.back * wish
	least := m.Creep * wish
	if speed < least && m.WaitsFor(i, leader, way) {
		least = 0
		if m.Stalled(i) {
			speed = 0 // somebody who has come to a stand waits until there is room for a step
		}
	}
	if belt, carried := m.BeltSpeed(v, i, way, wish); carried {
		least = belt
	}
	velocity := r2.Scale(plane.Clamp(speed, least, wish), direction)
	if m.Mixed {
		return m.makeWay(s, i, way, velocity)
	}
	return velocity
}

// offWalls fades a turn towards a near wall, and adds one away from it.
// Walls never brake: that would shut narrow doors.
func (m *mover) offWalls(v *scene.View, i int, left r2.Vec, aside float64) float64 {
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
