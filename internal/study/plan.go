package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/format/importer"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const mostCombinations = 2_000_000

// Plan is a study spelled out as combinations, numbered by scenario, then point, then strategy.
type Plan struct {
	*scenario.Study
	Path, Text string

	sources    []source
	points     [][]string          // each a value for every varied key
	strategies []string            // "" for the scenario's own
	digests    [][sha256.Size]byte // by scenario and point: of the scenario as resolved
	exits      []string
	fire       bool // any combination has one
}

// source is a scenario file as it was when the plan was made.
type source struct{ name, path, parsedAs, text string }

// Combination is one scenario with one strategy and one value for each varied key.
type Combination struct {
	Scenario string
	Strategy string // "" for the scenario's own
	Values   []string
}

// NewPlan reads a study and its scenarios, and resolves every variant of them.
func NewPlan(ctx context.Context, path string, threads int) (*Plan, error) {
	s, err := scenario.LoadStudy(path)
	if err != nil {
		return nil, err
	}
	p := &Plan{Study: s, Path: path, strategies: s.Strategies}
	text, _ := textfile.Read(path) // it has just been read
	p.Text = text.Body
	var problems scenario.Problems
	for _, strategy := range s.Strategies {
		if !slices.Contains(sim.Strategies(), strategy) {
			problems.Add(s.Origin, "strategies", "unknown strategy `%s`%s", strategy, scenario.Suggest(strategy, sim.Strategies()))
		}
	}
	if len(s.Strategies) == 0 {
		p.strategies = []string{""}
	}
	for _, name := range s.Scenarios {
		p.addSource(name, &problems)
	}
	p.layOut(&problems)
	if len(problems) > 0 {
		return nil, problems
	}
	return p, p.resolve(ctx, threads)
}

func (p *Plan) addSource(name string, problems *scenario.Problems) {
	src := source{name: name, path: name}
	if !filepath.IsAbs(name) {
		src.path = filepath.Join(filepath.Dir(p.Path), name)
	}
	file, err := importer.Load(src.path, importer.Options{})
	if text, isExample := examples.Text(name); err != nil && isExample {
		file = importer.Source{Path: name, Text: text}
	} else if err != nil {
		problems.Add(p.Origin, "scenario", "cannot read the scenario %v", err)
	}
	src.parsedAs, src.text, p.Warnings = file.Path, file.Text, append(p.Warnings, file.Notes...)
	if _, err := os.Stat(src.path); err != nil {
		src.path = name
	}
	p.sources = append(p.sources, src)
}

func (p *Plan) layOut(problems *scenario.Problems) {
	count := float64(max(1, p.Samples))
	for _, v := range p.Vary {
		if p.Design == scenario.Grid {
			count *= float64(max(v.Steps, len(v.Values)))
		}
	}
	if count*float64(len(p.sources)*len(p.strategies)) > mostCombinations {
		problems.Add(p.Origin, "vary", "the study has more than %d combinations; sample them with `design: %s`", mostCombinations, scenario.LatinHypercube)
		return
	}
	p.points = make([][]string, int(count))
	for k, v := range p.Vary {
		if p.Design == scenario.Grid {
			values := max(v.Steps, len(v.Values))
			count /= float64(values)
			for i := range p.points {
				step := i / int(count) % values
				p.points[i] = append(p.points[i], valueAt(v, float64(step)/float64(max(1, values-1))))
			}
			continue
		}
		stream := random.New(0, k, random.Place)
		for i, stratum := range shuffled(len(p.points), &stream) {
			p.points[i] = append(p.points[i], valueAt(v, (float64(stratum)+stream.Float())/count))
		}
	}
}

func shuffled(count int, stream *random.Stream) []int { return rand.New(stream).Perm(count) }

// valueAt returns the value that lies a share of the way through a variation.
func valueAt(v scenario.Variation, share float64) string {
	if v.Values != nil {
		return v.Values[min(int(share*float64(len(v.Values))), len(v.Values)-1)]
	}
	x := *v.From + share*(*v.To-*v.From)
	if v.Whole {
		return strconv.FormatFloat(math.Round(x), 'f', 0, 64)
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 10, 64), 64)
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Combinations returns how many there are.
func (p *Plan) Combinations() int { return len(p.sources) * len(p.points) * len(p.strategies) }

// Combination returns the one with the given number.
func (p *Plan) Combination(number int) Combination {
	variant := number / len(p.strategies)
	return Combination{p.sources[variant/len(p.points)].name, p.strategies[number%len(p.strategies)], p.points[variant%len(p.points)]}
}

// parse resolves one scenario at one point.
func (p *Plan) parse(variant int) (*scenario.Scenario, error) {
	src := p.sources[variant/len(p.points)]
	var overrides []scenario.Override
	for k, value := range p.points[variant%len(p.points)] {
		overrides = append(overrides, scenario.Override{Key: p.Vary[k].Key, Value: value, Label: fmt.Sprintf("%s, with %s=%s", p.Path, p.Vary[k].Key, value)})
	}
	sc, err := scenario.Parse(src.parsedAs, src.text, overrides...)
	if err == nil && p.Seed != nil {
		sc.Settings.Seed = *p.Seed
	}
	return sc, err
}

// firstFailure calls do for each index in parallel, and returns the error of the lowest that failed.
func firstFailure(ctx context.Context, count, threads int, do func(index int) error) error {
	var mutex sync.Mutex
	var first error
	failedAt := count
	Spread(ctx, count, threads, func(index int) {
		mutex.Lock()
		pointless := index > failedAt
		mutex.Unlock()
		if pointless {
			return
		}
		if err := do(index); err != nil {
			mutex.Lock()
			defer mutex.Unlock()
			if index < failedAt {
				first, failedAt = err, index
			}
		}
	})
	return errors.Join(first, ctx.Err())
}

func (p *Plan) resolve(ctx context.Context, threads int) error {
	var mutex sync.Mutex
	exits := map[string]bool{}
	p.digests = make([][sha256.Size]byte, len(p.sources)*len(p.points))
	err := firstFailure(ctx, len(p.digests), threads, func(variant int) error {
		sc, err := p.parse(variant)
		if err != nil {
			return err
		}
		p.digests[variant] = sha256.Sum256(sc.YAML())
		mutex.Lock()
		defer mutex.Unlock()
		p.fire = p.fire || sc.HasFire()
		for _, exit := range sc.Exits {
			exits[exit.Name] = true
		}
		return nil
	})
	p.exits = slices.Sorted(maps.Keys(exits))
	return err
}

// scenarioOf returns a combination's scenario with its first seed. It fails if a file that it names has changed.
func (p *Plan) scenarioOf(number int) (*scenario.Scenario, error) {
	variant := number / len(p.strategies)
	sc, err := p.parse(variant)
	if err != nil || sha256.Sum256(sc.YAML()) != p.digests[variant] {
		return nil, scenario.Problems{{File: p.Path, Message: "a file that " + p.Combination(number).Scenario + " names has changed since the study started"}}
	}
	return Variant(sc, cmp.Or(p.Combination(number).Strategy, sc.Settings.Strategy), sc.Settings.Seed), nil
}

// Check sets every combination up with its first seed, and returns the warnings.
func (p *Plan) Check(ctx context.Context, threads int, done func()) (warnings []string, err error) {
	const mostWarnings = 10
	var mutex sync.Mutex
	err = firstFailure(ctx, p.Combinations(), threads, func(number int) error {
		defer done()
		sc, err := p.scenarioOf(number)
		if err != nil {
			return err
		}
		var doubts scenario.Problems
		sharedMemory().with(ctx, needOf(sc), func() { doubts, err = trySetUp(sc) })
		if problems := (scenario.Problems{}); errors.As(err, &problems) {
			return append(problems, scenario.Problem{File: p.Path, Message: "that is in the combination " + p.describe(number)})
		} else if err != nil {
			return err
		}
		mutex.Lock()
		defer mutex.Unlock()
		for _, warning := range doubts {
			if len(warnings) < mostWarnings && !slices.Contains(warnings, warning.String()) {
				warnings = append(warnings, warning.String())
			}
		}
		return nil
	})
	return warnings, err
}

// trySetUp returns a scenario's warnings.
func trySetUp(sc *scenario.Scenario) (scenario.Problems, error) {
	s, err := sim.New(sc, sim.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	defer s.Close()
	return s.Warnings(), nil
}

// describe names a combination by what sets it apart.
func (p *Plan) describe(number int) string {
	c := p.Combination(number)
	var parts []string
	if len(p.sources) > 1 {
		parts = append(parts, c.Scenario)
	}
	if c.Strategy != "" {
		parts = append(parts, c.Strategy)
	}
	for k, value := range c.Values {
		parts = append(parts, p.Vary[k].Key+"="+value)
	}
	return cmp.Or(strings.Join(parts, ", "), c.Scenario)
}

// identity is what must stay the same for runs to belong together. Their number may change.
type identity struct {
	Version int    `json:"version"`
	Program string `json:"program"`
	Build   string `json:"build"`  // SHA-256 of the executable
	Inputs  string `json:"inputs"` // SHA-256 of every combination
}

func (p *Plan) identity() (identity, error) {
	build, inputs := sha256.New(), sha256.New()
	path, err := os.Executable()
	if err != nil {
		return identity{}, err
	}
	program, err := os.Open(path)
	if err != nil {
		return identity{}, err
	}
	_, err = io.Copy(build, program)
	for number := range p.Combinations() {
		_, _ = fmt.Fprintf(inputs, "%q %x\n", p.Combination(number), p.digests[number/len(p.strategies)]) // a hash takes all
	}
	return identity{output.FormatVersion, output.Program, fmt.Sprintf("%x", build.Sum(nil)), fmt.Sprintf("%x", inputs.Sum(nil))}, errors.Join(err, program.Close())
}
