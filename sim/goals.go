package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/navmesh"
	"github.com/wayfield-sim/wayfield/scenario"
)

// goalBook numbers the goals. People share a goal, and so a field, if they are bound for the same places
// and fit through the same gaps.
type goalBook struct {
	destinations  [][]*navmesh.Place
	byPlaces      map[string]int
	goals         map[goalKey]int32
	radiusForGaps map[int]float64 // by the number of gaps that are too narrow
}

type goalKey struct{ destination, gaps int }

// nowhere is the destination of those who stand. It has no places, so every exit is a wall to them.
const nowhere = 0

func newGoalBook() goalBook {
	return goalBook{destinations: [][]*navmesh.Place{nowhere: nil}, byPlaces: map[string]int{}, goals: map[goalKey]int32{}, radiusForGaps: map[int]float64{}}
}

// destination returns the number of a set of places. No names means all exits.
func (s *Simulation) destination(names scenario.Names) int {
	var indices []int
	for _, name := range names {
		indices = append(indices, s.places.byName[name])
	}
	if len(names) == 0 {
		for i := range s.world.Mesh.Exits {
			indices = append(indices, i)
		}
	}
	slices.Sort(indices)
	indices = slices.Compact(indices)
	book, key := &s.goals, fmt.Sprint(indices)
	if _, known := book.byPlaces[key]; !known {
		book.byPlaces[key] = len(book.destinations)
		var places []*navmesh.Place
		for _, i := range indices {
			places = append(places, s.places.all[i])
		}
		book.destinations = append(book.destinations, places)
	}
	return book.byPlaces[key]
}

// goal returns the goal of a body bound for a destination, and adds it to the world if it is new.
func (s *Simulation) goal(destination int, radius float64) int32 {
	radius = math.Ceil(radius*100-1e-6) / 100 // whole centimetres keep the number of fields down
	book, key := &s.goals, goalKey{destination: destination}
	for _, level := range s.world.Mesh.Levels {
		key.gaps += len(level.TooNarrow(radius))
	}
	index, known := book.goals[key]
	if !known {
		if book.radiusForGaps[key.gaps] == 0 {
			book.radiusForGaps[key.gaps] = radius
		}
		goal := crowd.Goal{Places: book.destinations[destination], Radius: book.radiusForGaps[key.gaps]}
		s.updatePassable(&goal)
		index = int32(len(s.world.Goals))
		s.world.Goals, book.goals[key] = append(s.world.Goals, goal), index
	}
	return index
}

func (s *Simulation) updatePassable(goal *crowd.Goal) {
	w := s.world
	goal.Passable = append(goal.Passable[:0], w.Open...)
	clear(goal.Passable[len(w.Mesh.Doors):])
	for _, place := range goal.Places {
		if place.Gate != navmesh.NoGate {
			goal.Passable[place.Gate] = w.Open[place.Gate]
		}
	}
}

// GoalName says where one of World.Goals is.
func (s *Simulation) GoalName(goal int32) string {
	places := s.world.Goals[goal].Places
	var names []string
	for _, place := range places {
		names = append(names, place.Name)
	}
	switch {
	case len(names) == 0:
		return "standing"
	case len(names) > 1 && len(names) == len(s.world.Mesh.Exits) && places[0].Gate != navmesh.NoGate:
		return "any exit"
	}
	return strings.Join(names, " or ")
}

// Field returns the travel time to one of World.Goals that has places, in metres of free walking, by node of the Lattice.
// It allows for the crowd if the strategy `dynamic` is leading anybody there. The next call or step reuses the memory.
func (s *Simulation) Field(goal int32) []float32 {
	s.atlas.Update()
	for _, router := range s.routers {
		if dynamic, ok := router.(interface{ Times(goal int32) []float32 }); ok {
			return dynamic.Times(goal)
		}
	}
	return s.atlas.Distances(goal)
}
