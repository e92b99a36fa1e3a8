package sim

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/random"
	"github.com/wayfield-sim/wayfield/navmesh"
	"github.com/wayfield-sim/wayfield/scenario"
)

// group is a crowd or a source, tied to the plan.
type group struct {
	*scenario.Group
	level  int32
	router uint8
	region plane.Region
	floor  *navmesh.Patch // nil for a crowd at given points
	legs   []leg
}

// leg is a walk to a destination or, if wait is set, a wait.
type leg struct {
	destination int
	wait        *scenario.Distribution
}

func (s *Simulation) prepareGroups(problems *scenario.Problems) {
	mesh, slimmest := s.world.Mesh, math.Inf(1)
	for _, spec := range s.scenario.Groups() {
		level, ok := mesh.LevelOf(spec.Element, problems)
		if !ok {
			continue
		}
		g := group{Group: spec, level: int32(level)}
		for _, step := range spec.Legs() {
			g.legs = append(g.legs, leg{wait: step.Wait})
			if step.Wait == nil {
				g.legs[len(g.legs)-1].destination = s.destination(step.Goto)
			}
		}
		if spec.Shape != nil {
			g.region = mesh.Region(spec.Shape)
			g.floor = mesh.Levels[level].FloorIn(g.region)
			s.survey(&g, problems)
		}
		s.surveyLegs(&g, spec.Radius.Quantile(0.5), problems)
		s.groups, slimmest = append(s.groups, g), min(slimmest, spec.Radius.Quantile(0.01))
	}
	s.warnOfCoarseLattice(slimmest)
}

// survey checks that a group of typical size can stand in its shape and get from there to its goals.
func (s *Simulation) survey(g *group, problems *scenario.Problems) {
	const samples, pocketArea, pocketShare = 2000, 2.0, 0.02 // m²
	if g.floor.Area() == 0 {
		problems.Add(g.Origin, "shape", "the shape of `%s` has no floor in it", g.Name)
		return
	}
	stream, radius := random.New(0, 0, random.Place), g.Radius.Quantile(0.5)
	var standing, cutOff float64
	var example r2.Vec
	for range samples {
		p := g.floor.Point(stream.Float(), stream.Float(), stream.Float())
		if !s.clearOfWalls(g.level, p, radius) {
			continue
		}
		if standing++; s.unreachable(g, p, radius) != nil {
			cutOff, example = cutOff+1, p
		}
	}
	area, where := cutOff/samples*g.floor.Area(), s.world.Mesh.Describe(int(g.level), example)
	switch {
	case standing == 0:
		problems.Add(g.Origin, "shape", "nobody fits in the shape of `%s`: all of it is within %g m, a body's radius, of a wall", g.Name, radius)
	case cutOff > standing/2 || area > pocketArea && cutOff > pocketShare*standing:
		s.refuseRoute(g, example, radius, problems)
	case cutOff > 0:
		s.warnings.Add(g.Origin, "shape", "about %.1f m² of the shape of `%s` is cut off from its goal, as at %s; nobody is placed there", area, g.Name, where)
	}
}

// surveyLegs checks that each area of a journey has a way on: a one-way door may allow no return from it.
func (s *Simulation) surveyLegs(g *group, radius float64, problems *scenario.Problems) {
	var before []*navmesh.Place
	for _, leg := range g.legs {
		if leg.wait != nil {
			continue
		}
		goal := s.goal(leg.destination, radius)
		s.atlas.Update()
		for _, area := range before {
			targets := s.world.Layout.Targets(area, radius)
			if len(targets) > 0 && !slices.ContainsFunc(targets, func(t navmesh.Target) bool {
				return !math.IsInf(s.atlas.Distance(goal, int32(t.Level), t.Line.At(0.5)), 1)
			}) {
				problems.Add(g.Origin, "", "`%s` cannot reach %s from the area `%s`: is a door one-way, missing or closed for good?",
					g.Name, listed(s.goals.destinations[leg.destination]), area.Name)
			}
		}
		before = s.goals.destinations[leg.destination]
	}
}

// clearOfWalls reports whether a body at p overlaps no wall, closed door or exit in a wall.
func (s *Simulation) clearOfWalls(level int32, p r2.Vec, radius float64) bool {
	return s.world.Mesh.Levels[level].Clearance(p, radius, s.openDoors()) >= radius
}

// openDoors returns the gates that everybody may pass.
func (s *Simulation) openDoors() navmesh.Passable { return s.world.Open[:len(s.world.Mesh.Doors)] }

// unreachable returns the first destination of a group's journey to which a body at p has no way, or nil.
func (s *Simulation) unreachable(g *group, p r2.Vec, radius float64) []*navmesh.Place {
	for _, leg := range g.legs {
		if leg.wait != nil {
			continue
		}
		goal := s.goal(leg.destination, radius)
		if s.atlas.Update(); math.IsInf(s.atlas.Distance(goal, g.level, p), 1) {
			return s.goals.destinations[leg.destination]
		}
	}
	return nil
}

func listed(places []*navmesh.Place) string {
	var names []string
	for _, place := range places {
		names = append(names, "`"+place.Name+"`")
	}
	if len(names) > 3 {
		names = append(names[:3], "the others")
	}
	return strings.Join(names, " or ")
}

func (s *Simulation) refuseRoute(g *group, p r2.Vec, radius float64, problems *scenario.Problems) {
	problems.Add(g.Origin, "", "`%s` cannot reach %s from %s: is a door missing, one-way or closed for good, or a gap too narrow for a body %.2f m wide?",
		g.Name, listed(s.unreachable(g, p, radius)), s.world.Mesh.Describe(int(g.level), p), 2*radius)
}

// drawSpot picks a point in a group's shape, and reports whether a body could start its journey there.
func (s *Simulation) drawSpot(g *group, radius float64, stream *random.Stream) (r2.Vec, bool) {
	p := g.floor.Point(stream.Float(), stream.Float(), stream.Float())
	return p, s.clearOfWalls(g.level, p, radius) && s.unreachable(g, p, radius) == nil
}
