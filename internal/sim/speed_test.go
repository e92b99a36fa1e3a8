package sim_test

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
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

const site = `
rooms: [{shape: [[0, 0], [110, 0], [110, 110], [0, 110]]}]
obstacles: [{shape: [[20, 30], [50, 38], [48, 42], [20, 34]]}]
exits: [{name: a, line: [[0, 5], [0, 8]]}, {name: b, line: [[110, 5], [110, 8]]}, {name: c, line: [[5, 110], [8, 110]]}]
crowds: [{shape: [[20, 45], [40, 45], [40, 60], [20, 60]], count: 12, goal: a}]
`

func TestWorkFollowsThePeople(t *testing.T) {
	solves := func(set ...string) (distances, times int) { return run(t, site, set...).Solves() }
	if distances, times := solves("crowds.0.count=1"); distances != 1 || times != 0 {
		t.Errorf("%d distance fields and %d of travel time for somebody alone", distances, times)
	}
	later := []string{"crowds.0.itinerary=[{via: [10, 20]}, {via: [5, 10]}]", "events=[{at: 1, close: b}, {at: 2, close: c}]", "settings.max_time=3"}
	if distances, _ := solves(later...); distances != 3+2 {
		t.Errorf("%d distance fields; want three to check the journey, and then one for each event", distances)
	}
	waiting := []string{"crowds.0={at: [[1, 6], [1, 7]], goal: a}", "exits.a.closed=true", "events=[{at: 1000, open: a}]"}
	_, early := solves(append(waiting, "settings.max_time=40")...)
	if _, late := solves(append(waiting, "settings.max_time=80")...); early == 0 || late != early {
		t.Errorf("%d solves in 40 s, and %d in 80 s, for two who stand still", early, late)
	}
}

// concourse has 160 people who cross 30 × 30 m to eight exits.
func concourse() string {
	var exits, crowds string
	for k := range 8 {
		at, edge := 5+18*(k%2), 30*(k/2%2)
		line := fmt.Sprintf([]string{"[[%d, %d], [%d, %[2]d]]", "[[%[2]d, %[1]d], [%[2]d, %[3]d]]"}[k/4], at, edge, at+2)
		exits += fmt.Sprintf("{name: e%d, line: %s},", k, line)
		crowds += fmt.Sprintf("{in: hall, count: 20, goal: e%d},", k)
	}
	return "rooms: [{name: hall, shape: [[0, 0], [30, 0], [30, 30], [0, 30]]}]\nexits: [" + exits + "]\ncrowds: [" + crowds + "]"
}

func TestFieldsAreStaggeredOnlyAmongManyGoalsAndByDefault(t *testing.T) {
	for setting, want := range map[string]int{"settings.strategy=dynamic": 2 * 8, "settings.strategy=kretz": 10 * 8, "settings.field_interval=0.1": 10 * 8, "settings.field_interval=0.05": 20 * 8} {
		if _, times := run(t, concourse(), setting, "settings.max_time=1").Solves(); times != want {
			t.Errorf("%s: %d solves in a second, want %d", setting, times, want)
		}
	}
}

// leavesTheMeanTime holds the default against solving every field whole, ten times a second.
func leavesTheMeanTime(t *testing.T, plan string) {
	mean := func(set ...string) (seconds float64) {
		const seeds = 3
		for seed := range seeds {
			people := finish(t, plan, append(set, fmt.Sprint("settings.seed=", seed+1))...).People()
			for _, p := range people {
				seconds += p.Exited / float64(seeds*len(people))
			}
		}
		return seconds
	}
	usual, every := mean(), mean("settings.field_interval=0.1")
	t.Logf("%.2f s by default, %.2f s with every field", usual, every)
	if math.Abs(usual/every-1) > 0.03 {
		t.Error("they differ by over 3 %")
	}
}

func TestStaggeringLeavesTheMeanTime(t *testing.T) { leavesTheMeanTime(t, concourse()) }

func TestSolvingOnlyTheTilesOnTheWayLeavesTheMeanTime(t *testing.T) {
	leavesTheMeanTime(t, `
rooms: [{name: square, shape: [[0, 0], [110, 0], [110, 110], [0, 110]]}]
obstacles: [{line: [[0, 10], [14, 10]]}]
exits: [{name: near, line: [[4, 0], [5.2, 0]]}, {name: far, line: [[26, 0], [28, 0]]}]
crowds: [{shape: [[1, 11], [15, 11], [15, 22], [1, 22]], count: 150}]`)
}

func TestALargeCrowdIsSeenInOrderOfID(t *testing.T) {
	var ids []int
	for seen := range run(t, site, "crowds.0.count=1100", "crowds.0.shape=[[1, 1], [40, 1], [40, 25], [1, 25]]", "settings.max_time=5").Inside() {
		ids = append(ids, seen.ID)
	}
	if !slices.IsSorted(ids) || len(ids) < 1050 || len(ids) == 1100 {
		t.Errorf("%d are inside, from %v on", len(ids), ids[:9])
	}
}

// With a large h a walker leaves no stamp, so nothing in the field shows that they have moved.
func TestTheFieldIsReadAgainWhereAWalkerHasMoved(t *testing.T) {
	crowds := "crowds=[{at: [[30, 6]], goal: a}, {at: [[15, 6], [15, 7]], goal: a, delay: 100}]"
	if _, times := run(t, site, crowds, "settings.h=2", "settings.max_time=5").Solves(); times != 50 {
		t.Errorf("%d solves in 5 s", times)
	}
}

// The solver fmm ignores the focus, and solves all the floor.
func TestTheFocusChangesNoRoute(t *testing.T) {
	set := []string{"settings.max_time=2", "crowds.0.count=150"}
	focused, whole := run(t, site, set...), run(t, site, append(set, "settings.solver=fmm")...)
	for id, track := range whole.tracks {
		if apart := plane.Distance(track[len(track)-1], focused.tracks[id][len(track)-1]); apart > 0.02 {
			t.Errorf("person %d ends %.3f m apart", id, apart)
		}
	}
}

func TestALargeRunIsTheSameOnAnyThreadsAndCodePath(t *testing.T) {
	sc, err := scenario.Parse("site.yaml", site, scenario.Override{Key: "settings.max_time", Value: "4.5"},
		scenario.Override{Key: "crowds", Value: "[{shape: [[1, 1], [40, 1], [40, 50], [1, 50]], count: 3200, goal: a}, {at: [[30, 60], [30, 61]], goal: b}]"})
	if err != nil {
		t.Fatal(err)
	}
	sameOnEveryPath(t, sc)
}

func sameOnEveryPath(t *testing.T, sc *scenario.Scenario) {
	t.Helper()
	var first string
	for threads, path := range map[int]string{1: "", 2: "off", 5: "avx2"} {
		t.Setenv(simd.Variable, path)
		s, err := sim.New(sc, sim.Options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		err = s.Run(t.Context())
		s.Close()
		state := fmt.Sprint(s.People(), s.World().Position)
		if first = cmp.Or(first, state); err != nil || state != first {
			t.Errorf("%s: %d threads on the path %q differ from another run; %v", sc.Name, threads, path, err)
		}
	}
}

// Between them these have stairs, lifts, vehicles, queues, counterflow, deadlocks and people who stand.
func TestTheSameExamplesOnEveryCodePath(t *testing.T) {
	if testing.Short() {
		t.Skip("takes minutes under the race detector")
	}
	for name, seconds := range map[string]string{"metro": "60", "office-tower": "90", "hospital-ward": "90", "auditorium": "20", "station-hall": "30"} {
		sc, err := examples.Load(name, scenario.Override{Key: "settings.max_time", Value: seconds})
		if err != nil {
			t.Fatal(err)
		}
		sameOnEveryPath(t, sc)
	}
}
