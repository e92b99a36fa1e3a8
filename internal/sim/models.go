package sim

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/force"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/gcfm"
	"github.com/wayfield-sim/wayfield/internal/model/helbing"
	"github.com/wayfield-sim/wayfield/internal/model/pedflow"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/model/steering"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// strategy is a router, and the mover that goes with it unless the scenario names another.
type strategy struct {
	name, movement string
	router         func(route.Brief) route.Router
	readsCosts     bool // of areas
}

var strategies = []strategy{
	{"static", "social-force", route.NewStatic, true},
	{"dynamic", "social-force", route.NewDynamic, true},
	{"kretz", "social-force", route.NewKretz, true},
	{"shortest", "social-force", route.NewShortest, false},
	{"locally-quickest", "social-force", route.NewLocallyQuickest, false},
	{"sfpe", "sfpe", route.NewLocallyQuickest, false},
	{"lsp", "social-force", func(b route.Brief) route.Router { return route.NewShortestDoors(b, false) }, false},
	{"gsp", "social-force", func(b route.Brief) route.Router { return route.NewShortestDoors(b, true) }, false},
	{"lsq", "social-force", func(b route.Brief) route.Router { return route.NewObserving(b, false) }, false},
	{"gsq", "social-force", func(b route.Brief) route.Router { return route.NewObserving(b, true) }, false},
}

var movers = map[string]func(route.Brief) crowd.Mover{
	"social-force": func(b route.Brief) crowd.Mover { return force.NewMover(b.World, b.Settings.SocialForce) },
	"helbing":      func(b route.Brief) crowd.Mover { return helbing.New(b.World, b.Settings.Helbing) },
	"steering":     func(b route.Brief) crowd.Mover { return steering.New(b.World, b.Settings.Steering, b.Profiles) },
	"gcfm":         func(b route.Brief) crowd.Mover { return gcfm.New(b.World, b.Settings.GCFM) },
	"pedflow":      func(b route.Brief) crowd.Mover { return pedflow.New(b.World, b.Settings.PEDFLOW) },
	"sfpe":         func(b route.Brief) crowd.Mover { return sfpe.New(b.World, b.Settings.SFPE) },
}

// Strategies returns the names that the key `strategy` takes.
func Strategies() []string {
	var names []string
	for _, s := range strategies {
		names = append(names, s.name)
	}
	return names
}

// Movements returns the names that the setting `movement` takes, apart from scenario.AutoMovement.
func Movements() []string { return slices.Sorted(maps.Keys(movers)) }

func strategyNamed(name string) int { return slices.Index(Strategies(), name) }

// resolveModels checks the names of the models, and returns the scenario with its movement model named.
func resolveModels(sc *scenario.Scenario) (*scenario.Scenario, error) {
	var problems scenario.Problems
	check := func(origin scenario.Origin, key, name string, known []string) {
		if !slices.Contains(known, name) {
			problems.Add(origin, key, "unknown %s `%s`%s", key, name, scenario.Suggest(name, known))
		}
	}
	resolved := *sc
	s := &resolved.Settings
	check(s.Origin, "strategy", s.Strategy, Strategies())
	check(s.Origin, "movement", s.Movement, append(Movements(), scenario.AutoMovement))
	check(s.Origin, "flows", s.Flows, []string{scenario.ObservedFlows, scenario.DesignFlows})
	check(s.Origin, "solver", s.Solver, route.Solvers())
	for _, g := range sc.Groups() {
		if g.Strategy != "" {
			check(g.Origin, "strategy", g.Strategy, Strategies())
		}
	}
	if len(problems) == 0 && s.Movement == scenario.AutoMovement {
		s.Movement = strategies[strategyNamed(s.Strategy)].movement
	}
	return &resolved, problems.Err()
}

// glanceOf returns the steps between two looks round. Under the default model people look ten times a second, as the fields are solved.
// The other models do as their sources say.
func glanceOf(settings scenario.Settings) int {
	if settings.Movement != "social-force" {
		return 1
	}
	steps := func(seconds float64) int { return int(math.Round(seconds / settings.TimeStep)) }
	glance := steps(scenario.UsualFieldInterval)
	for settings.FieldInterval != nil && (steps(*settings.FieldInterval)%glance != 0 || steps(scenario.UsualFieldInterval)%glance != 0) {
		glance--
	}
	return glance
}

// outsideRouter is the number of Options.Steer.
const outsideRouter = 255

func (s *Simulation) brief(router uint8) route.Brief {
	return route.Brief{World: s.world, Atlas: s.atlas, Settings: s.scenario.Settings, Profiles: s.people.Profiles(), Number: router}
}

// prepareModels makes the mover, and a router for each strategy that somebody follows.
func (s *Simulation) prepareModels(*scenario.Problems) {
	settings := s.scenario.Settings
	var used []int
	for i := range s.people.Groups {
		g := &s.people.Groups[i]
		if g.Strategy == "" && s.options.Steer != nil {
			g.Router = outsideRouter
			continue
		}
		number := strategyNamed(cmp.Or(g.Strategy, settings.Strategy))
		g.Router = uint8(number)
		if slices.Contains(used, number) {
			continue
		}
		used = append(used, number)
		chosen := strategies[number]
		s.routers = append(s.routers, chosen.router(s.brief(g.Router)))
		if chosen.name == "sfpe" && settings.Movement != "sfpe" {
			s.warnings.Add(settings.Origin, "movement", "with movement `%s`, strategy `sfpe` is only its door choice: SFPE's speeds and flows do not apply", settings.Movement)
		}
		if chosen.name == "shortest" && s.exposure.Burning() {
			s.warnings.Add(settings.Origin, "strategy", "strategy `shortest` takes no way round smoke")
		}
		if at := slices.IndexFunc(s.scenario.Areas, func(a scenario.Area) bool { return a.Cost != 1 }); at >= 0 && !chosen.readsCosts {
			s.warnings.Add(s.scenario.Areas[at].Origin, "cost", "strategy `%s` goes by distances and queues, and ignores the `cost` of areas", chosen.name)
		}
	}
	if s.options.Steer != nil {
		s.steered = route.NewSteered(s.brief(outsideRouter), s.options.Steer)
		s.routers = append(s.routers, s.steered)
	}
	s.mover = movers[settings.Movement](s.brief(0))
	s.prepareThresholds()
	s.areas.NoteGoals()
}
