package validate

import (
	"fmt"
	"math"
	"slices"
)

// Verdict is how a result compares with its reference.
type Verdict string

// A finding is a Report where the source sets no limit.
const (
	Pass   Verdict = "pass"
	Miss   Verdict = "miss"
	Report Verdict = "report"
)

// Finding is one row of the table.
type Finding struct {
	Quantity  string   `json:"quantity"` // with its unit
	Strategy  string   `json:"strategy,omitempty"`
	Movement  string   `json:"movement,omitempty"` // where the case sets it
	Reference *float64 `json:"reference"`          // nil where there is only a limit, or nothing
	Result    *float64 `json:"result"`             // nil if it could not be measured
	Tolerance string   `json:"tolerance"`
	Verdict   Verdict  `json:"verdict"`
	Tuned     bool     `json:"used_for_calibration"`
	Strain    float64  `json:"-"` // the signed error in tolerances, which calibration minimises
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// judge records a finding that passes if its strain is within ±1. What could not be measured is a miss.
func (b *bench) judge(quantity string, reference, result float64, tolerance string, strain float64) *Finding {
	const unmeasured = 10
	f := Finding{Quantity: quantity, Strategy: b.strategy, Movement: b.movement, Reference: finite(reference), Result: finite(result), Tolerance: tolerance, Verdict: Miss, Tuned: b.tuned, Strain: strain}
	if f.Result == nil || math.IsNaN(strain) {
		f.Strain = unmeasured
	} else if math.Abs(strain) <= 1 {
		f.Verdict = Pass
	}
	b.findings = append(b.findings, f)
	return &b.findings[len(b.findings)-1]
}

func (b *bench) withinShare(quantity string, reference, result, share float64) {
	b.judge(quantity, reference, result, fmt.Sprintf("± %g %%", 100*share), (result/reference-1)/share)
}

func (b *bench) within(quantity string, reference, result, margin float64) {
	b.judge(quantity, reference, result, fmt.Sprintf("± %g", margin), (result-reference)/margin)
}

// between judges a result against limits, either of which may be infinite. The reference may be NaN.
func (b *bench) between(quantity string, reference, result, low, high float64) {
	tolerance := fmt.Sprintf("%.4g to %.4g", low, high)
	switch {
	case low == high:
		tolerance = fmt.Sprintf("= %.4g", low)
	case math.IsInf(high, 1):
		tolerance = fmt.Sprintf("≥ %.4g", low)
	case math.IsInf(low, -1):
		tolerance = fmt.Sprintf("≤ %.4g", high)
	}
	strain := 0.0
	if beyond := max(low-result, result-high); beyond > 0 {
		strain = math.Nextafter(1, 2) + min(9, 10*beyond/max(math.Abs(result), beyond))
	}
	b.judge(quantity, reference, result, tolerance, strain)
}

func (b *bench) atLeast(quantity string, result, low float64) {
	b.between(quantity, math.NaN(), result, low, math.Inf(1))
}

func (b *bench) atMost(quantity string, result, high float64) {
	b.between(quantity, math.NaN(), result, math.Inf(-1), high)
}

func (b *bench) exactly(quantity string, result, wanted float64) {
	b.between(quantity, math.NaN(), result, wanted, wanted)
}

// report records a result for which the source sets no limit. Calibration may still aim at the reference,
// counting an error of scale as one tolerance; 0 means that it does not.
func (b *bench) report(quantity string, reference, result, scale float64) {
	f := b.judge(quantity, reference, result, "none", 0)
	if f.Result != nil {
		f.Verdict = Report
		if scale > 0 {
			f.Strain = (result - reference) / scale
		}
	}
	f.Tuned = f.Tuned && scale > 0
}

// Figure is a chart of results, with the measured data drawn in.
type Figure struct {
	Title  string   `json:"title"`
	X      string   `json:"x"`
	Y      string   `json:"y"`
	Series []Series `json:"series"`
}

// Series is one set of points in a figure.
type Series struct {
	Name     string       `json:"name"`
	Measured bool         `json:"measured"` // on real people, or known exactly
	Joined   bool         `json:"joined"`
	Points   [][2]float64 `json:"points"`
}

func (s *Series) add(x, y float64) {
	if finite(x) != nil && finite(y) != nil {
		s.Points = append(s.Points, [2]float64{x, y})
	}
}

func (b *bench) figure(title, x, y string, series ...Series) {
	b.figures = append(b.figures, Figure{title, x, y, series})
}

// mergeFigures joins figures of the same title, such as those of two strategies.
func mergeFigures(figures, more []Figure) []Figure {
	for _, f := range more {
		at := slices.IndexFunc(figures, func(other Figure) bool { return other.Title == f.Title })
		if at < 0 {
			figures = append(figures, f)
			continue
		}
		for _, s := range f.Series {
			if !slices.ContainsFunc(figures[at].Series, func(other Series) bool { return other.Name == s.Name }) {
				figures[at].Series = append(figures[at].Series, s)
			}
		}
	}
	return figures
}
