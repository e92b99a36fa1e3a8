package validate

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Options change how the cases are run. The zero value gives the published table.
type Options struct {
	Threads    int          // 0 means one for each processor
	Seeds      int          // for every row; 0 chooses each row's number from its scatter
	FirstSeed  int          // 0 means 1
	Set        []string     // changes to every scenario, as KEY=VALUE
	FittedOnly bool         // leave out the rows that the model was not fitted to
	Columns    []string     // the strategies to run, of those that a case has; none means all
	Done       func(Result) // called as each case ends, in order
}

// Result is what one case found.
type Result struct {
	Case
	Verdict  Verdict            `json:"verdict"`  // the worst of its columns
	Verdicts map[string]Verdict `json:"verdicts"` // by column: the worst of its findings
	Findings []Finding          `json:"findings"`
	Figures  []Figure           `json:"figures,omitempty"`

	// Surprises says, for a reader, where the findings differ from the list of expected misses.
	Surprises []string `json:"surprises,omitempty"`
}

// Run runs the cases with any of the given names or tags, or all of them if none is given. A miss is no error:
// Run fails only if a name is unknown, a change makes a scenario invalid, or the context ends.
func Run(ctx context.Context, options Options, names ...string) ([]Result, error) {
	cases, err := choose(names)
	if err != nil {
		return nil, err
	}
	if err := knownColumns(cases, options.Columns); err != nil {
		return nil, err
	}
	shared, err := newSession(ctx, options)
	if err != nil {
		return nil, err
	}
	defer shared.abort(nil)
	results := make([]Result, len(cases))
	ended := make([]chan struct{}, len(cases))
	for i := range ended {
		ended[i] = make(chan struct{})
	}
	for i, d := range cases {
		go func() {
			defer close(ended[i])
			if ahead := i - cap(shared.slots); ahead >= 0 { // few cases at a time, so that results come as the run goes
				<-ended[ahead]
			}
			results[i] = d.run(shared)
		}()
	}
	for i := range cases {
		<-ended[i]
		if options.Done != nil && shared.ctx.Err() == nil {
			options.Done(results[i])
		}
	}
	if err := context.Cause(shared.ctx); err != nil {
		return nil, err
	}
	return results, nil
}

// knownColumns refuses a column that none of the cases has.
func knownColumns(cases []definition, columns []string) error {
	var known []string
	for _, d := range cases {
		known = append(known, d.columns...)
	}
	slices.Sort(known)
	for _, column := range columns {
		if !slices.Contains(known, column) {
			return fmt.Errorf("these cases have no column `%s`; they have %s", column, strings.Join(slices.Compact(known), ", "))
		}
	}
	return nil
}

// session is what all benches of one call share.
type session struct {
	ctx   context.Context
	abort context.CancelCauseFunc
	slots chan struct{} // one for each run under way

	seeds, firstSeed int
	leastSeeds       int // where the source of a limit asks for more than the usual three
	overrides        []scenario.Override
	edit             func(*scenario.Scenario) // or nil
	blur             float64                  // the solvers' spacing is so many times coarser than stated, less 1
	columns          []string                 // to run; nil for all
	only             func(Finding) bool       // the rows to measure; nil for all
}

func newSession(ctx context.Context, options Options) (session, error) {
	if options.Threads < 1 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	s := session{slots: make(chan struct{}, options.Threads), seeds: options.Seeds, firstSeed: max(1, options.FirstSeed), columns: options.Columns}
	for _, change := range options.Set {
		key, value, ok := strings.Cut(change, "=")
		if !ok {
			return s, fmt.Errorf("a change is KEY=VALUE, such as settings.g=2.5, not `%s`", change)
		}
		s.overrides = append(s.overrides, scenario.Override{Key: strings.TrimSpace(key), Value: value})
	}
	if options.FittedOnly {
		s.only = func(f Finding) bool { return f.Fitted }
	}
	s.ctx, s.abort = context.WithCancelCause(ctx)
	return s, nil
}

func (d definition) run(shared session) Result {
	var benches []*bench
	var all sync.WaitGroup
	for _, column := range d.columnNames() {
		if shared.columns != nil && !slices.Contains(shared.columns, column) {
			continue
		}
		b := newBench(shared, column)
		benches = append(benches, b)
		all.Go(func() {
			d.check(b)
			b.checkAllFinished()
		})
	}
	all.Wait()
	r := Result{Case: Case{d.name, d.title, d.tags}, Verdict: Report, Verdicts: map[string]Verdict{}}
	for _, b := range benches {
		verdict := Report
		for _, f := range b.findings {
			verdict = worse(verdict, f.Verdict)
		}
		r.Verdicts[b.column] = verdict
		r.Verdict = worse(r.Verdict, verdict)
		r.Findings = append(r.Findings, b.findings...)
		r.Figures = mergeFigures(r.Figures, b.figures)
	}
	if shared.only == nil && shared.columns == nil {
		r.compareWith(expectedMisses)
	}
	return r
}
