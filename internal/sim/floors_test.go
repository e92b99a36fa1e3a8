package sim_test

import (
	"math"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

const twoFloors = `
rooms:
  - {name: lower, shape: [[0, 0], [20, 0], [20, 8], [0, 8]]}
  - {name: upper, shape: [[0, 0], [20, 0], [20, 8], [0, 8]], z: 3}
stairs:
  - {name: near, from: [[5, 1, 3], [5, 2.5, 3]], to: [[10, 1, 0], [10, 2.5, 0]]}
  - {name: far, from: [[15, 6, 3], [15, 7.5, 3]], to: [[10, 6, 0], [10, 7.5, 0]]}
exits: [{name: out, line: [[20, 1], [20, 3]]}]
crowds: [{name: people, shape: [[0, 0], [4, 0], [4, 4], [0, 4]], z: 3, count: 30}]`

// Pitfall 17.
func TestStackedFloorsDoNotDisturbEachOther(t *testing.T) {
	const text = `
floors:
  - {name: floor, repeat: 2, height: 3, rooms: [{name: room, shape: [[0, 0], [12, 0], [12, 6], [0, 6]]}], exits: [{name: out, line: [[12, 2], [12, 3]]}]}
crowds: [{at: [[1, 1], [1, 2]], z: 3, speed: 1.2}, {name: below, in: room-1, count: 0}]`
	eachStrategy(t, func(t *testing.T, strategy string) {
		alone, above := finish(t, text, strategy), finish(t, text, strategy, "crowds.below.count=120", "obstacles=[{line: [[6, 0], [6, 4]]}]")
		if !slices.Equal(alone.tracks[1], above.tracks[1]) || !slices.Equal(alone.tracks[2], above.tracks[2]) {
			t.Error("the crowd and wall below changed the way of those above")
		}
	})
}

// Pitfall 18.
func TestStairsCostTheirTime(t *testing.T) {
	const bridge = `
rooms:
  - {shape: [[-1, 0], [2, 0], [2, 3], [18, 3], [18, 0], [21, 0], [21, 5], [-1, 5]]}
  - {shape: [[9, 0], [11, 0], [11, 2], [9, 2]], z: 4}
stairs:
  - {name: up, from: [[2, 0, 0], [2, 2, 0]], to: [[9, 0, 4], [9, 2, 4]]}
  - {name: down, from: [[11, 0, 4], [11, 2, 4]], to: [[18, 0, 0], [18, 2, 0]]}
exits: [{line: [[21, 0], [21, 2]]}]
crowds: [{name: walker, at: [[0, 1]]}]`
	eachStrategy(t, func(t *testing.T, strategy string) {
		climbs := func(set ...string) bool {
			count, _ := finish(t, bridge, append(set, strategy, "settings.find_doorways=false")...).count("up-from")
			return count > 0
		}
		const longDetour = "rooms.0.shape=[[-1, 0], [2, 0], [2, 23], [18, 23], [18, 0], [21, 0], [21, 25], [-1, 25]]"
		if stranger := strategy == "settings.strategy=lsp" || strategy == "settings.strategy=lsq"; climbs() || climbs(longDetour) == stranger {
			t.Errorf("over the bridge: %v to save 1 m, %v to save 35 m", climbs(), climbs(longDetour))
		}
		if climbs(longDetour, "crowds.walker.uses_stairs=false") {
			t.Error("a wheelchair took the stairs")
		}
	})
}

func TestAClosedStairIsLeftButNotEntered(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, twoFloors, strategy, "events=[{at: 6, close: near}]")
		entered, _ := w.count("near-from")
		_, left := w.count("near-to")
		late := slices.ContainsFunc(w.crossings, func(c sim.Crossing) bool { return c.Line == "near-from" && c.Direction > 0 && c.Time > 6 })
		if other, back := w.count("far-from"); late || entered == 0 || left == 0 || other-back+left != 30 {
			t.Errorf("%d entered (late: %v), %d left, %d took the other", entered, late, left, other)
		}
		if w = finish(t, twoFloors, strategy, "stairs.far.closed=true", "stairs.near.closed=true", "events=[{at: 20, open: near}]"); w.evacuation() > 75 {
			t.Errorf("took %.0f s after a stair opened at 20 s", w.evacuation())
		}
	})
}

func TestEscalatorsCarryPeopleOneWay(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		ride := func(set ...string) (shortest, longest float64) {
			w, on := finish(t, twoFloors, append(set, strategy, "stairs.near.kind=escalator", "stairs.far.closed=true")...), map[int]float64{}
			shortest = math.Inf(1)
			for _, c := range w.crossings {
				switch c.Line {
				case "near-from":
					on[c.ID] = c.Time
				case "near-to":
					shortest, longest = min(shortest, c.Time-on[c.ID]), max(longest, c.Time-on[c.ID])
				}
			}
			return shortest, longest
		}
		belt := math.Hypot(5, 3) / 0.5
		if shortest, longest := ride(); shortest < belt-1 || longest > belt+2 {
			t.Errorf("rides of %.1f to %.1f s on a belt that takes %.1f s", shortest, longest, belt)
		}
		if _, walking := ride("crowds.people.count=1", "crowds.people.speed_down=0.5", "crowds.people.walks_on_escalators=1"); math.Abs(walking-belt/2) > 0.3 {
			t.Errorf("walking as fast as the belt took %.1f s", walking)
		}
		w := finish(t, twoFloors, strategy, "stairs.near.one_way=true", "crowds.people={at: [[11, 2]], goal: upper}")
		if against, _ := w.count("near-to"); against > 0 {
			t.Error("somebody went against a one-way stair")
		}
	})
}

func TestFaultyBuildingsAreRefusedByName(t *testing.T) {
	for set, want := range map[string]string{
		"stairs.near.from=[[5, 1, 2.5], [5, 2.5, 2.5]]":                 "stair `near` meets no room at (5.00, 1.75), z = 2.5",
		"stairs.near.from=[[5, -1, 3], [5, 0.5, 3]]":                    "stair `near` meets no room",
		"stairs.near.from=[[9, 1, 3], [11, 2, 3]]":                      "`near`",
		"stairs.near.to=[[10, 1, 0], [10, 2.5, 1]]":                     "same height",
		"obstacles=[{shape: [[10.1, 0], [11, 0], [11, 2], [10.1, 2]]}]": "stair `near` is blocked",
		"stairs=[]":                                                        "at z = 3 in room `upper`: is a stair or door missing",
		"crowds.people.uses_stairs=false":                                  "some do not use stairs",
		"lifts=[{name: car, line: [[3, 5], [4, 5]]}]":                      "lift `car` stops at 0 floors",
		"lifts=[{name: car, line: [[3, 8], [4, 8]], discharge: 1}]":        "lift `car` has no stop at z = 1",
		"barriers=[{name: tape, line: [[30, 0], [31, 0]]}]":                "barrier `tape` stands nowhere",
		"hazards=[{name: fire, shape: {circle: [3, 3, 1]}, z: 9, co: 10}]": "hazard `fire` covers no floor",
	} {
		refused(t, want, twoFloors, set)
	}
}

func TestBarriersComeAndGo(t *testing.T) {
	const hall = `
rooms: [{shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
barriers: [{name: tape, line: [[10, 0.3], [10, 4], [11, 8]]}]
exits: [{line: [[20, 0], [20, 2]]}]
crowds: [{at: [[1, 1]], speed: 1}]`
	eachStrategy(t, func(t *testing.T, strategy string) {
		walked := func(set ...string) float64 { return finish(t, hall, append(set, strategy)...).People()[0].Distance }
		round, gone, come := walked(), walked("events=[{at: 1, open: tape}]"), walked("barriers.tape.closed=false", "events=[{at: 7, close: tape}]")
		if round < 22.5 || round > 24 || gone > 19.6 || come < round+1 {
			t.Errorf("walked %.1f m round it, %.1f m once it had gone, and %.1f m when it came", round, gone, come)
		}
		if w := finish(t, hall, strategy, "barriers.tape.line=[[10, 0], [10, 10]]", "events=[{at: 30, open: tape}]"); math.Abs(w.evacuation()-40.5) > 1 {
			t.Errorf("out at %.1f s, from 10 m away at 30 s", w.evacuation())
		}
	})
}

const liftTower = `
floors:
  - {name: floor, repeat: 4, height: 3, number: 0, rooms: [{name: room, shape: [[0, 0], [10, 0], [10, 6], [0, 6]]}],
     crowds: [{name: people, in: room, count: 7, uses_stairs: false, itinerary: [{lift: a}]}]}
lifts:
  - {name: a, line: [[2, 6], [3, 6]], capacity: 4}
  - {name: b, line: [[5, 6], [6, 6]], capacity: 4}
exits: [{line: [[10, 1], [10, 3]]}]`

func TestLiftsServeFloorsByPriorityAndCapacity(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		loads := func(set ...string) (floors, sizes []int) {
			w, direction := finish(t, liftTower, append(set, strategy)...), -1
			for _, c := range slices.DeleteFunc(w.crossings, func(c sim.Crossing) bool { return c.Line != "a" }) {
				if c.Direction > direction {
					floors, sizes = append(floors, w.People()[c.ID-1].Group), append(sizes, 0)
				}
				direction = c.Direction
				if direction > 0 {
					sizes[len(sizes)-1]++
				}
			}
			return floors, sizes
		}
		if floors, sizes := loads(); !slices.Equal(floors, []int{3, 3, 2, 2, 1, 1}) || !slices.Equal(sizes, []int{4, 3, 4, 3, 4, 3}) {
			t.Errorf("fetched %v from the floors %v", sizes, floors)
		}
		if floors, _ := loads("lifts.a.priority=[3]"); !slices.Equal(floors, []int{1, 1, 3, 3, 2, 2}) {
			t.Errorf("with floor 1 first, fetched from %v", floors)
		}
		const either = "floors.floor.crowds.people.itinerary=[{lift: any}]"
		if one, both := finish(t, liftTower, strategy).evacuation(), finish(t, liftTower, strategy, either).evacuation(); both > 0.75*one {
			t.Errorf("%.0f s with one lift, and %.0f s with two", one, both)
		}
	})
}

func TestACallGoesToTheWholeGroup(t *testing.T) {
	carriedByB := func(set ...string) int {
		w := finish(t, liftTower, append(set, "floors.floor.crowds=[]", "crowds=[{at: [[2.5, 5]], z: 9, itinerary: [{lift: any}]}]", "lifts.a.door_time=20", "lifts.b.capacity=60")...)
		byB, _ := w.count("b")
		return byB
	}
	if alone, grouped := carriedByB("lifts.b.speed=1.5"), carriedByB("lifts.b.speed=1.5", "lifts.a.call_group=bank", "lifts.b.call_group=bank"); alone != 0 || grouped != 1 {
		t.Errorf("the lift that opens first carried %d without a call group, and %d with one", alone, grouped)
	}
}
