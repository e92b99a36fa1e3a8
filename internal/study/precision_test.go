package study

import (
	"math"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

func TestTheRunsThatAreNeededFollowStudentsT(t *testing.T) {
	// The deviation is 10 % of the mean. For ± 5 %, t / √n must be 0.5: it is 0.514 with 17 runs, and 0.497 with 18.
	times := []float64{90, 100, 110, math.NaN()}
	if got := statistics.RunsForMean(times, 0.05); got != 18 {
		t.Errorf("%d runs, want 18", got)
	}
	if enough, precise := isEnough(times, 4, scenario.Precision{Mean: 0.25, MostRuns: 100}); !enough || !precise {
		t.Error("± 24.8 % is not taken for within 25 %")
	}
	if enough, _ := isEnough(times, 4, scenario.Precision{Mean: 0.24, MostRuns: 100}); enough {
		t.Error("± 24.8 % is taken for within 24 %")
	}
}

func TestAResponseToNamesIsNoLine(t *testing.T) {
	chartOf := func(values ...string) recording.Chart {
		o := &overview{Batch: &Batch{Plan: &Plan{Study: &scenario.Study{Vary: scenario.Variations{{Key: "key", Values: values}}}}}}
		f := &family{}
		for _, value := range values {
			f.members = append(f.members, member{[]string{value}, statistics.Mean([]float64{1, 2})})
		}
		return o.response(0, []*family{f})
	}
	if c := chartOf("false", "true"); !c.Series[0].Dots || !slices.Equal(c.Categories, []string{"false", "true"}) || len(c.Series[0].Band) != 2 {
		t.Errorf("names give %+v", c)
	}
	if c := chartOf("1", "2.5"); c.Series[0].Dots || c.Categories != nil {
		t.Errorf("numbers give %+v", c)
	}
}
