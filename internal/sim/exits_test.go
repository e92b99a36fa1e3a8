package sim_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

const hallOfTen = "rooms: [{name: hall, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}]\ncrowds: [{in: hall, count: 60}]\n"

func TestAShapeAgainstAWallIsAnOpeningOfItsWidth(t *testing.T) {
	for shape, width := range map[string]float64{
		"[[9.75, 4], [10, 4], [10, 4.9], [9.75, 4.9]]":      0.9,
		"[[9.65, 4], [10, 4], [10, 4.9], [9.65, 4.9]]":      0.9,
		"[[9, 4], [10, 4], [10, 4.9], [9, 4.9]]":            0.9,
		"[[9.4, 4], [9.9, 4], [9.9, 4.9], [9.4, 4.9]]":      0.9, // just off the wall
		"[[9.5, 4], [12, 4], [12, 4.9], [9.5, 4.9]]":        0.9, // through it
		"[[9.4, 0], [10, 0], [10, 2], [9.4, 2]]":            2,   // in a corner
		"{circle: [10, 5, 0.6]}":                            1.2,
		"[[8.9, 4], [10, 4], [10, 4.9], [8.9, 4.9]]":        math.Inf(1), // too deep
		"[[4, 4], [4.9, 4], [4.9, 4.9], [4, 4.9]]":          math.Inf(1), // on open floor
		"[[9, 4], [10, 4], [10, 5], [9, 5]], absorbs: true": math.Inf(1),
	} {
		s, err := start(hallOfTen + "exits: [{shape: " + shape + "}]")
		if err != nil {
			t.Fatal(shape, err)
		}
		if got := s.World().Layout.Doorways[0].Width; got != width && !(math.Abs(got-width) < 0.02) {
			t.Errorf("%s is %g m wide, not %g", shape, got, width)
		}
		s.Close()
	}
}

func TestAWallThatRoundingHasDoubledIsOneExitWide(t *testing.T) {
	for _, overlap := range []float64{0.0001, 0.0004, 0.003, 0.02} {
		s, err := start(hallOfTen+"exits: [{line: [[10, 4], [10, 5]]}]",
			fmt.Sprintf("rooms=[{name: hall, shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}, {shape: [[%[1]g, 3], [14, 3], [14, 6], [%[1]g, 6]]}]", 10-overlap))
		if err != nil {
			t.Fatal(err)
		}
		if got := s.World().Layout.Doorways[0].Width; math.Abs(got-1) > 0.01 {
			t.Errorf("with an overlap of %g m, it is %g m wide", overlap, got)
		}
		s.Close()
	}
	if turned, plain := finish(t, draw(225, 0b100100111), "settings.strategy=sfpe").evacuation(), finish(t, draw(225, 0), "settings.strategy=sfpe").evacuation(); math.Abs(turned/plain-1) > 0.05 {
		t.Errorf("%.1f s, and %.1f s when drawn plainly", turned, plain)
	}
}

func TestAShapeAcrossTheEndOfACorridorOpensThatEnd(t *testing.T) {
	w := finish(t, `
rooms: [{shape: [[0, 0], [8, 0], [8, 0.9], [0, 0.9]]}]
exits: [{shape: [[7, 0], [8, 0], [8, 0.9], [7, 0.9]]}]
crowds: [{at: [[1, 0.45]]}]`)
	if walked := w.People()[0].Distance; math.Abs(walked-7) > 0.05 {
		t.Errorf("walked %.2f m", walked)
	}
}

func TestWhatLiesBehindAnExitDoesNotMatter(t *testing.T) {
	const exit = "exits: [{line: [[10, 4], [10, 4.9]]}]"
	for _, movement := range sim.Movements() {
		text := hallOfTen + exit + "\nsettings: {movement: " + movement + "}"
		plain, _ := meanTime(t, text, "dynamic")
		for _, wall := range []float64{0, 0.1, 0.25} {
			behind := fmt.Sprintf("}, {shape: [[%[1]g, 0], [14, 0], [14, 10], [%[1]g, 10]]}]", 10+wall)
			if got, _ := meanTime(t, strings.Replace(text, "}]", behind, 1), "dynamic"); math.Abs(got/plain-1) > 0.1 {
				t.Errorf("%s, behind %g m: %.1f s, against %.1f s", movement, wall, got, plain)
			}
		}
	}
}

func TestADoorToAnOutsideRoomCarriesWhatAnExitDoes(t *testing.T) {
	const line = "[[10, 4.19], [10, 5]]"
	for strategy, tolerance := range map[string]float64{"dynamic": 0.1, "sfpe": 0.01} {
		plain, _ := meanTime(t, hallOfTen+"exits: [{line: "+line+"}]", strategy)
		for _, wall := range []float64{0, 0.1, 0.3} {
			outside := fmt.Sprintf("{shape: [[%[1]g, 3.8], [13, 3.8], [13, 5.4], [%[1]g, 5.4]]}", 10+wall)
			text := strings.Replace(hallOfTen, "}]", "}, "+outside+"]", 1) + "doors: [{line: " + line + "}]\nexits: [" + outside + "]"
			if got, _ := meanTime(t, text, strategy); math.Abs(got/plain-1) > tolerance {
				t.Errorf("%s, through %g m of wall: %.1f s, against %.1f s", strategy, wall, got, plain)
			}
		}
	}
}

func TestASmallExitBesideAnObstacleIsReached(t *testing.T) {
	finish(t, hallOfTen+"obstacles: [{shape: [[5, 5], [6, 5], [6, 6], [5, 6]]}]\nexits: [{shape: [[5.2, 6.04], [5.3, 6.04], [5.3, 6.14], [5.2, 6.14]]}]", "crowds.0.count=3")
}

func TestSFPEFlows(t *testing.T) {
	const wide = `
rooms: [{shape: [[0, 0], [20, 0], [20, 20], [0, 20]]}]
obstacles: [{shape: [[12, 0], [12.3, 0], [12.3, 7], [12, 7]]}, {shape: [[12, 12], [12.3, 12], [12.3, 20], [12, 20]]}]
exits: [{line: [[20, 0], [20, 20]]}]
crowds: [{shape: [[0, 0], [12, 0], [12, 20], [0, 20]], count: 400}]`
	for _, c := range []struct {
		name, text string
		flow       float64
	}{
		{"a rated turnstile", hallOfTen + "exits: [{line: [[10, 4], [10, 4.5]], max_flow: 25/min}]", 25.0 / 60},
		{"a limit above SFPE's", hallOfTen + "exits: [{line: [[10, 4], [10, 5]], max_flow: 1.5}]", 1.316 * 0.7},
		{"a bare opening of 5 m", wide, 1.316 * 4.7},
	} {
		for _, mode := range []string{"settings.strategy=sfpe", "settings.flows=design"} {
			var times []float64
			for _, p := range finish(t, c.text, mode).People() {
				times = append(times, p.Exited)
			}
			slices.Sort(times)
			tenth := len(times) / 10
			if flow := float64(8*tenth) / (times[9*tenth] - times[tenth]); math.Abs(flow/c.flow-1) > 0.05 {
				t.Errorf("%s with %s: %.3f people/s, not %.3f", c.name, mode, flow, c.flow)
			}
		}
	}
}
