package sim

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/fire"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/model/stairs"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/exposure"
	"github.com/wayfield-sim/wayfield/internal/sim/lifts"
)

// placeIndex finds the exits and areas near a point.
type placeIndex struct {
	near      plane.Stack
	slower    *plane.Index // the areas that change walking speed
	anySlower bool
}

// lineIndex finds the doors and counting lines near a point.
type lineIndex struct {
	all  []counter
	near plane.Stack
}

// counter is a line whose crossings matter.
type counter struct {
	surface.Line
	doorway  int  // or −1
	recorded bool // in the crossings: doorways that were found are not
}

func (s *Simulation) preparePlan(problems *scenario.Problems) {
	mesh, settings := s.world.Mesh, s.scenario.Settings
	slowness, slowBoxes := make([]float64, len(mesh.Areas)), make([]r2.Box, len(mesh.Areas))
	for i, area := range s.scenario.Areas {
		slowness[i], slowBoxes[i] = area.Cost/area.SpeedFactor, plane.EmptyBox()
		if area.SpeedFactor != 1 {
			slowBoxes[i] = mesh.Areas[i].Bounds
		}
	}
	s.prepareFlights()
	s.stepReach = s.longestReach()
	var err error
	s.lattice, err = grid.Rasterise(tiles.Plan{Mesh: mesh, Spacing: settings.Spacing, Slowness: slowness, Doorways: s.world.Layout.Bottlenecks})
	if err != nil {
		problems.Add(s.scenario.Origin, "rooms", "%v", err)
		return
	}
	s.atlas = route.NewAtlas(s.world, s.lattice, settings.Solver)
	s.people.Atlas = s.atlas

	s.places = placeIndex{slower: plane.NewIndex(slowBoxes), anySlower: slices.ContainsFunc(s.scenario.Areas, func(a scenario.Area) bool { return a.SpeedFactor != 1 })}
	s.lifts = lifts.New(s.people, settings.Movement != "sfpe", s.nextLeg)
	var boxes []r2.Box
	for _, place := range s.people.Book.Places {
		boxes = append(boxes, plane.Pad(place.Bounds, s.stepReach))
	}
	s.places.near = plane.NewStack(len(mesh.Levels), boxes, func(k int) [2]int { return [2]int{s.people.Book.Places[k].Level, s.people.Book.Places[k].Level} })

	s.exposure = exposure.New(s.people, fire.New(s.scenario, mesh, problems, &s.warnings), s.lattice)
	s.prepareCounters()
	s.preparePorches()
	s.prepareGates(problems)
}

func (s *Simulation) longestReach() float64 {
	var speed, radius float64
	consider := func(fastest stairs.Gait, broadest float64) {
		speed, radius, fastest.WalksOn = max(speed, fastest.Level), max(radius, broadest), 1
		for _, passages := range s.passages {
			speed = max(speed, passages[0].Belt+max(passages[0].Walk(&fastest), passages[1].Walk(&fastest)))
		}
	}
	for _, g := range s.scenario.Groups() {
		for _, k := range s.scenario.Kinds(g) {
			consider(stairs.GaitAt(&k, 1), k.Radius.Quantile(1))
		}
	}
	for _, v := range s.scenario.Vehicles {
		radius = max(radius, v.OuterRadius()/2)
	}
	for _, c := range s.scenario.Crowds {
		for _, own := range c.People {
			consider(stairs.Gait{Level: *cmp.Or(own.Speed, new(0.0))}, *cmp.Or(own.Radius, new(0.0)))
		}
	}
	for _, area := range s.scenario.Areas {
		speed = min(speed*max(1, area.SpeedFactor), 100)
	}
	return speed*s.world.TimeStep + 2*radius // contact moves a body by less than its radius
}

func (s *Simulation) prepareCounters() {
	c, layout := &s.counters, s.world.Layout
	for index, d := range layout.Bottlenecks {
		if d.Exit == nil {
			c.all = append(c.all, counter{d.Line, index, d.Gate != surface.NoGate})
		}
	}
	for _, line := range s.world.Mesh.Lines {
		c.all = append(c.all, counter{line, -1, true})
	}
	var boxes []r2.Box
	for _, line := range c.all {
		boxes = append(boxes, plane.Pad(line.Bounds(), s.stepReach))
	}
	c.near = plane.NewStack(len(s.world.Mesh.Levels), boxes, func(k int) [2]int { return [2]int{c.all[k].Level, c.all[k].LevelOn(1)} })
	s.jams = make([]Jam, len(layout.Doorways)+1)
	for i, d := range layout.Doorways {
		s.jams[i].Door = d.Name
	}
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
					s.lattice.Spacing(), s.lattice.AlwaysOpen(), width, s.world.Mesh.Describe(index, gap.At(0.5)))
				return
			}
		}
	}
}
