package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
	"github.com/wayfield-sim/wayfield/internal/sim/goals"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
	"github.com/wayfield-sim/wayfield/internal/sim/teams"
	"github.com/wayfield-sim/wayfield/internal/sim/trains"
)

func (s *Simulation) prepareGroups(problems *scenario.Problems) {
	mesh, slimmest, number := s.world.Mesh, math.Inf(1), int32(0)
	for index, spec := range s.scenario.Groups() {
		level, ok := building.LevelOf(mesh, spec.Element, problems)
		if !ok {
			continue
		}
		g := roster.Group{Group: spec, Level: int32(level), Journey: itinerary.Compile(spec.Legs(), s.people.Book, s.lifts)}
		if spec.Shape != nil {
			g.Region = mesh.Region(spec.Shape.Region())
		} else if train := index - len(s.scenario.Crowds) - len(s.scenario.Sources); train >= 0 {
			g.Region = trains.Thresholds(&s.scenario.Trains[train], mesh, problems)
		}
		if g.Region != nil {
			g.Floor = mesh.Levels[level].FloorIn(g.Region)
		}
		kinds, surveyed := s.scenario.Kinds(spec), []roster.Kind{}
		for _, profile := range kinds {
			k := roster.Kind{Kind: profile, Number: number, Pace: s.paceOf(kinds, usesStairs(&profile)), Hops: g.Journey.Hops(profile.Name, level), Design: s.designOf(&profile)}
			number++
			g.Kinds, slimmest = append(g.Kinds, k), min(slimmest, k.Radius.Quantile(0.01))
			if slices.ContainsFunc(surveyed, func(other roster.Kind) bool {
				return other.Typical() == k.Typical() && slices.Equal(other.Hops, k.Hops)
			}) {
				continue
			}
			surveyed = append(surveyed, k)
			if g.Floor != nil {
				s.survey(&g, &k, problems)
			}
			s.surveyHops(&g, &k, problems)
		}
		s.people.Groups = append(s.people.Groups, g)
	}
	s.teams = teams.New(s.people, s.hasMoreOf)
	s.warnOfCoarseLattice(slimmest)
}

// survey checks that typical people of a kind can stand in their shape and get from there to their goals.
func (s *Simulation) survey(g *roster.Group, k *roster.Kind, problems *scenario.Problems) {
	const samples, pocketArea, pocketShare = 2000, 2.0, 0.02 // m²
	if g.Floor.Area() == 0 {
		problems.Add(g.Origin, "shape", "the shape of `%s` has no floor in it", g.Name)
		return
	}
	stream, radius := random.New(0, 0, random.Place), k.Typical().Radius
	var standing, cutOff float64
	var example r2.Vec
	for range samples {
		p := g.Floor.Point(stream.Float(), stream.Float(), stream.Float())
		if !s.people.ClearOfWalls(g.Level, p, radius) {
			continue
		}
		standing++
		if s.unreachable(g, k, p, radius) != nil {
			cutOff, example = cutOff+1, p
		}
	}
	area, where := cutOff/samples*g.Floor.Area(), s.world.Mesh.Describe(int(g.Level), example)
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
func (s *Simulation) surveyHops(g *roster.Group, k *roster.Kind, problems *scenario.Problems) {
	for _, hop := range k.Hops {
		goal := s.people.Book.Goal(hop.To, k.Typical())
		for _, area := range s.people.Book.PlacesOf(hop.From) {
			targets := s.world.Layout.Targets(area, k.Typical().Radius)
			if len(targets) > 0 && !slices.ContainsFunc(targets, func(t surface.Target) bool {
				return s.atlas.Reaches(goal, int32(t.Level), t.Line.At(0.5))
			}) {
				problems.Add(g.Origin, "", "`%s` cannot reach %s from `%s`: is a door one-way, missing or closed for good?",
					g.Name, goals.Listed(s.people.Book.PlacesOf(hop.To)), area.Name)
			}
		}
	}
}

// unreachable returns the first destination before any lift ride to which a body at p has no way, or nil.
func (s *Simulation) unreachable(g *roster.Group, k *roster.Kind, p r2.Vec, radius float64) []*surface.Place {
	for _, hop := range k.Hops {
		if hop.Ridden {
			continue
		}
		goal := s.people.Book.Goal(hop.To, goals.Body{Radius: radius, Pace: k.Pace})
		if !s.atlas.Reaches(goal, g.Level, p) {
			return s.people.Book.PlacesOf(hop.To)
		}
	}
	return nil
}

func (s *Simulation) refuseRoute(g *roster.Group, k *roster.Kind, p r2.Vec, radius float64, problems *scenario.Problems) {
	mesh, room, cause := s.world.Mesh, "", "is a door"
	if t, ok := mesh.Levels[g.Level].Locate(p); ok && mesh.Levels[g.Level].Triangles[t].Room >= 0 {
		room = " in room `" + s.scenario.Rooms[mesh.Levels[g.Level].Triangles[t].Room].Name + "`"
	}
	if mesh.Floors > 1 {
		cause = "is a stair or door"
		if !usesStairs(&k.Kind) {
			cause = "some do not use stairs, so do they need a `lift` in their itinerary, or a refuge as their goal? Or is a door"
		}
	}
	problems.Add(g.Origin, "", "`%s` cannot reach %s from %s%s: %s missing, one-way or closed for good, or a gap too narrow for a body %.2f m wide?",
		g.Name, goals.Listed(s.unreachable(g, k, p, radius)), mesh.Describe(int(g.Level), p), room, cause, 2*radius)
}

// drawSpot picks a point in the shape of somebody's group, and reports whether they could start their journey there.
func (s *Simulation) drawSpot(person *Person, stream *random.Stream) (r2.Vec, bool) {
	p := s.people.Groups[person.Group].Floor.Point(stream.Float(), stream.Float(), stream.Float())
	return p, s.canStart(person, p)
}

func (s *Simulation) canStart(person *Person, p r2.Vec) bool {
	return s.people.ClearOfWalls(s.people.Groups[person.Group].Level, p, person.Radius) && !s.cutOff(person, p) && s.hasRoom(person, p)
}

func (s *Simulation) cutOff(person *Person, p r2.Vec) bool {
	return s.unreachable(&s.people.Groups[person.Group], s.people.KindOf(person), p, person.Radius) != nil
}
