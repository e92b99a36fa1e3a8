package sim

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/review"
)

// schedule is the changes to gates that are still to come, in order.
type schedule []change

type change struct {
	at   float64
	gate surface.Gate
	open bool
}

func (s *Simulation) prepareGates(problems *scenario.Problems) {
	mesh, gates := s.world.Mesh, map[string][]surface.Gate{}
	for gate, door := range mesh.Doors {
		if door.Flight != nil {
			door.Name = door.Flight.Name
		}
		gates[door.Name] = append(gates[door.Name], surface.Gate(gate))
	}
	for _, exit := range mesh.Exits {
		gates[exit.Name] = []surface.Gate{exit.Gate}
	}
	s.gatesNamed, s.scheduled = gates, make(surface.Passable, mesh.Gates())
	for _, name := range s.options.Controlled {
		*problems = append(*problems, s.checkGate(name)...)
	}
	set := func(at float64, open bool, names ...string) {
		for _, name := range names {
			for _, gate := range gates[name] {
				s.gates = append(s.gates, change{at, gate, open})
			}
		}
	}
	for _, door := range s.scenario.Doors {
		set(0, !door.Closed, door.Name)
	}
	for _, barrier := range s.scenario.Barriers {
		set(0, !barrier.Closed, barrier.Name)
	}
	for _, stair := range s.scenario.Stairs {
		set(0, !stair.Closed, stair.Name)
	}
	for _, exit := range s.scenario.Exits {
		set(0, !exit.Closed, exit.Name)
	}
	for _, event := range s.scenario.Events {
		for _, at := range event.Times(s.scenario.Settings.MaxTime) {
			set(at, false, event.Close...)
			set(at, true, event.Open...)
		}
	}
	slices.SortStableFunc(s.gates, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	s.applyEvents()
}

func (s *Simulation) checkGate(name string) scenario.Problems {
	if s.gatesNamed[name] != nil {
		return nil
	}
	return scenario.Problems{{Message: fmt.Sprintf("`%s` is no door, exit, barrier or stair%s", name, scenario.Suggest(name, slices.Sorted(maps.Keys(s.gatesNamed))))}}
}

// SetOpen opens or closes a door, exit, barrier or stair at the start of the next step, after the events of that time.
func (s *Simulation) SetOpen(name string, open bool) error {
	for _, gate := range s.gatesNamed[name] {
		after := sort.Search(len(s.gates), func(k int) bool { return !s.people.Due(s.gates[k].at) })
		if s.scheduled[gate] != open || after > 0 { // a change costs every field
			s.gates = slices.Insert(s.gates, after, change{s.Time(), gate, open})
		}
	}
	return s.checkGate(name).Err()
}

// awaitsControl reports whether a gate that SetOpen may open is closed.
func (s *Simulation) awaitsControl() bool {
	return slices.ContainsFunc(s.options.Controlled, func(name string) bool { return !s.scheduled[s.gatesNamed[name][0]] })
}

func (s *Simulation) applyEvents() {
	w := s.world
	if len(s.gates) == 0 || !s.people.Due(s.gates[0].at) {
		return
	}
	for ; len(s.gates) > 0 && s.people.Due(s.gates[0].at); s.gates = s.gates[1:] {
		s.scheduled[s.gates[0].gate] = s.gates[0].open
	}
	copy(w.Open, s.scheduled)
	s.freeLandings(w.Open)
	clear(w.Reopens)
	for _, later := range s.gates {
		w.Reopens[later.gate] = w.Reopens[later.gate] || later.open
	}
	for _, name := range s.options.Controlled {
		for _, gate := range s.gatesNamed[name] {
			w.Reopens[gate] = true
		}
	}
	w.Changes++
	s.people.Book.FollowGates()
	s.redirects = true
	s.people.ForgetProgress()
	s.people.NoteProgress()
}

// freeLandings lets people off a landing between flights that are all closed. They are in the stair, and may leave it as those on a flight may.
func (s *Simulation) freeLandings(open surface.Passable) {
	layout := s.world.Layout
	for _, room := range layout.Rooms {
		shutIn := len(room.Doorways) > 1 && s.world.Mesh.Levels[room.Level].Flight == nil
		for _, index := range room.Doorways {
			d := &layout.Doorways[index]
			shutIn = shutIn && d.Flight != nil && !open[d.Gate]
		}
		for k := 0; shutIn && room.Area < largestLanding && k < len(room.Doorways); k++ {
			open[layout.Doorways[room.Doorways[k]].Gate] = true
		}
	}
}

// largestLanding keeps a whole floor from counting as one, m².
const largestLanding = 20

// statesToCome returns the gates as they are, and as each later time of an event leaves them.
func (s *Simulation) statesToCome() []review.State {
	if len(s.options.Controlled) > 0 {
		return nil
	}
	states, scheduled := []review.State{{Open: s.world.Open}}, slices.Clone(s.scheduled)
	for k, c := range s.gates {
		scheduled[c.gate] = c.open
		if k+1 == len(s.gates) || s.gates[k+1].at > c.at {
			states = append(states, review.State{From: c.at, Open: slices.Clone(scheduled)})
			s.freeLandings(states[len(states)-1].Open)
		}
	}
	return states
}
