package recording

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Storeys is a mesh's levels as they are drawn: each floor with the flights and landings that lead down from it.
type Storeys struct {
	Levels  [][]int // by storey, from the lowest up; its floor comes first
	Of      []int   // by level of the mesh
	IsStair []bool  // likewise: it is a flight of more than a step, or a landing
}

// NewStoreys groups the levels of a world.
func NewStoreys(w *crowd.World) Storeys {
	mesh := w.Mesh
	s := Storeys{Of: make([]int, len(mesh.Levels)), IsStair: make([]bool, len(mesh.Levels))}
	for level := mesh.Floors - 1; level >= 0; level-- {
		s.IsStair[level] = isLanding(w, level)
		if len(s.Levels) == 0 || !s.IsStair[level] && !isStepBelow(mesh, level, s.Levels[0]) || slices.ContainsFunc(s.Levels[0], func(above int) bool { return overlap(mesh.Levels[level], mesh.Levels[above]) }) {
			s.Levels = slices.Insert(s.Levels, 0, nil)
		}
		s.Levels[0] = append(s.Levels[0], level)
	}
	for storey, levels := range s.Levels {
		for _, level := range levels {
			s.Of[level] = storey
		}
	}
	for _, f := range mesh.Flights {
		storey := s.Of[max(mesh.Doors[f.Ends[0]].Level, mesh.Doors[f.Ends[1]].Level)]
		s.IsStair[f.Level] = !f.IsStep()
		s.Of[f.Level], s.Levels[storey] = storey, append(s.Levels[storey], f.Level)
	}
	return s
}

// isLanding reports whether all rooms of a level are small, and lie between two flights.
func isLanding(w *crowd.World, level int) bool {
	const largest = 25 // m²
	return !slices.ContainsFunc(w.Layout.Rooms, func(room surface.Room) bool {
		return room.Level == level && (room.Area > largest || len(room.Doorways) < 2 ||
			slices.ContainsFunc(room.Doorways, func(d int32) bool { return w.Layout.Doorways[d].Flight == nil }))
	})
}

// isStepBelow reports whether a single step leads up from a level to one of some others, as in raked seating.
func isStepBelow(mesh *surface.Mesh, level int, others []int) bool {
	return slices.ContainsFunc(mesh.Flights, func(f *surface.Flight) bool {
		from, to := mesh.Doors[f.Ends[0]].Level, mesh.Doors[f.Ends[1]].Level
		return f.IsStep() && min(from, to) == level && slices.Contains(others, max(from, to))
	})
}

func overlap(a, b *surface.Level) bool {
	return slices.ContainsFunc(a.Triangles, func(t surface.Triangle) bool { return b.OnFloor(r2.Triangle(t.Corners).Centroid()) })
}

// treads returns lines across a flight: its steps, or one a metre where it has none.
func treads(f *surface.Flight) (lines []plane.Segment) {
	count := math.Ceil(f.Run)
	if f.Tread > 0 {
		count = math.Round(f.Run / f.Tread)
	}
	for k, count := 0.0, plane.Clamp(count, 1, 500); k <= count; k++ {
		lines = append(lines, f.Across(k/count))
	}
	return lines
}
