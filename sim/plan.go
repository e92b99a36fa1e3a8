package sim

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/navmesh"
	"github.com/wayfield-sim/wayfield/route"
	"github.com/wayfield-sim/wayfield/scenario"
)

// placeIndex finds the exits and areas near a point.
type placeIndex struct {
	all    []*navmesh.Place // the exits, then the areas
	byName map[string]int
	near   *plane.Index
	slower *plane.Index // the areas that change walking speed
}

// lineIndex finds the doors and counting lines near a point.
type lineIndex struct {
	all  []navmesh.Line
	near *plane.Index
}

// stepReach is more than a body's radius and the longest move in one step together, m.
const stepReach = 2.5

func (s *Simulation) preparePlan(problems *scenario.Problems) {
	mesh, settings := s.world.Mesh, s.scenario.Settings
	slowness, slowBoxes := make([]float64, len(mesh.Areas)), make([]r2.Box, len(mesh.Areas))
	for i, area := range s.scenario.Areas {
		slowness[i], slowBoxes[i] = area.Cost/area.SpeedFactor, plane.EmptyBox()
		if area.SpeedFactor != 1 {
			slowBoxes[i] = mesh.Areas[i].Bounds
		}
	}
	var err error
	if s.lattice, err = grid.NewLattice(mesh, settings.Spacing, slowness); err != nil {
		problems.Add(s.scenario.Origin, "rooms", "%v", err)
		return
	}
	s.atlas = route.NewAtlas(s.world, s.lattice, settings.Solver)

	s.places = placeIndex{byName: map[string]int{}, slower: plane.NewIndex(slowBoxes)}
	var boxes []r2.Box
	for _, places := range [][]navmesh.Place{mesh.Exits, mesh.Areas} {
		for i := range places {
			s.places.byName[places[i].Name] = len(s.places.all)
			s.places.all, boxes = append(s.places.all, &places[i]), append(boxes, plane.Pad(places[i].Bounds, stepReach))
		}
	}
	s.places.near = plane.NewIndex(boxes)

	s.counters.all, boxes = append(append(s.counters.all, mesh.Doors...), mesh.Lines...), nil
	for _, line := range s.counters.all {
		boxes = append(boxes, plane.Pad(line.Bounds(), stepReach))
	}
	s.counters.near = plane.NewIndex(boxes)
	s.prepareGates()
}

// speedFactor returns by how much the areas at a point scale walking speed.
func (s *Simulation) speedFactor(level int32, p r2.Vec) float64 {
	factor := 1.0
	for _, i := range s.places.slower.At(p) {
		if area := &s.world.Mesh.Areas[i]; area.Level == int(level) && area.Region.Contains(p) {
			factor *= s.scenario.Areas[i].SpeedFactor
		}
	}
	return factor
}

// warnOfCoarseLattice reports a gap that the slimmest body fits through but the lattice may close.
func (s *Simulation) warnOfCoarseLattice(radius float64) {
	const worthAWarning = 0.46 // m; the default lattice keeps all gaps from here up
	for index, level := range s.world.Mesh.Levels {
		for _, gap := range level.Gaps[len(level.TooNarrow(radius)):] {
			if width := gap.Length(); width >= worthAWarning && width < s.lattice.AlwaysOpen() {
				s.warnings.Add(s.scenario.Settings.Origin, "spacing", "a lattice of %g m may close gaps under %.2f m, such as the one of %.2f m at %s; lower `spacing`",
					s.lattice.Spacing, s.lattice.AlwaysOpen(), width, s.world.Mesh.Describe(index, gap.At(0.5)))
				return
			}
		}
	}
}
