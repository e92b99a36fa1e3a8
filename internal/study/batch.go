package study

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"path/filepath"
	"runtime"
	"strings"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Batch is a plan and the runs of it that are done.
type Batch struct {
	*Plan
	*Store
}

// keepsPlaces reports whether the study is small enough for tables of doors and rooms.
func (p *Plan) keepsPlaces() bool { return p.Combinations() <= mostWithPlaces }

const mostWithPlaces = 1000 // combinations

// Shard is one of so many parts of a study, from 0. The zero value is the whole.
type Shard struct{ Index, Count int }

// unit numbers what a shard takes whole: a run or, where each run decides on the next, a combination.
func (b *Batch) unit(combination, run int) int {
	if b.Runs == 0 {
		return combination
	}
	return combination*int(b.Runs) + run
}

// wanted returns how many runs a combination needs, as far as those done so far tell.
func (b *Batch) wanted(combination int) (runs int, precise bool) {
	if b.Runs > 0 {
		return int(b.Runs), true
	}
	for runs = firstLook(b.Precision); ; runs = nextLook(runs, b.Precision) {
		if enough, precise := isEnough(b.times(combination, runs), runs, b.Precision); enough {
			return runs, precise
		}
	}
}

// Missing yields the combination and run of what a shard has yet to do, as far as is known.
func (b *Batch) Missing(shard Shard) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for combination := range b.Combinations() {
			runs, _ := b.wanted(combination)
			for run := range runs {
				if b.unit(combination, run)%max(1, shard.Count) == shard.Index && !b.Has(combination, run) && !yield(combination, run) {
					return
				}
			}
		}
	}
}

// CountMissing returns how many runs Missing yields.
func (b *Batch) CountMissing(shard Shard) (count int) {
	for range b.Missing(shard) {
		count++
	}
	return count
}

// Progress hears of runs that are to be made, and of each that has been, from any thread.
type Progress struct {
	Expect func(runs int)
	Done   func()
}

// Work makes a shard's missing runs, until there are none or the context ends.
func (b *Batch) Work(ctx context.Context, shard Shard, threads int, progress Progress) error {
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	type job struct{ combination, run int }
	for missing := b.CountMissing(shard); missing > 0 && ctx.Err() == nil; missing = b.CountMissing(shard) {
		progress.Expect(missing)
		jobs := make(chan job)
		var workers sync.WaitGroup
		for range min(missing, cmp.Or(threads, runtime.GOMAXPROCS(0))) {
			workers.Go(func() {
				w := worker{Batch: b, combination: -1}
				for j := range jobs {
					if err := w.make(ctx, j.combination, j.run); err != nil {
						abort(err)
					}
					progress.Done()
				}
			})
		}
		for combination, run := range b.Missing(shard) {
			if ctx.Err() != nil {
				break
			}
			jobs <- job{combination, run}
		}
		close(jobs)
		workers.Wait()
	}
	return errors.Join(context.Cause(ctx), b.Close())
}

// worker keeps the scenario of its last combination.
type worker struct {
	*Batch
	combination int
	scenario    *scenario.Scenario
	need        float64 // bytes of one run
	fire        *tenability.Cache
}

func (w *worker) make(ctx context.Context, combination, run int) (err error) {
	if combination != w.combination {
		if w.scenario, err = w.scenarioOf(combination); err != nil {
			return err
		}
		// Too little memory here is no result of the run, so it is not recorded as one.
		if w.need, err = sim.MemoryNeed(w.scenario); err != nil {
			return err
		}
		w.combination, w.fire = combination, &tenability.Cache{}
	}
	settings := w.scenario.Settings
	row := Row{Status: sim.Interrupted}
	sharedMemory().with(ctx, w.need, func() {
		row, _ = Run(ctx, Variant(w.scenario, settings.Strategy, settings.Seed+int64(run)), w.fire, nil)
	})
	if run >= digest.MostRuns || !w.keepsPlaces() {
		row.Places = nil
	}
	if run > 0 {
		row.Tenability = ""
	}
	if row.Status == sim.Interrupted {
		return nil
	}
	if folder := filepath.Dir(w.Plan.Path); folder != "." { // a row is the same from wherever the study is started
		row.Error = strings.ReplaceAll(row.Error, folder+string(filepath.Separator), "")
	}
	return w.add(entry{combination, run, row})
}
