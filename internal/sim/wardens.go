package sim

import (
	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// searchAreas has each warden send off everybody in their area, and go on once no one is left on the way out of it.
func (s *Simulation) searchAreas() {
	w := s.world
	for warden := range s.people.Occupants {
		if !s.areas.Standing(warden) || s.people.LegOf(warden).Action != itinerary.Search || s.people.Occupants[warden].Incapacitated() {
			continue
		}
		left := 0
		for i, state := range w.State {
			if state == crowd.Outside || s.people.Occupants[i].Incapacitated() || !s.areas.Shares(warden, i) {
				continue
			}
			if s.people.Occupants[i].Leg < 0 {
				s.rouse(i)
			}
			left += whole.OneIf(s.people.Occupants[i].Leg < 0 || state == crowd.Walking && !s.people.LegOf(i).Sweeps && s.people.LegOf(i).Destination != s.people.LegOf(warden).Destination)
		}
		if left == 0 {
			s.people.Occupants[warden].Until = s.Time()
		}
	}
}

// rouse ends the pre-movement of person i, and of their party.
func (s *Simulation) rouse(i int) {
	party := s.people.Record(i).Party
	for j := range s.people.Occupants {
		if a := &s.people.Occupants[j]; a.Leg < 0 && !a.Incapacitated() && (j == i || party > 0 && s.people.Record(j).Party == party) {
			a.Until = min(a.Until, s.Time())
			s.alarm.Convince(j)
		}
	}
}
