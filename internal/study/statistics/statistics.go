// Package statistics summarises samples of results.
package statistics

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// confidence is that of all intervals.
const confidence = 0.95

// Estimate is a mean with its 95 % confidence interval. What too few values leave open is nil.
type Estimate struct {
	Count int      `json:"n"`
	Mean  *float64 `json:"mean"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

// Finite returns nil for NaN and the infinities, which JSON lacks, and else the value to a millionth.
func Finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	x = math.Round(x*1e6) / 1e6
	return &x
}

// Known returns the values that are not NaN, in rising order.
func Known(values []float64) []float64 {
	values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	slices.Sort(values)
	return values
}

// Mean estimates the mean of the values that are not NaN, with Student's t interval.
func Mean(values []float64) Estimate {
	values = Known(values)
	e := Estimate{Count: len(values)}
	if e.Count == 0 {
		return e
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	e.Mean = Finite(mean)
	if e.Count > 1 {
		half := distuv.StudentsT{Sigma: 1, Nu: float64(e.Count - 1)}.Quantile((1+confidence)/2) * deviation / math.Sqrt(float64(e.Count))
		e.Low, e.High = Finite(mean-half), Finite(mean+half)
	}
	return e
}

// RunsForMean estimates how many values it takes for half the interval of their mean to be a share of it. There must be two that are not NaN.
func RunsForMean(values []float64, share float64) int {
	mean, deviation := stat.MeanStdDev(Known(values), nil)
	if deviation == 0 {
		return 2
	}
	ratio := deviation / (share * mean)
	runs := max(2, math.Floor(math.Pow(distuv.UnitNormal.Quantile((1+confidence)/2)*ratio, 2)))
	for runs < 1e6 && (distuv.StudentsT{Sigma: 1, Nu: runs - 1}).Quantile((1+confidence)/2)*ratio > math.Sqrt(runs) {
		runs++
	}
	return int(runs)
}

// Percentile interpolates between the values that are not NaN, as spreadsheets and NumPy do. It is NaN if there are none.
func Percentile(values []float64, percent float64) float64 {
	if values = Known(values); len(values) == 0 {
		return math.NaN()
	}
	whole, part := math.Modf(percent / 100 * float64(len(values)-1))
	below := values[int(whole)]
	return below + part*(values[min(int(whole)+1, len(values)-1)]-below)
}

// PercentileInterval returns two of the values between which the true percentile lies with 95 % confidence,
// whatever the distribution. It needs 72 values for the 95th; with too few, ok is false.
func PercentileInterval(values []float64, percent float64) (low, high float64, ok bool) {
	values = Known(values)
	below := distuv.Binomial{N: float64(len(values)), P: percent / 100} // how many values lie below it
	first, last := -1, -1
	for k := range values {
		if share := below.CDF(float64(k)); share <= (1-confidence)/2 {
			first = k
		} else if share >= (1+confidence)/2 {
			last = k
			break
		}
	}
	if first < 0 || last < 0 {
		return 0, 0, false
	}
	return values[first], values[last], true
}
