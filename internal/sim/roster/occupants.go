package roster

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/stairs"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// Occupant is where somebody is in their journey. What only one feature needs to know of them, that feature keeps.
// What each step needs comes first, within one cache line.
type Occupant struct {
	Distance  float64 // their record is too far away in memory to write at every step
	SlowFor   float64 // s
	SampledTo int     // the last second at which they were added to a jam
	SmokePace float64 // the share of their speed that smoke leaves them; 0 once incapacitated
	Leg       int     // index in the group's legs; −1 before setting off
	Until     float64 // end of the delay, a wait or the stay outside, s; +Inf if no time ends it
	Blocking  int     // s for which they have been in somebody's way while staying put
	Running   bool    // enters already at speed
	Follows   bool    // others to their exit
	Boarding  bool    // waits at the door of a cabin

	Destination int // where they now walk to, which may be only some of their leg's places
	Exit        int // that they have settled on, or −1
	Gait        stairs.Gait
	Random      random.Stream
	Choices     random.Stream // the same for a whole party

	Spot     r2.Vec  // where they stand, or the exit they left by
	Hindered float64 // s for which they have got no nearer to their spot
	JamTime  float64
	Anchor   r2.Vec  // where they last made headway
	Nearest  float64 // the least distance to the goal so far, m
}

// Incapacitated reports whether fire has stopped them for good.
func (o *Occupant) Incapacitated() bool { return o.SmokePace == 0 }

// Cabin carries people who are off the floor, as a lift's car does.
type Cabin struct {
	Passengers []Passenger
	Z          float64 // m
	Level      int     // on which they are drawn
}

// Passenger is somebody in a cabin. They are not in the world: a cabin holds its load whatever their size.
type Passenger struct {
	Occupant
	ID                 int32
	Goal               int32
	Load               int // in people
	Position, Velocity r2.Vec
}

// Board takes person i off the floor and into a cabin.
func (r *Roster) Board(i int, cabin *Cabin, load int) {
	w := r.World
	cabin.Passengers = append(cabin.Passengers, Passenger{r.Occupants[i], w.ID[i], w.Goal[i], load, w.Position[i], w.Velocity[i]})
	w.State[i], r.Occupants[i].Until = crowd.Outside, r.Time()
	w.Porch[i] = nil
}

// Put adds somebody to the world, standing.
func (r *Roster) Put(person *Person, a Occupant, level int32, p r2.Vec) int {
	w := r.World
	i := w.Add()
	w.ID[i], w.Level[i], w.Position[i], w.Room[i] = int32(person.ID), level, p, w.Layout.RoomAt(int(level), p)
	w.Radius[i], w.Speed[i], w.Router[i] = person.Radius, person.Speed, r.Groups[person.Group].Router
	if priority := r.KindOf(person).Priority; priority != nil {
		w.Priority[i] = int32(*priority)
	}
	w.Kind[i] = r.KindOf(person).Number
	w.WaitWeight[i] = scenario.DefaultWaitWeight
	if weight := r.KindOf(person).WaitWeight; weight != nil {
		w.WaitWeight[i] = *weight
	}
	a.Spot, w.From[i] = p, p
	r.Occupants[i] = a
	r.SendTo(i, goals.Nowhere)
	return i
}

// SendTo has person i walk to a destination, or stand if that is nowhere.
func (r *Roster) SendTo(i, destination int) {
	w, a := r.World, &r.Occupants[i]
	w.State[i] = crowd.Walking
	if destination == goals.Nowhere {
		w.State[i] = crowd.Standing
	}
	if a.Destination != destination {
		a.Nearest = math.Inf(1)
	}
	a.Destination, w.Goal[i] = destination, r.Book.Goal(destination, r.BodyOf(r.Record(i)))
}

// LegOf returns person i's present leg, or the last one if they have not set off.
func (r *Roster) LegOf(i int) *itinerary.Leg {
	return &r.Groups[r.Record(i).Group].Journey.Legs[max(0, r.Occupants[i].Leg)]
}

// DistanceTo returns how far person i is from a destination, or +Inf if no way there is open.
func (r *Roster) DistanceTo(i, destination int) float64 {
	goal := r.Book.Goal(destination, r.BodyOf(r.Record(i)))
	if distance := r.Atlas.Distance(goal, r.Level[i], r.Position[i]); distance < tiles.WaitCost {
		return distance
	}
	return math.Inf(1)
}

// ForgetProgress is for when the fields change, and distances can no longer be compared with earlier ones.
func (r *Roster) ForgetProgress() {
	for i := range r.Occupants {
		r.Occupants[i].Nearest = math.Inf(1)
	}
}

// VehicleOf returns the vehicle that person i is in, or nil.
func (r *Roster) VehicleOf(i int) *vehicle.Vehicle {
	if !r.Driven[i] {
		return nil
	}
	return r.Fleet.Of(i)
}

// Reach returns how near to a place person i's centre must come to touch it, m.
func (r *Roster) Reach(i int) float64 {
	if v := r.VehicleOf(i); v != nil {
		return v.Reach
	}
	return r.Radius[i]
}
