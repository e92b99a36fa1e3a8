package sim

import (
	"sort"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// maxPeople bounds the memory that the records take.
const maxPeople = 5_000_000

// refuseVastPlan does so before any meshing. It allows for obstacles, and rooms within rooms, taking three quarters of the area.
func refuseVastPlan(sc *scenario.Scenario) error {
	area := 0.0
	for _, room := range sc.Rooms {
		area += room.Shape.Region().Area()
	}
	var problems scenario.Problems
	if spacing := sc.Settings.Spacing; area/4/spacing/spacing > tiles.MaxNodes {
		problems.Add(sc.Origin, "rooms", "%.3g m² of rooms are too large for a lattice of %g m, beyond the limit of %d nodes; is it in millimetres? If not, raise `spacing`", area, spacing, tiles.MaxNodes)
	}
	return problems.Err()
}

// countHeads refuses too many people, or a run that would not fit into memory, before the lattice is made.
func (s *Simulation) countHeads(problems *scenario.Problems) {
	people := peopleOf(s.scenario, s.world.Mesh, problems)
	if len(*problems) == 0 {
		estimateMemory(s.scenario, s.world.Mesh, people, s.world.Pool.Workers()).refuse(s.scenario, problems)
	}
}

// peopleOf returns how many people a run will have.
func peopleOf(sc *scenario.Scenario, mesh *surface.Mesh, problems *scenario.Problems) (total float64) {
	add := func(e scenario.Element, people float64, advice string) {
		total += people
		if total > maxPeople && len(*problems) == 0 {
			problems.Add(e.Origin, "", "with `%s`, there would be more people than the limit of %d%s", e.Name, maxPeople, advice)
		}
	}
	for _, c := range sc.Crowds {
		people := float64(len(c.At) + len(c.People))
		level, known := mesh.LevelAt(c.Z)
		if c.Count != nil {
			people = float64(*c.Count)
		} else if known && c.Density != nil {
			people = *c.Density * mesh.Levels[level].FloorIn(mesh.Region(c.Shape.Region())).Area()
		}
		add(c.Element, people, "")
	}
	for i := range sc.Sources {
		source := &sc.Sources[i]
		add(source.Element, float64(expectedBy(source, sc.Settings.MaxTime)), "; lower its `rate`, or set `until`, `count` or `max_time`")
	}
	for _, t := range sc.Trains {
		add(t.Element, float64(t.AlightingBy(sc.Settings.MaxTime)), "; set `until` or `max_time`")
	}
	return total
}

// expectedOf returns how many people a source should send, or some number beyond maxPeople.
func (s *Simulation) expectedOf(source *scenario.Source) int {
	return expectedBy(source, s.scenario.Settings.MaxTime)
}

func expectedBy(source *scenario.Source, time float64) int {
	count := source.Batch * sort.Search(maxPeople+1, func(n int) bool { return source.TimeOf(float64(n)+0.5) > time })
	if source.Count != nil {
		return min(count, *source.Count)
	}
	return count
}
