package scenario

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// The designs of a study.
const (
	Grid           = "grid"
	LatinHypercube = "latin-hypercube"
)

// Study is a file that asks for many runs: scenarios × strategies × varied keys × seeds.
type Study struct {
	Origin
	Version    int        `key:"version" range:"1,1000"`
	Name       string     `key:"name"`
	Scenario   Names      `key:"scenario"` // files, from the study's folder, or examples
	Scenarios  Names      `key:"scenarios"`
	Strategies Names      `key:"strategies"` // none means each scenario's own
	Runs       Runs       `key:"runs"`
	Seed       *int64     `key:"seed"` // the first; none means each scenario's own
	Precision  Precision  `key:"precision"`
	Vary       Variations `key:"vary"`
	Design     string     `key:"design"`
	Samples    int        `key:"samples" range:"1,1000000"` // of a Latin hypercube

	Warnings Problems // from reading it
}

// Runs is how many seeds each combination gets. 0 means `auto`: as many as the precision takes.
type Runs int

func (r *Runs) decode(d *decoder, n *node, f field) {
	*r = 0
	if n.text != "auto" {
		f.low, f.high = 1, 10_000_000
		*r = Runs(d.integer(n, f))
	}
}

// Precision is when `runs: auto` stops: half the width of the 95 % intervals, as a share of what they estimate.
type Precision struct {
	Mean     Tolerance `key:"mean" unit:"1" range:"0.0001,1"`
	P95      Tolerance `key:"p95" unit:"1" range:"0.0001,1"`
	MostRuns int       `key:"max_runs" range:"10,10000000"`
}

// DefaultPrecision is that of a study that states none.
var DefaultPrecision = Precision{Mean: 0.02, P95: 0.05, MostRuns: 1000}

// Tolerance is a share, or 0 for `none`: the figure need not be known.
type Tolerance float64

func (t *Tolerance) decode(d *decoder, n *node, f field) {
	*t = 0
	if n.text != "none" {
		*t = Tolerance(d.number(n, f))
	}
}

// Check refuses a precision that no number of runs can settle.
func (p Precision) Check() error {
	const leastForP95 = 80
	if p.Mean == 0 && p.P95 == 0 {
		return errors.New("the precision needs a `mean` or a `p95`")
	} else if p.P95 > 0 && p.MostRuns < leastForP95 {
		return fmt.Errorf("the 95th percentile needs at least %d runs; allow more, or ask only for the mean", leastForP95)
	}
	return nil
}

// Variation is one key that a study varies, over some values or over a range.
type Variation struct {
	Origin
	Key    string
	Values []string // YAML
	From   *float64 `key:"from" required:"true"`
	To     *float64 `key:"to" required:"true"`
	Steps  int      `key:"steps" range:"2,1000000"` // of a grid, both ends included
	Whole  bool     `key:"whole"`                   // round to whole numbers
}

// Variations keep the order of the file.
type Variations []Variation

func (vs *Variations) decode(d *decoder, n *node, f field) {
	if !d.expect(n, mapNode, f.key, "keys, each with its values") {
		return
	}
	for i, key := range n.keys {
		v, values := Variation{Origin: Origin{key}, Key: key.text}, n.values[i]
		switch {
		case values.kind == mapNode:
			d.structure(values, reflect.ValueOf(&v).Elem(), key.text)
		case len(values.values) == 0:
			d.problems.at(key, "`%s` needs a list of values, or {from: …, to: …}", key.text)
		default:
			for _, value := range values.values {
				v.Values = append(v.Values, value.yaml())
			}
			if repeats(v.Values) {
				d.problems.at(key, "`%s` lists a value twice", key.text)
			}
		}
		*vs = append(*vs, v)
	}
}

func repeats(values []string) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values)
}

// yaml writes a value back on one line.
func (n *node) yaml() string {
	var parts []string
	for i, value := range n.values {
		parts = append(parts, value.yaml())
		if n.kind == mapNode {
			parts[i] = n.keys[i].yaml() + ": " + parts[i]
		}
	}
	switch _, err := strconv.ParseFloat(n.text, 64); {
	case n.kind == listNode:
		return flow.List(parts)
	case n.kind == mapNode:
		return flow.Map(parts)
	case n.kind == nullNode:
		return "null"
	case err == nil || n.text == "true" || n.text == "false":
		return n.text
	}
	return flow.Text(n.text)
}

// LoadStudy reads a study file. Bad input gives a Problems error.
func LoadStudy(path string) (*Study, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, Problems{{File: path, Message: err.Error()}}
	}
	root, err := parseFile(path, text.Body, "a study has keys such as `scenario`, `runs` and `vary`")
	if err != nil {
		return nil, err
	}
	if root.get("rooms") != nil {
		return nil, Problems{{File: path, Message: "this is a scenario; a study names one, as in {scenario: " + filepath.Base(path) + ", runs: 20}"}}
	}
	s := &Study{Name: baseName(path), Runs: 10, Design: Grid, Precision: DefaultPrecision}
	d := decoder{dir: filepath.Dir(path)}
	d.structure(root, reflect.ValueOf(s).Elem(), "the study")
	if len(d.problems) == 0 {
		s.check(&d.problems)
	}
	s.Warnings.doubt(path, text)
	return s, d.problems.Err()
}

func (s *Study) check(problems *Problems) {
	s.Scenarios = slices.Concat(s.Scenario, s.Scenarios)
	if len(s.Scenarios) == 0 {
		problems.Add(s.Origin, "", "the study needs a `scenario`: a file, an example, or a list of them")
	}
	if repeats(s.Scenarios) || repeats(s.Strategies) {
		problems.Add(s.Origin, "", "a scenario or strategy is listed twice")
	}
	switch designs := []string{Grid, LatinHypercube}; {
	case !slices.Contains(designs, s.Design):
		problems.Add(s.Origin, "design", "unknown design `%s`%s", s.Design, Suggest(s.Design, designs))
	case (s.Design == LatinHypercube) != (s.Samples > 0):
		problems.Add(s.Origin, "design", "`samples` and `design: %s` go together", LatinHypercube)
	}
	if s.Runs != 0 && s.node.get("precision") != nil {
		problems.Add(s.Origin, "precision", "`precision` needs `runs: auto`")
	}
	if err := s.Precision.Check(); err != nil {
		problems.Add(s.Origin, "precision", "%v", err)
	}
	for _, v := range s.Vary {
		switch {
		case v.Key == "settings.seed" || v.Key == "settings.strategy":
			problems.Add(v.Origin, "", "`%s` is set by the study's `seed`, `runs` and `strategies`", v.Key)
		case v.Values == nil && *v.From >= *v.To:
			problems.Add(v.Origin, "", "`from` of `%s` must be below `to`", v.Key)
		case v.Values == nil && (s.Design == Grid) != (v.Steps > 0):
			problems.Add(v.Origin, "", "the range of `%s` needs `steps` in a grid, and none in a Latin hypercube", v.Key)
		}
	}
}
