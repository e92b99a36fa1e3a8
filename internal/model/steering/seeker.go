package steering

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The weights of the behaviours. Those that are not listed are 1.
const seekWeight, separateWeight, cornerWeight, passWeight = 0.5, 2.0, 0.2, 0.5

// seeker is one person's surroundings while they choose. Its memory is reused for the next.
type seeker struct {
	*Model
	*scenario.Steering
	view     *scene.View
	i        int
	interval float64 // to the next choice, s
	way      r2.Vec  // zero for the idle
	current  float64 // speed, m/s
	top      float64 // the speed that the spacing ahead allows, m/s
	stopping float64 // distance, m
	people   []neighbour

	flow        r2.Vec // the sum of the directions of those in front
	lane        r2.Vec // unit vector to the centre of those in front who are not in counterflow, or zero
	counterflow bool
	overruled   bool // somebody of higher priority wants to get by
	nearRaised  bool
	_           [64]byte // keeps the seekers of two threads off one cache line
}

// neighbour is somebody in sight.
type neighbour struct {
	*scene.Other
	offset, velocity r2.Vec
	radii            float64 // combined, m; 0 for somebody who is passed through
	comfort          float64 // m
	opposed          bool    // in front and in counterflow
}

// sample is a direction, relative to the way, and its angle to it in whole turns.
type sample struct {
	r2.Vec
	angle float64
}

var (
	allRound = samples(45, 8)
	forwards = samples(15, 11)
)

// samples alternate right and left, so that of two equal directions the one to the right is taken.
func samples(degrees float64, count int) (all []sample) {
	for k := range count {
		angle := float64((k+1)/2) * degrees / 360
		sin, cos := math.Sincos(2 * math.Pi * angle)
		all = append(all, sample{r2.Vec{X: cos, Y: sin * float64(1-2*(k%2))}, angle})
	}
	return all
}

func (s sample) from(seed r2.Vec) r2.Vec {
	return plane.Along(r2.Scale(s.X, seed), plane.Left(seed), s.Y)
}

// survey notes what does not depend on the direction tried.
func (m *Model) survey(v *scene.View, i int, interval float64) *seeker {
	const within60, against = 0.5, -0.5 // cosines
	s := &m.seekers[v.Worker]
	*s = seeker{Model: m, Steering: m.constants(i), view: v, i: i, interval: interval, current: plane.Length(m.Velocity[i]), people: s.people[:0]}
	if m.Wish[i] > 0 {
		s.way = m.Heading[i]
	}
	s.stopping = s.current * s.current / (2 * braking * m.acceleration(i))
	for k := range v.Others {
		o := &v.Others[k]
		j, ahead := int(o.Index), r2.Dot(o.Towards, s.way)
		if ahead < 0 && o.Gap > 2*nearbyGap+s.Comfort {
			continue
		}
		n := neighbour{Other: o, offset: r2.Scale(o.Gap+m.Radius[i]+m.Radius[j], o.Towards), velocity: m.Velocity[j]}
		if ahead > within60 {
			n.opposed = r2.Dot(m.Heading[j], s.way) < against
			if !n.opposed {
				s.lane = r2.Add(s.lane, n.offset)
			}
			s.flow, s.counterflow = r2.Add(s.flow, m.Heading[j]), s.counterflow || n.opposed
		}
		s.nearRaised = s.nearRaised || m.shown[j].raised > 0 && o.Gap < nearbyGap+s.Comfort
		s.overruled = s.overruled || o.Gap < s.Comfort && ahead > inFront && r2.Dot(o.Towards, m.Heading[j]) < 0 && m.outranks(j, i)
		s.people = append(s.people, n)
	}
	s.lane = plane.Unit(s.lane)
	carried := min(m.Carried[i], m.Wish[i])
	s.top = carried + (m.Wish[i]-carried)*s.speedShare(r2.Vec{}, 0)
	return s
}

// setRadii sets how much room the seeker leaves to each neighbour.
func (s *seeker) setRadii(raised, squeezed, passing bool) {
	for k := range s.people {
		n := &s.people[k]
		n.radii, n.comfort = s.Radius[s.i]+s.Radius[n.Index], s.Comfort
		if squeezed && !s.Driven[n.Index] {
			n.radii *= s.Reduction
		}
		if own, theirs := s.Priority[s.i], s.Priority[n.Index]; own > theirs || raised && own == theirs {
			n.comfort = 0
		}
		if passing && !s.Driven[n.Index] && n.Gap < nearbyGap+s.Comfort {
			n.radii = 0
		}
	}
}

// speedShare returns SFPE's share of the desired speed at the density that the spacing ahead stands for,
// after the seeker has moved and so many seconds have passed. Fruin's contours of density are ellipses:
// the one through the nearest person gives the area that one person has.
func (s *seeker) speedShare(moved r2.Vec, seconds float64) float64 {
	least, perRatio := math.Inf(1), 1/s.SpacingRatio // the product of the semi-axes, m²
	for k := range s.people {
		n := &s.people[k]
		offset := r2.Sub(plane.Along(n.offset, n.velocity, seconds), moved)
		ahead, beside := r2.Dot(offset, s.way), r2.Cross(s.way, offset)
		if r2.Dot(n.offset, s.way) >= 0 {
			least = min(least, ahead*ahead*perRatio+beside*beside*s.SpacingRatio)
		}
	}
	return sfpe.SpeedShare(1/(s.SpacingArea*least), s.LeastSpeed)
}

// seek returns the cheapest direction for somebody on their way, and the speed to aim at.
func (s *seeker) seek() (direction r2.Vec, speed float64) {
	const standing, asGoodAs = 0.5, 0.3 // the cost of standing still, and the angle in whole turns that ties with it
	directions := forwards
	if s.current <= s.SlowFactor*s.top {
		directions = allRound
	}
	// Standing still and turning back are charged the comfort cost of the way ahead, and more for making no progress.
	// If they escaped the cost of a narrow place or a slow leader, nobody would enter a door or join a queue.
	least, leastForTurning := math.Inf(1), 0.0
	for k, d := range directions {
		way, cost := d.from(s.way), seekWeight*d.angle
		if d.angle >= 0.25 && cost+leastForTurning >= least {
			break
		}
		comfortCost := s.comfortCost(way)
		if cost+comfortCost >= least {
			continue
		}
		comfortCost += s.lanes(way) + cornerWeight*s.cornering(way, s.top, d.angle) + passWeight*s.pass(way)
		if k == 0 {
			least, leastForTurning = comfortCost+standing, comfortCost+standing-seekWeight*asGoodAs
		} else if d.angle >= 0.25 {
			comfortCost = max(comfortCost, leastForTurning)
		}
		cost += comfortCost
		if cost >= least {
			continue
		}
		people, toPerson := s.avoidOccupants(way, s.top)
		walls, toWall := s.avoidWalls(way, s.way, s.top)
		cost += people + walls
		if cost < least {
			least, direction, speed = cost, way, s.speedWithin(min(toPerson, toWall), s.top)
		}
	}
	return direction, speed
}

func (s *seeker) comfortCost(way r2.Vec) float64 {
	return separateWeight*s.seekSeparate(way) + s.seekWallSeparate(way)
}

// idle returns the cheapest direction for somebody who only keeps out of the way, and the speed to aim at.
func (s *seeker) idle() (direction r2.Vec, speed float64) {
	const leastMove, pace = 0.02, 0.5 // m; share of the desired speed
	move := s.idleSeparation()
	length, top := plane.Length(move), pace*s.Speed[s.i]
	if length < leastMove || s.Helpless[s.i] {
		return direction, 0
	}
	seed, least := r2.Scale(1/length, move), 1.0
	for _, d := range allRound {
		way := d.from(seed)
		people, toPerson := s.avoidOccupants(way, top)
		walls, toWall := s.avoidWalls(way, seed, top)
		if cost := 1 - d.X + people + walls + cornerWeight*s.cornering(way, top, 0); cost < least {
			least, direction, speed = cost, way, s.speedWithin(min(toPerson, toWall, length), top)
		}
	}
	return direction, speed
}

// speedWithin returns the top speed, or 0 for somebody who has no more room than they need to stop.
func (s *seeker) speedWithin(room, top float64) float64 {
	if room <= s.stopping {
		return 0
	}
	return top
}
