// Package places keeps the account of a run by door, room, area and floor: who passed, who waited, how full it was and when it was clear.
package places

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/prefetch"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// framesPerSample makes a sample every second.
const framesPerSample = int(1 / scenario.FrameInterval)

// Ledger observes one run. Its lists are whole after Finish.
type Ledger struct {
	Doors  []*Door // the exits, then the doors, doorways and ends of flights, then the counting lines and lifts
	Spaces []*Space
	Fire   *tenability.Survey // or nil
	End    float64            // of the run, s

	sim       *sim.Simulation
	world     *crowd.World
	storeys   recording.Storeys
	doorNamed map[string]*Door
	changes   int // of the gates, when they were last noted
	spaces    spaceIndex
	waits     map[string]*wait // on the way to an area, by its name

	people    []person // by id − 1
	present   []int32  // the ids of those in the last sample
	before    []int32  // and in the one before
	sampledAt float64
	sampler   sampler
}

// person is what is kept of somebody from one sample to the next.
type person struct {
	delay
	attempts  []attempt
	crossedAt float64 // a doorway, last, s
	sampledAt float64
	room      *Space // or nil
	floor     *Space // nil on a stair
	home      *Space // the floor on which they came in, until they first leave it
	entered   bool
}

// NewLedger starts the account of a run that has not begun. The survey is nil without fire.
func NewLedger(s *sim.Simulation, fire *tenability.Survey) *Ledger {
	l := &Ledger{Fire: fire, sim: s, world: s.World(), storeys: recording.NewStoreys(s.World()), waits: map[string]*wait{}, sampledAt: -1, changes: -1}
	l.listSpaces()
	l.listDoors()
	l.sampler = newSampler(l)
	return l
}

// Observe is a sim.Observer.
func (l *Ledger) Observe(s *sim.Simulation) error {
	l.people = crowd.Resize(l.people, s.Counts().Total)
	l.noteGates()
	for _, crossing := range s.Crossings() {
		l.cross(crossing)
	}
	for _, crossing := range s.DoorwayCrossings() {
		l.cross(crossing)
	}
	if frame, ok := s.Frame(); ok && frame%framesPerSample == 0 {
		l.sample(1)
	}
	return nil
}

// sample looks at everybody. What it sees is taken to last for some seconds.
func (l *Ledger) sample(seconds float64) {
	w, now := l.world, l.world.Time()
	l.before, l.present = l.present, l.before[:0]
	sightings := l.sampler.look()
	for i := range sightings {
		const ahead = 8 // people
		prefetch.Value(&l.people[w.ID[min(i+ahead, len(sightings)-1)]-1])
		if w.State[i] == crowd.Outside {
			continue
		}
		p, seen := &l.people[w.ID[i]-1], &sightings[i]
		l.present, p.sampledAt = append(l.present, w.ID[i]), now
		l.noteDelay(i, p, seen)
		l.notePresence(i, p, seen, seconds)
		if len(p.attempts) > 0 {
			l.endAttempts(p, &w.Position[i])
		}
	}
	for _, id := range l.before {
		if p := &l.people[id-1]; p.sampledAt < now {
			l.move(p, nil, nil)
			l.endAttempts(p, nil)
			p.underway = false
		}
	}
	for _, space := range l.Spaces {
		space.closeSample(now, seconds)
	}
	l.sampledAt = now
}

// Finish closes the account of a run that has ended.
func (l *Ledger) Finish() {
	w := l.world
	if l.End = w.Time(); l.End > l.sampledAt {
		l.sample(0)
	}
	for i, id := range w.ID {
		if ahead := w.DoorwayAhead(i); ahead >= 0 && w.State[i] == crowd.Walking {
			l.doorNamed[w.Layout.Doorways[ahead].Name].charge(&l.people[id-1].delay, l.End)
		}
	}
	for k := range l.people {
		l.endAttempts(&l.people[k], nil)
	}
	for _, door := range l.Doors {
		door.finish()
	}
	l.judgeSpaces()
	l.sampler = sampler{}
}

// LostTime returns what the others have cost somebody so far, or NaN if they have not set off, s.
func (l *Ledger) LostTime(id int) float64 {
	if math.IsNaN(l.sim.Started(id)) {
		return math.NaN()
	}
	return max(0, l.people[id-1].lost)
}
