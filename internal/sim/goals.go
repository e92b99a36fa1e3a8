package sim

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// goalBook numbers the goals. People share a goal, and so a field, if they are bound for the same places,
// fit through the same gaps and have the same pace on flights.
type goalBook struct {
	destinations [][]*surface.Place
	indices      [][]int // by destination: those of its places, rising
	byPlaces     map[string]int
	paces        []surface.Slowness
	byPace       map[string]int
	goals        map[goalKey]int32
	mobilityOf   map[body]int
	mobilities   []mobility
}

type goalKey struct{ destination, mobility int }

// body is what decides where somebody can go, and at what cost.
type body struct {
	radius float64
	pace   int
}

// mobility stands for all bodies of one pace for which the same number of gaps are too narrow.
type mobility struct {
	body
	gaps int
}

// nowhere is the destination of those who stand. It has no places, so every exit is a wall to them.
const nowhere = 0

func newGoalBook() goalBook {
	return goalBook{destinations: [][]*surface.Place{nowhere: nil}, indices: [][]int{nowhere: nil},
		byPlaces: map[string]int{}, byPace: map[string]int{}, goals: map[goalKey]int32{}, mobilityOf: map[body]int{}}
}

// destinationNamed returns the number of a set of places. No names means all exits.
func (s *Simulation) destinationNamed(names scenario.Names) int {
	var indices []int
	for _, name := range names {
		indices = append(indices, s.places.byName[name])
	}
	if len(names) == 0 {
		for i := range s.world.Mesh.Exits {
			indices = append(indices, i)
		}
	}
	return s.destination(indices)
}

// destination returns the number of a set of places. It sorts the indices, and may keep them.
func (s *Simulation) destination(indices []int) int {
	slices.Sort(indices)
	indices = slices.Compact(indices)
	book, key := &s.goals, fmt.Sprint(indices)
	if _, known := book.byPlaces[key]; !known {
		book.byPlaces[key] = len(book.destinations)
		var places []*surface.Place
		for _, i := range indices {
			places = append(places, s.places.all[i])
		}
		book.destinations, book.indices = append(book.destinations, places), append(book.indices, indices)
	}
	return book.byPlaces[key]
}

func (s *Simulation) mobility(b body) int {
	b.radius = math.Ceil(b.radius*100-1e-6) / 100 // whole centimetres keep the number of fields down
	book := &s.goals
	index, known := book.mobilityOf[b]
	if known {
		return index
	}
	gaps := 0
	for _, level := range s.world.Mesh.Levels {
		gaps += len(level.TooNarrow(b.radius))
	}
	if index = slices.IndexFunc(book.mobilities, func(m mobility) bool { return m.gaps == gaps && m.pace == b.pace }); index < 0 {
		index, book.mobilities = len(book.mobilities), append(book.mobilities, mobility{b, gaps})
	}
	book.mobilityOf[b] = index
	return index
}

// goal returns the goal of a body bound for a destination, and adds it to the world if it is new.
func (s *Simulation) goal(destination int, b body) int32 {
	book, key := &s.goals, goalKey{destination, s.mobility(b)}
	index, known := book.goals[key]
	if !known {
		goal := crowd.Goal{Places: book.destinations[destination], Radius: book.mobilities[key.mobility].radius, Slowness: book.paces[b.pace], Mobility: key.mobility}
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
	for gate := w.Mesh.LevelDoors(); gate < len(w.Mesh.Doors); gate++ {
		goal.Passable[gate] = true // or it would push those who come off the flight; its threshold keeps others out
	}
	for _, place := range goal.Places {
		if place.Gate != surface.NoGate {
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
	case len(names) > 1 && len(names) == len(s.world.Mesh.Exits) && places[0].Gate != surface.NoGate:
		return "any exit"
	}
	return strings.Join(slices.Compact(names), " or ")
}

// Field returns the travel time to one of World.Goals that has places, in metres of free walking, by node of the Lattice.
// It allows for the crowd if the strategy `dynamic` is leading anybody there. The next call or step reuses the memory.
func (s *Simulation) Field(goal int32) []float32 {
	for _, router := range s.routers {
		if dynamic, ok := router.(interface{ Times(goal int32) []float32 }); ok {
			return dynamic.Times(goal)
		}
	}
	return s.atlas.Distances(goal)
}

// Solves returns how many distance fields and travel-time fields have been solved.
func (s *Simulation) Solves() (distances, times int) {
	for _, router := range s.routers {
		if dynamic, ok := router.(interface{ Solves() int }); ok {
			times += dynamic.Solves()
		}
	}
	return s.atlas.Solves(), times
}
