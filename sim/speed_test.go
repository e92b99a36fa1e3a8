package sim_test

import (
	"runtime"
	"testing"

	"github.com/wayfield-sim/wayfield/examples"
	"github.com/wayfield-sim/wayfield/scenario"
	"github.com/wayfield-sim/wayfield/sim"
)

// steadySquare returns the square example once as many leave as enter.
func steadySquare(tb testing.TB, rate string, threads int) *sim.Simulation {
	tb.Helper()
	sc, err := examples.Load("square", scenario.Override{Key: "sources.walkers.until", Value: "3600"}, scenario.Override{Key: "sources.walkers.rate", Value: rate})
	if err != nil {
		tb.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{Threads: threads})
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(s.Close)
	for s.Time() < 100 {
		s.Step()
	}
	return s
}

func TestASteadyStepDoesNotAllocate(t *testing.T) {
	const steps = 200
	s := steadySquare(t, "8", 1)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range steps {
		s.Step()
	}
	runtime.ReadMemStats(&after)
	if count := after.Mallocs - before.Mallocs; count > steps/20 { // a buffer still grows at a record high
		t.Errorf("%d allocations in %d steps", count, steps)
	}
}

// BenchmarkSquare times one simulated second.
func BenchmarkSquare(b *testing.B) {
	s := steadySquare(b, "40", 1)
	b.ReportAllocs()
	for b.Loop() {
		for range 20 {
			s.Step()
		}
	}
	b.ReportMetric(float64(s.World().Len()), "people")
}
