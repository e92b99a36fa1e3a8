package sim

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/review"
)

// warnOfUnits reports a plan whose size and openings are those of a building in smaller units than metres.
func (s *Simulation) warnOfUnits() {
	const leastExtent, leastOpening = 300, 50 // m
	mesh, extent, narrowest := s.world.Mesh, 0.0, math.Inf(1)
	for _, level := range mesh.Levels {
		extent = max(extent, level.Bounds.Size().X, level.Bounds.Size().Y)
	}
	for _, d := range s.world.Layout.Doorways {
		size := d.Box().Size()
		if d.Gate != surface.NoGate {
			narrowest = min(narrowest, math.Hypot(size.X, size.Y))
		}
	}
	if extent > leastExtent && narrowest > leastOpening && !math.IsInf(narrowest, 1) {
		s.warnings.Add(s.scenario.Origin, "rooms", "the plan is %.0f m across and its narrowest door or exit %.0f m wide; is it in millimetres or centimetres? Lengths are metres", extent, narrowest)
	}
}

// warnOfUselessOpenings reports doors and exits that are too narrow or out of reach.
func (s *Simulation) warnOfUselessOpenings(*scenario.Problems) {
	slimmest, broadest := math.Inf(1), 0.0
	for _, g := range s.people.Groups {
		for _, k := range g.Kinds {
			slimmest, broadest = min(slimmest, k.Radius.Quantile(0.01)), max(broadest, k.Radius.Quantile(0.99))
		}
	}
	for _, person := range s.people.Records {
		slimmest, broadest = min(slimmest, person.Radius), max(broadest, person.Radius)
	}
	if broadest == 0 { // nobody could be placed, which is a fault of its own
		return
	}
	mesh := s.world.Mesh
	reached, _ := s.reachedBy(slimmest)
	for i, d := range s.world.Layout.Doorways {
		var origin scenario.Origin
		kind := "door"
		switch {
		case d.Exit != nil:
			kind, origin = "exit", s.scenario.Exits[i].Origin
		case d.Gate == surface.NoGate || d.Flight != nil || mesh.Doors[d.Gate].Length() > d.Width+0.01:
			continue
		default:
			origin = s.scenario.Doors[d.Gate].Origin
		}
		switch {
		case !surface.Fits(slimmest, d.Width):
			s.warnings.Add(origin, "line", "%s `%s` is %.2f m wide, too narrow for anybody: bodies are %.2f m and more", kind, d.Name, d.Width, 2*slimmest)
		case !surface.Fits(broadest, d.Width):
			s.warnings.Add(origin, "line", "%s `%s` is %.2f m wide, too narrow for the broadest bodies, of %.2f m", kind, d.Name, d.Width, 2*broadest)
		case d.Exit != nil && !reached[i] && len(s.people.Groups) > 0:
			s.warnings.Add(origin, "", "nobody can reach exit `%s`; is a door or stair missing?", d.Name)
		}
	}
}

// reachedBy marks the doorways and rooms that some way leads to from where people appear, with all doors open.
func (s *Simulation) reachedBy(radius float64) (reached, entered []bool) {
	layout := s.world.Layout
	reached, entered = make([]bool, len(layout.Doorways)), make([]bool, len(layout.Rooms))
	var pending []int32
	enter := func(room int32) {
		if room != surface.NoRoom && !entered[room] {
			entered[room], pending = true, append(pending, room)
		}
	}
	for _, room := range s.world.Room {
		enter(room)
	}
	for _, g := range s.people.Groups[len(s.scenario.Crowds):] {
		for _, t := range g.Floor.Triangles {
			enter(layout.RoomAt(int(g.Level), t.Centre()))
		}
	}
	for _, shaft := range s.world.Mesh.Shafts {
		stop := &shaft.Stops[shaft.Discharge]
		enter(layout.RoomAt(stop.Level, stop.Before(0.5, 0.1)))
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, index := range layout.Rooms[pending[0]].Doorways {
			if d := &layout.Doorways[index]; surface.Fits(radius, d.Width) {
				reached[index] = true
				enter(d.Rooms[0])
				enter(d.Rooms[1])
			}
		}
	}
	return reached, entered
}

// reviewScenario queries what can be seen before the run.
func (s *Simulation) reviewScenario(problems *scenario.Problems) {
	const slim = 0.15 // m
	_, entered := s.reachedBy(slim)
	s.flows = review.NewFlows(s.scenario, s.world.Layout)
	review.Spots(s.people, problems, &s.warnings)
	review.Settings(s.scenario, &s.warnings)
	s.flows.Limits(&s.warnings)
	review.TwoSidedExits(s.people, entered, &s.warnings)
	review.Events(s.people, s.statesToCome(), entered, &s.warnings)
}

// reviewFlows queries the flows once the run has ended.
func (s *Simulation) reviewFlows() {
	s.flows.Note(s.people.Crossings)
	if s.status != Running {
		s.flows.Conclude(s.status == Finished, &s.warnings)
	}
	if stranded := s.people.Counts.Stranded; s.status != Running && stranded > 0 {
		s.warnings.Add(s.scenario.Origin, "trains", "%d people are still waiting after the last train, and are in no evacuation time", stranded)
	}
}
