package validate

import (
	"embed"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

//go:embed cases/*.yaml
var caseFiles embed.FS

// bench is what the check of one column runs scenarios on and hands its findings to.
type bench struct {
	session
	column   string
	strategy string
	movement string // or none, for the scenario's
	flows    string // likewise
	fitted   bool   // the model was fitted to the rows from here on

	findings []Finding
	figures  []Figure

	mutex         sync.Mutex // guards the totals of its runs, below
	unfinished    int
	moving        time.Duration // spent by the mover
	personSeconds float64       // simulated
}

func newBench(s session, column string) *bench {
	b := &bench{session: s, column: column}
	if column != noColumn {
		b.strategy, b.movement, _ = strings.Cut(column, pairing)
	}
	if b.movement == scenario.DesignFlows {
		b.movement, b.flows = "", b.movement
	}
	return b
}

// trial is a scenario, how to vary it, and what to keep of its runs.
type trial struct {
	file     string // a case's file or an example, by name
	set      []scenario.Override
	strategy string // in place of the bench's
	tracks   bool   // keep everybody's positions
	timed    bool   // the scenario is meant to end at its time limit
	fatal    bool   // or with people incapacitated

	intoWalls func(body) float64 // how far a body reaches into a wall, m; its largest value is kept
}

func set(key, format string, args ...any) scenario.Override {
	return scenario.Override{Key: key, Value: fmt.Sprintf(format, args...)}
}

func box(left, bottom, right, top float64) string {
	return fmt.Sprintf("[[%[1]g, %[2]g], [%[3]g, %[2]g], [%[3]g, %[4]g], [%[1]g, %[4]g]]", left, bottom, right, top)
}

// runs are those of one trial, numbered from 0. Each is simulated when a row first needs it.
type runs struct {
	bench *bench
	trial trial
	made  sync.Map // from its number to a func() *outcome
}

func (b *bench) run(t trial) *runs {
	t.set = slices.Clone(t.set)
	if t.strategy == "" {
		t.strategy = b.strategy
	}
	if b.movement != "" {
		t.set = append(t.set, set("settings.movement", "%s", b.movement))
	}
	if b.flows != "" {
		t.set = append(t.set, set("settings.flows", "%s", b.flows))
	}
	return &runs{bench: b, trial: t}
}

// vary runs a file with some changes.
func (b *bench) vary(file string, changes ...scenario.Override) *runs {
	return b.run(trial{file: file, set: changes})
}

// at returns nil if the session was aborted.
func (r *runs) at(number int) *outcome {
	once, _ := r.made.LoadOrStore(number, sync.OnceValue(func() *outcome {
		b := r.bench
		b.slots <- struct{}{}
		defer func() { <-b.slots }()
		o, err := b.simulate(r.trial, b.firstSeed+number)
		if err != nil {
			b.abort(err)
			return nil
		}
		b.count(r.trial, o)
		return o
	}))
	return once.(func() *outcome)()
}

// drawn returns the run that figures show, or an empty one where only some rows are wanted.
func (r *runs) drawn() *outcome {
	if r.bench.only != nil || r.at(0) == nil {
		return &outcome{}
	}
	return r.at(0)
}

// each measures every run.
func (r *runs) each(measure func(*outcome) float64) sample {
	return func(number int) (value, weight float64) {
		o := r.at(number)
		if o == nil {
			return math.NaN(), 1
		}
		return measure(o), 1
	}
}

// pool joins the values of so many runs, for a test of their distribution.
func (r *runs) pool(count int, values func(*outcome) []float64) (all []float64) {
	for number := range count {
		if o := r.at(number); o != nil {
			all = append(all, values(o)...)
		}
	}
	return all
}

func (b *bench) count(t trial, o *outcome) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.moving += o.moving
	b.personSeconds += o.personSeconds
	asMeant := o.status == sim.Finished || t.timed && o.status == sim.TimeLimit || t.fatal && o.status == sim.Incapacitated
	if !asMeant {
		b.unfinished++
	}
}

const unfinishedRow = "runs that did not finish"

// checkAllFinished adds a miss if any run did not finish, whatever the rows say.
func (b *bench) checkAllFinished() {
	if b.unfinished == 0 {
		return
	}
	b.fitted = false
	b.record(b.newFinding(unfinishedRow, exactly(0)), exactly(0), estimate{value: float64(b.unfinished)})
}

func (b *bench) simulate(t trial, seed int) (*outcome, error) {
	if err := b.ctx.Err(); err != nil {
		return nil, err
	}
	sc, err := load(t.file, slices.Concat(t.set, b.overrides,
		[]scenario.Override{set("settings.seed", "%d", seed), set("settings.strategy", "%s", t.strategy)}))
	if err != nil {
		return nil, err
	}
	if b.edit != nil {
		b.edit(sc)
	}
	s, err := sim.New(sc, sim.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	o := newOutcome(s, t)
	err = s.Run(b.ctx, o.observe)
	o.finish(s)
	return o, err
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
