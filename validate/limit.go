package validate

import (
	"fmt"
	"math"
)

// The tolerances where a source gives a value but no limit.
const (
	flowTolerance  = 0.15 // as others use for the same laboratory data
	closeTolerance = 0.10 // of a flow on which most results rest
	meanTolerance  = 0.10 // of a mean over a whole drill or crowd
	stateTolerance = 0.20 // of a density, speed or time in one laboratory run, which varies about so much within the run
	jamTolerance   = 0.25 // of a jam's area, which goes with the size of the bodies too
)

// Where a source gives only the direction of an effect, it must be a tenth at least, so that no effect is a miss.
var (
	clearlyLess = atMost(0.9)
	clearlyMore = atLeast(1.1)
)

// limit is the range in which a result passes.
type limit struct {
	low, high float64 // either may be infinite
	reference float64 // or NaN
	text      string
	everyRun  bool // it holds for each run, not for their mean
}

func between(low, high float64) limit {
	return limit{low: low, high: high, reference: math.NaN(), text: fmt.Sprintf("%.4g to %.4g", low, high)}
}

func atLeast(low float64) limit {
	return limit{low: low, high: math.Inf(1), reference: math.NaN(), text: fmt.Sprintf("≥ %.4g", low)}
}

func atMost(high float64) limit {
	return limit{low: math.Inf(-1), high: high, reference: math.NaN(), text: fmt.Sprintf("≤ %.4g", high)}
}

func exactly(wanted float64) limit {
	return limit{low: wanted, high: wanted, reference: math.NaN(), text: fmt.Sprintf("= %.4g", wanted), everyRun: true}
}

func within(reference, margin float64) limit {
	return limit{low: reference - margin, high: reference + margin, reference: reference, text: fmt.Sprintf("± %g", margin)}
}

func withinShare(reference, share float64) limit {
	l := within(reference, share*reference)
	l.text = fmt.Sprintf("± %g %%", 100*share)
	return l
}

// noLimit is that of a row that only reports.
var noLimit = limit{low: math.Inf(-1), high: math.Inf(1), reference: math.NaN(), text: "none"}

// beside prints a source's value beside the result.
func (l limit) beside(reference float64) limit {
	l.reference = reference
	return l
}

func (l limit) inEveryRun() limit {
	l.everyRun = true
	return l
}

func (l limit) open() bool { return math.IsInf(l.low, -1) && math.IsInf(l.high, 1) }

// excess is how far a value lies outside the range; within it, it is 0 or less.
func (l limit) excess(value float64) float64 { return max(l.low-value, value-l.high) }
