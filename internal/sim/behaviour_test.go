package sim_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const offices = `
rooms:
  - {name: hall, shape: [[0, 0], [20, 0], [20, 5], [0, 5]]}
  - {name: a, shape: [[0, 5], [6, 5], [6, 10], [0, 10]]}
  - {name: b, shape: [[6, 5], [12, 5], [12, 14], [0, 14], [0, 10], [6, 10]]}
doors: [{name: door-a, line: [[2, 5], [3, 5]]}, {name: door-b, line: [[8, 5], [9, 5]]}]
exits: [{name: west, line: [[0, 1], [0, 2]]}, {name: east, line: [[20, 1], [20, 2]]}]
crowds: [{name: people, in: hall, count: 30}]`

func (r *watched) countOf(test func(sim.Person) bool) (count int) {
	for _, p := range r.People() {
		if test(p) {
			count++
		}
	}
	return count
}

func TestARefugeFillsAwayFromItsDoor(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, offices, strategy, "crowds.people.goal=b", "crowds.people.count=60", "sources=[{in: a, rate: 1, from: 120, count: 1}]")
		nearest, roundTheCorner := math.Inf(1), 0
		for id := 1; id <= 60; id++ {
			at := w.tracks[id][len(w.tracks[id])-1]
			nearest = min(nearest, plane.Distance(at, r2.Vec{X: 8.5, Y: 5}))
			if at.X < 4 {
				roundTheCorner++
			}
		}
		if nearest < 3 || roundTheCorner < 15 {
			t.Errorf("the nearest stands %.1f m from the door, and %d round the corner", nearest, roundTheCorner)
		}
	})
}

// Pitfall 25.
func TestACappedAreaHoldsNoMore(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, offices, strategy, "doors.door-a.closed=true", "events=[{at: 20, open: door-a}]", "crowds.people={in: a, count: 30, itinerary: [{goto: platform}, {wait: 15}, {goto: east}]}",
			"areas=[{name: platform, shape: [[6, 0], [10, 0], [10, 3], [6, 3]], capacity: 10}]")
		most := 0
		for step := 0; step < w.World().Steps; step++ {
			inside := 0
			for _, track := range w.tracks {
				if step < len(track) && plane.InBox(r2.NewBox(6, 0, 10, 3), track[step]) {
					inside++
				}
			}
			most = max(most, inside)
		}
		if most != 10 || w.evacuation() < 20+3*15 {
			t.Errorf("up to %d inside; all out at %.0f s", most, w.evacuation())
		}
		w = finish(t, offices, strategy, "rooms.a.capacity=5", "crowds.people.goal=[a, b]")
		if in, out := w.count("door-a"); out-in != 5 {
			t.Errorf("%d went into a refuge for 5", out-in)
		}
	})
}

func TestAWardenSendsEverybodyOutAndLeavesLast(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, offices, strategy, `crowds=[{at: [[18, 2]], itinerary: [{sweep: [b, a]}]},
			{in: b, count: 8, delay: 3000}, {in: a, count: 8, decision: {investigate_after: 5, knowledge: -1}}]`)
		last := map[string]int{}
		for _, c := range w.crossings {
			last[c.Line] = c.ID
		}
		if b, a := w.People()[1].Started, w.People()[9].Started; b < 6 || a < b+8 || last["door-a"] != 1 || last["door-b"] != 1 {
			t.Errorf("the rooms set off at %.0f and %.0f s; last through the doors: %v", b, a, last)
		}
	})
}

func TestItinerariesBranchByWeightAndTag(t *testing.T) {
	w := finish(t, offices, "settings.strategy=sfpe", "profiles={staff: {speed: 1.5}, guest: {speed: 1}}", `crowds.people={in: hall, count: 200, mix: {staff: 1, guest: 9}, itinerary: [
		{choose: [{if: staff}, {weight: 1, itinerary: [{via: [10, 12]}, {tag: coat}]}, {weight: 3}]}, {wait_until: 400},
		{choose: [{if: coat, itinerary: [{goto: west}]}, {itinerary: [{goto: east}]}]}]}`)
	staff, coats := w.countOf(func(p sim.Person) bool { return p.Profile == "staff" }), w.countOf(func(p sim.Person) bool { return p.Tags != nil })
	astray := w.countOf(func(p sim.Person) bool {
		fetched := slices.ContainsFunc(w.tracks[p.ID], func(at r2.Vec) bool { return plane.Distance(at, r2.Vec{X: 10, Y: 12}) < 0.8 })
		return (p.Tags != nil) != fetched || fetched != (p.Exit == 0) || fetched && p.Profile == "staff" || p.Exited < 400
	})
	if staff < 19 || staff > 21 || coats < 30 || coats > 60 || astray > 0 {
		t.Errorf("%d staff, %d with coats, %d astray", staff, coats, astray)
	}
}

func TestPartiesSetOffAndLeaveTogether(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, offices, strategy, "crowds.people={shape: [[7, 0], [13, 0], [13, 5], [7, 5]], count: 24, together: 4, delay: {uniform: [0, 40]}}")
		for members := range slices.Chunk(w.People(), 4) {
			for _, p := range members {
				if first := members[0]; p.Party != first.Party || p.Exit != first.Exit || math.Abs(p.Started-first.Started) > 0.06 || math.Abs(p.Exited-first.Exited) > 10 {
					t.Errorf("%+v\nparted from %+v", p, first)
				}
			}
		}
	})
}

func TestPartiesDoNotBlockAStair(t *testing.T) {
	const plan = `{rooms: [{name: top, shape: [[0, 0], [20, 0], [20, 10], [0, 10]], z: 6}, {shape: [[30, 6], [36, 6], [36, 12], [30, 12]]}],
stairs: [{from: [[20, 8, 6], [20, 9.3, 6]], to: [[30, 8, 0], [30, 9.3, 0]]}], exits: [{line: [[36, 7], [36, 10]]}],
crowds: [{in: top, count: 40, profile: imo-passengers}]}`
	for _, seed := range []string{"settings.seed=1", "settings.seed=2", "settings.seed=3"} {
		if alone, together := finish(t, plan, seed).evacuation(), finish(t, plan, seed, "crowds.0.together=3").evacuation(); together > 1.5*alone {
			t.Errorf("%s: parties take %.0f s, and the same people alone %.0f s", seed, together, alone)
		}
	}
}

func TestOthersSwayTheDecisionToGo(t *testing.T) {
	const doubter = "{at: [[10, 2]], decision: {investigate_after: 20, bystanders: 3}}"
	started := func(others string) float64 {
		return finish(t, offices, "crowds=["+doubter+others+"]").People()[0].Started
	}
	alone, hidden := started(""), started(", {at: [[10, 5.3], [11, 5.3]], delay: 200}")
	among, urged := started(", {at: [[10, 3], [11, 2]], delay: 200}"), started(", {at: [[10, 3], [11, 2]], speed: 0.05, goal: west}")
	if hidden != alone || math.Abs(among/alone-3) > 0.05 || urged > 0.7*alone {
		t.Errorf("goes at %.1f s alone, %.1f s with idlers behind a wall, %.1f s beside them and %.1f s beside people who go", alone, hidden, among, urged)
	}
	w := run(t, offices, "crowds.people={at: [[10, 2]], decision: {investigate_after: 5, knowledge: -1}}")
	if stragglers := w.Stragglers(); w.Status() != sim.Stuck || len(stragglers) != 1 || !stragglers[0].Undecided {
		t.Errorf("somebody who never goes ends as %s, with %v", w.Status(), stragglers)
	}
}

func TestTheIncapacitatedStayAndLeaveNoEvacuationTime(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := run(t, offices, strategy, "hazards=[{shape: [[16, 0], [20, 0], [20, 5], [16, 5]], co: 20000}]",
			"crowds=[{at: [[15, 1.5]], goal: east, dose_limit: 0.03, speed: 1}, {in: a, count: 10, goal: east}]")
		first, track := w.People()[0], w.tracks[1]
		_, timed := w.EvacuationTime()
		if c := w.Counts(); w.Status() != sim.Incapacitated || timed || c.Incapacitated != 1 || c.Exited != 10 || math.Abs(first.Incapacitated-3.3) > 0.3 || track[len(track)-1].X < 17 {
			t.Errorf("%s with %+v; the first is %+v", w.Status(), c, first)
		}
	})
}

// The one in front is much quicker on the level, but hardly so on steps.
func TestAPartyTakesAStairAtThePaceOfItsSlowest(t *testing.T) {
	const singleFile = `{rooms: [{shape: [[18, 0], [20, 0], [20, 0.7], [18, 0.7]], z: 6}, {shape: [[30, 0], [31, 0], [31, 0.7], [30, 0.7]]}],
stairs: [{from: [[20, 0, 6], [20, 0.7, 6]], to: [[30, 0, 0], [30, 0.7, 0]]}], exits: [{line: [[31, 0], [31, 0.7]]}],
crowds: [{z: 6, at: [[18.5, 0.35]], speed: 0.6, speed_down: 0.5}, {z: 6, at: [[19.6, 0.35]], speed: 0.6, speed_down: 0.5}]}`
	bothSlow := finish(t, singleFile).People()
	for k, p := range finish(t, singleFile, "crowds.0.party=pair", "crowds.1.party=pair", "crowds.1.speed=1.5", "crowds.1.speed_down=0.6").People() {
		if want := bothSlow[k].Exited; math.Abs(p.Exited-want) > 0.05*want {
			t.Errorf("person %d is out after %.1f s, and with both as slow after %.1f s", p.ID, p.Exited, want)
		}
	}
}
