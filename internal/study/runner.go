package study

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Variant returns a scenario with another strategy and seed. The two share everything else.
func Variant(sc *scenario.Scenario, strategy string, seed int64) *scenario.Scenario {
	variant := *sc
	variant.Settings.Strategy, variant.Settings.Seed = strategy, seed
	return &variant
}

// Run runs a scenario on one thread, and records it if there is a recorder. A fault in it gives a Failed row, so that the other runs go on.
func Run(ctx context.Context, sc *scenario.Scenario, fire *tenability.Cache, recorder *recording.Recorder) (row Row, recorded *report.Recorded) {
	fail := func(cause any) {
		row = Row{Strategy: sc.Settings.Strategy, Movement: sc.Settings.Movement, Seed: sc.Settings.Seed, Status: Failed, Error: fmt.Sprint(cause)}
		recorded = nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			fail(cause)
		}
	}()
	s, err := sim.New(sc, sim.Options{Threads: 1})
	if err != nil {
		fail(err)
		return row, nil
	}
	defer s.Close()
	known, ledger := len(s.Warnings()), places.NewLedger(s, fire.Of(s))
	observers := []sim.Observer{ledger.Observe}
	if recorder != nil {
		observers = append(observers, recorder.Observe)
	}
	if err := s.Run(ctx, observers...); err != nil {
		fail(err)
		return row, nil
	}
	result := digest.Finish(s, ledger)
	row = rowOf(s)
	row.Account, row.Tenability = result.Account, result.Fire
	for _, warning := range s.Warnings()[known:] {
		row.Warnings = append(row.Warnings, warning.Message)
	}
	if recorder != nil {
		recorded = new(report.Finish(s, recorder, result))
	}
	return row, recorded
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
