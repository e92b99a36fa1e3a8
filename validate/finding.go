package validate

import "math"

// Verdict is how a result compares with its limit.
type Verdict string

// A Report has no limit, and counts as neither a pass nor a miss. What could not be measured is a Miss.
const (
	Pass   Verdict = "pass"
	Miss   Verdict = "miss"
	Report Verdict = "report"
)

func worse(a, b Verdict) Verdict {
	if a == Miss || b == Report {
		return a
	}
	return b
}

// Finding is one quantity in one column of a case.
type Finding struct {
	Quantity  string   `json:"quantity"` // with its unit
	Column    string   `json:"column"`
	Strategy  string   `json:"strategy,omitempty"`
	Movement  string   `json:"movement,omitempty"` // where the case sets it
	Reference *float64 `json:"reference"`          // nil where there is only a limit, or nothing
	Result    *float64 `json:"result"`             // nil if it could not be measured
	Tolerance string   `json:"tolerance"`
	Verdict   Verdict  `json:"verdict"`
	Fitted    bool     `json:"used_for_calibration"` // the model or the scenario was fitted to this row

	Low      *float64    `json:"low"`                     // the least result that passes; nil for no limit
	High     *float64    `json:"high"`                    // the greatest
	Seeds    int         `json:"seeds"`                   // 0 for a result that is no mean over runs
	Interval *[2]float64 `json:"interval"`                // 95 %, of the mean; nil with fewer than two seeds
	Worst    bool        `json:"worst,omitempty"`         // Result is the worst run, not the mean
	Close    bool        `json:"close,omitempty"`         // a limit lies in the interval: other seeds may give the other verdict
	Expected string      `json:"expected_miss,omitempty"` // the reason, if it is on the list of expected misses
}

func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}

// check adds a row, and returns its result. A row that is not wanted costs no runs, and gives NaN.
func (b *bench) check(quantity string, measure sample, l limit) float64 {
	return b.add(quantity, l, func() estimate { return b.estimate(measure, l) })
}

// report adds a row for which no source sets a limit. The reference may be NaN.
func (b *bench) report(quantity string, measure sample, reference float64) float64 {
	return b.check(quantity, measure, noLimit.beside(reference))
}

// checkOnce adds a row whose result is no mean over runs.
func (b *bench) checkOnce(quantity string, measure func() float64, l limit) {
	b.add(quantity, l, func() estimate { return estimate{value: measure()} })
}

// checkValue is checkOnce for a result that is already at hand.
func (b *bench) checkValue(quantity string, value float64, l limit) {
	b.checkOnce(quantity, func() float64 { return value }, l)
}

func (b *bench) add(quantity string, l limit, measure func() estimate) float64 {
	f := b.newFinding(quantity, l)
	if b.only != nil && !b.only(f) {
		return math.NaN()
	}
	e := measure()
	b.record(f, l, e)
	return e.value
}

// newFinding returns a row as it stands before it is measured.
func (b *bench) newFinding(quantity string, l limit) Finding {
	f := Finding{
		Quantity: quantity, Column: b.column, Strategy: b.strategy, Movement: b.movement,
		Reference: finite(l.reference), Tolerance: l.text, Low: finite(l.low), High: finite(l.high), Verdict: Miss, Fitted: b.fitted,
	}
	if l.open() {
		f.Verdict = Report
	}
	return f
}

func (b *bench) record(f Finding, l limit, e estimate) {
	f.Result = finite(e.value)
	f.Seeds = e.seeds
	f.Worst = l.everyRun && e.seeds > 0
	switch {
	case f.Result == nil:
		f.Verdict = Miss
	case !l.open() && l.excess(e.value) <= 0:
		f.Verdict = Pass
	}
	if f.Result != nil && e.seeds > 1 {
		f.Interval = &[2]float64{e.mean - e.margin, e.mean + e.margin}
		f.Close = !l.everyRun && math.Abs(l.excess(e.mean)) < e.margin
	}
	b.findings = append(b.findings, f)
}
