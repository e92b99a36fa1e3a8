package sim

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
)

// hailingDistance is how far from a lift's door somebody can be for whom it waits, m.
const hailingDistance = 7

// rider is somebody in a car. They are not in the world: the car holds its load whatever their size.
type rider struct {
	agent
	id                 int32
	goal               int32
	load               int // in people
	position, velocity r2.Vec
}

// chooseLift sends person i to the lift that promises the least time, given how many already make for each.
func (s *Simulation) chooseLift(i int, l *leg) {
	w := s.world
	best, least := s.pickups(l.lifts...), math.Inf(1)
	for _, index := range l.lifts {
		car, destination, ahead := &s.lifts[index], s.pickups(index), 0
		for j := range s.agents {
			ahead += oneIf(s.agents[j].destination == destination)
		}
		trips := 1 + float64(ahead)/float64(car.Capacity)
		if time := s.distanceTo(i, destination)/w.Speed[i] + trips*car.roundTrip(w.Mesh.Levels[w.Level[i]].Z); time < least {
			best, least = destination, time
		}
	}
	s.sendTo(i, best)
}

// reachLift has person i, who stands at a lift's door, get in or call it.
func (s *Simulation) reachLift(i, place int) {
	w, a := s.world, &s.agents[i]
	l := &s.lifts[slices.IndexFunc(s.lifts, func(l lift) bool { return place < l.firstPlace+len(l.heights) })]
	a.atLift = true
	if !l.loading() || l.stop != place-l.firstPlace || l.load()+s.loadOf(i, l) > l.Capacity {
		s.call(l, int(w.Level[i]))
		return
	}
	l.until = max(l.until, l.doorFree+w.TimeStep)
	if !s.due(l.doorFree) {
		return
	}
	l.riders = append(l.riders, rider{*a, w.ID[i], w.Goal[i], s.loadOf(i, l), w.Position[i], w.Velocity[i]})
	l.called[l.stop], l.until = -1, max(l.until, s.Time()+l.CloseDelay)
	s.passLiftDoor(l, w.ID[i], 1)
	w.State[i], a.until = crowd.Outside, s.Time()
}

// loadOf returns how many places person i takes in a car: for a vehicle, as many as would stand on its floor, up to all.
func (s *Simulation) loadOf(i int, l *lift) int {
	const floorEach = 0.2 // m²
	if v := s.vehicleOf(i); v != nil {
		return min(l.Capacity, int(math.Ceil(plane.Ring(v.Outline).SignedArea()/floorEach-1e-9)))
	}
	return 1
}

func (l *lift) load() (people int) {
	for _, r := range l.riders {
		people += r.load
	}
	return people
}

// passLiftDoor notes somebody going in (1) or out (−1), and keeps the door for them as long as SFPE's peak flow has it.
func (s *Simulation) passLiftDoor(l *lift, id int32, direction int) {
	l.doorFree = s.Time() + 1/sfpe.PeakFlow(l.door(l.stop).Door.Length(), s.scenario.Settings.SFPE.BoundaryLayer)
	s.crossings = append(s.crossings, Crossing{l.Name, int(id), s.Time(), direction})
	s.counts.Riding += direction
	s.progress.note(s.Time())
}

// beckon draws the nearest of those who may take an open car to it, and holds the door while they come.
func (s *Simulation) beckon(index int) {
	const interval, approaching = 0.5, 0.1 // s; share of the desired speed
	w, l := s.world, &s.lifts[index]
	if !s.every(interval) {
		return
	}
	door, before := l.door(l.stop), l.door(l.stop).Before(0.5, 0.3)
	s.near = s.near[:0]
	for i, state := range w.State {
		if offset := r2.Sub(before, w.Position[i]); state == crowd.Walking && int(w.Level[i]) == door.Level && plane.Length(offset) < hailingDistance &&
			slices.Contains(s.legOf(i).lifts, index) && !s.boardsAnother(i, index) && s.sees(i, before) {
			s.near = append(s.near, crowd.Neighbour{Offset: offset, Squared: r2.Norm2(offset), Index: int32(i)})
		}
	}
	slices.SortStableFunc(s.near, func(a, b crowd.Neighbour) int { return cmp.Compare(a.Squared, b.Squared) })
	for _, n := range s.near[:min(len(s.near), l.Capacity-l.load())] {
		i, destination := int(n.Index), s.pickups(index)
		if s.agents[i].destination != destination {
			s.agents[i].atLift = false
			s.sendTo(i, destination)
		}
		if r2.Dot(w.Velocity[i], plane.Unit(n.Offset)) > approaching*w.Speed[i] {
			l.until = max(l.until, s.Time()+l.CloseDelay)
		}
	}
}

// boardsAnother reports whether person i makes for another car that stands open on their floor with room in it.
func (s *Simulation) boardsAnother(i, index int) bool {
	return slices.ContainsFunc(s.legOf(i).lifts, func(other int) bool {
		l := &s.lifts[other]
		return other != index && l.loading() && l.load() < l.Capacity && l.door(l.stop).Level == int(s.world.Level[i]) && s.agents[i].destination == s.pickups(other)
	})
}

// moveRiders walks each to their place in the car, which fills from the back, or on towards the door.
func (l *lift) moveRiders(step float64) {
	const apart = 0.45 // m
	door, columns := l.door(l.stop), int(math.Ceil(math.Sqrt(float64(l.Capacity))))
	rows, leaving := (l.Capacity+columns-1)/columns, l.phase == open && !l.loading()
	for k := range l.riders {
		r, place := &l.riders[k], k
		if leaving {
			place += l.Capacity - len(l.riders)
		}
		to := door.Before(0.5+(float64(place%columns)-float64(columns-1)/2)*apart/door.Door.Length(), -apart*(float64(rows-place/columns)-0.4))
		if leaving && k == len(l.riders)-1 || door.Door.Side(r.position) > 0 {
			to = door.Before(0.5, -0.05)
		}
		way := r2.Sub(to, r.position)
		r.velocity = r2.Scale(min(r.gait.level, plane.Length(way)/step), plane.Unit(way))
		r.position = plane.Along(r.position, r.velocity, step)
	}
}

// unload lets the rider at the door out, if there is room before it.
func (s *Simulation) unload(l *lift) {
	const atDoor = 0.1 // m
	w, r, door := s.world, &l.riders[len(l.riders)-1], l.door(l.stop)
	if !s.due(l.doorFree) || door.Door.Distance(r.position) > atDoor {
		return
	}
	person := &s.records[r.id-1]
	p, design, pose := door.Before(0.5, person.Radius+0.01), s.kindOf(person).design, vehicle.Pose{}
	if design != nil {
		var fits bool
		s.fleet.Survey()
		taken := slices.ContainsFunc(w.Hulls, func(h crowd.Hull) bool {
			return int(h.Level) == door.Level && door.Door.Distance(h.Centre) < h.Reach+2*design.Reach
		})
		for depth := design.Reach; !fits && depth > person.Radius && (!taken || depth == design.Reach); depth -= 0.1 {
			pose, fits = s.fleet.Fit(design, int32(door.Level), door.Before(0.5, depth), nil, plane.Left(door.Door.Direction()), s.openDoors())
		}
		p = pose.At
		if !fits {
			return
		}
	}
	for i, other := range w.Position {
		if s.thresholds.throttle == nil && int(w.Level[i]) == door.Level && s.agents[i].smokePace > 0 && plane.Distance(p, other) < person.Radius+w.Radius[i] {
			return
		}
	}
	i := s.put(person, r.agent, int32(door.Level), p)
	if design != nil {
		s.fleet.Mount(i, design, pose)
	}
	s.passLiftDoor(l, r.id, -1)
	l.riders = l.riders[:len(l.riders)-1]
	if s.agents[i].smokePace == 0 {
		s.agents[i].until = math.Inf(1)
		return
	}
	s.nextLeg(i)
	if w.State[i] == crowd.Standing { // not in the doorway
		s.agents[i].spot = w.Mesh.Levels[door.Level].Slide(p, door.Before(0.5, 1+2*s.agents[i].random.Float()), person.Radius, s.openDoors())
	}
}
