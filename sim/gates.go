package sim

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/navmesh"
	"github.com/wayfield-sim/wayfield/scenario"
)

// clockSlack makes something set for a whole number of steps happen in that step despite rounding, s.
const clockSlack = 1e-9

// schedule is the changes to doors and exits that are still to come, in order.
type schedule []change

type change struct {
	at   float64
	gate navmesh.Gate
	open bool
}

func (s *Simulation) prepareGates() {
	gates := map[string]navmesh.Gate{}
	add := func(e scenario.Element, closed bool) {
		s.gates = append(s.gates, change{0, navmesh.Gate(len(gates)), !closed})
		gates[e.Name] = navmesh.Gate(len(gates))
	}
	for _, door := range s.scenario.Doors {
		add(door.Element, door.Closed)
	}
	for _, exit := range s.scenario.Exits {
		add(exit.Element, exit.Closed)
	}
	for _, event := range s.scenario.Events {
		for _, name := range event.Close {
			s.gates = append(s.gates, change{event.At, gates[name], false})
		}
		for _, name := range event.Open {
			s.gates = append(s.gates, change{event.At, gates[name], true})
		}
	}
	slices.SortStableFunc(s.gates, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	s.applyEvents()
}

func (s *Simulation) due(at float64) bool { return at <= s.Time()+clockSlack }

func (s *Simulation) applyEvents() {
	w := s.world
	if len(s.gates) == 0 || !s.due(s.gates[0].at) {
		return
	}
	for ; len(s.gates) > 0 && s.due(s.gates[0].at); s.gates = s.gates[1:] {
		w.Open[s.gates[0].gate] = s.gates[0].open
	}
	clear(w.Reopens)
	for _, later := range s.gates {
		w.Reopens[later.gate] = w.Reopens[later.gate] || later.open
	}
	w.Changes++
	for i := range w.Goals {
		s.updatePassable(&w.Goals[i])
	}
	for i := range s.agents {
		s.agents[i].forgetProgress()
	}
	s.progress.note(s.Time())
}
