package study

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Variant returns a scenario with another strategy and seed. The two share everything else.
func Variant(sc *scenario.Scenario, strategy string, seed int64) *scenario.Scenario {
	variant := *sc
	variant.Settings.Strategy, variant.Settings.Seed = strategy, seed
	return &variant
}

// Watcher looks at a run as it goes, and once more when it has ended.
type Watcher interface {
	Observe(*sim.Simulation) error
	Finish(*sim.Simulation) error
}

// Run runs a scenario on one thread. A fault in it gives a Failed row, so that the other runs go on.
func Run(ctx context.Context, sc *scenario.Scenario, watcher Watcher) (row Row) {
	fail := func(cause any) {
		row = Row{Strategy: sc.Settings.Strategy, Movement: sc.Settings.Movement, Seed: sc.Settings.Seed, Status: Failed, Error: fmt.Sprint(cause)}
	}
	defer func() {
		if cause := recover(); cause != nil {
			fail(cause)
		}
	}()
	s, err := sim.New(sc, sim.Options{Threads: 1})
	known := 0
	if err == nil {
		defer s.Close()
		known = len(s.Warnings())
		if watcher == nil {
			err = s.Run(ctx)
		} else if err = s.Run(ctx, watcher.Observe); err == nil {
			err = watcher.Finish(s)
		}
	}
	if err != nil {
		fail(err)
		return row
	}
	row = RowOf(s)
	for _, warning := range s.Warnings()[known:] {
		row.Warnings = append(row.Warnings, warning.Message)
	}
	return row
}

// Spread calls do for each index below count, on so many threads (0 for all), until the context ends.
func Spread(ctx context.Context, count, threads int, do func(index int)) {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(count, cmp.Or(threads, runtime.GOMAXPROCS(0))) {
		workers.Go(func() {
			for index := int(next.Add(1)) - 1; index < count && ctx.Err() == nil; index = int(next.Add(1)) - 1 {
				do(index)
			}
		})
	}
	workers.Wait()
}
