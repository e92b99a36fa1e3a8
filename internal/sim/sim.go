// Package sim runs a scenario: it places the people, steps them through their journeys and keeps the record.
package sim

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/fire"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/model/vehicle"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

const peoplePerChunk = 512

// Options are the choices that a scenario does not hold.
type Options struct {
	Threads    int      // 0 means one for each processor; it changes no result
	Controlled []string // the gates that SetOpen may open later
	// Steer may change the Heading of some walkers from the shortest way, once a step. It takes the place of the strategy in the settings.
	Steer func(walkers []int)
}

// Simulation is one run of one scenario. It is not safe for use by several goroutines at once.
type Simulation struct {
	scenario *scenario.Scenario
	options  Options
	world    *crowd.World
	lattice  *grid.Lattice
	atlas    *route.Atlas
	routers  []route.Router
	mover    mover
	warnings scenario.Problems

	groups     []group
	sources    []source
	gates      schedule
	gatesNamed map[string][]surface.Gate
	goals      goalBook
	places     placeIndex
	counters   lineIndex
	thresholds thresholds
	goings     [][2]going // by flight, and the end at which it is entered
	areas      []*area
	capped     []*area
	lifts      []lift
	parties    []party
	fleet      *vehicle.Fleet // nil without vehicles
	air        *fire.Air      // nil without fire
	haze       []float32      // by node
	redirects  bool           // something has changed that people choose their places by
	doubts     bool           // somebody may be in doubt
	stepReach  float64        // more than a body's radius and the longest move in one step together, m

	agents     []agent // a column of world.People
	records    []Person
	settled    int        // the step at which the records were last brought up to date
	crossings  []Crossing // of the last step
	jams       []Jam
	counts     Counts
	neighbours crowd.Neighbours
	near       []crowd.Neighbour
	rows       []int32 // of people to drop or reorder
	eventful   []bool  // by person: their move may concern others
	tasks      struct{ pace, measure parallel.Task }
	placeKeys  []uint64

	status   Status
	progress progress
	timing   Timing
}

// Timing is the wall time spent in each phase.
type Timing struct{ Setup, Events, Enter, Route, Move, Leave, Record time.Duration }

// Total returns the time in all phases.
func (t Timing) Total() time.Duration {
	return t.Setup + t.Events + t.Enter + t.Route + t.Move + t.Leave + t.Record
}

// Observer looks at the simulation at the start and after every step. An error ends the run.
type Observer func(*Simulation) error

// New checks a scenario against its plan and places its crowds. Bad input gives a scenario.Problems error.
// Close the simulation after use.
func New(sc *scenario.Scenario, options Options) (*Simulation, error) {
	start := time.Now()
	sc, err := resolveModels(sc)
	if err != nil {
		return nil, err
	}
	if err := refuseVastPlan(sc); err != nil {
		return nil, err
	}
	mesh, planWarnings, err := building.Mesh(sc)
	if err != nil {
		return nil, err
	}
	s := &Simulation{scenario: sc, options: options, world: crowd.NewWorld(mesh, surface.NewLayout(mesh, sc.Settings.FindDoorways)), goals: newGoalBook(), warnings: slices.Concat(sc.Warnings, planWarnings), status: Running}
	s.world.Seed, s.world.TimeStep, s.world.Pool = sc.Settings.Seed, sc.Settings.TimeStep, parallel.NewPool(options.Threads)
	s.tasks.pace, s.tasks.measure = s.setOwnPaces, s.measureOwnMoves
	s.warnOfUnits()
	crowd.Attach(&s.world.People, &s.agents)
	for _, stage := range []func(*scenario.Problems){s.countHeads, s.preparePlan, s.prepareGroups, s.prepareModels, s.placeCrowds, s.prepareSources, s.surveyTeams, s.surveyVehicles, s.warnOfSlips} {
		var problems scenario.Problems
		stage(&problems)
		if len(problems) > 0 {
			s.Close()
			return nil, append(problems, s.warnings...)
		}
	}
	s.timing.Setup = time.Since(start)
	return s, nil
}

// Close stops the simulation's threads. Its results stay readable.
func (s *Simulation) Close() { s.world.Pool.Close() }

// Step advances the simulation by one time step, unless it has ended.
func (s *Simulation) Step() {
	if s.status != Running {
		return
	}
	clock := time.Now()
	lap := func(phase *time.Duration) {
		elapsed := time.Since(clock)
		*phase, clock = *phase+elapsed, clock.Add(elapsed)
	}
	s.crossings = s.crossings[:0]
	s.regroup()
	s.applyEvents()
	s.spreadSmoke()
	s.runLifts()
	lap(&s.timing.Events)
	s.admitArrivals()
	s.makeUpMinds()
	lap(&s.timing.Enter)
	s.atlas.Update()
	for _, router := range s.routers {
		router.Route()
	}
	s.setPace()
	lap(&s.timing.Route)
	s.drive()
	s.mover.Move()
	s.world.Steps++
	s.guardThresholds()
	s.guardAreas()
	lap(&s.timing.Move)
	s.measureMoves()
	s.expose()
	s.removeDeparted()
	s.status = s.judge()
	lap(&s.timing.Leave)
}

// makeUpMinds settles who sets off, and where to.
func (s *Simulation) makeUpMinds() {
	looksRound := s.every(1)
	s.decide()
	if looksRound {
		s.searchAreas()
		s.moveUp()
	}
	s.runTeams()
	s.setOff()
	s.redirect()
	if looksRound {
		s.followOthers()
	}
}

// Run steps until the simulation ends or the context is cancelled. Only an observer can make it fail.
func (s *Simulation) Run(ctx context.Context, observers ...Observer) error {
	for {
		start := time.Now()
		for _, observe := range observers {
			if err := observe(s); err != nil {
				return fmt.Errorf("at %.2f s: %w", s.Time(), err)
			}
		}
		s.timing.Record += time.Since(start)
		if s.status == Running && ctx.Err() != nil {
			s.status = Interrupted
		}
		if s.status != Running {
			return nil
		}
		s.Step()
	}
}

// Time returns the simulated time, s.
func (s *Simulation) Time() float64 { return s.world.Time() }

// Frame returns the number of the trajectory frame that falls on this step, or false if none does.
func (s *Simulation) Frame() (frame int, ok bool) {
	steps := int(math.Round(scenario.FrameInterval / s.world.TimeStep))
	return s.world.Steps / steps, s.world.Steps%steps == 0
}

// Scenario returns what is being run. Do not change it.
func (s *Simulation) Scenario() *scenario.Scenario { return s.scenario }

// World returns the plan and the people on it as they now are. Do not change it.
func (s *Simulation) World() *crowd.World { return s.world }

// Lattice returns the lattice on which the fields are solved.
func (s *Simulation) Lattice() *grid.Lattice { return s.lattice }

// Warnings returns the doubts about the scenario that do not stop it from running.
func (s *Simulation) Warnings() scenario.Problems { return s.warnings }

// Timing returns the wall time spent so far.
func (s *Simulation) Timing() Timing { return s.timing }
