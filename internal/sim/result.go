package sim

import (
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
	"github.com/wayfield-sim/wayfield/internal/sim/trains"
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

// The records that a run keeps.
type (
	Person   = roster.Person
	Crossing = roster.Crossing
	Counts   = roster.Counts
	Service  = roster.Service
	Train    = trains.Result
)

// Status returns Running until the run ends.
func (s *Simulation) Status() Status { return s.status }

// Counts returns the head count.
func (s *Simulation) Counts() Counts { return s.people.Counts }

// People returns the records of everybody so far, in order of ID. Do not change them.
func (s *Simulation) People() []Person {
	for i := 0; i < len(s.people.Occupants) && s.settled != s.world.Steps; i++ {
		s.settle(i)
	}
	s.settled = s.world.Steps
	return s.people.Records
}

// settle brings person i's record up to date.
func (s *Simulation) settle(i int) {
	s.people.Record(i).Distance, s.people.Record(i).JamTime = s.people.Occupants[i].Distance, s.people.Occupants[i].JamTime
}

// Services returns those that have begun, in order of time. Do not change them.
func (s *Simulation) Services() []Service { return s.people.Services }

// Trains returns what became of each that has arrived.
func (s *Simulation) Trains() []Train { return s.trains.Results() }

// Crossings returns those of the last step, in order of time. The next step reuses the memory.
func (s *Simulation) Crossings() []Crossing { return s.people.Crossings }

// DoorwayCrossings is Crossings for the doorways that were found, and not drawn.
func (s *Simulation) DoorwayCrossings() []Crossing { return s.unrecorded }

// EvacuationTime returns when the last journey ended, or false unless the run is Finished.
func (s *Simulation) EvacuationTime() (seconds float64, ok bool) {
	for _, p := range s.people.Records {
		for _, end := range [2]float64{p.Exited, p.Arrived} {
			if end > seconds {
				seconds = end
			}
		}
	}
	return seconds, s.status == Finished
}

// Started returns when somebody set off, or NaN, s.
func (s *Simulation) Started(id int) float64 { return s.people.Records[id-1].Started }
