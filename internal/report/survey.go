package report

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/picture"
	"github.com/wayfield-sim/wayfield/internal/recording"
	"github.com/wayfield-sim/wayfield/sim"
)

// Survey draws how a simulation that has not started sees its plan, with the distance field of its first goal.
func Survey(s *sim.Simulation) picture.Drawing {
	const mostNodes = 1_000_000
	w, lattice, plan := s.World(), s.Lattice(), recording.NewPlan(s.World())
	goal := int32(0)
	for len(w.Goals[goal].Places) == 0 {
		goal++
	}
	times := s.Field(goal)
	levels := make([]picture.Survey, len(w.Mesh.Levels))
	for index, level := range w.Mesh.Levels {
		survey, field := &levels[index], recording.NewField(s, index, mostNodes)
		field.Take(s, times)
		survey.Contours = (&recording.Run{Fields: []*recording.Field{field}}).Play().Contours(0, 0, plan.ContourStep())
		survey.Rooms = make([]recording.Points, len(w.Layout.Rooms))
		w.Layout.EachTriangle(index, func(room int32, corners [3]r2.Vec) { survey.Rooms[room].Add(corners[:]...) })
		for j := 0; float64(j)*lattice.Spacing <= level.Bounds.Max.Y; j++ {
			for i := 0; float64(i)*lattice.Spacing <= level.Bounds.Max.X; i++ {
				node, at := lattice.Node(index, i, j), r2.Scale(lattice.Spacing, r2.Vec{X: float64(i), Y: float64(j)})
				if !math.IsInf(float64(times[node]), 1) {
					survey.Nodes = append(survey.Nodes, at)
				} else if lattice.IsFloor(node) && level.Clearance(at, w.Goals[goal].Radius, nil) >= w.Goals[goal].Radius {
					survey.CutOff = append(survey.CutOff, at)
				}
			}
		}
	}
	for i, at := range w.Position {
		levels[w.Level[i]].People = append(levels[w.Level[i]].People, at)
	}
	return picture.Surveyed(plan, s.Scenario().Name, s.GoalName(goal), levels)
}
