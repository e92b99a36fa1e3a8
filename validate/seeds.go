package validate

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// sample measures the run of a given number. A row's result is the sum of the values over the sum of the weights:
// a mean if the weights are 1, and otherwise a ratio of means.
type sample func(number int) (value, weight float64)

// over divides one mean by another. Runs of the same number have the same people, so the two are paired.
func (s sample) over(other sample) sample {
	return func(number int) (value, weight float64) {
		value, _ = s(number)
		weight, _ = other(number)
		return value, weight
	}
}

// inBatches lets so many runs count as one. A single yes or no is too coarse to show its scatter.
func (s sample) inBatches(size int) sample {
	return func(number int) (value, weight float64) {
		for i := range size {
			v, w := s(number*size + i)
			value += v
			weight += w
		}
		return value, weight
	}
}

// estimate is what the runs of one row come to.
type estimate struct {
	value        float64 // the one to judge: the mean, or the worst run
	mean, margin float64 // the 95 % interval is mean ± margin
	seeds        int     // 0 for a value that is no mean over runs
}

// seedCounts are the numbers of seeds that a row goes through until its mean is known well enough.
var seedCounts = []int{3, 4, 6, 9, 13, 20, 30}

// precision is the margin at which a row has enough seeds. It is the same on either side of a limit,
// so the verdict cannot steer the number of seeds.
func (l limit) precision(mean float64) float64 {
	switch {
	case l.open():
		return math.Inf(1)
	case l.everyRun: // any scatter may hide a worse run
		return 0
	case math.IsInf(l.low, -1):
		return max(0.05*math.Abs(l.high), math.Abs(mean-l.high)/3)
	case math.IsInf(l.high, 1):
		return max(0.05*math.Abs(l.low), math.Abs(mean-l.low)/3)
	}
	return (l.high - l.low) / 2 / 3
}

// estimate draws as many seeds as the scatter asks for, unless their number is fixed.
func (s session) estimate(measure sample, l limit) (e estimate) {
	const rounding = 1e-9
	counts := slices.DeleteFunc(slices.Clone(seedCounts), func(count int) bool { return count < s.leastSeeds })
	if s.seeds > 0 {
		counts = []int{s.seeds}
	}
	var values, weights []float64
	for _, count := range counts {
		drawn := len(values)
		values = append(values, make([]float64, count-drawn)...)
		weights = append(weights, make([]float64, count-drawn)...)
		var all sync.WaitGroup
		for number := drawn; number < count; number++ {
			all.Go(func() { values[number], weights[number] = measure(number) })
		}
		all.Wait()
		e = summarise(values, weights, l)
		if math.IsNaN(e.mean) || e.margin <= l.precision(e.mean)+rounding {
			break
		}
	}
	return e
}

// summarise uses Student's t, and for a ratio the delta method.
// One run that could not be measured leaves the whole row unmeasured.
func summarise(values, weights []float64, l limit) estimate {
	n := float64(len(values))
	mean := floats.Sum(values) / floats.Sum(weights)
	e := estimate{value: mean, mean: mean, margin: math.NaN(), seeds: len(values)}
	if n > 1 {
		residuals := floats.AddScaledTo(make([]float64, len(values)), values, -mean, weights)
		t := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975)
		e.margin = t * stat.StdDev(residuals, nil) / math.Sqrt(n) / math.Abs(stat.Mean(weights, nil))
	}
	if l.everyRun && !math.IsNaN(mean) {
		e.value = slices.MaxFunc(floats.DivTo(make([]float64, len(values)), values, weights), func(a, b float64) int {
			return cmp.Compare(l.excess(a), l.excess(b))
		})
	}
	return e
}
