package statistics

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestMeanHasStudentsInterval(t *testing.T) {
	e := Mean([]float64{2, 4, math.NaN(), 6, 8}) // deviation 2.582, and t = 3.182 for 3 degrees of freedom
	if e.Count != 4 || *e.Mean != 5 || math.Abs(*e.High-9.1085) > 1e-3 || math.Abs(*e.Low-0.8915) > 1e-3 {
		t.Errorf("%d values: %g, from %g to %g", e.Count, *e.Mean, *e.Low, *e.High)
	}
	if one, none := Mean([]float64{3}), Mean(nil); one.Low != nil || *one.Mean != 3 || none.Mean != nil {
		t.Error("one value has no interval, and none has no mean")
	}
}

func TestPercentileInterpolates(t *testing.T) {
	if got := Percentile([]float64{40, 10, 30, 20}, 95); math.Abs(got-38.5) > 1e-12 {
		t.Errorf("got %g", got)
	}
}

func TestPercentileIntervalCoversTheTruth(t *testing.T) {
	rng, covered := rand.New(rand.NewPCG(1, 2)), 0
	for range 500 {
		values := make([]float64, 100)
		for i := range values {
			values[i] = rng.Float64()
		}
		if low, high, ok := PercentileInterval(values, 95); ok && low <= 0.95 && high >= 0.95 && high-low < 0.25 {
			covered++
		}
		if _, _, ok := PercentileInterval(values[:71], 95); ok {
			t.Fatal("71 values cannot bound the 95th percentile")
		}
	}
	if covered < 470 {
		t.Errorf("covered %d times in 500", covered)
	}
}
