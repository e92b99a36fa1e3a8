package areas

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
)

// Capped reports whether some area has a capacity.
func (s *Areas) Capped() bool { return len(s.capped) > 0 }

// HasCapacity reports whether a place is an area that has one.
func (s *Areas) HasCapacity(place int) bool { return s.IsArea(place) && s.areaOf(place).capacity > 0 }

// Refuses reports whether the area that is some place is full, and person i is not one of those who fill it.
func (s *Areas) Refuses(place, i int) bool {
	a := s.areaOf(place)
	return s.HasCapacity(place) && a.taken >= a.capacity && !a.counts[s.ID[i]]
}

// Reserve keeps room in an area for person i, who has been called to it.
func (s *Areas) Reserve(place, i int) {
	if a := s.areaOf(place); !a.counts[s.ID[i]] {
		a.counts[s.ID[i]] = true
		a.taken++
	}
}

// Release undoes Reserve.
func (s *Areas) Release(place, i int) {
	if a := s.areaOf(place); a.counts[s.ID[i]] {
		delete(a.counts, s.ID[i])
		a.taken--
	}
}

// NoteGoals marks the areas in which some walk ends.
func (s *Areas) NoteGoals() {
	for _, g := range s.Groups {
		for _, leg := range g.Journey.Legs {
			if leg.Action != itinerary.Walk {
				continue
			}
			for _, place := range s.Book.Indices(leg.Destination) {
				if s.IsArea(place) {
					s.areaOf(place).sought = true
				}
			}
		}
	}
}

// Doorkeeper is what Guard needs of the simulation.
type Doorkeeper interface {
	// Exempt reports whether person i may come and go without being counted, as assistants do.
	Exempt(i int) bool
	// Called returns the place that person i has been called to from a queue, if any.
	Called(i int) (place int, ok bool)
	// Seeks reports whether person i is bound for a place.
	Seeks(i, place int) bool
	// LevelAfter returns the level on which person i's move ends.
	LevelAfter(i int) int
	// HoldBack undoes that move.
	HoldBack(i int)
}

// Guard counts who takes room in each area, undoes the moves into those that are full, and reports whether one has filled or has room again.
//
// An area that people are bound for is entered in turn. It counts those called to it, and those who stand in it or have yet to leave it.
// Whoever only passes through is let by: they could otherwise be held at its edge for good. Any other area counts everybody.
func (s *Areas) Guard(keeper Doorkeeper) (changed bool) {
	w := s.World
	for _, area := range s.capped {
		inside := func(i int) bool { return area.holds(int(w.Level[i]), w.From[i]) }
		area.taken = 0
		for i, state := range w.State {
			place, called := keeper.Called(i)
			stays := s.standsIn[i] == area || called && place == area.index
			switch {
			case state == crowd.Outside || keeper.Exempt(i):
			case !area.sought:
				if inside(i) {
					area.taken++
				}
			case stays || area.counts[w.ID[i]] && area.adjoins(int(w.Level[i]), w.Position[i]) || s.Occupants[i].Leg < 0 && inside(i):
				area.counts[w.ID[i]] = true
				area.taken++
			default:
				delete(area.counts, w.ID[i])
			}
		}
		for i, p := range w.Position {
			switch {
			case w.State[i] == crowd.Outside || !plane.InBox(area.Bounds, p) || inside(i) || !area.holds(keeper.LevelAfter(i), p) || keeper.Exempt(i):
			case area.sought && (area.counts[w.ID[i]] || !keeper.Seeks(i, area.index)):
			case !area.sought && area.taken < area.capacity:
				area.taken++
			default:
				keeper.HoldBack(i)
			}
		}
		full := area.taken >= area.capacity
		changed = changed || full != area.full
		area.full = full
	}
	return changed
}

// adjoins reports whether a point is in the area, or so near that somebody who is leaving may yet step back in.
func (a *area) adjoins(level int, p r2.Vec) bool {
	const clear = 0.4 // m
	if level != a.Level || a.holds(level, p) {
		return level == a.Level
	}
	_, distance := plane.Nearest(a.Edges, p)
	return distance < clear
}
