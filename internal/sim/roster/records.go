package roster

import (
	"cmp"
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Person is the record of one person. Times are in seconds, and NaN for what has not happened.
type Person struct {
	ID       int
	Group    int     // index in Scenario.Groups
	Speed    float64 // desired, m/s
	Radius   float64 // m
	Due      float64 // when their source sent them; they enter later if there is no room
	Entered  float64
	Started  float64 // at the end of their delay
	Exited   float64
	Arrived  float64 // at the area where their journey ends
	Exit     int     // index in Scenario.Exits, or −1
	Distance float64 // walked, m
	JamTime  float64 // in spells of 10 s or more below 0.2 m/s (Kemloh Wagoum et al. 2012)

	Profile       string // within a mix, the one that they were drawn from
	Party         int    // from 1; 0 for none
	Tags          []Tag
	Investigated  float64 // when they first did, under the decision model
	Dose          float64 // fractional effective
	Incapacitated float64

	Vehicle string // its name in Scenario.Vehicles, or empty
	Name    string // that the scenario gives them

	kind  int
	Delay *float64 // their own, if the scenario gives one
}

// Tag is a mark that somebody's itinerary gave them, and when.
type Tag struct {
	Name string
	Time float64
}

// TravelTime returns the time from setting off to the end of the journey, or NaN if it has not ended.
func (p Person) TravelTime() float64 {
	if p.Exit >= 0 {
		return p.Exited - p.Started
	}
	return p.Arrived - p.Started
}

// Crossing is one passage over a door, an exit, the end of a flight, a lift's door or a counting line.
type Crossing struct {
	Line      string
	ID        int
	Time      float64
	Direction int // +1 from the left of the line to its right, out through an exit, on to a flight or into a lift; otherwise −1
}

// Service is one person's visit to an area that serves them. Times are in seconds.
type Service struct {
	Area           string
	ID             int
	Joined, Called float64 // its queue; both are Started where there is none
	Started, Ended float64
}

// Counts is a head count. Total − Exited remain, of whom some have Arrived, and so on.
type Counts struct {
	Total         int // placed or sent so far
	Exited        int
	Arrived       int // at the area where their journey ends
	Queued        int // sent by a source that has had no room for them yet
	Riding        int // in lifts
	Waiting       int // on a platform, for a train
	Stranded      int // of those: no more trains come
	Incapacitated int
	Expected      int // in the whole run, if it lasts long enough
}

// Underway returns how many have yet to end their journey.
func (c Counts) Underway() int { return c.Total - c.Exited - c.Arrived - c.Stranded - c.Incapacitated }

// Enrol starts the record of the next person, who is not yet on the floor.
func (r *Roster) Enrol(groupIndex int, due float64, own *scenario.Individual) *Person {
	g, id, never := &r.Groups[groupIndex], len(r.Records)+1, math.NaN()
	// Steps of the golden ratio from a drawn start give a mix its shares almost exactly, however few its people.
	number, left := 0, math.Mod(r.Draw(groupIndex, random.Kind)+float64(g.Members)*math.Phi, 1)
	for ; number+1 < len(g.Kinds) && left >= g.Kinds[number].Share; number++ {
		left -= g.Kinds[number].Share
	}
	k := &g.Kinds[number]
	r.Records = append(r.Records, Person{
		ID: id, Group: groupIndex, Speed: k.Speed.Quantile(r.Draw(id, random.Speed)), Radius: k.Radius.Quantile(r.Draw(id, random.Radius)), Profile: k.Name, kind: number,
		Due: due, Entered: never, Started: never, Exited: never, Arrived: never, Investigated: never, Incapacitated: never, Exit: -1,
	})
	g.Members++
	r.Counts.Total++
	person := &r.Records[id-1]
	if own != nil {
		person.Name, person.Speed, person.Radius, person.Delay = own.Name, *cmp.Or(own.Speed, &person.Speed), *cmp.Or(own.Radius, &person.Radius), own.Delay
	}
	if k.Design != nil {
		person.Vehicle, person.Speed, person.Radius = k.Design.Name, min(person.Speed, k.Design.Speed), k.Radius.Quantile(0.5)
	}
	return person
}

// Draw returns the first number of one of a person's streams.
func (r *Roster) Draw(id int, purpose random.Purpose) float64 {
	stream := random.New(r.Seed, id, purpose)
	return stream.Float()
}

// Record returns that of person i.
func (r *Roster) Record(i int) *Person { return &r.Records[r.ID[i]-1] }
