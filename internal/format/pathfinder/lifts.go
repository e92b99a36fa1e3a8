package pathfinder

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// elevator is a lift as Pathfinder has it: a room on each floor, and the times between them.
type elevator struct {
	discharge *meshNode
	density   float64 // people/m²
	levels    []elevatorLevel
	priority  []string // ids of levels
	keys      draft.Item
}

type elevatorLevel struct {
	id             string
	car            *meshNode
	doorTime, ride float64 // s, the mean of both ways
}

func (p *reader) readLifts() (lifts []*elevator) {
	for _, r := range p.take("elevator-discharge") {
		f := r.fields("discharge open-time close-delay size-factor max-density")
		lift := &elevator{discharge: p.node(f[0]), density: p.numberIn(f[4]), keys: draft.Item{}.With("open_delay", max(0.5, p.numberIn(f[1]))).With("close_delay", p.numberIn(f[2]))}
		lift.discharge.isCar = true
		lifts = append(lifts, lift)
	}
	lift := func(index string) *elevator {
		return append(lifts, &elevator{})[p.indexIn(index, "elevator", len(lifts))]
	}
	for _, r := range p.take("elevator-level-data") {
		f := r.fields("elevator-id pickup level-id open-time close-time pickup-time discharge-time delay")
		level := elevatorLevel{id: f[2], car: p.node(f[1]), doorTime: (p.numberIn(f[3]) + p.numberIn(f[4])) / 2, ride: (p.numberIn(f[5]) + p.numberIn(f[6])) / 2}
		level.car.isCar = true
		lift(f[0]).levels = append(lift(f[0]).levels, level)
		if p.numberIn(f[7]) > 0 {
			p.Skip("the delay before a lift serves a floor")
		}
	}
	for group, r := range p.take("elevator-links") {
		for _, index := range r.fields("elevator-id…") {
			lift(index).keys = lift(index).keys.With("call_group", fmt.Sprint("group-", group+1))
		}
	}
	for _, r := range p.take("elevator-priority") {
		f := r.fields("elevator-id…")
		lift(f[0]).priority = f[1:]
	}
	return lifts
}

// addLifts leaves the cars out of the floor, and puts each lift's door where that of its discharge floor is.
func (p *reader) addLifts(lifts []*elevator) {
	for _, lift := range lifts {
		car := lift.discharge
		door := draft.JoinLines(car.carDoor)
		if len(door) == 0 || slices.ContainsFunc(lift.levels, func(l elevatorLevel) bool { return l.car.parts == nil }) {
			p.Fail("the elevator at `%.60s` has a car with no floor, or no door", car.name)
			return
		}
		if len(door) > 1 || len(door[0]) > 2 {
			p.Skip("a lift's second door")
		}
		discharge := car.parts[0].z
		stops := []float64{discharge}
		heights := map[string]float64{}
		var rises, rides, doorTimes, priority []float64
		for _, level := range lift.levels {
			z := level.car.parts[0].z
			heights[level.id] = z
			doorTimes = append(doorTimes, level.doorTime)
			if z != discharge {
				stops = append(stops, z)
				rises = append(rises, math.Abs(z-discharge))
				rides = append(rides, level.ride)
			}
		}
		for _, id := range lift.priority {
			if z, known := heights[id]; !known {
				p.Skip("the priority of a level that its lift does not have")
			} else if z != discharge {
				priority = append(priority, z)
			}
		}
		if rises == nil {
			p.Fail("the elevator at `%.60s` has no other floor in [elevator-level-data]", car.name)
			return
		}
		if slices.Min(doorTimes) != slices.Max(doorTimes) {
			p.Note("a lift's door times differ by floor, and their mean is used")
		}
		it := p.Named(car.name, 0).With("line", door[0][:2]).With("stops", slices.Sorted(slices.Values(stops))).With("discharge", discharge).With("priority", priority).
			With("capacity", max(1, math.Round(lift.density*car.parts[0].region().Area()))).With("door_time", stat.Mean(doorTimes, nil))
		p.Add("lifts", it.And(p.fitMotion(rises, rides)).And(lift.keys))
		p.liftNames = append(p.liftNames, it.Name())
	}
}

// fitMotion returns the speed v and acceleration a that fit some rides best, each of which takes rise / v + v / a.
func (p *reader) fitMotion(rises, rides []float64) draft.Item {
	const briskest, tolerated = 10, 0.25 // m/s²; s
	lost, slowness := stat.LinearRegression(rises, rides, nil, false)
	speed := 1 / slowness
	acceleration := 1 / slowness / lost
	if !(slowness > 0 && lost > 0 && acceleration < briskest) {
		rise := stat.Mean(rises, nil)
		ride := stat.Mean(rides, nil)
		speed = briskest * (ride - math.Sqrt(max(0, ride*ride-4*rise/briskest))) / 2
		acceleration = briskest
	}
	speed = plane.Clamp(speed, 0.05, 25)
	acceleration = max(acceleration, 0.05)
	worst := 0.0
	for i, rise := range rises {
		took := rise/speed + speed/acceleration
		if rise < speed*speed/acceleration { // it never reaches its speed
			took = 2 * math.Sqrt(rise/acceleration)
		}
		worst = max(worst, math.Abs(took-rides[i]))
	}
	if worst > tolerated {
		p.Note("a lift's speed and acceleration are fitted to its times, and miss them by up to %.1f s", worst)
	}
	return draft.Item{}.With("speed", speed).With("acceleration", acceleration)
}
