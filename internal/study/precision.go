package study

import (
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// leastForP95 is how many runs it takes to bound a 95th percentile.
const leastForP95 = 72

// firstLook returns how many runs are made before the precision is first judged.
func firstLook(p scenario.Precision) int {
	if p.P95 > 0 {
		return 80
	}
	return 10
}

// nextLook gives fixed numbers of runs, so that the outcome does not depend on the order in which they are made.
func nextLook(runs int, p scenario.Precision) int {
	return min(runs+max(firstLook(p)/4, 5, runs/5), p.MostRuns)
}

// isEnough reports whether more runs are of no use, and whether that is because these are precise.
func isEnough(times []float64, runs int, p scenario.Precision) (enough, precise bool) {
	mean, p95 := reached(times)
	precise = (p.Mean == 0 || mean <= float64(p.Mean)) && (p.P95 == 0 || p95 <= float64(p.P95))
	hopeless := len(statistics.Known(times)) < runs/2
	return precise || hopeless || runs >= p.MostRuns, precise && !hopeless
}

// reached returns half the width of the intervals of the mean and of the 95th percentile, as shares; +Inf for one that has none.
func reached(times []float64) (mean, p95 float64) {
	mean, p95 = math.Inf(1), math.Inf(1)
	if e := statistics.Mean(times); e.High != nil {
		mean = (*e.High - *e.Mean) / max(*e.Mean, math.SmallestNonzeroFloat64)
	}
	if low, high, ok := statistics.PercentileInterval(times, 95); ok {
		p95 = (high - low) / 2 / max(statistics.Percentile(times, 95), math.SmallestNonzeroFloat64)
	}
	return mean, p95
}

// need is how well the least certain of some combinations is known, and how many runs it would take.
type need struct {
	scenario.Precision
	mean, p95       float64 // as reached
	forMean, forP95 int
	some            bool
}

func (n *need) add(times []float64) {
	finished := len(statistics.Known(times))
	if finished == 0 {
		return
	}
	mean, p95 := reached(times)
	n.some, n.mean, n.p95 = true, max(n.mean, mean), max(n.p95, p95)
	if n.Mean > 0 && finished > 1 {
		n.forMean = max(n.forMean, statistics.RunsForMean(times, float64(n.Mean)))
	}
	if n.P95 > 0 && !math.IsInf(p95, 1) { // its interval narrows as the root of the runs
		n.forP95 = max(n.forP95, int(math.Ceil(float64(finished)*math.Pow(p95/float64(n.P95), 2))))
	}
}

// notes say what is known too poorly. Advice says how to ask for more runs.
func (n *need) notes(advice string) (notes []string) {
	switch {
	case !n.some || n.Mean == 0:
	case math.IsInf(n.mean, 1):
		notes = append(notes, "One run gives no interval; it takes about 10 to tell how many are needed.")
	case n.mean > float64(n.Mean):
		notes = append(notes, fmt.Sprintf("The least certain mean is known to ± %.1f %%; ± %.3g %% would take about %d runs.", 100*n.mean, 100*n.Mean, n.forMean))
	}
	switch {
	case !n.some:
	case math.IsInf(n.p95, 1):
		notes = append(notes, fmt.Sprintf("The 95th percentile is only a rough guide: its interval takes at least %d runs.", leastForP95))
	case n.P95 > 0 && n.p95 > float64(n.P95):
		notes = append(notes, fmt.Sprintf("The least certain 95th percentile is known to ± %.1f %%; ± %.3g %% would take about %d runs.", 100*n.p95, 100*n.P95, n.forP95))
	}
	if notes != nil && advice != "" {
		notes[len(notes)-1] += " " + advice
	}
	return notes
}

// percentile writes the 95th, with its interval if it has one.
func (s Statistics) percentile() string {
	if s.Percentile95Low == nil {
		return Text(s.Percentile95, "%.1f")
	}
	return fmt.Sprintf("%.1f (%.1f to %.1f)", *s.Percentile95, *s.Percentile95Low, *s.Percentile95High)
}
