package sim_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestAQueueSendsPeopleToTheFartherExit(t *testing.T) {
	const text = `
rooms: [{shape: [[0, 0], [20, 0], [20, 12], [0, 12]]}]
exits: [{name: near, line: [[11, 12], [12, 12]]}, {name: far, line: [[13, 12], [14, 12]]}]
crowds: [{shape: [[0, 0], [8, 0], [8, 12], [0, 12]], count: 150}]`
	dynamic, static := finish(t, text), finish(t, text, "settings.strategy=static")
	if far, _ := dynamic.count("far"); far < 40 || dynamic.evacuation() > 0.85*static.evacuation() {
		t.Errorf("%d took the farther exit; %.1f s against %.1f s on the static field", far, dynamic.evacuation(), static.evacuation())
	}
}

func TestPeopleBetweenEqualExitsDoNotCircle(t *testing.T) {
	w := finish(t, `
rooms: [{shape: [[0, 0], [30, 0], [30, 10], [0, 10]]}]
exits: [{line: [[0, 4.5], [0, 5.5]]}, {line: [[30, 4.5], [30, 5.5]]}]
crowds: [{shape: [[12, 0], [18, 0], [18, 10], [12, 10]], count: 100}]
settings: {field_interval: 0.5}`)
	reversals := 0
	for _, track := range w.tracks {
		extreme, sign := track[0].X, 0.0
		for _, p := range track {
			if (p.X-extreme)*sign > 0 {
				extreme = p.X
			} else if math.Abs(p.X-extreme) > 1 {
				reversals += int(math.Abs(sign))
				extreme, sign = p.X, math.Copysign(1, p.X-extreme)
			}
		}
	}
	if reversals > 5 {
		t.Errorf("100 people turned back %d times", reversals)
	}
}

func TestTenAbreastWalkParallelToAWideExit(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for _, degrees := range []float64{0, 10, 30, 45} {
			f, row := frame{degrees: degrees}, []float64{}
			for i := range 10 {
				row = append(row, 1, 0.5+float64(i))
			}
			w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nexits: [{line: %s}]\ncrowds: [{at: %s, speed: 1.3}]\nsettings: {social_force: {noise: 0, repulsion: 0}}",
				f.box(0, 0, 30, 10), f.points(30, 0, 30, 10), f.points(row...)), strategy)
			for id, track := range w.tracks {
				if drift := r2.Rotate(r2.Sub(track[len(track)-1], track[0]), -degrees*math.Pi/180, r2.Vec{}).Y; math.Abs(drift) > 0.2 {
					t.Errorf("at %g°, person %d drifted %.2f m sideways in 29 m", degrees, id, drift)
				}
			}
		}
	})
}

func TestShallowExitsAreReached(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for _, depth := range []float64{0.001, 0.05, 0.25, 0.31, 1} {
			for _, radius := range []float64{0.2, 0.4} {
				w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nexits: [{shape: %s}]\ncrowds: [{at: [[1, 1]], speed: 1, radius: %g}]",
					frame{}.box(0, 0, 10, 2), frame{}.box(10-depth, 0, 10, 2), radius), strategy)
				if math.Abs(w.evacuation()-9) > 0.6 { // each is an opening in the end wall
					t.Errorf("an exit %g m deep was reached after %.2f s", depth, w.evacuation())
				}
			}
		}
	})
}

func TestRoutesDoNotLeakThroughThinWalls(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for _, degrees := range []float64{0, 30, 45} {
			for x := 4.0; x < 4.2; x += 0.025 {
				f := frame{degrees: degrees}
				for _, wall := range []string{"shape: " + f.box(x, 0, x+0.05, 7), "line: " + f.points(x, 0, x, 7)} {
					w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nobstacles: [{%s}]\nexits: [{shape: %s}]\ncrowds: [{at: %s, speed: 1}]",
						f.box(0, 0, 8, 8), wall, f.box(x+0.06, 0.5, 6, 1.5), f.points(3.7, 1)), strategy)
					if w.evacuation() < 11.5 || w.evacuation() > 14 {
						t.Errorf("the 12.5 m round {%s} took %.1f s", wall, w.evacuation())
					}
				}
			}
		}
	})
}

func TestHalfMetreGapsStayOpenAtAnyAngle(t *testing.T) {
	for degrees := 0.0; degrees < 90; degrees += 2.5 {
		for y := 1.0; y < 1.29; y += 0.04 {
			f := frame{degrees: degrees}
			w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nobstacles: [{shape: %s}, {shape: %s}]\nexits: [{line: %s}]\ncrowds: [{at: %s, speed: 1}]",
				f.box(0, 0, 9, 3), f.box(2, 0, 7, y), f.box(2, y+0.5, 7, 3), f.points(9, 0, 9, 3), f.points(1, 1.4)))
			if w.evacuation() > 8.6 {
				t.Errorf("8 m at %g° took %.2f s", degrees, w.evacuation())
			}
		}
	}
}

func TestPathsToASmallTargetAreStraight(t *testing.T) {
	for degrees := 0.0; degrees <= 90; degrees += 7.5 {
		w := finish(t, fmt.Sprintf("rooms: [{shape: %s}]\nexits: [{shape: %s}]\ncrowds: [{at: %s, speed: 1}]",
			frame{}.box(-3, -3, 22, 22), frame{}.box(0.02, 0.02, 0.08, 0.08), frame{degrees: degrees}.points(20, 0)))
		track := w.tracks[1]
		if straight := plane.Distance(track[0], track[len(track)-1]); w.People()[0].Distance > 1.005*straight {
			t.Errorf("at %g° the path is %.2f m for %.2f m", degrees, w.People()[0].Distance, straight)
		}
	}
}

func TestBroadPeopleGoRoundNarrowGaps(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{shape: [[0, 0], [5, 0], [5, 10], [0, 10]]}, {shape: [[5, 0], [10, 0], [10, 10], [5, 10]]}]
doors: [{name: narrow, line: [[5, 1], [5, 1.6]]}, {name: wide, line: [[5, 8], [5, 9.2]]}]
exits: [{line: [[10, 0.5], [10, 2]]}]
crowds: [{at: [[1, 1]]}, {at: [[4.6, 1.3]], radius: 0.35}]`, strategy)
		for _, c := range w.crossings {
			if c.Line == "narrow" && c.ID != 1 || c.Line == "wide" && c.ID != 2 {
				t.Errorf("person %d took the %s door", c.ID, c.Line)
			}
		}
	})
}

func TestAreasArePreferredAvoidedAndSlower(t *testing.T) {
	const text = `
rooms: [{shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
exits: [{line: [[20, 0], [20, 10]]}]
areas: [{name: patch, shape: [[3, 0], [17, 0], [17, 5], [3, 5]]}]
crowds: [{at: [[1, 3]], speed: 1}]`
	eachStrategy(t, func(t *testing.T, strategy string) {
		middle := func(set ...string) float64 {
			track := finish(t, text, append(set, strategy)...).tracks[1]
			return track[len(track)/2].Y
		}
		if len(finish(t, text, strategy, "areas.patch.cost=2").Warnings()) > 0 {
			if middle("areas.patch.cost=2") != middle() {
				t.Error("warns that it ignores the cost, but does not")
			}
		} else if plain, avoided, preferred := middle(), middle("areas.patch.cost=2"), middle("areas.patch.cost=0.5", "crowds.0.at=[[1, 7]]"); plain > 3.1 || avoided < 5 || preferred > 5 {
			t.Errorf("half way at y = %.2f; %.2f if the patch is avoided, and %.2f if it is preferred", plain, avoided, preferred)
		}
		across := finish(t, text, strategy, "areas.patch.speed_factor=0.5", "areas.patch.shape=[[3, 0], [17, 0], [17, 10], [3, 10]]")
		if math.Abs(across.evacuation()-33) > 0.5 {
			t.Errorf("5 m at full speed and 14 m at half took %.2f s", across.evacuation())
		}
	})
}

func TestWithoutWeightKretzsFieldIsTheStaticOne(t *testing.T) {
	const text = `
rooms: [{name: hall, shape: [[0, 0], [9, 0], [9, 9], [0, 9]]}]
exits: [{line: [[9, 1], [9, 2]]}, {line: [[9, 5], [9, 6]]}]
crowds: [{in: hall, count: 60}]`
	static := finish(t, text, "settings.strategy=static").evacuation()
	for setting, same := range map[string]bool{"g=0": true, "p=0": true, "p=0.5": false, "g=1.5": false} {
		if got := finish(t, text, "settings.strategy=kretz", "settings."+setting).evacuation(); (got == static) != same {
			t.Errorf("%s gives %g s, the static field %g s", setting, got, static)
		}
	}
}

const twoRooms = `
rooms: [{name: west, shape: [[0, 0], [8, 0], [8, 8], [0, 8]]}, {shape: [[8.2, 0], [14, 0], [14, 8], [8.2, 8]]}]
doors: [{name: door, line: [[8, 3.4], [8, 4.6]]}]
exits: [{name: out, line: [[14, 3], [14, 5]]}]
crowds: [{name: people, in: west, count: 20}]`

func TestPeopleWaitAtAGateThatWillOpen(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for gate, at := range map[string]r2.Vec{"door": {X: 8, Y: 4}, "out": {X: 14, Y: 4}} {
			w := finish(t, twoRooms, strategy, fmt.Sprintf("events=[{at: 0, close: %s}, {at: 100, open: %[1]s}]", gate))
			for id, track := range w.tracks {
				if p := track[1990]; p.X > at.X || plane.Distance(p, at) > 4 {
					t.Errorf("person %d waits for `%s` at %v", id, gate, p)
				}
			}
			if w.evacuation() < 103 || w.evacuation() > 125 {
				t.Errorf("out after %.1f s", w.evacuation())
			}
		}
	})
}

func TestPeopleTurnFromAnExitThatCloses(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, twoRooms, strategy, "exits=[{name: near, line: [[0, 3], [0, 4]]}, {name: far, line: [[14, 3], [14, 5]]}]",
			"events=[{at: 4, close: near}, {at: 500, open: near}]")
		for _, c := range w.crossings {
			if c.Line == "near" && c.Time > 4 {
				t.Errorf("person %d left by the closed exit at %.2f s", c.ID, c.Time)
			}
		}
		if near, _ := w.count("near"); near == 0 || w.evacuation() > 40 {
			t.Errorf("%d left in time, and the rest after %.0f s", near, w.evacuation())
		}
	})
}

func TestTrappedPeopleAreReportedAndKept(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := run(t, twoRooms, strategy, "events=[{at: 5, close: door}]")
		trapped, c := w.Stragglers(), w.Counts()
		if _, timed := w.EvacuationTime(); w.Status() != sim.Stuck || timed || len(trapped) == 0 || c.Exited == 0 || len(trapped)+c.Exited != 20 {
			t.Fatalf("%s with %+v and %d stragglers", w.Status(), c, len(trapped))
		}
		for _, p := range trapped {
			if !p.NoWay || p.X > 8.1 || p.Group != "people" {
				t.Errorf("reported as %v", p)
			}
		}
	})
}

func TestAThinTwoWayStreamIsNotHeldUpByLanes(t *testing.T) {
	const concourse = `
rooms: [{shape: [[0, 0], [30, 0], [30, 8], [0, 8]]}]
exits: [{name: west, line: [[0, 3], [0, 5]]}, {name: east, line: [[30, 3], [30, 5]]}]
sources:
  - {shape: [[1, 0], [2, 0], [2, 8], [1, 8]], rate: 0.5, count: 20, speed: 1.3, goal: east}
  - {shape: [[28, 0], [29, 0], [29, 8], [28, 8]], rate: 0.5, count: 20, speed: 1.3, goal: west}`
	for _, p := range finish(t, concourse).People() {
		if took := p.Exited - p.Entered; took > 1.15*29/1.3 {
			t.Errorf("person %d took %.1f s", p.ID, took)
		}
	}
}
