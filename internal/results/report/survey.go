package report

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/sim"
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
	storeys := recording.NewStoreys(w)
	surveys := make([]picture.Survey, len(storeys.Levels))
	for storey := range surveys {
		field := recording.NewField(s, storeys, storey, mostNodes)
		field.Take(s, storeys, times)
		surveys[storey].Contours = (&recording.Run{Fields: []*recording.Field{field}}).Play().Contours(0, 0, plan.ContourStep())
		surveys[storey].Spacing = s.Lattice().Spacing()
		surveys[storey].Rooms = make([]recording.Points, len(w.Layout.Rooms))
	}
	for index, level := range w.Mesh.Levels {
		survey := &surveys[storeys.Of[index]]
		w.Layout.EachTriangle(index, func(room int32, corners [3]r2.Vec) { survey.Rooms[room].Add(corners[:]...) })
		lattice.NodesIn(index, level.Bounds, func(node int32, at r2.Vec) {
			if !math.IsInf(float64(times.At(node)), 1) {
				survey.Nodes = append(survey.Nodes, at)
			} else if level.Clearance(at, w.Goals[goal].Radius, nil) >= w.Goals[goal].Radius {
				survey.CutOff = append(survey.CutOff, at)
			}
		})
	}
	for person := range s.Inside() {
		surveys[storeys.Of[person.Level]].People = append(surveys[storeys.Of[person.Level]].People, person.Position)
	}
	return picture.Surveyed(plan, s.Scenario().Name, s.GoalName(goal), surveys)
}
