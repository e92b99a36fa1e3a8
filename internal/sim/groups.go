package sim

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// group is a crowd or a source, tied to the plan.
type group struct {
	*scenario.Group
	level   int32
	router  uint8
	region  plane.Region
	floor   *surface.Patch // nil for a crowd at given points
	kinds   []kind
	legs    []leg
	first   int
	members int // so far
}

// kind is the people of one profile within a group.
type kind struct {
	scenario.Kind
	pace   int
	hops   []hop
	design *vehicle.Design // or nil
}

func (k *kind) takesHelp() bool { return k.design != nil && len(k.design.Places) > 0 }

func (k *kind) typical() body { return body{k.Radius.Quantile(0.5), k.pace} }

func (s *Simulation) kindOf(person *Person) *kind { return &s.groups[person.Group].kinds[person.kind] }

func (s *Simulation) bodyOf(person *Person) body { return body{person.Radius, s.kindOf(person).pace} }

func (s *Simulation) prepareGroups(problems *scenario.Problems) {
	mesh, slimmest := s.world.Mesh, math.Inf(1)
	for _, spec := range s.scenario.Groups() {
		level, ok := building.LevelOf(mesh, spec.Element, problems)
		if !ok {
			continue
		}
		g := group{Group: spec, level: int32(level), legs: []leg{{action: stay}}}
		g.first = s.compile(&g, spec.Legs(), 0)
		if spec.Shape != nil {
			g.region = mesh.Region(spec.Shape.Region())
			g.floor = mesh.Levels[level].FloorIn(g.region)
		}
		kinds, surveyed := s.scenario.Kinds(spec), []kind{}
		for _, profile := range kinds {
			k := kind{profile, s.paceOf(kinds, usesStairs(&profile)), s.hops(&g, profile.Name), s.designOf(&profile)}
			g.kinds, slimmest = append(g.kinds, k), min(slimmest, k.Radius.Quantile(0.01))
			if slices.ContainsFunc(surveyed, func(other kind) bool { return other.typical() == k.typical() && slices.Equal(other.hops, k.hops) }) {
				continue
			}
			surveyed = append(surveyed, k)
			if g.floor != nil {
				s.survey(&g, &k, problems)
			}
			s.surveyHops(&g, &k, problems)
		}
		s.groups = append(s.groups, g)
	}
	s.warnOfCoarseLattice(slimmest)
}

// survey checks that typical people of a kind can stand in their shape and get from there to their goals.
func (s *Simulation) survey(g *group, k *kind, problems *scenario.Problems) {
	const samples, pocketArea, pocketShare = 2000, 2.0, 0.02 // m²
	if g.floor.Area() == 0 {
		problems.Add(g.Origin, "shape", "the shape of `%s` has no floor in it", g.Name)
		return
	}
	stream, radius := random.New(0, 0, random.Place), k.typical().radius
	var standing, cutOff float64
	var example r2.Vec
	for range samples {
		p := g.floor.Point(stream.Float(), stream.Float(), stream.Float())
		if !s.clearOfWalls(g.level, p, radius) {
			continue
		}
		standing++
		if s.unreachable(g, k, p, radius) != nil {
			cutOff, example = cutOff+1, p
		}
	}
	area, where := cutOff/samples*g.floor.Area(), s.world.Mesh.Describe(int(g.level), example)
	switch {
	case standing == 0:
		problems.Add(g.Origin, "shape", "nobody fits in the shape of `%s`: all of it is within %g m, a body's radius, of a wall", g.Name, radius)
	case cutOff > standing/2 || area > pocketArea && cutOff > pocketShare*standing:
		s.refuseRoute(g, k, example, radius, problems)
	case cutOff > 0:
		s.warnings.Add(g.Origin, "shape", "about %.1f m² of the shape of `%s` is cut off from its goal, as at %s; nobody is placed there", area, g.Name, where)
	}
}

// surveyHops checks that each area of a journey has a way on: a one-way door may allow no return from it.
func (s *Simulation) surveyHops(g *group, k *kind, problems *scenario.Problems) {
	for _, hop := range k.hops {
		goal := s.goal(hop.to, k.typical())
		for _, area := range s.goals.destinations[hop.from] {
			targets := s.world.Layout.Targets(area, k.typical().radius)
			if len(targets) > 0 && !slices.ContainsFunc(targets, func(t surface.Target) bool {
				return !math.IsInf(s.atlas.Distance(goal, int32(t.Level), t.Line.At(0.5)), 1)
			}) {
				problems.Add(g.Origin, "", "`%s` cannot reach %s from `%s`: is a door one-way, missing or closed for good?",
					g.Name, listed(s.goals.destinations[hop.to]), area.Name)
			}
		}
	}
}

// clearOfWalls reports whether a body at p overlaps no wall, closed door or exit in a wall.
func (s *Simulation) clearOfWalls(level int32, p r2.Vec, radius float64) bool {
	return s.world.Mesh.Levels[level].Clearance(p, radius, s.openDoors()) >= radius
}

// openDoors returns the gates that everybody may pass within a level.
func (s *Simulation) openDoors() surface.Passable { return s.world.Open[:s.world.Mesh.LevelDoors()] }

// unreachable returns the first destination before any lift ride to which a body at p has no way, or nil.
func (s *Simulation) unreachable(g *group, k *kind, p r2.Vec, radius float64) []*surface.Place {
	for _, hop := range k.hops {
		if hop.ridden {
			continue
		}
		goal := s.goal(hop.to, body{radius, k.pace})
		if math.IsInf(s.atlas.Distance(goal, g.level, p), 1) {
			return s.goals.destinations[hop.to]
		}
	}
	return nil
}

func listed(places []*surface.Place) string {
	var names []string
	for _, place := range places {
		names = append(names, "`"+place.Name+"`")
	}
	if names = slices.Compact(names); len(names) > 3 {
		names = append(names[:3], "the others")
	}
	return strings.Join(names, " or ")
}

func (s *Simulation) refuseRoute(g *group, k *kind, p r2.Vec, radius float64, problems *scenario.Problems) {
	mesh, room, cause := s.world.Mesh, "", "is a door"
	if t, ok := mesh.Levels[g.level].Locate(p); ok && mesh.Levels[g.level].Triangles[t].Room >= 0 {
		room = " in room `" + s.scenario.Rooms[mesh.Levels[g.level].Triangles[t].Room].Name + "`"
	}
	if mesh.Floors > 1 {
		cause = "is a stair or door"
		if !usesStairs(&k.Kind) {
			cause = "some do not use stairs, so do they need a `lift` in their itinerary, or a refuge as their goal? Or is a door"
		}
	}
	problems.Add(g.Origin, "", "`%s` cannot reach %s from %s%s: %s missing, one-way or closed for good, or a gap too narrow for a body %.2f m wide?",
		g.Name, listed(s.unreachable(g, k, p, radius)), mesh.Describe(int(g.level), p), room, cause, 2*radius)
}

// drawSpot picks a point in the shape of somebody's group, and reports whether they could start their journey there.
func (s *Simulation) drawSpot(person *Person, stream *random.Stream) (r2.Vec, bool) {
	p := s.groups[person.Group].floor.Point(stream.Float(), stream.Float(), stream.Float())
	return p, s.canStart(person, p)
}

func (s *Simulation) canStart(person *Person, p r2.Vec) bool {
	return s.clearOfWalls(s.groups[person.Group].level, p, person.Radius) && !s.cutOff(person, p) && s.hasRoom(person, p)
}

func (s *Simulation) cutOff(person *Person, p r2.Vec) bool {
	return s.unreachable(&s.groups[person.Group], s.kindOf(person), p, person.Radius) != nil
}
