// Package building turns a scenario into the plain plan of package navmesh, and adds to the mesh what only a simulation needs.
package building

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Mesh builds the plan of a scenario. A faulty plan gives a scenario.Problems error, which includes the warnings.
func Mesh(s *scenario.Scenario) (mesh *surface.Mesh, warnings scenario.Problems, err error) {
	plan, origins := planOf(s)
	warnings = checkSteps(s.Stairs)
	built, err := navmesh.Build(plan)
	if faults := (navmesh.Faults{}); errors.As(err, &faults) {
		return nil, nil, append(origins.trace(faults), warnings...)
	}
	mesh, warnings = built.Surface(surface.Key{}), append(warnings, origins.trace(built.Warnings())...)
	furnish(mesh, s)
	var problems scenario.Problems
	placeShafts(mesh, s.Lifts, &problems)
	placeLines(mesh, s.Lines, &problems)
	if len(problems) > 0 {
		return nil, nil, append(problems, warnings...)
	}
	return mesh, warnings, nil
}

// LevelOf returns the index of the floor that e is on, or reports that there is none.
func LevelOf(mesh *surface.Mesh, e scenario.Element, problems *scenario.Problems) (index int, ok bool) {
	index, err := mesh.FloorOf(e.Name, e.Z)
	if err != nil {
		problems.Add(e.Origin, "z", "%v", err)
	}
	return index, err == nil
}

func checkSteps(stairs []scenario.Stair) (warnings scenario.Problems) {
	for _, s := range stairs {
		if slope := math.Abs(s.Rise()) / s.Run(); s.Riser != nil && math.Abs(*s.Riser / *s.Tread / slope - 1) > 0.25 {
			warnings.Add(s.Origin, "riser", "the steps of `%s` rise %.2f m a metre, but it is drawn to rise %.2f; its speed follows the steps, and its length the drawing",
				s.Name, *s.Riser / *s.Tread, slope)
		}
	}
	for k := range warnings {
		warnings[k].Doubt = true
	}
	return warnings
}

// furnish gives the mesh its limits on flow, its steps and belts, and the areas that must be entered.
func furnish(mesh *surface.Mesh, s *scenario.Scenario) {
	limit := func(gate surface.Gate, flow *float64) {
		if flow != nil {
			mesh.MaxFlow[gate] = *flow
		}
	}
	for i, door := range s.Doors {
		limit(surface.Gate(i), door.MaxFlow)
	}
	for i, exit := range s.Exits {
		limit(mesh.Exits[i].Gate, exit.MaxFlow)
		mesh.Exits[i].OfTrain = s.TrainAt(exit.Name) != nil
	}
	for i, stair := range s.Stairs {
		f := mesh.Flights[i]
		limit(f.Ends[0], stair.MaxFlow)
		limit(f.Ends[1], stair.MaxFlow)
		if stair.Riser != nil {
			f.Riser, f.Tread = *stair.Riser, *stair.Tread
		}
		if stair.Speed != nil {
			f.Belt = *stair.Speed
		}
	}
	for i, area := range s.Areas {
		mesh.Areas[i].Inner = area.Fill || area.Capacity != nil
	}
}

func placeLines(mesh *surface.Mesh, lines []scenario.CountingLine, problems *scenario.Problems) {
	for _, spec := range lines {
		line := surface.Line{Segment: mesh.Segment([2]r2.Vec(spec.Line)), Name: spec.Name}
		if err := surface.CheckRange(spec.Name, line.Bounds()); err != nil {
			problems.Add(spec.Origin, "", "%v", err)
			continue
		}
		level, ok := LevelOf(mesh, spec.Element, problems)
		if ok && !mesh.Levels[level].MeetsFloor(line.Segment) {
			problems.Add(spec.Origin, "line", "line `%s` is nowhere on the floor, so it would count nobody", line.Name)
		}
		line.Level = level
		mesh.Lines = append(mesh.Lines, line)
	}
}
