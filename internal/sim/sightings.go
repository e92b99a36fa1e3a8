package sim

import (
	"iter"

	"gonum.org/v1/gonum/spatial/r2"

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

// Inside yields everybody who has entered and not left: those on the floor, then those in lifts.
func (s *Simulation) Inside() iter.Seq[Sighting] {
	return func(yield func(Sighting) bool) {
		w := s.world
		for i, p := range w.Position {
			if w.State[i] != crowd.Outside &&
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
