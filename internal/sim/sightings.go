package sim

import (
	"cmp"
	"iter"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Sighting is somebody in the building, in the mesh's local coordinates.
type Sighting struct {
	ID                          int
	Level                       int // in a lift: that of the nearest stop
	Goal                        int32
	Position, Velocity, Heading r2.Vec
	Z                           float64
	Facing                      float64 // of their vehicle, degrees anticlockwise from x
}

// Inside yields everybody who has entered and not left: those on the floor in the order of their ids if the crowd is large, else as they entered;
// then those in lifts.
func (s *Simulation) Inside() iter.Seq[Sighting] {
	return func(yield func(Sighting) bool) {
		w := s.world
		rows := s.rowsByID()
		for k := range cmp.Or(len(rows), w.Len()) {
			i := k
			if len(rows) > 0 {
				i = int(rows[k])
			}
			if p := w.Position[i]; w.State[i] != crowd.Outside &&
				!yield(Sighting{int(w.ID[i]), int(w.Level[i]), w.Goal[i], p, w.Velocity[i], w.Heading[i], w.Mesh.Levels[w.Level[i]].HeightAt(p), s.facing(i)}) {
				return
			}
		}
		for _, cabin := range s.people.Cabins {
			for _, p := range cabin.Passengers {
				if !yield(Sighting{ID: int(p.ID), Level: cabin.Level, Goal: p.Goal, Position: p.Position, Velocity: p.Velocity, Z: cabin.Z}) {
					return
				}
			}
		}
	}
}

// rowsByID lists the indices of people who have been shuffled, or else none. The next call reuses the memory.
func (s *Simulation) rowsByID() []int32 {
	w := s.world
	if !w.Shuffled || w.Len() == 0 {
		return nil
	}
	first := slices.Min(w.ID)
	s.inOrder = crowd.Resize(s.inOrder, int(slices.Max(w.ID)-first)+1)
	for k := range s.inOrder {
		s.inOrder[k] = -1
	}
	for i, id := range w.ID {
		if w.State[i] != crowd.Outside { // somebody who has just left a lift may still have a row from before it
			s.inOrder[id-first] = int32(i)
		}
	}
	count := 0
	for _, row := range s.inOrder {
		s.inOrder[count] = row
		count += whole.OneIf(row >= 0)
	}
	return s.inOrder[:count]
}

// SpeedAlone returns the speed at which person i of the World would now walk with nobody else there. It is 0 for somebody who is not on their way:
// they have not set off, have arrived, or wait as planned. It may be called from many threads.
func (s *Simulation) SpeedAlone(i int) float64 {
	if s.world.State[i] != crowd.Walking || s.trains.Waits(i) {
		return 0
	}
	walk, belt := s.freeSpeed(i)
	return walk*s.people.Occupants[i].SmokePace + belt
}

// WaysAlone visits some walkers of the World with the way that they would then take. It too may be called from many threads.
func (s *Simulation) WaysAlone(walkers []int32, scratch *tiles.Readings, visit func(i int32, way r2.Vec)) {
	for len(walkers) > 0 {
		run := walkers[:s.world.WithFirstGoal(walkers[:min(len(walkers), tiles.AtOnce)])]
		s.atlas.ReadKnown(run, scratch)
		for k, i := range run {
			visit(i, cmp.Or(scratch.Direction(k), s.world.Heading[i]))
		}
		walkers = walkers[len(run):]
	}
}
