// Package lifts runs lifts as the Pathfinder Technical Reference does ("Elevators"): a car serves one floor on each round trip.
package lifts

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Bank is all the lifts of a building.
type Bank struct {
	*roster.Roster
	cars    []*car
	nextLeg func(i int)
	solid   bool // bodies cannot overlap, so people step out only where there is room
	near    []crowd.Neighbour
}

type phase uint8

const (
	fetching phase = iota // or idle, at the discharge floor
	opening
	open
	closing
	discharging
)

// car is one car and its shaft.
type car struct {
	*scenario.Lift
	*surface.Shaft
	firstPlace int       // the index of its lowest stop among the places
	heights    []float64 // by stop
	order      []int     // the stops at which it picks up, by priority
	called     []float64 // by stop: until when, s

	roster.Cabin
	phase    phase
	stop     int     // that it is at or bound for
	climb    float64 // m/s
	until    float64 // end of the phase, s
	doorFree float64 // when the next may pass the door, s
}

// New adds the stops of the lifts to the book. A passenger who has stepped out is handed to nextLeg.
func New(people *roster.Roster, solid bool, nextLeg func(i int)) *Bank {
	b := &Bank{Roster: people, solid: solid, nextLeg: nextLeg}
	mesh := b.Mesh
	for i := range mesh.Shafts {
		c := &car{Lift: &b.Scenario.Lifts[i], Shaft: &mesh.Shafts[i], firstPlace: len(b.Book.Places), stop: mesh.Shafts[i].Discharge}
		for k := range c.Shaft.Stops {
			stop := &c.Shaft.Stops[k]
			b.Book.Add(&stop.Place)
			c.heights, c.called = append(c.heights, mesh.Levels[stop.Level].Z), append(c.called, -1)
			if k != c.stop {
				c.order = slices.Insert(c.order, 0, k)
			}
		}
		rank := func(stop int) int {
			return slices.IndexFunc(append(slices.Clone(c.Priority), c.heights[stop]), func(z float64) bool { return math.Abs(z-c.heights[stop]) < 1e-3 })
		}
		slices.SortStableFunc(c.order, func(a, b int) int { return rank(a) - rank(b) })
		c.Z = c.heights[c.stop]
		c.Level = c.nearestLevel()
		b.cars, b.Cabins = append(b.cars, c), append(b.Cabins, &c.Cabin)
	}
	return b
}

// Number returns the index of a lift.
func (b *Bank) Number(name string) int {
	return slices.IndexFunc(b.cars, func(c *car) bool { return c.Name == name })
}

// DropOff returns the destination that is the door at which a lift lets people out.
func (b *Bank) DropOff(index int) int {
	return b.Book.Destination([]int{b.cars[index].firstPlace + b.cars[index].Shaft.Discharge})
}

// Working reports whether some lift is doing something that will end by itself.
func (b *Bank) Working() bool {
	return slices.ContainsFunc(b.cars, func(c *car) bool { return c.busy() || c.loading() })
}

// Pickups returns the destination that is the doors at which some lifts take people in.
func (b *Bank) Pickups(lifts ...int) int {
	var places []int
	for _, index := range lifts {
		for _, stop := range b.cars[index].order {
			places = append(places, b.cars[index].firstPlace+stop)
		}
	}
	return b.Book.Destination(places)
}

// Discharges reports whether one of some lifts would take people to a level.
func (b *Bank) Discharges(lifts []int, level int) bool {
	return slices.ContainsFunc(lifts, func(index int) bool { return b.cars[index].door(b.cars[index].Shaft.Discharge).Level == level })
}

func (c *car) door(stop int) *surface.Stop { return &c.Shaft.Stops[stop] }

func (c *car) loading() bool { return c.phase == open && c.stop != c.Shaft.Discharge }

// busy reports whether the car is doing something that will end by itself.
func (c *car) busy() bool { return c.phase != open && (c.phase != fetching || c.climb != 0) }

// call asks a lift, and the others of its call group, to come to a level. A call lapses when nobody waits any more.
func (b *Bank) call(called *car, level int) {
	const lapses = 3.0 // s
	for _, c := range b.cars {
		if c == called || called.CallGroup != "" && c.CallGroup == called.CallGroup {
			for _, stop := range c.order {
				if c.door(stop).Level == level {
					c.called[stop] = b.Time() + lapses
				}
			}
		}
	}
}

// Run moves the cars, their doors and their passengers by one step.
func (b *Bank) Run() {
	for k, c := range b.cars {
		b.run(k)
		c.Level = c.nearestLevel()
		c.movePassengers(b.TimeStep)
	}
}

func (b *Bank) run(index int) {
	c, now := b.cars[index], b.Time()
	switch {
	case c.phase == fetching:
		at := slices.IndexFunc(c.order, func(stop int) bool { return c.called[stop] >= now })
		c.stop = c.Shaft.Discharge
		if at >= 0 {
			c.stop = c.order[at]
		}
		if c.travel(b.TimeStep) && at >= 0 {
			c.phase, c.until = opening, now+c.DoorTime
		}
	case c.phase == discharging:
		if c.travel(b.TimeStep) {
			c.phase, c.until = opening, now+c.DoorTime
		}
	case c.phase == open && !c.loading():
		b.unload(c)
		if len(c.Passengers) == 0 {
			c.phase, c.until = closing, now+c.DoorTime
		}
	case c.loading() && !b.Due(c.until):
		b.beckon(index)
	case !b.Due(c.until):
	case c.phase == opening:
		c.phase, c.until = open, now+c.OpenDelay
	case c.phase == open:
		c.phase, c.until = closing, now+c.DoorTime
	case len(c.Passengers) > 0:
		c.phase, c.stop = discharging, c.Shaft.Discharge
	default:
		c.phase = fetching
	}
}

// travel moves the car for one step, as fast as lets it still brake for its stop, and reports whether it stands there.
func (c *car) travel(step float64) bool {
	way, change := c.heights[c.stop]-c.Z, c.Acceleration*step
	if math.Abs(way) <= change*step && math.Abs(c.climb) <= 2*change {
		c.Z, c.climb = c.heights[c.stop], 0
		return true
	}
	brakes := math.Sqrt(2*c.Acceleration*math.Abs(way)+change*change/4) - change/2 // in whole steps
	c.climb = plane.Clamp(math.Copysign(min(c.Speed, brakes), way), c.climb-change, c.climb+change)
	c.Z += c.climb * step
	return false
}

// roundTrip estimates the time to fetch a full load from a height, s.
func (c *car) roundTrip(z float64) float64 {
	const eachPerson = 2.0 // s, in and out
	return 2*(math.Abs(z-c.heights[c.Shaft.Discharge])/c.Speed+c.Speed/c.Acceleration) + 4*c.DoorTime + c.CloseDelay + eachPerson*float64(c.Capacity)
}

// nearestLevel returns that of the stop which is nearest to the car.
func (c *car) nearestLevel() int {
	nearest := 0
	for stop, z := range c.heights {
		if math.Abs(z-c.Z) < math.Abs(c.heights[nearest]-c.Z) {
			nearest = stop
		}
	}
	return c.door(nearest).Level
}
