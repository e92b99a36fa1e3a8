package validate

import (
	"context"
	"embed"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

//go:embed cases/*.yaml
var caseFiles embed.FS

// bench is what a check runs scenarios on and hands its findings to.
type bench struct {
	ctx      context.Context
	abort    context.CancelCauseFunc
	options  Options
	slots    chan struct{} // one for each run under way
	strategy string
	movement string // or none, for the scenario's
	tuned    bool   // the findings from here on were used for calibration

	findings      []Finding
	figures       []Figure
	runs          int
	unfinished    int
	moving        time.Duration // spent by the mover
	personSeconds float64       // simulated
}

// trial is a scenario, how to vary it, and what to keep of its runs.
type trial struct {
	file     string // a case's file or an example, by name
	set      []scenario.Override
	seeds    int
	strategy string // in place of the bench's
	tracks   bool   // keep everybody's positions
	timed    bool   // the scenario is meant to end at its time limit
	fatal    bool   // or with people incapacitated
}

func set(key, format string, args ...any) scenario.Override {
	return scenario.Override{Key: key, Value: fmt.Sprintf(format, args...)}
}

func box(left, bottom, right, top float64) string {
	return fmt.Sprintf("[[%[1]g, %[2]g], [%[3]g, %[2]g], [%[3]g, %[4]g], [%[1]g, %[4]g]]", left, bottom, right, top)
}

func (b *bench) check(c Case) {
	c.check(b)
	b.tuned = b.options.OnlyTuned
	if b.unfinished > 0 {
		b.exactly(fmt.Sprintf("runs of %d that did not finish", b.runs), float64(b.unfinished), 0)
	}
}

// skips marks the next findings as used for calibration or not, and reports whether to leave them out.
func (b *bench) skips(tuned bool) bool {
	b.tuned = tuned
	return b.options.OnlyTuned && !tuned
}

// run runs a trial once for each seed. Every run that does not finish counts as a miss of the case.
func (b *bench) run(t trial) outcomes {
	if b.options.Seeds > 0 {
		t.seeds = b.options.Seeds
	}
	if t.strategy == "" {
		t.strategy = b.strategy
	}
	if b.movement != "" {
		t.set = append(slices.Clip(t.set), set("settings.movement", "%s", b.movement))
	}
	runs := make(outcomes, max(1, t.seeds))
	var all sync.WaitGroup
	for i := range runs {
		all.Go(func() {
			b.slots <- struct{}{}
			defer func() { <-b.slots }()
			runs[i] = &outcome{}
			if err := b.runOnce(t, b.options.FirstSeed+i, runs[i]); err != nil {
				b.abort(err)
			}
		})
	}
	all.Wait()
	for _, o := range runs {
		b.moving, b.personSeconds = b.moving+o.moving, b.personSeconds+o.personSeconds
		b.runs++
		if o.status != sim.Finished && (!t.timed || o.status != sim.TimeLimit) && (!t.fatal || o.status != sim.Incapacitated) {
			b.unfinished++
		}
	}
	return runs
}

func (b *bench) runOnce(t trial, seed int, o *outcome) error {
	if err := b.ctx.Err(); err != nil {
		return err
	}
	sc, err := load(t.file, slices.Concat(t.set, b.options.Overrides,
		[]scenario.Override{{Key: "settings.seed", Value: strconv.Itoa(seed)}, {Key: "settings.strategy", Value: t.strategy}}))
	if err != nil {
		return err
	}
	s, err := sim.New(sc, sim.Options{Threads: 1})
	if err != nil {
		return err
	}
	defer s.Close()
	o.start(s, t.tracks)
	err = s.Run(b.ctx, o.observe)
	o.finish(s)
	return err
}

func load(name string, overrides []scenario.Override) (*scenario.Scenario, error) {
	if example, ok := strings.CutPrefix(name, "examples/"); ok {
		return examples.Load(example, overrides...)
	}
	text, err := caseFiles.ReadFile("cases/" + name + ".yaml")
	if err != nil {
		return nil, err
	}
	return scenario.Parse(name+".yaml", string(text), overrides...)
}
