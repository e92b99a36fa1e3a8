package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// exitsOf returns the exits among which a leg leaves a choice.
func (s *Simulation) exitsOf(l *itinerary.Leg) []int {
	if places := s.people.Book.Indices(l.Destination); l.Action == itinerary.Walk && len(places) > 1 && places[0] < len(s.world.Mesh.Exits) {
		return places
	}
	return nil
}

// chooseExit settles person i on the exit that they know, if they know one.
func (s *Simulation) chooseExit(i int, l *itinerary.Leg) {
	a, familiar := &s.people.Occupants[i], s.people.KindOf(s.people.Record(i)).Familiar
	if familiar == nil {
		return
	}
	left := a.Random.Float()
	for _, exit := range s.exitsOf(l) {
		left -= familiar[s.world.Mesh.Exits[exit].Name]
		if left < 0 {
			a.Exit = exit
			return
		}
	}
}

// WayTo returns the direction and length of person i's shortest way to an exit or area.
func (s *Simulation) WayTo(i int, name string) (direction r2.Vec, length float64, err error) {
	place, err := s.people.Book.Find(name)
	if err != nil {
		return direction, 0, err
	}
	w, destination := s.world, s.people.Book.Destination([]int{place})
	return s.atlas.Direction(s.people.Book.Goal(destination, s.people.BodyOf(s.people.Record(i))), w.Level[i], w.Position[i]), s.people.DistanceTo(i, destination), nil
}

// direct sends person i to those places of their walk that they will take as things stand.
func (s *Simulation) direct(i int) {
	if s.trains.Guides(i) {
		return
	}
	a, l := &s.people.Occupants[i], s.people.LegOf(i)
	destination, places := l.Destination, s.people.Book.Indices(l.Destination)
	if exits := s.exitsOf(l); exits != nil {
		if a.Exit >= 0 && math.IsInf(s.people.DistanceTo(i, s.people.Book.Destination([]int{a.Exit})), 1) {
			a.Exit = -1
		}
		if s.people.Record(i).Party > 0 {
			s.parties.ShareExit(i, exits)
		}
		if a.Exit >= 0 {
			destination = s.people.Book.Destination([]int{a.Exit})
		}
	}
	if place, ok := s.queues.Called(i); ok {
		destination = s.people.Book.Destination([]int{place})
	} else if s.areas.Capped() && len(places) > 1 && destination == l.Destination {
		others := slices.DeleteFunc(slices.Clone(places), func(place int) bool { return s.areas.Refuses(place, i) })
		if len(others) > 0 && len(others) < len(places) && !math.IsInf(s.people.DistanceTo(i, s.people.Book.Destination(others)), 1) {
			destination = s.people.Book.Destination(others)
		}
	}
	s.people.SendTo(i, destination)
}

// redirect lets everybody think again after gates have changed, or an area has filled or emptied.
func (s *Simulation) redirect() {
	if !s.redirects {
		return
	}
	s.redirects = false
	for i, state := range s.world.State {
		if state == crowd.Walking && s.people.LegOf(i).Action == itinerary.Walk {
			s.direct(i)
		}
	}
}

// followOthers has each follower who has not settled on an exit take the one that most people in sight make for.
// Those who only head for the nearest do not seem to know the way (Isenhour 2016, section 7.4.3).
func (s *Simulation) followOthers() {
	w, sorted := s.world, false
	for i := range s.people.Occupants {
		a := &s.people.Occupants[i]
		if !a.Follows || a.Exit >= 0 || w.State[i] != crowd.Walking || s.exitsOf(s.people.LegOf(i)) == nil {
			continue
		}
		if !sorted {
			s.neighbours.Sort(w)
			sorted = true
		}
		exits := s.exitsOf(s.people.LegOf(i))
		votes := make([]int, len(exits))
		s.near = s.neighbours.Near(s.near, w.Level[i], w.Position[i], crowd.MaxReach)
		for _, n := range s.near {
			theirs := s.people.Book.Indices(s.people.Occupants[n.Index].Destination)
			if w.State[n.Index] == crowd.Walking && len(theirs) == 1 && slices.Contains(exits, theirs[0]) && s.people.Sees(i, w.Position[n.Index]) {
				votes[slices.Index(exits, theirs[0])]++
			}
		}
		if most := slices.Max(votes); most > 0 {
			a.Exit = exits[slices.Index(votes, most)]
			s.direct(i)
		}
	}
}
