// Package goals numbers the places that people are bound for.
package goals

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Book numbers the places, destinations and goals of one world. A destination is a set of places. People share a goal,
// and so a field, if they are bound for the same destination, fit through the same gaps and have the same pace on flights.
type Book struct {
	Places []*surface.Place // the exits, then the areas, then those that were added

	world        *crowd.World
	waysOut      scenario.Names
	byName       map[string]int
	destinations [][]*surface.Place
	indices      [][]int // by destination: those of its places, rising
	byPlaces     map[string]int
	paces        []surface.Slowness
	byPace       map[string]int
	goals        map[goalKey]int32
	mobilityOf   map[Body]int
	mobilities   []mobility
}

// NewBook returns a book that knows the world's exits and areas.
func NewBook(w *crowd.World, waysOut scenario.Names) *Book {
	b := &Book{
		world: w, waysOut: waysOut, byName: map[string]int{}, destinations: [][]*surface.Place{Nowhere: nil}, indices: [][]int{Nowhere: nil},
		byPlaces: map[string]int{}, byPace: map[string]int{}, goals: map[goalKey]int32{}, mobilityOf: map[Body]int{},
	}
	for _, places := range [][]surface.Place{w.Mesh.Exits, w.Mesh.Areas} {
		for i := range places {
			b.byName[places[i].Name] = b.Add(&places[i])
		}
	}
	return b
}

// Add lists a further place, and returns its index.
func (b *Book) Add(place *surface.Place) int {
	b.Places = append(b.Places, place)
	return len(b.Places) - 1
}

// Find returns the index of an exit or area, or says that there is none of that name.
func (b *Book) Find(name string) (int, error) {
	place, known := b.byName[name]
	if !known {
		return 0, scenario.Problems{{Message: fmt.Sprintf("`%s` is no exit or area%s", name, scenario.Suggest(name, slices.Sorted(maps.Keys(b.byName))))}}
	}
	return place, nil
}

// PlacesOf returns the places of a destination.
func (b *Book) PlacesOf(destination int) []*surface.Place { return b.destinations[destination] }

// Indices returns their indices, rising.
func (b *Book) Indices(destination int) []int { return b.indices[destination] }

// Pace returns the number of a slowness on flights. People share a field where they can, so those that agree to a tenth get the same.
func (b *Book) Pace(slowness surface.Slowness) int {
	key := fmt.Sprintf("%.1f", slowness)
	if _, known := b.byPace[key]; !known {
		b.byPace[key], b.paces = len(b.paces), append(b.paces, slowness)
	}
	return b.byPace[key]
}

type goalKey struct{ destination, mobility int }

// Body is what decides where somebody can go, and at what cost.
type Body struct {
	Radius float64 // m
	Pace   int
}

// mobility stands for all bodies of one pace for which the same number of gaps are too narrow.
type mobility struct {
	Body
	gaps int
}

// Nowhere is the destination of those who stand. It has no places, so every exit is a wall to them.
const Nowhere = 0

// DestinationNamed returns the number of a set of places. No names means any way out.
func (b *Book) DestinationNamed(names scenario.Names) int {
	if len(names) == 0 {
		names = b.waysOut
	}
	var indices []int
	for _, name := range names {
		indices = append(indices, b.byName[name])
	}
	return b.Destination(indices)
}

// Destination returns the number of a set of places. It sorts the indices, and may keep them.
func (b *Book) Destination(indices []int) int {
	slices.Sort(indices)
	indices = slices.Compact(indices)
	key := fmt.Sprint(indices)
	if _, known := b.byPlaces[key]; !known {
		b.byPlaces[key] = len(b.destinations)
		var places []*surface.Place
		for _, i := range indices {
			places = append(places, b.Places[i])
		}
		b.destinations, b.indices = append(b.destinations, places), append(b.indices, indices)
	}
	return b.byPlaces[key]
}

func (b *Book) mobility(body Body) int {
	body.Radius = math.Ceil(body.Radius*100-1e-6) / 100 // whole centimetres keep the number of fields down
	index, known := b.mobilityOf[body]
	if known {
		return index
	}
	gaps := 0
	for _, level := range b.world.Mesh.Levels {
		gaps += len(level.TooNarrow(body.Radius))
	}
	index = slices.IndexFunc(b.mobilities, func(m mobility) bool { return m.gaps == gaps && m.Pace == body.Pace })
	if index < 0 {
		index, b.mobilities = len(b.mobilities), append(b.mobilities, mobility{body, gaps})
	}
	b.mobilityOf[body] = index
	return index
}

// Goal returns the goal of a body bound for a destination, and adds it to the world if it is new.
func (b *Book) Goal(destination int, body Body) int32 {
	key := goalKey{destination, b.mobility(body)}
	index, known := b.goals[key]
	if !known {
		goal := crowd.Goal{Places: b.destinations[destination], Radius: b.mobilities[key.mobility].Radius, Slowness: b.paces[body.Pace], Mobility: key.mobility}
		b.updatePassable(&goal)
		index = int32(len(b.world.Goals))
		b.world.Goals, b.goals[key] = append(b.world.Goals, goal), index
	}
	return index
}

// FollowGates brings every goal up to date with the gates.
func (b *Book) FollowGates() {
	for i := range b.world.Goals {
		b.updatePassable(&b.world.Goals[i])
	}
}

func (b *Book) updatePassable(goal *crowd.Goal) {
	w := b.world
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

// Name says where one of World.Goals is.
func (b *Book) Name(goal int32) string {
	places := b.world.Goals[goal].Places
	var names []string
	for _, place := range places {
		names = append(names, place.Name)
	}
	switch {
	case len(names) == 0:
		return "standing"
	case len(names) > 1 && slices.Equal(names, b.waysOut):
		return "any exit"
	}
	return strings.Join(slices.Compact(names), " or ")
}

// Listed names some places for a message.
func Listed(places []*surface.Place) string {
	var names []string
	for _, place := range places {
		names = append(names, "`"+place.Name+"`")
	}
	if names = slices.Compact(names); len(names) > 3 {
		names = append(names[:3], "the others")
	}
	return strings.Join(names, " or ")
}
