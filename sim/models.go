package sim

import (
	"maps"
	"slices"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/force"
	"github.com/wayfield-sim/wayfield/route"
	"github.com/wayfield-sim/wayfield/scenario"
)

// mover advances everybody's Position and Velocity by one step, given their Heading and Wish.
type mover interface{ Move() }

var strategies = map[string]func(*route.Atlas, scenario.Settings) route.Router{
	"dynamic": route.NewDynamic,
	"static":  func(atlas *route.Atlas, _ scenario.Settings) route.Router { return route.NewStatic(atlas) },
}

var movers = map[string]func(*crowd.World, scenario.Settings) mover{
	"social-force": func(w *crowd.World, s scenario.Settings) mover { return force.New(w, s.SocialForce) },
}

// Strategies returns the names that the setting `strategy` takes.
func Strategies() []string { return slices.Sorted(maps.Keys(strategies)) }

// Movements returns the names that the setting `movement` takes.
func Movements() []string { return slices.Sorted(maps.Keys(movers)) }

func checkModels(s scenario.Settings) error {
	var problems scenario.Problems
	check := func(key, name string, known []string) {
		if !slices.Contains(known, name) {
			problems.Add(s.Origin, key, "unknown %s `%s`%s", key, name, scenario.Suggest(name, known))
		}
	}
	check("strategy", s.Strategy, Strategies())
	check("movement", s.Movement, Movements())
	check("solver", s.Solver, route.Solvers())
	return problems.Err()
}
