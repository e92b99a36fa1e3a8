// Package validate holds the model against the papers' benchmarks, laboratory experiments, exact solutions
// and the standard tests. A case is a scenario file in cases/ or an example, plus a check.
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

// Case is one named comparison.
type Case struct {
	Name  string   `json:"name"`
	Title string   `json:"title"`
	Tags  []string `json:"tags"` // names that select it too: a suite, a standard, "quick"

	strategies []string // the check runs once with each, which may be paired with a movement model; none means once, with none
	check      func(*bench)
}

const pairing = " + "

var bothFields = []string{"static", "dynamic"}

// Cases returns all cases.
func Cases() []Case {
	return slices.Concat(solverCases(), paperCases(), experimentCases(), strategyCases(), moverCases(), buildingCases(), standardCases())
}

// Select returns the cases with any of the given names or tags, or all if there are none.
func Select(names ...string) ([]Case, error) {
	all := Cases()
	var known []string
	for _, c := range all {
		known = append(append(known, c.Name), c.Tags...)
	}
	slices.Sort(known)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, scenario.Problems{{Message: fmt.Sprintf("unknown case `%s`%s", name, scenario.Suggest(name, slices.Compact(known)))}}
		}
	}
	return slices.DeleteFunc(all, func(c Case) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return name == c.Name || slices.Contains(c.Tags, name) })
	}), nil
}

// Options change how the cases are run. The zero value gives the published table.
type Options struct {
	Threads   int                 // 0 means one for each processor
	Seeds     int                 // in place of each case's own number
	FirstSeed int                 // 0 means 1
	Overrides []scenario.Override // applied to every scenario
	OnlyTuned bool                // leave out the runs that calibration does not use
	Done      func(Result)        // called as each case ends, in order
}

// Result is what one case found.
type Result struct {
	Case
	Findings []Finding `json:"findings"`
	Figures  []Figure  `json:"figures,omitempty"`
}

// Passed reports whether no finding is a miss.
func (r Result) Passed() bool {
	return !slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Verdict == Miss })
}

// Run runs the cases. It fails only if the context ends or an override makes a scenario invalid.
func Run(ctx context.Context, cases []Case, options Options) ([]Result, error) {
	if options.Threads < 1 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	options.FirstSeed = max(1, options.FirstSeed)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	shared := bench{ctx: ctx, abort: cancel, options: options, slots: make(chan struct{}, options.Threads)}
	results := make([]Result, len(cases))
	ended := make([]chan struct{}, len(cases))
	for i := range ended {
		ended[i] = make(chan struct{})
	}
	for i, c := range cases {
		go func() {
			defer close(ended[i])
			if i >= options.Threads { // few cases at a time, so that results come as the run goes
				<-ended[i-options.Threads]
			}
			results[i] = c.run(shared)
		}()
	}
	for i := range cases {
		<-ended[i]
		if options.Done != nil && ctx.Err() == nil {
			options.Done(results[i])
		}
	}
	return results, context.Cause(ctx)
}

func (c Case) run(shared bench) Result {
	benches := slices.Repeat([]bench{shared}, max(1, len(c.strategies)))
	var all sync.WaitGroup
	for i := range benches {
		if c.strategies != nil {
			benches[i].strategy, benches[i].movement, _ = strings.Cut(c.strategies[i], pairing)
		}
		all.Go(func() { benches[i].check(c) })
	}
	all.Wait()
	result := Result{Case: c}
	for _, b := range benches {
		result.Findings = append(result.Findings, b.findings...)
		result.Figures = mergeFigures(result.Figures, b.figures)
	}
	return result
}
