package sim

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// exitsOf returns the exits among which a leg leaves a choice.
func (s *Simulation) exitsOf(l *leg) []int {
	if places := s.goals.indices[l.destination]; l.action == walk && len(places) > 1 && places[0] < len(s.world.Mesh.Exits) {
		return places
	}
	return nil
}

// chooseExit settles person i on the exit that they know, if they know one.
func (s *Simulation) chooseExit(i int, l *leg) {
	a, familiar := &s.agents[i], s.kindOf(s.record(i)).Familiar
	if familiar == nil {
		return
	}
	left := a.random.Float()
	for _, exit := range s.exitsOf(l) {
		left -= familiar[s.world.Mesh.Exits[exit].Name]
		if left < 0 {
			a.exit = exit
			return
		}
	}
}

// distanceTo returns how far person i is from a destination, or +Inf if no way there is open.
func (s *Simulation) distanceTo(i, destination int) float64 {
	goal := s.goal(destination, s.bodyOf(s.record(i)))
	if distance := s.atlas.Distance(goal, s.world.Level[i], s.world.Position[i]); distance < tiles.WaitCost {
		return distance
	}
	return math.Inf(1)
}

// WayTo returns the direction and length of person i's shortest way to an exit or area.
func (s *Simulation) WayTo(i int, name string) (direction r2.Vec, length float64, err error) {
	place, known := s.places.byName[name]
	if !known {
		return direction, 0, scenario.Problems{{Message: fmt.Sprintf("`%s` is no exit or area%s", name, scenario.Suggest(name, slices.Sorted(maps.Keys(s.places.byName))))}}
	}
	w, destination := s.world, s.destination([]int{place})
	return s.atlas.Direction(s.goal(destination, s.bodyOf(s.record(i))), w.Level[i], w.Position[i]), s.distanceTo(i, destination), nil
}

// direct sends person i to those places of their walk that they will take as things stand.
func (s *Simulation) direct(i int) {
	a, l := &s.agents[i], s.legOf(i)
	destination, places := l.destination, s.goals.indices[l.destination]
	if exits := s.exitsOf(l); exits != nil {
		if a.exit >= 0 && math.IsInf(s.distanceTo(i, s.destination([]int{a.exit})), 1) {
			a.exit = -1
		}
		if s.record(i).Party > 0 {
			s.shareExit(i, exits)
		}
		if a.exit >= 0 {
			destination = s.destination([]int{a.exit})
		}
	} else if len(s.capped) > 0 && len(places) > 1 {
		others := slices.DeleteFunc(slices.Clone(places), func(place int) bool {
			return s.areaOf(place).full && !s.areaOf(place).holds(int(s.world.Level[i]), s.world.Position[i])
		})
		if len(others) > 0 && len(others) < len(places) && !math.IsInf(s.distanceTo(i, s.destination(others)), 1) {
			destination = s.destination(others)
		}
	}
	s.sendTo(i, destination)
}

// redirect lets everybody think again after gates have changed, or an area has filled or emptied.
func (s *Simulation) redirect() {
	if !s.redirects {
		return
	}
	s.redirects = false
	for i, state := range s.world.State {
		if state == crowd.Walking && s.legOf(i).action == walk {
			s.direct(i)
		}
	}
}

// followOthers has each follower who has not settled on an exit take the one that most people in sight make for.
// Those who only head for the nearest do not seem to know the way (Isenhour 2016, section 7.4.3).
func (s *Simulation) followOthers() {
	w, sorted := s.world, false
	for i := range s.agents {
		a := &s.agents[i]
		if !a.follows || a.exit >= 0 || w.State[i] != crowd.Walking || s.exitsOf(s.legOf(i)) == nil {
			continue
		}
		if !sorted {
			s.neighbours.Sort(&w.People)
			sorted = true
		}
		exits := s.exitsOf(s.legOf(i))
		votes := make([]int, len(exits))
		s.near = s.neighbours.Near(s.near, w.Level[i], w.Position[i], crowd.MaxReach)
		for _, n := range s.near {
			theirs := s.goals.indices[s.agents[n.Index].destination]
			if w.State[n.Index] == crowd.Walking && len(theirs) == 1 && slices.Contains(exits, theirs[0]) && s.sees(i, w.Position[n.Index]) {
				votes[slices.Index(exits, theirs[0])]++
			}
		}
		if most := slices.Max(votes); most > 0 {
			a.exit = exits[slices.Index(votes, most)]
			s.direct(i)
		}
	}
}
