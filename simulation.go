package wayfield

import (
	"context"
	"errors"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Options are what a scenario file does not say. The zero value suits most runs.
type Options struct {
	// Threads changes the speed only. 0 means one for each processor.
	Threads int
	// Controlled names the doors, exits, barriers and stairs that SetOpen may open later. Where there is no other way,
	// people wait at those while they are closed, and the run does not end as Stuck.
	Controlled []string
	// Router, if set, steers every crowd and source that names no strategy of its own. Vehicles find their own way.
	Router Router
}

// Simulation is one run of a scenario. Only one goroutine may use it at a time.
type Simulation struct {
	core    *sim.Simulation
	walkers []Walker
	err     error
}

// New checks a scenario against its plan, and places its crowds. Bad input gives Problems. Close the simulation after use.
func New(scenario *Scenario, options Options) (*Simulation, error) {
	if scenario == nil || scenario.checked == nil {
		return nil, errors.New("wayfield: New needs a scenario from Load, Parse or Example")
	}
	s, inner := &Simulation{}, sim.Options{Threads: options.Threads, Controlled: options.Controlled}
	if options.Router != nil {
		inner.Steer = func(rows []int) { s.steer(options.Router, rows) }
	}
	core, err := sim.New(scenario.checked, inner)
	if err != nil {
		return nil, public(err)
	}
	s.core = core
	return s, nil
}

// Close stops the simulation's threads. Its results stay readable.
func (s *Simulation) Close() { s.core.Close() }

// Step advances the simulation by one time step, unless it has ended. Only a Router can make it fail, which ends it as Failed.
func (s *Simulation) Step() error {
	if s.err == nil {
		s.core.Step()
	}
	return s.err
}

// Run steps until the simulation ends. If the context ends first it returns that error, and the simulation can go on.
// A run that ends is no error, even if people are left: see Status.
func (s *Simulation) Run(ctx context.Context) error {
	for s.Status() == Running {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err := s.Step(); err != nil {
			return err
		}
	}
	return s.err
}

// SetOpen opens or closes a door, exit, barrier or stair from the next step on.
func (s *Simulation) SetOpen(name string, open bool) error { return public(s.core.SetOpen(name, open)) }

// Time returns the simulated time.
func (s *Simulation) Time() float64 { return s.core.Time() }

// Warnings returns the doubts about the scenario, and about the run so far.
func (s *Simulation) Warnings() []Problem { return publicProblems(s.core.Warnings()) }
