package lifts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// hailingDistance is how far from a lift's door somebody can be for whom it waits, m.
const hailingDistance = 7

// Choose sends person i to the lift that promises the least time, given how many already make for each.
func (b *Bank) Choose(i int, lifts []int) {
	w := b.World
	best, least := b.Pickups(lifts...), math.Inf(1)
	for _, index := range lifts {
		c, destination, ahead := b.cars[index], b.Pickups(index), 0
		for j := range b.Occupants {
			if b.Occupants[j].Destination == destination {
				ahead++
			}
		}
		trips := 1 + float64(ahead)/float64(c.Capacity)
		if time := b.DistanceTo(i, destination)/w.Speed[i] + trips*c.roundTrip(w.Mesh.Levels[w.Level[i]].Z); time < least {
			best, least = destination, time
		}
	}
	b.SendTo(i, best)
}

// Reach has person i, who stands at a lift's door, get in or call it.
func (b *Bank) Reach(i, place int) {
	w, a := b.World, &b.Occupants[i]
	c := b.cars[slices.IndexFunc(b.cars, func(c *car) bool { return place < c.firstPlace+len(c.heights) })]
	a.Boarding = true
	if !c.loading() || c.stop != place-c.firstPlace || c.load()+b.loadOf(i, c) > c.Capacity {
		b.call(c, int(w.Level[i]))
		return
	}
	c.until = max(c.until, c.doorFree+w.TimeStep)
	if !b.Due(c.doorFree) {
		return
	}
	b.Board(i, &c.Cabin, b.loadOf(i, c))
	c.called[c.stop], c.until = -1, max(c.until, b.Time()+c.CloseDelay)
	b.passDoor(c, w.ID[i], 1)
}

// loadOf returns how many places person i takes in a car: for a vehicle, as many as would stand on its floor, up to all.
func (b *Bank) loadOf(i int, c *car) int {
	const floorEach = 0.2 // m²
	if v := b.VehicleOf(i); v != nil {
		return min(c.Capacity, int(math.Ceil(plane.Ring(v.Outline).SignedArea()/floorEach-1e-9)))
	}
	return 1
}

func (c *car) load() (people int) {
	for _, p := range c.Passengers {
		people += p.Load
	}
	return people
}

// passDoor notes somebody going in (1) or out (−1), and keeps the door for them as long as SFPE's peak flow has it.
func (b *Bank) passDoor(c *car, id int32, direction int) {
	c.doorFree = b.Time() + 1/sfpe.PeakFlow(c.door(c.stop).Door.Length(), b.Scenario.Settings.SFPE.BoundaryLayer)
	b.Crossings = append(b.Crossings, roster.Crossing{Line: c.Name, ID: int(id), Time: b.Time(), Direction: direction})
	b.Counts.Riding += direction
	b.NoteProgress()
}

// beckon draws the nearest of those who may take an open car to it, and holds the door while they come.
func (b *Bank) beckon(index int) {
	const interval, approaching = 0.5, 0.1 // s; share of the desired speed
	w, c := b.World, b.cars[index]
	if !b.Every(interval) {
		return
	}
	door, before := c.door(c.stop), c.door(c.stop).Before(0.5, 0.3)
	b.near = b.near[:0]
	for i, state := range w.State {
		if offset := r2.Sub(before, w.Position[i]); state == crowd.Walking && int(w.Level[i]) == door.Level && plane.Length(offset) < hailingDistance &&
			slices.Contains(b.LegOf(i).Lifts, index) && !b.boardsAnother(i, index) && b.Sees(i, before) {
			b.near = append(b.near, crowd.Neighbour{Offset: offset, Squared: r2.Norm2(offset), Index: int32(i)})
		}
	}
	slices.SortStableFunc(b.near, func(a, b crowd.Neighbour) int { return cmp.Compare(a.Squared, b.Squared) })
	for _, n := range b.near[:min(len(b.near), c.Capacity-c.load())] {
		i, destination := int(n.Index), b.Pickups(index)
		if b.Occupants[i].Destination != destination {
			b.Occupants[i].Boarding = false
			b.SendTo(i, destination)
		}
		if r2.Dot(w.Velocity[i], plane.Unit(n.Offset)) > approaching*w.Speed[i] {
			c.until = max(c.until, b.Time()+c.CloseDelay)
		}
	}
}

// boardsAnother reports whether person i makes for another car that stands open on their floor with room in it.
func (b *Bank) boardsAnother(i, index int) bool {
	return slices.ContainsFunc(b.LegOf(i).Lifts, func(other int) bool {
		c := b.cars[other]
		return other != index && c.loading() && c.load() < c.Capacity && c.door(c.stop).Level == int(b.Level[i]) && b.Occupants[i].Destination == b.Pickups(other)
	})
}

// movePassengers walks each to their place in the car, which fills from the back, or on towards the door.
func (c *car) movePassengers(step float64) {
	const apart = 0.45 // m
	door, columns := c.door(c.stop), int(math.Ceil(math.Sqrt(float64(c.Capacity))))
	rows, leaving := (c.Capacity+columns-1)/columns, c.phase == open && !c.loading()
	for k := range c.Passengers {
		p, place := &c.Passengers[k], k
		if leaving {
			place += c.Capacity - len(c.Passengers)
		}
		to := door.Before(0.5+(float64(place%columns)-float64(columns-1)/2)*apart/door.Door.Length(), -apart*(float64(rows-place/columns)-0.4))
		if leaving && k == len(c.Passengers)-1 || door.Door.Side(p.Position) > 0 {
			to = door.Before(0.5, -0.05)
		}
		way := r2.Sub(to, p.Position)
		p.Velocity = r2.Scale(min(p.Gait.Level, plane.Length(way)/step), plane.Unit(way))
		p.Position = plane.Along(p.Position, p.Velocity, step)
	}
}

// unload lets the passenger at the door out, if there is room before it.
func (b *Bank) unload(c *car) {
	const atDoor = 0.1 // m
	w, p, door := b.World, &c.Passengers[len(c.Passengers)-1], c.door(c.stop)
	if !b.Due(c.doorFree) || door.Door.Distance(p.Position) > atDoor {
		return
	}
	person := &b.Records[p.ID-1]
	at, design, pose := door.Before(0.5, person.Radius+0.01), b.KindOf(person).Design, vehicle.Pose{}
	if design != nil {
		var fits bool
		b.Fleet.Survey()
		taken := slices.ContainsFunc(w.Hulls, func(h crowd.Hull) bool {
			return int(h.Level) == door.Level && door.Door.Distance(h.Centre) < h.Reach+2*design.Reach
		})
		for depth := design.Reach; !fits && depth > person.Radius && (!taken || depth == design.Reach); depth -= 0.1 {
			pose, fits = b.Fleet.Fit(design, int32(door.Level), door.Before(0.5, depth), nil, plane.Left(door.Door.Direction()), b.OpenDoors())
		}
		at = pose.At
		if !fits {
			return
		}
	}
	for i, other := range w.Position {
		if b.solid && int(w.Level[i]) == door.Level && !b.Occupants[i].Incapacitated() && plane.Distance(at, other) < person.Radius+w.Radius[i] {
			return
		}
	}
	i := b.Put(person, p.Occupant, int32(door.Level), at)
	if design != nil {
		b.Fleet.Mount(i, design, pose)
	}
	b.passDoor(c, p.ID, -1)
	c.Passengers = c.Passengers[:len(c.Passengers)-1]
	if b.Occupants[i].Incapacitated() {
		b.Occupants[i].Until = math.Inf(1)
		return
	}
	b.nextLeg(i)
	if w.State[i] == crowd.Standing { // not in the doorway
		b.Occupants[i].Spot = w.Mesh.Levels[door.Level].Slide(at, door.Before(0.5, 1+2*b.Occupants[i].Random.Float()), person.Radius, b.OpenDoors())
	}
}
