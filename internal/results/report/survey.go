package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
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
	labelRooms(s, storeys, surveys)
	for person := range s.Inside() {
		surveys[storeys.Of[person.Level]].People = append(surveys[storeys.Of[person.Level]].People, person.Position)
	}
	return picture.Surveyed(plan, s.Scenario().Name, s.GoalName(goal), surveys)
}

// labelRooms names each drawn room in its largest part.
func labelRooms(s *sim.Simulation, storeys recording.Storeys, surveys []picture.Survey) {
	sc, w := s.Scenario(), s.World()
	floors, _ := building.SurveyRooms(sc, w.Mesh, true) // the simulation has rasterised the same plan
	named := map[int]bool{-1: true}
	for _, room := range slices.SortedStableFunc(slices.Values(w.Layout.Rooms), func(a, b surface.Room) int { return cmp.Compare(b.Area, a.Area) }) {
		if named[room.Drawn] || room.Level >= w.Mesh.Floors || room.Drawn >= len(floors) {
			continue
		}
		label := picture.Label{Text: sc.Rooms[room.Drawn].Name, At: room.Inside, Faulty: floors[room.Drawn].HasNoWayOut()}
		if region := sc.Rooms[room.Drawn].Shape.Region(); len(region) == 1 {
			label.At = r2.Sub(plane.PointIn(region[0]), w.Mesh.World(r2.Vec{}))
		}
		named[room.Drawn] = true
		surveys[storeys.Of[room.Level]].Labels = append(surveys[storeys.Of[room.Level]].Labels, label)
	}
}
