package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const twoDoors = `
rooms: [{name: west, shape: [[0, 0], [8, 0], [8, 12], [0, 12]]}, {name: east, shape: [[8.2, 0], [14, 0], [14, 12], [8.2, 12]]}]
doors: [{name: near, line: [[8, 1], [8, 2.2]]}, {name: far, line: [[8, 10], [8, 11.2]]}]
exits: [{name: out, line: [[14, 1], [14, 4]]}, {name: back, line: [[0, 1], [0, 4]]}]
crowds: [{name: people, shape: [[0, 0], [8, 0], [8, 5], [0, 5]], count: 30, goal: out}]`

func TestOneWayDoorsArePassedOneWay(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, twoDoors, strategy, "doors.near.one_way=west", "doors.far.one_way=[12, 3]",
			"sources=[{shape: [[10, 8], [13, 8], [13, 12]], rate: 1, count: 20, goal: back}]")
		for door, want := range map[string][2]int{"near": {0, 20}, "far": {30, 0}} {
			if eastwards, westwards := w.count(door); [2]int{eastwards, westwards} != want {
				t.Errorf("%d went east and %d west through the %s door", eastwards, westwards, door)
			}
		}
	})
}

func TestOneWayDoorsCanCutPeopleOff(t *testing.T) {
	for set, want := range map[string]string{
		"doors=[{line: [[8, 1], [8, 2]], one_way: west}]":  "`people` cannot reach `out`",
		"doors=[{line: [[8, 1], [8, 2]], one_way: north}]": "must name the room on one side of it",
	} {
		if _, err := start(twoDoors, set); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v; want %q", set, err, want)
		}
	}
	const noReturn = "crowds.people={name: people, in: west, count: 1, itinerary: [{goto: kiosk}], goal: back}"
	_, err := start(twoDoors, "doors=[{line: [[8, 1], [8, 2]], one_way: east}]", "areas=[{name: kiosk, shape: [[10, 1], [12, 1], [12, 3]]}]", noReturn)
	if err == nil || !strings.Contains(err.Error(), "cannot reach `back`") {
		t.Errorf("a journey with no way back gives %v", err)
	}
}

func TestFlowCapsHold(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for line, set := range map[string]string{"near": "doors.near.max_flow=0.5", "out": "exits.out.max_flow=0.5"} {
			w := finish(t, twoDoors, strategy, "doors.far.closed=true", set)
			var times []float64
			for _, c := range w.crossings {
				if c.Line == line {
					times = append(times, c.Time)
				}
			}
			if flow := float64(len(times)-1) / (times[len(times)-1] - times[0]); len(times) != 30 || flow > 0.505 || flow < 0.47 {
				t.Errorf("%s lets %d through at %.3f a second", set, len(times), flow)
			}
		}
	})
}

func TestEveryRouterWorksWithEveryMover(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		for _, movement := range sim.Movements() {
			longest := 45.0
			if slices.Contains(otherMovers, movement) { // their door flows are their own
				longest = 2 * finish(t, twoDoors, "settings.strategy=static", "settings.movement="+movement).evacuation()
			}
			if w := finish(t, twoDoors, strategy, "settings.movement="+movement); w.evacuation() < 15 || w.evacuation() > longest {
				t.Errorf("with %s it takes %.1f s", movement, w.evacuation())
			}
		}
	})
}

func TestRegularsAndStrangersMix(t *testing.T) {
	w := finish(t, twoDoors, "settings.strategy=gsp", "exits=[{line: [[14, 1], [14, 4]]}]",
		"crowds=[{at: [[6, 7]]}, {at: [[6, 7.6]], strategy: lsp}, {at: [[6, 6.4]], strategy: dynamic}]", "doors.far.line=[[8, 10.8], [8, 12]]", "doors.near.line=[[8, 2], [8, 3.2]]")
	for _, c := range w.crossings {
		if c.Line == "far" && c.ID != 2 || c.Line == "near" && c.ID == 2 {
			t.Errorf("person %d took the %s door", c.ID, c.Line)
		}
	}
}

func TestAnAreaIsNotReachedThroughAWall(t *testing.T) {
	eachStrategy(t, func(t *testing.T, strategy string) {
		w := finish(t, `
rooms: [{shape: [[0, 0], [5, 0], [5, 10], [0, 10]]}, {shape: [[5, 0], [9, 0], [9, 10], [5, 10]]}]
doors: [{line: [[5, 8], [5, 9]]}]
areas: [{name: next-door, shape: [[5, 0], [9, 0], [9, 10], [5, 10]]}]
crowds: [{at: [[4, 1]], speed: 1, goal: next-door}]`, strategy)
		if w.evacuation() < 7 || w.evacuation() > 8.2 {
			t.Errorf("the 7.3 m to the door took %.1f s", w.evacuation())
		}
	})
}

// TestPathsAreAsShortAsTheField holds the two ways of finding a route against each other.
func TestPathsAreAsShortAsTheField(t *testing.T) {
	t.Parallel()
	count := 30
	if testing.Short() {
		count = 2
	}
	for seed := range count {
		alone := []string{"settings.movement=sfpe", "settings.sfpe={boundary_layer: 0, least_speed: 1, max_density: 20}"}
		field := finish(t, generatePlan(seed), append(alone, "settings.strategy=static")...).People()
		var onField, onPath float64
		for i, p := range finish(t, generatePlan(seed), append(alone, "settings.strategy=shortest")...).People() {
			onField, onPath = onField+field[i].Distance, onPath+p.Distance
		}
		if onPath > 1.02*onField || onPath < 0.9*onField {
			t.Errorf("plan %d: %.0f m on paths, %.0f m on the field", seed, onPath, onField)
		}
	}
}

func TestDoorwaysAreFoundInOnePolygon(t *testing.T) {
	for _, degrees := range []float64{0, 20, 45} {
		f := frame{degrees: degrees}
		s, err := start(fmt.Sprintf("rooms: [{shape: %s}]\nobstacles: [{shape: %s}, {shape: %s}, {line: %s}, {line: %s}, {shape: %s}]\nexits: [{line: %s}]\ncrowds: [{at: %s}]",
			f.box(0, 0, 21, 7), f.box(7, 0, 7.3, 3), f.box(7, 3.9, 7.3, 7), f.points(14, 0, 14, 1), f.points(14, 2.6, 14, 7), f.box(10, 3, 10.5, 3.5),
			f.points(21, 1, 21, 2), f.points(1, 1)))
		if err != nil {
			t.Fatal(err)
		}
		s.Close()
		widths := 0.0
		for _, d := range s.World().Layout.Doorways {
			if d.Gate == surface.NoGate {
				widths += d.Width
			}
		}
		if rooms := len(s.World().Layout.Rooms); rooms != 3 || math.Abs(widths-(0.9+1.6)) > 1e-3 {
			t.Errorf("at %g°: %d rooms, and doorways %.3f m wide together", degrees, rooms, widths)
		}
	}
}

func TestSFPEKeepsRoomsBelowTheirDensityAndExchangesCounterflow(t *testing.T) {
	const text = `
rooms:
  - {name: west, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}
  - {name: lock, shape: [[10, 4], [12, 4], [12, 6], [10, 6]]}
  - {name: east, shape: [[12, 0], [22, 0], [22, 10], [12, 10]]}
doors: [{name: in, line: [[10, 4], [10, 6]]}, {name: onward, line: [[12, 4.6], [12, 5.4]]}]
exits: [{name: east, line: [[22, 0], [22, 10]]}, {name: west, line: [[0, 0], [0, 10]]}]
crowds: [{in: west, count: 60, goal: east}, {name: opposing, in: east, count: 0, goal: west}]
settings: {strategy: sfpe, sfpe: {max_specific_flow: true}}`
	inside, most := map[int]int{}, 0 // by step
	for _, track := range finish(t, text).tracks {
		for step, p := range track {
			if p.X > 10 && p.X < 12 {
				inside[step]++
				most = max(most, inside[step])
			}
		}
	}
	if want := int(math.Ceil(1.88 * (4 - 0.15*5.2))); most != want {
		t.Errorf("the lock held up to %d people, not %d", most, want)
	}
	if both := finish(t, text, "crowds.opposing.count=60").evacuation(); math.Abs(both-119/(1.316*0.5)-12) > 8 {
		t.Errorf("120 people, both ways through 0.8 m, took %.0f s", both)
	}
}

func TestJamSizeAddsUpToJamTime(t *testing.T) {
	w := finish(t, twoRooms, "doors.door.closed=true", "events=[{at: 40, open: door}]")
	seconds, atDoor, elsewhere := 0.0, 0.0, 0.0
	for _, p := range w.People() {
		seconds += p.JamTime
	}
	for doorway, jam := range w.Jams() {
		area := jam.MeanArea(1)
		if doorway == 1 {
			atDoor += area
		} else {
			elsewhere += area
		}
	}
	if body := math.Pi * 0.2 * 0.2; seconds < 600 || math.Abs(atDoor/body/seconds-1) > 0.03 || elsewhere > 0 {
		t.Errorf("%.0f s in jams; %.0f person-seconds at the door, %.0f elsewhere", seconds, atDoor/body, elsewhere/body)
	}
}
