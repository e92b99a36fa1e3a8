package building

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func placeShafts(mesh *surface.Mesh, lifts []scenario.Lift, problems *scenario.Problems) {
	for _, spec := range lifts {
		var shaft surface.Shaft
		var heights []float64
		line := mesh.Segment([2]r2.Vec(spec.Line))
		for index, level := range mesh.Levels[:mesh.Floors] {
			listed := slices.ContainsFunc(spec.Stops, func(z float64) bool { return math.Abs(z-level.Z) < surface.SameHeight })
			if stop, ok := level.StopAt(spec.Name, line); ok && (listed || spec.Stops == nil) {
				stop.Level = index
				shaft.Stops, heights = append(shaft.Stops, stop), append(heights, level.Z)
			}
		}
		shaft.Discharge = checkStops(spec, heights, problems)
		mesh.Shafts = append(mesh.Shafts, shaft)
	}
}

// checkStops returns the index of the discharge floor among the heights at which a lift's door was found.
func checkStops(spec scenario.Lift, heights []float64, problems *scenario.Problems) (discharge int) {
	const rule = "its `line` must lie along a wall with floor on one side only, so leave the shaft out of the rooms or draw it as an obstacle"
	find := func(key string, z float64) int {
		at := slices.IndexFunc(heights, func(height float64) bool { return math.Abs(z-height) < surface.SameHeight })
		if at < 0 {
			problems.Add(spec.Origin, key, "lift `%s` has no stop at z = %g; %s", spec.Name, z, rule)
		}
		return at
	}
	before := len(*problems)
	for _, z := range spec.Stops {
		find("stops", z)
	}
	for _, z := range spec.Priority {
		find("priority", z)
	}
	if spec.Discharge != nil {
		discharge = find("discharge", *spec.Discharge)
	}
	if len(heights) < 2 && len(*problems) == before {
		problems.Add(spec.Origin, "line", "lift `%s` stops at %d floors, and needs two; %s", spec.Name, len(heights), rule)
	}
	return discharge
}
