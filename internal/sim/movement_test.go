package sim_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

func TestRunnersAreNotPushedIntoWalls(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{name: hall, shape: [[0, 0], [8, 0], [8, 8], [0, 8]]}]
obstacles: [{shape: [[6.6, 3.8], [7, 3.8], [7, 4.2], [6.6, 4.2]]}]
exits: [{line: [[8, 3.6], [8, 4.4]]}]
crowds: [{in: hall, count: 200, speed: 5}]`, strategy)
		if w.overlap > 0.08 && w.solid() {
			t.Errorf("bodies overlapped by %.3f m", w.overlap)
		}
	})
}

func TestNobodyIsFeltThroughAWallOrAFloor(t *testing.T) {
	const text = `
rooms:
  - {shape: [[0, 0], [20, 0], [20, 0.8], [0, 0.8]]}
  - {name: beside, shape: [[0, 0.85], [20, 0.85], [20, 1.65], [0, 1.65]]}
  - {name: above, shape: [[0, 0], [20, 0], [20, 0.8], [0, 0.8]], z: 3}
exits:
  - {line: [[20, 0], [20, 0.8]]}
  - {line: [[0, 0.85], [0, 1.65]]}
  - {line: [[0, 0], [0, 0.8]], z: 3}
crowds:
  - {at: [[1, 0.6]], speed: 1.3}
  - {name: beside, in: beside, count: 45}
  - {name: above, in: above, count: 45}`
	eachStrategy(t, func(t *testing.T, strategy string) {
		alone := finish(t, text, strategy, "crowds.beside.count=0", "crowds.above.count=0")
		if !slices.Equal(alone.tracks[1], finish(t, text, strategy).tracks[1]) {
			t.Error("the walker's path depends on people behind a wall or on another floor")
		}
	})
}

func TestMirroredPairsGetThroughEveryDoor(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for width := 0.5; width < 1.21; width += 0.05 {
			for _, start := range []r2.Vec{{X: 0.2, Y: 1}, {X: 0.6, Y: 2}, {X: 1.5, Y: 2.75}} {
				w := finish(t, fmt.Sprintf(`
rooms: [{shape: [[-3, 0], [3, 0], [3, 3], [-3, 3]]}, {shape: [[-3, 3.2], [3, 3.2], [3, 5], [-3, 5]]}]
doors: [{line: [[-%[1]g, 3], [%[1]g, 3]]}]
exits: [{line: [[-3, 5], [3, 5]]}]
crowds: [{at: [[-%[2]g, %[3]g], [%[2]g, %[3]g]], speed: 1.3}]
settings: {social_force: {noise: 0}}`, width/2, start.X, start.Y), strategy)
				if w.evacuation() > 9 {
					t.Errorf("a door of %.2f m took %.1f s from %v", width, w.evacuation(), start)
				}
			}
		}
	})
}

func TestAWaypointInLineWithAWallTrapsNobody(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for _, shift := range []float64{-1e-4, 0, 1e-4} {
			w := finish(t, fmt.Sprintf(`
rooms: [{shape: [[0, 0], [12, 0], [12, 12], [10, 12], [10, 2], [0, 2]]}]
areas: [{name: waypoint, shape: %s}]
exits: [{name: out, line: [[10, 12], [12, 12]]}]
crowds: [{at: [[1, 1]], speed: 1, itinerary: [{goto: waypoint}, {goto: out}]}]`, frame{}.box(10+shift, 1.9, 10.05+shift, 1.95)), strategy)
			if w.evacuation() > 21 {
				t.Errorf("20 m took %.1f s at a shift of %g", w.evacuation(), shift)
			}
		}
	})
}

func TestTheDynamicFieldUsesTheWholeBend(t *testing.T) {
	const crowd = "\ncrowds: [{shape: [[0, 0], [20, 0], [20, 4], [0, 4]], count: 200}]"
	const bend = "rooms: [{shape: [[0, 0], [28, 0], [28, 14], [24, 14], [24, 4], [0, 4]]}]\nexits: [{line: [[24, 14], [28, 14]]}]" + crowd
	straight := finish(t, "rooms: [{shape: [[0, 0], [38, 0], [38, 4], [0, 4]]}]\nexits: [{line: [[38, 0], [38, 4]]}]"+crowd).evacuation()
	dynamic, static := finish(t, bend).evacuation(), finish(t, bend, "settings.strategy=static").evacuation()
	if dynamic > 1.25*straight || dynamic >= static {
		t.Errorf("straight %.1f s; round the bend %.1f s, and %.1f s on the static field", straight, dynamic, static)
	}
}

func TestCoincidentPeopleComeApart(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{shape: [[0, 0], [8, 0], [8, 3], [0, 3]]}]
exits: [{line: [[8, 1], [8, 2]]}]
crowds: [{at: [[1, 1], [1, 1], [1, 1]], speed: 1, delay: 1}]`, strategy)
		for id := 1; id <= 3; id++ {
			if apart := plane.Distance(w.tracks[id][20], w.tracks[id%3+1][20]); apart < 0.38 && w.solid() {
				t.Errorf("after a second, two are %.2f m apart", apart)
			}
		}
	})
}

func TestPeopleWhoMeetInANarrowPassageSortItOut(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for seed, count := range []int{1, 1, 1, 1, 3, 3, 10, 10} {
			f, width := frame{degrees: float64(seed) * 25}, 0.5+0.05*float64(seed%4)
			w := finish(t, fmt.Sprintf(`
rooms: [{shape: %s}]
exits: [{name: west, line: %s}, {name: east, line: %s}]
crowds: [{shape: %s, count: %d, goal: east}, {shape: %s, count: %[5]d, goal: west}]
settings: {seed: %[7]d}`,
				f.points(-4, -2, 0, -2, 0, 0, 8, 0, 8, -2, 12, -2, 12, 2, 8, 2, 8, width, 0, width, 0, 2, -4, 2),
				f.points(-4, -2, -4, 2), f.points(12, -2, 12, 2), f.box(-3, -2, 0, 2), count, f.box(8, -2, 11, 2), seed), strategy)
			if w.evacuation() > 45+12*float64(count) {
				t.Errorf("%d each way took %.0f s", count, w.evacuation())
			}
		}
	})
}

func TestALoneWalkerKeepsSpeedAndLineAtAnyAngle(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for degrees := 0.0; degrees < 360; degrees += 17.5 {
			f := frame{degrees: degrees}
			w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nexits: [{line: %s}]\ncrowds: [{at: %s, speed: 1.2}]\nsettings: {g: 3}",
				f.box(0, 0, 30, 2), f.points(30, 0, 30, 2), f.points(1, 0.6)), strategy)
			if speed := plane.Distance(w.tracks[1][40], w.tracks[1][440]) / 20; math.Abs(speed/1.2-1) > 0.002 {
				t.Errorf("%.4f m/s at %g°", speed, degrees)
			}
		}
	})
}

// The strip ends at a jamb, where its outline is in sight from beside the door but out of a body's reach.
func TestAStripBehindADoorIsReachedFromBesideIt(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{name: landing, shape: [[-1.2, 2], [0, 2], [0, 4.6], [-1.2, 4.6]]}, {name: office, shape: [[0, 0], [8, 0], [8, 6], [0, 6]]}]
doors: [{line: [[0, 3.6], [0, 4.6]]}]
areas: [{name: strip, shape: [[-0.6, 2], [0, 2], [0, 4.6], [-0.6, 4.6]]}]
crowds: [{at: [[0.22, 4.9]], speed: 1, goal: strip}]`, strategy)
		if w.Time() > 5 {
			t.Errorf("a step round the jamb took %.1f s", w.Time())
		}
	})
}

func TestTheFloorMayEmptyWhileTwoTouch(t *testing.T) {
	w := finish(t, `
rooms: [{shape: [[0, 0], [8, 0], [8, 4], [0, 4]]}]
exits: [{shape: [[6, 0], [8, 0], [8, 4], [6, 4]]}]
crowds: [{at: [[5.9, 1.8], [5.9, 2.2]], speed: 1}]
sources: [{shape: [[1, 1], [2, 1], [2, 2], [1, 2]], rate: 1, from: 5, count: 1}]`)
	if people := w.People(); len(people) != 3 || math.Abs(people[0].Exited-people[1].Exited) > 0.05 {
		t.Errorf("two should leave together, and then a third: %+v", people)
	}
}
