// Package sim runs a scenario: it places the people, steps them through their journeys and keeps the record.
package sim

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/model/stairs"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
	"github.com/wayfield-sim/wayfield/internal/sim/alarm"
	"github.com/wayfield-sim/wayfield/internal/sim/areas"
	"github.com/wayfield-sim/wayfield/internal/sim/exposure"
	"github.com/wayfield-sim/wayfield/internal/sim/lifts"
	"github.com/wayfield-sim/wayfield/internal/sim/parties"
	"github.com/wayfield-sim/wayfield/internal/sim/review"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
	"github.com/wayfield-sim/wayfield/internal/sim/teams"
	"github.com/wayfield-sim/wayfield/internal/sim/trains"
	"github.com/wayfield-sim/wayfield/internal/sim/waiting"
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
	Vector bool // as the World's

	scenario *scenario.Scenario
	options  Options
	world    *crowd.World
	lattice  tiles.Lattice
	atlas    *route.Atlas
	routers  []route.Router
	steered  *route.Steered // the one among them that calls Options.Steer, or nil
	mover    crowd.Mover
	warnings scenario.Problems
	flows    *review.Flows

	people   *roster.Roster
	lifts    *lifts.Bank
	trains   *trains.Service
	teams    *teams.Teams
	parties  *parties.Parties
	areas    *areas.Areas
	queues   *waiting.Queues
	exposure *exposure.Exposure
	alarm    *alarm.Alarm

	sources    []source
	gates      schedule
	scheduled  surface.Passable // as the scenario and its events have set them
	gatesNamed map[string][]surface.Gate
	places     placeIndex
	counters   lineIndex
	thresholds thresholds
	porches    porches
	passages   [][2]stairs.Passage // by flight, and the end at which it is entered
	jams       []Jam
	unrecorded []Crossing // of the doorways that were found, in the last step
	redirects  bool       // something has changed that people choose their places by
	deadlocked bool       // the last resort has been used
	stepReach  float64    // more than a body's radius and the longest move in one step together, m
	settled    int        // the step at which the records were last brought up to date

	// Memory that is reused from step to step.
	neighbours crowd.Neighbours
	near       []crowd.Neighbour
	rows       []int32 // of people to drop or reorder
	standing   []int32
	inOrder    []int32
	lists      []list        // by worker
	eventful   []int32       // those whose move may concern others
	quiet      []quietSquare // by person
	heads      []float64     // by room
	placeKeys  []uint64
	tasks      struct{ pace, measure, approach parallel.Task }

	status Status
	timing Timing
}

// list is one thread's.
type list struct {
	people, eventful []int32
	_                [64]byte // keeps two off one cache line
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
	s := &Simulation{scenario: sc, options: options, world: crowd.NewWorld(mesh, newLayout(mesh, sc)), warnings: slices.Concat(sc.Warnings, planWarnings), status: Running}
	s.world.Seed, s.world.TimeStep, s.world.Pool = sc.Settings.Seed, sc.Settings.TimeStep, parallel.NewPool(options.Threads)
	s.world.Glance = glanceOf(sc.Settings)
	s.tasks.pace, s.tasks.measure, s.tasks.approach = s.setOwnPaces, s.measureOwnMoves, s.findApproaches
	s.Vector, s.lists = s.world.Vector, make([]list, s.world.Pool.Workers())
	crowd.Attach(&s.world.People, &s.quiet)
	s.warnOfUnits()
	s.people = roster.New(sc, s.world)
	s.parties, s.areas, s.alarm = parties.New(s.people), areas.New(s.people), alarm.New(s.people)
	s.queues = waiting.New(s.people, s.areas)
	for _, stage := range []func(*scenario.Problems){
		s.countHeads, s.preparePlan, s.prepareGroups, s.prepareModels, s.placeCrowds, s.prepareSources, s.prepareTrains,
		s.checkTeams, s.surveyVehicles, s.warnOfUselessOpenings, s.reviewScenario,
	} {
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
	s.people.Crossings, s.unrecorded = s.people.Crossings[:0], s.unrecorded[:0]
	s.regroup()
	s.applyEvents()
	s.exposure.SpreadSmoke()
	s.lifts.Run()
	lap(&s.timing.Events)
	if s.world.Glances() { // others would not see somebody who appeared in between
		s.admitArrivals()
	}
	s.decide()
	lap(&s.timing.Enter)
	if s.world.Glances() {
		s.world.NoteMixing()
		s.world.NoteWalls()
		s.atlas.Update()
		for _, router := range s.routers {
			router.Route()
		}
		s.setPace()
	} else if s.steered != nil {
		s.steered.Consult()
	}
	copy(s.world.From, s.world.Position)
	lap(&s.timing.Route)
	s.enterPorches()
	s.drive()
	s.mover.Move()
	s.world.Steps++
	s.guardThresholds()
	s.guardAreas()
	lap(&s.timing.Move)
	s.measureMoves()
	s.takeDoses()
	s.trains.NoteClearance()
	s.removeDeparted()
	s.status = s.judge()
	s.reviewFlows()
	lap(&s.timing.Leave)
}

// decide settles who sets off, and where to.
func (s *Simulation) decide() {
	looksRound := s.people.Every(1)
	s.alarm.Decide()
	if looksRound {
		s.searchAreas()
		s.areas.MoveUp()
		s.letBy()
		s.breakDeadlock()
	}
	s.teams.Run()
	s.setOff()
	s.redirect()
	if s.world.Glances() {
		s.trains.Run()
	}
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
func (s *Simulation) Lattice() tiles.Lattice { return s.lattice }

// Warnings returns the doubts about the scenario that do not stop it from running.
func (s *Simulation) Warnings() scenario.Problems { return s.warnings }

// Timing returns the wall time spent so far.
func (s *Simulation) Timing() Timing { return s.timing }
