package wayfield

import (
	"gonum.org/v1/gonum/spatial/r2"
)

// Status says why a run has ended. Later releases may add to these.
type Status string

// Only a Finished run has an evacuation time.
const (
	Running       Status = "running"
	Finished      Status = "finished"      // everybody has left or reached the end of their journey
	TimeLimit     Status = "time-limit"    // the scenario's max_time came first
	Stuck         Status = "stuck"         // see Stragglers
	Incapacitated Status = "incapacitated" // the fire kept some from finishing
	Failed        Status = "failed"        // the Router did
)

// Status returns Running until the run ends.
func (s *Simulation) Status() Status {
	if s.err != nil {
		return Failed
	}
	return Status(s.core.Status())
}

// EvacuationTime returns when the last journey ended. It is 0 and false unless the run is Finished.
func (s *Simulation) EvacuationTime() (seconds float64, ok bool) {
	if s.Status() != Finished {
		return 0, false
	}
	return s.core.EvacuationTime()
}

// Counts is a head count.
type Counts struct {
	Total         int // placed, or sent by a source, so far
	Exited        int
	Arrived       int // at the area where their journey ends
	Incapacitated int
	Underway      int // all the others, but for the next
	Stranded      int // wait on a platform after the last train
}

// Counts returns the head count.
func (s *Simulation) Counts() Counts {
	c := s.core.Counts()
	return Counts{c.Total, c.Exited, c.Arrived, c.Incapacitated, c.Underway(), c.Stranded}
}

// Person is the record of one person, as in people.csv. A time is NaN for what has not happened.
type Person struct {
	ID                   int    // from 1
	Name, Crowd, Profile string // as far as the scenario gives them
	Speed, Radius        float64
	Entered, Started     float64
	Exited, Arrived      float64
	Exit                 string // empty until they leave
	Distance, JamTime    float64
	Dose, Incapacitated  float64
}

// People returns the records of everybody so far, in order of ID.
func (s *Simulation) People() []Person {
	sc := s.core.Scenario()
	groups, people := sc.Groups(), make([]Person, s.core.Counts().Total)
	for i, p := range s.core.People() {
		people[i] = Person{p.ID, p.Name, groups[p.Group].Name, p.Profile, p.Speed, p.Radius, p.Entered, p.Started, p.Exited, p.Arrived, "", p.Distance, p.JamTime, p.Dose, p.Incapacitated}
		if p.Exit >= 0 {
			people[i].Exit = sc.Exits[p.Exit].Name
		}
	}
	return people
}

// Vec is a point or a direction in plan. It is gonum's, whose package r2 has the arithmetic.
type Vec = r2.Vec

// Sighting is where somebody now is.
type Sighting struct {
	ID                 int
	Position, Velocity Vec
	Z                  float64 // the height of the floor under them
}

// Inside returns everybody who has entered and not left, in no set order.
func (s *Simulation) Inside() (all []Sighting) {
	for p := range s.core.Inside() {
		all = append(all, Sighting{p.ID, s.core.World().Mesh.World(p.Position), p.Velocity, p.Z})
	}
	return all
}

// Crossing is one passage over a door, an exit, the end of a flight, a lift's door or a counting line.
type Crossing struct {
	Line      string
	ID        int
	Time      float64
	Direction int // as in crossings.csv: 1 or −1
}

// Crossings returns those of the last step, in order of time.
func (s *Simulation) Crossings() (all []Crossing) {
	for _, c := range s.core.Crossings() {
		all = append(all, Crossing(c))
	}
	return all
}

// Stragglers says, for a reader, who is still on their way, where, and what holds them if that is known.
func (s *Simulation) Stragglers() (lines []string) {
	for _, p := range s.core.Stragglers() {
		lines = append(lines, p.String())
	}
	return lines
}
