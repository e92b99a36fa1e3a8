package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestDenseCrowdsThatFitArePlaced(t *testing.T) {
	for _, c := range []struct{ room, crowds string }{
		{frame{}.box(0, 0, 5, 5), "[{in: hall, count: 100}]"},
		{frame{}.box(0, 0, 5, 5), "[{in: hall, count: 140}]"},
		{frame{}.box(0, 0, 5, 5), "[{in: hall, count: 70}, {at: [[2, 2]]}, {in: hall, count: 60}]"},
		{frame{}.box(-9, -9, 5, 9), "[{shape: " + frame{}.box(-5, 0, 0, 5) + ", density: 6}]"},
	} {
		w := run(t, fmt.Sprintf("rooms: [{name: hall, shape: %s}]\nexits: [{line: [[5, 2], [5, 3]]}]\ncrowds: %s\nsettings: {max_time: 0.1}", c.room, c.crowds))
		if w.overlap > 0.01 || w.Counts().Total < 100 {
			t.Errorf("%s: %d people overlap by %.3f m", c.crowds, w.Counts().Total, w.overlap)
		}
	}
}

func TestImpossibleScenariosAreRefusedByName(t *testing.T) {
	for set, want := range map[string]string{
		"crowds.people={name: people, shape: [[0, 0], [5, 0], [5, 5], [0, 5]], count: 200}": "the 200 people of `people` do not fit",
		"crowds.people.count=2000000":                             "people of `people` do not fit",
		"doors=[]":                                                "`people` cannot reach `out`",
		"doors.door.closed=true":                                  "`people` cannot reach `out`",
		"exits.out.line=[[14, 3], [14, 3.3]]":                     "too narrow for a body 0.40 m wide",
		"crowds.people.radius=0.6":                                "too narrow for a body 1.20 m wide",
		"crowds=[{name: lost, at: [[-1, 3]]}]":                    "`lost` has a person at (-1, 3), which is not on the floor",
		"crowds=[{name: lost, at: [[8.1, 1]]}]":                   "not on the floor",
		"sources=[{name: flood, in: west, rate: 9000}]":           "more people than the limit of 5000000",
		"settings.strategy=dinamic":                               "unknown strategy `dinamic`; did you mean `dynamic`?",
		"sources=[{shape: [[20, 0], [21, 0], [21, 1]], rate: 1}]": "has no floor in it",
	} {
		if _, err := start(twoRooms, set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v; want %q", set, err, want)
		}
	}
}

func TestBlockedSourcesLoseNobody(t *testing.T) {
	const source = "{shape: [[1, 1], [2, 1], [2, 2], [1, 2]], rate: 10, until: 5}"
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, twoRooms, strategy, "crowds=[]", "sources=["+source+", "+source+"]")
		last := w.People()[len(w.People())-1]
		if w.Counts().Exited != 100 || w.overlap > 0.05 && w.solid() || last.Due > 5 || last.Entered < 6 {
			t.Errorf("%+v, overlap %.3f m; the last was due at %.1f s and entered at %.1f s", w.Counts(), w.overlap, last.Due, last.Entered)
		}
	})
}

func TestEveryStrategyGetsTheSamePeople(t *testing.T) {
	var first []string
	for _, strategy := range sim.Strategies() {
		w := finish(t, twoRooms, "settings.strategy="+strategy, "sources=[{in: west, rate: 2, count: 15, poisson: true}]")
		var people []string
		for _, p := range w.People() {
			people = append(people, fmt.Sprint(p.ID, p.Speed, p.Due))
			if p.Group == 0 {
				people = append(people, fmt.Sprint(w.tracks[p.ID][0]))
			}
		}
		if first == nil {
			first = people
		} else if !slices.Equal(first, people) {
			t.Errorf("%s has other people", strategy)
		}
	}
}

func TestItinerariesAreFollowedAndCounted(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{shape: [[0, 0], [20, 0], [20, 2], [0, 2]]}]
exits: [{name: out, line: [[20, 0], [20, 2]]}]
areas: [{name: far, shape: [[15, 0], [15.4, 0], [15.4, 2], [15, 2]]}, {name: near, shape: [[4.6, 0], [5, 0], [5, 2], [4.6, 2]]}]
lines: [{name: middle, line: [[10, 0], [10, 2]]}]
crowds: [{at: [[1, 1]], speed: 1, delay: 3, itinerary: [{goto: far}, {wait: 100}, {goto: near}]  , goal: out}]`, strategy)
		p := w.People()[0]
		if forwards, backwards := w.count("middle"); forwards != 2 || backwards != 1 {
			t.Errorf("crossed %d times forwards and %d back", forwards, backwards)
		}
		if p.Started != 3 || math.Abs(p.Distance-38.8) > 1.2 || math.Abs(p.Exited-141.5) > 1.2 || p.JamTime != 0 {
			t.Errorf("got %+v", p)
		}
	})
}

func TestAJourneyMayEndInAnArea(t *testing.T) {
	w := finish(t, twoRooms, "areas=[{name: refuge, shape: [[10, 0], [14, 0], [14, 3], [10, 3]]}]", "crowds.people.goal=refuge")
	if c := w.Counts(); c.Arrived != 20 || c.Exited != 0 || w.evacuation() < 8 {
		t.Errorf("%+v after %.1f s", c, w.evacuation())
	}
}

func TestJamTimeCountsLongStandstills(t *testing.T) {
	for opens, want := range map[int]float64{8: 0, 30: 28} {
		w := finish(t, twoRooms, "crowds=[{at: [[5.8, 4]], speed: 1}]", "doors.door.closed=true", fmt.Sprintf("events=[{at: %d, open: door}]", opens))
		if got := w.People()[0].JamTime; math.Abs(got-want) > 0.5 {
			t.Errorf("waiting until %d s gives a jam time of %.2f s", opens, got)
		}
	}
}

func TestTheTimeLimitGivesNoEvacuationTime(t *testing.T) {
	w := run(t, twoRooms, "settings.max_time=5")
	if _, ok := w.EvacuationTime(); ok || w.Status() != sim.TimeLimit || w.Time() != 5 {
		t.Errorf("%s at %g s", w.Status(), w.Time())
	}
}

func TestHowAPlanIsWrittenDoesNotMatter(t *testing.T) {
	plan := func(f frame, room, pillar []float64) []sim.Person {
		return finish(t, fmt.Sprintf("rooms: [{name: hall, shape: %s}]\nobstacles: [{shape: %s}]\nexits: [{line: %s}]\ncrowds: [{in: hall, count: 30}]",
			f.points(room...), f.points(pillar...), f.points(9, 1, 9, 2))).People()
	}
	room, pillar := []float64{0, 0, 9, 0, 9, 3.5, 4, 6, 0, 6}, []float64{5, 1, 6, 1, 6, 2}
	want := fmt.Sprint(plan(frame{}, room, pillar))
	for name, got := range map[string][]sim.Person{
		"clockwise":       plan(frame{}, []float64{4, 6, 9, 3.5, 9, 0, 0, 0, 0, 6}, []float64{6, 2, 6, 1, 5, 1}),
		"repeated points": plan(frame{}, []float64{0, 0, 3, 0, 9, 0, 9, 0, 9, 3.5, 4, 6, 0, 6, 0, 0}, pillar),
		"micrometre edge": plan(frame{}, []float64{0, 0, 9, 0, 9, 3.5, 8.999999, 3.500001, 4, 6, 0, 6}, pillar),
		"map coordinates": plan(frame{shift: r2.Vec{X: 412345.678, Y: 5e6}}, room, pillar),
	} {
		if fmt.Sprint(got) != want {
			t.Errorf("%s changes the result", name)
		}
	}
}
