package sim_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// byExit returns how many people left by each exit.
func (r *watched) byExit() []int {
	counts := make([]int, len(r.Scenario().Exits))
	for _, p := range r.People() {
		counts[p.Exit]++
	}
	return counts
}

// Each plan has a way of 0.5 people/s near 80 people, and a free one that is some 15 s longer. By the first alone they take 160 s.
// With both, the last by the detour is out after about 45 s, so about 18 use the near one.
func TestDynamicCountsTheWaitAtEveryKindOfBottleneck(t *testing.T) {
	const hall = "{name: hall, shape: [[0, 0], [10, 0], [10, 24], [0, 24]]}"
	const crowd = "\ncrowds: [{shape: [[2, 0], [9, 0], [9, 7], [2, 7]], count: 80}]"
	const beyond = "\nexits: [{line: [[20, 0], [20, 6]]}]"
	const second = ", {name: lobby, shape: [[10, 0], [20, 0], [20, 24], [10, 24]]}]"
	for name, plan := range map[string]string{
		"an exit": "rooms: [" + hall + "]\nexits: [{line: [[10, 3], [10, 4]], max_flow: 0.5}, {line: [[10, 21], [10, 24]]}]",
		"a door":  "rooms: [" + hall + second + beyond + "\ndoors: [{line: [[10, 3], [10, 4]], max_flow: 0.5}, {line: [[10, 14], [10, 17]]}]",
		"a one-way door": "rooms: [" + hall + second + beyond +
			"\ndoors: [{line: [[10, 3], [10, 4]], max_flow: 0.5, one_way: lobby}, {line: [[10, 14], [10, 17]]}]",
		"a gate in a fence that can be walked round": "rooms: [{shape: [[0, 0], [20, 0], [20, 24], [0, 24]]}]" + beyond +
			"\nobstacles: [{line: [[10, 0], [10, 3]]}, {line: [[10, 4], [10, 14]]}]\ndoors: [{line: [[10, 3], [10, 4]], max_flow: 0.5}]",
	} {
		if got := finish(t, plan+crowd).evacuation(); got > 55 {
			t.Errorf("%s: %.0f s", name, got)
		}
	}
}

func TestDynamicCountsTheWaitAtNarrowsAndFlights(t *testing.T) {
	const crowd = "\ncrowds: [{shape: [[1, 0], [9, 0], [9, 8], [1, 8]], count: 120}]"
	const floors = "rooms: [{shape: [[0, 0], [10, 0], [10, 24], [0, 24]]}, {shape: [[15, 0], [20, 0], [20, 24], [15, 24]], z: -3}]" +
		"\nexits: [{line: [[20, 0], [20, 6]], z: -3}]\nstairs:\n- {from: [[10, 14, 0], [10, 17, 0]], to: [[15, 14, -3], [15, 17, -3]]}" +
		"\n- {from: [[10, 3, 0], [10, 4, 0]], to: [[15, 3, -3], [15, 4, -3]]"
	for name, plan := range map[string]string{
		"a bare gap": "rooms: [{shape: [[0, 0], [20, 0], [20, 24], [0, 24]]}]\nexits: [{line: [[20, 0], [20, 6]]}]" +
			"\nobstacles: [{shape: [[10, 0], [10.3, 0], [10.3, 3], [10, 3]]}, {shape: [[10, 3.6], [10.3, 3.6], [10.3, 14], [10, 14]]}]",
		"a stair":      floors + "}",
		"an escalator": floors + ", kind: escalator}",
	} {
		quickest, nearest := finish(t, plan+crowd).evacuation(), finish(t, plan+crowd, "settings.strategy=static").evacuation()
		if quickest > 0.7*nearest {
			t.Errorf("%s: %.0f s, and %.0f s by the nearest way", name, quickest, nearest)
		}
	}
}

// The last of 40 at an exit of 1 person/s waits 40 s. The other exit is 30 m farther.
const queueAndFarExit = `
rooms: [{shape: [[0, 0], [42, 0], [42, 8], [0, 8]]}]
exits: [{line: [[0, 3.5], [0, 4.5]], max_flow: 1}, {line: [[42, 3], [42, 5]]}]
crowds:
  - {shape: [[0, 1], [4, 1], [4, 7], [0, 7]], count: 40, wait_weight: 0}
  - {name: chooser, at: [[6, 4]], speed: 1.5}
  - {at: [[6, 2], [6, 6]], speed: 1.5}`

func TestPeopleWeighTheWaitAgainstTheirOwnWalk(t *testing.T) {
	for _, c := range []struct {
		speed, weight string
		exit          int
	}{
		{"1.5", "1", 1},   // 24 s to walk
		{"0.6", "1", 0},   // 60 s
		{"1.5", "0", 0},   // ignores queues
		{"1.5", "0.4", 0}, // 4 s and 0.4 · 36 s
		{"0.6", "3", 1},   // 10 s and 3 · 30 s
	} {
		w := finish(t, queueAndFarExit, "crowds.chooser.speed="+c.speed, "crowds.chooser.wait_weight="+c.weight)
		if got := w.People()[40].Exit; got != c.exit {
			t.Errorf("%+v: took exit %d", c, got)
		}
		if far := w.byExit()[1]; far != 2+c.exit {
			t.Errorf("%+v: %d took the far exit", c, far)
		}
	}
}

func TestEveryStrategyButShortestAvoidsSmoke(t *testing.T) {
	for name, plan := range map[string]string{
		"before the nearer exit, with a queue at the other": `
rooms: [{shape: [[0, 0], [26, 0], [26, 8], [0, 8]]}]
exits: [{line: [[0, 3], [0, 4.2]]}, {line: [[26, 3], [26, 4]]}]
hazards: [{shape: [[0, 0], [5, 0], [5, 8], [0, 8]], extinction: 6}]
crowds: [{shape: [[8, 0], [12, 0], [12, 8], [8, 8]], count: 40}]`,
		"round the bend of a corridor beyond the door": `
rooms:
  - {shape: [[0, 0], [8, 0], [8, 6], [0, 6]]}
  - {shape: [[0, 6], [2, 6], [2, 12], [7, 12], [7, 14], [0, 14]]}
  - {shape: [[8, 0], [34, 0], [34, 2], [8, 2]]}
doors: [{line: [[0.5, 6], [1.5, 6]]}, {line: [[8, 0.5], [8, 1.5]]}]
exits: [{line: [[7, 12], [7, 14]]}, {line: [[34, 0], [34, 2]]}]
hazards: [{shape: [[0, 11], [3, 11], [3, 14], [0, 14]], extinction: 6}]
crowds: [{shape: [[0, 2], [4, 2], [4, 6], [0, 6]], count: 12}]`,
		"a patch on the way to the only exit": `
rooms: [{shape: [[0, 0], [24, 0], [24, 14], [0, 14]]}]
exits: [{line: [[24, 6], [24, 8]]}]
hazards: [{shape: [[10, 4], [14, 4], [14, 10], [10, 10]], extinction: 6}]
crowds: [{at: [[2, 5], [2, 7.5], [3, 9]]}]`,
	} {
		for _, strategy := range sim.Strategies() {
			w, inSmoke := finish(t, plan, "settings.strategy="+strategy), 0
			thick := plane.Pad(w.Scenario().Hazards[0].Shape.Region().Bounds(), -0.5)
			for _, track := range w.tracks {
				if slices.ContainsFunc(track, func(p r2.Vec) bool { return plane.InBox(thick, p) }) {
					inSmoke++
				}
			}
			if (inSmoke > 0) != (strategy == "shortest") {
				t.Errorf("smoke %s: %d walk through it under %s", name, inSmoke, strategy)
			}
		}
	}
}

// Two equal stairs serve two floors, and those who come down may leave a stair for the other one.
func TestFewSwapEqualStairs(t *testing.T) {
	const text = `
rooms: [{shape: [[-3, 0], [0, 0], [0, 2.4], [-3, 2.4]]}, {shape: [[24, 0], [27, 0], [27, 2.4], [24, 2.4]]}]
floors:
  - name: storey
    z: 3
    repeat: 2
    height: 3
    rooms:
      - {name: corridor, shape: [[0, 0], [24, 0], [24, 2.4], [0, 2.4]]}
      - {shape: [[-3, 0], [0, 0], [0, 2.4], [-3, 2.4]]}
      - {shape: [[24, 0], [27, 0], [27, 2.4], [24, 2.4]]}
      - {shape: [[-3, 5], [0, 5], [0, 6.2], [-3, 6.2]], z: -1.5}
      - {shape: [[24, 5], [27, 5], [27, 6.2], [24, 6.2]], z: -1.5}
    doors: [{line: [[0, 0.5], [0, 1.4]]}, {line: [[24, 0.5], [24, 1.4]]}]
    lines: [{name: middle, line: [[12, 0], [12, 2.4]]}]
    stairs:
      - {from: [[-1.1, 2.4, 0], [0, 2.4, 0]], to: [[-1.1, 5, -1.5], [0, 5, -1.5]]}
      - {from: [[-3, 5, -1.5], [-1.9, 5, -1.5]], to: [[-3, 2.4, -3], [-1.9, 2.4, -3]]}
      - {from: [[24, 2.4, 0], [25.1, 2.4, 0]], to: [[24, 5, -1.5], [25.1, 5, -1.5]]}
      - {from: [[25.9, 5, -1.5], [27, 5, -1.5]], to: [[25.9, 2.4, -3], [27, 2.4, -3]]}
    crowds: [{shape: [[0, 0], [9, 0], [9, 2.4], [0, 2.4]], count: 50}, {shape: [[15, 0], [24, 0], [24, 2.4], [15, 2.4]], count: 50}]
exits: [{line: [[-2.5, 0], [-1, 0]]}, {line: [[25, 0], [26.5, 0]]}]`
	for _, strategy := range []string{"sfpe", "locally-quickest", "dynamic"} {
		swaps := 0
		for _, c := range finish(t, text, "settings.strategy="+strategy).crossings {
			if strings.HasPrefix(c.Line, "middle") {
				swaps++
			}
		}
		if swaps > 20 {
			t.Errorf("%s: %d of 200 cross over", strategy, swaps)
		}
	}
}
