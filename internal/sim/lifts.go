package sim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Lifts follow the Pathfinder Technical Reference, "Elevators": a car serves one floor on each round trip.

type liftPhase uint8

const (
	fetching liftPhase = iota // or idle, at the discharge floor
	opening
	open
	closing
	discharging
)

// lift is one car and its shaft.
type lift struct {
	*scenario.Lift
	*surface.Shaft
	firstPlace int       // the index of its lowest stop among the places
	heights    []float64 // by stop
	order      []int     // the stops at which it picks up, by priority
	called     []float64 // by stop: until when, s

	phase    liftPhase
	stop     int // that it is at or bound for
	z, climb float64
	until    float64 // end of the phase, s
	doorFree float64 // when the next may pass the door, s
	riders   []rider
}

func (s *Simulation) prepareLifts() {
	mesh := s.world.Mesh
	for i := range mesh.Shafts {
		l := lift{Lift: &s.scenario.Lifts[i], Shaft: &mesh.Shafts[i], firstPlace: len(s.places.all), stop: mesh.Shafts[i].Discharge}
		for k := range l.Shaft.Stops {
			stop := &l.Shaft.Stops[k]
			s.places.all, l.heights, l.called = append(s.places.all, &stop.Place), append(l.heights, mesh.Levels[stop.Level].Z), append(l.called, -1)
			if k != l.stop {
				l.order = slices.Insert(l.order, 0, k)
			}
		}
		rank := func(stop int) int {
			return slices.IndexFunc(append(slices.Clone(l.Priority), l.heights[stop]), func(z float64) bool { return math.Abs(z-l.heights[stop]) < 1e-3 })
		}
		slices.SortStableFunc(l.order, func(a, b int) int { return rank(a) - rank(b) })
		l.z = l.heights[l.stop]
		s.lifts = append(s.lifts, l)
	}
}

// pickups returns the destination that is the doors at which some lifts take people in.
func (s *Simulation) pickups(lifts ...int) int {
	var places []int
	for _, index := range lifts {
		for _, stop := range s.lifts[index].order {
			places = append(places, s.lifts[index].firstPlace+stop)
		}
	}
	return s.destination(places)
}

// discharges reports whether one of some lifts would take people to a level.
func (s *Simulation) discharges(lifts []int, level int) bool {
	return slices.ContainsFunc(lifts, func(index int) bool { return s.lifts[index].door(s.lifts[index].Shaft.Discharge).Level == level })
}

func (l *lift) door(stop int) *surface.Stop { return &l.Shaft.Stops[stop] }

func (l *lift) loading() bool { return l.phase == open && l.stop != l.Shaft.Discharge }

// busy reports whether the car is doing something that will end by itself.
func (l *lift) busy() bool { return l.phase != open && (l.phase != fetching || l.climb != 0) }

// call asks a lift, and the others of its call group, to come to a level. A call lapses when nobody waits any more.
func (s *Simulation) call(car *lift, level int) {
	const lapses = 3.0 // s
	for k := range s.lifts {
		if l := &s.lifts[k]; l == car || car.CallGroup != "" && l.CallGroup == car.CallGroup {
			for _, stop := range l.order {
				if l.door(stop).Level == level {
					l.called[stop] = s.Time() + lapses
				}
			}
		}
	}
}

func (s *Simulation) runLifts() {
	for k := range s.lifts {
		l := &s.lifts[k]
		s.runLift(k)
		l.moveRiders(s.world.TimeStep)
	}
}

func (s *Simulation) runLift(index int) {
	l, now := &s.lifts[index], s.Time()
	switch {
	case l.phase == fetching:
		at := slices.IndexFunc(l.order, func(stop int) bool { return l.called[stop] >= now })
		l.stop = l.Shaft.Discharge
		if at >= 0 {
			l.stop = l.order[at]
		}
		if l.travel(s.world.TimeStep) && at >= 0 {
			l.phase, l.until = opening, now+l.DoorTime
		}
	case l.phase == discharging:
		if l.travel(s.world.TimeStep) {
			l.phase, l.until = opening, now+l.DoorTime
		}
	case l.phase == open && !l.loading():
		s.unload(l)
		if len(l.riders) == 0 {
			l.phase, l.until = closing, now+l.DoorTime
		}
	case l.loading() && !s.due(l.until):
		s.beckon(index)
	case !s.due(l.until):
	case l.phase == opening:
		l.phase, l.until = open, now+l.OpenDelay
	case l.phase == open:
		l.phase, l.until = closing, now+l.DoorTime
	case len(l.riders) > 0:
		l.phase, l.stop = discharging, l.Shaft.Discharge
	default:
		l.phase = fetching
	}
}

// travel moves the car for one step, as fast as lets it still brake for its stop, and reports whether it stands there.
func (l *lift) travel(step float64) bool {
	way, change := l.heights[l.stop]-l.z, l.Acceleration*step
	if math.Abs(way) <= change*step && math.Abs(l.climb) <= 2*change {
		l.z, l.climb = l.heights[l.stop], 0
		return true
	}
	brakes := math.Sqrt(2*l.Acceleration*math.Abs(way)+change*change/4) - change/2 // in whole steps
	l.climb = plane.Clamp(math.Copysign(min(l.Speed, brakes), way), l.climb-change, l.climb+change)
	l.z += l.climb * step
	return false
}

// roundTrip estimates the time to fetch a full load from a height, s.
func (l *lift) roundTrip(z float64) float64 {
	const eachPerson = 2.0 // s, in and out
	return 2*(math.Abs(z-l.heights[l.Shaft.Discharge])/l.Speed+l.Speed/l.Acceleration) + 4*l.DoorTime + l.CloseDelay + eachPerson*float64(l.Capacity)
}

// level returns that of the stop which is nearest to the car.
func (l *lift) level() int {
	nearest := 0
	for stop, z := range l.heights {
		if math.Abs(z-l.z) < math.Abs(l.heights[nearest]-l.z) {
			nearest = stop
		}
	}
	return l.door(nearest).Level
}
