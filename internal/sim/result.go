package sim

import (
	"cmp"
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Status says why a run ended.
type Status string

// A run is Finished when everybody has left or reached the end of their journey, and nobody more is to come.
// If the fire has kept some from doing so, it ends as Incapacitated and has no evacuation time.
const (
	Running       Status = "running"
	Finished      Status = "finished"
	TimeLimit     Status = "time-limit"
	Stuck         Status = "stuck"
	Interrupted   Status = "interrupted"
	Incapacitated Status = "incapacitated"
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
	delay *float64 // their own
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

// Counts is a head count. Total − Exited remain, of whom some have Arrived, and so on.
type Counts struct {
	Total         int // placed or sent so far
	Exited        int
	Arrived       int // at the area where their journey ends
	Queued        int // sent by a source that has had no room for them yet
	Riding        int // in lifts
	Incapacitated int
	Expected      int // in the whole run, if it lasts long enough
}

// Underway returns how many have yet to end their journey.
func (c Counts) Underway() int { return c.Total - c.Exited - c.Arrived - c.Incapacitated }

// Status returns Running until the run ends.
func (s *Simulation) Status() Status { return s.status }

// Counts returns the head count.
func (s *Simulation) Counts() Counts { return s.counts }

// People returns the records of everybody so far, in order of ID. Do not change them.
func (s *Simulation) People() []Person {
	for i := 0; i < len(s.agents) && s.settled != s.world.Steps; i++ {
		s.settle(i)
	}
	s.settled = s.world.Steps
	return s.records
}

// settle brings person i's record up to date.
func (s *Simulation) settle(i int) {
	s.record(i).Distance, s.record(i).JamTime = s.agents[i].distance, s.agents[i].jamTime
}

// Crossings returns those of the last step, in order of time. The next step reuses the memory.
func (s *Simulation) Crossings() []Crossing { return s.crossings }

// EvacuationTime returns when the last journey ended, or false unless the run is Finished.
func (s *Simulation) EvacuationTime() (seconds float64, ok bool) {
	for _, p := range s.records {
		for _, end := range [2]float64{p.Exited, p.Arrived} {
			if end > seconds {
				seconds = end
			}
		}
	}
	return seconds, s.status == Finished
}

// enrol starts the record of the next person, who is not yet on the floor.
func (s *Simulation) enrol(groupIndex int, due float64, own *scenario.Individual) *Person {
	g, id, never := &s.groups[groupIndex], len(s.records)+1, math.NaN()
	// Steps of the golden ratio from a drawn start give a mix its shares almost exactly, however few its people.
	number, left := 0, math.Mod(s.draw(groupIndex, random.Kind)+float64(g.members)*math.Phi, 1)
	for ; number+1 < len(g.kinds) && left >= g.kinds[number].Share; number++ {
		left -= g.kinds[number].Share
	}
	k := &g.kinds[number]
	s.records = append(s.records, Person{
		ID: id, Group: groupIndex, Speed: k.Speed.Quantile(s.draw(id, random.Speed)), Radius: k.Radius.Quantile(s.draw(id, random.Radius)), Profile: k.Name, kind: number,
		Due: due, Entered: never, Started: never, Exited: never, Arrived: never, Investigated: never, Incapacitated: never, Exit: -1,
	})
	g.members++
	s.counts.Total++
	person := &s.records[id-1]
	if own != nil {
		person.Name, person.Speed, person.Radius, person.delay = own.Name, *cmp.Or(own.Speed, &person.Speed), *cmp.Or(own.Radius, &person.Radius), own.Delay
	}
	if k.design != nil {
		person.Vehicle, person.Speed, person.Radius = k.design.Name, min(person.Speed, k.design.Speed), k.Radius.Quantile(0.5)
	}
	return person
}

// draw returns the first number of one of a person's streams.
func (s *Simulation) draw(id int, purpose random.Purpose) float64 {
	stream := random.New(s.world.Seed, id, purpose)
	return stream.Float()
}

func (s *Simulation) record(i int) *Person { return &s.records[s.world.ID[i]-1] }
