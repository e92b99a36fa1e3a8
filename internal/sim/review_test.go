package sim_test

import (
	"strings"
	"testing"
)

const landingStair = `
rooms:
  - {name: top, z: 3, shape: [[0, 0], [6, 0], [6, 6], [0, 6]]}
  - {name: landing, z: 1.5, shape: [[8.5, 0], [10, 0], [10, 1.2], [8.5, 1.2]]}
  - {name: foot, shape: [[12.5, 0], [16, 0], [16, 6], [12.5, 6]]}
stairs:
  - {name: upper, from: [[6, 0, 3], [6, 1.2, 3]], to: [[8.5, 0, 1.5], [8.5, 1.2, 1.5]]}
  - {name: lower, from: [[10, 0, 1.5], [10, 1.2, 1.5]], to: [[12.5, 0, 0], [12.5, 1.2, 0]]}
  - {name: spare, from: [[6, 4, 3], [6, 5.2, 3]], to: [[12.5, 4, 0], [12.5, 5.2, 0]]}
exits: [{name: out, line: [[16, 0], [16, 1.5]]}]
crowds: [{in: top, count: 30}]
`

func TestTheRunChecksItself(t *testing.T) {
	const exit = "exits: [{name: out, line: [[10, 4], [10, 5]]}]"
	for _, c := range []struct {
		text, set, want string
	}{
		{hallOfTen + exit, "settings.seed=1", ""},
		{hallOfTen + exit, "exits.out.max_flow=0.5", ""},
		{hallOfTen + "exits: [{name: gate-1, line: [[10, 4], [10, 5]], max_flow: 0.5}, {name: gate-2, line: [[0, 4], [0, 5]], max_flow: 0.5}]", "crowds.0.goal=gate-1", ""},
		{hallOfTen + exit, "exits.out.max_flow=25", "was 25/min meant?"},
		{hallOfTen + exit + "\nsettings: {strategy: sfpe}", "exits.out.max_flow=1.33", "SFPE's flow limits it to 0.92"},
		{hallOfTen + "exits: [{name: out, line: [[10, 4], [10, 5]], max_flow: 1}]", "crowds.0={in: hall, count: 12, delay: {uniform: [0, 600]}}", "`out` was never reached"},
		{hallOfTen + exit, "crowds.0={in: hall, count: 200, radius: 0.1, speed: 3}", "which real people do not reach"},
		{hallOfTen + "exits: [{shape: [[4, 4], [5, 4], [5, 5], [4, 5]]}]", "settings.strategy=sfpe", "takes people from all sides"},
		{hallOfTen + exit, "crowds=[{at: [[5, 5], [5, 5.05]]}]", "on one spot"},
		{hallOfTen + exit, "crowds.0.priority=2", "`priority` is read only by"},
		{hallOfTen + exit, "settings.door_choice.preference=0", "`settings.door_choice` is read only by"},
		{hallOfTen + exit + "\nsettings: {strategy: static}", "crowds.0.wait_weight=2", "`wait_weight` is read only by"},
		{hallOfTen + exit + "\nsettings: {strategy: sfpe}", "settings.sfpe.max_density=3.55", "fill past their greatest flow"},
		{landingStair, "events=[{at: 200, close: [upper, spare]}]", "from 200 s on"},
		{landingStair, "events=[{at: 5, close: out}, {at: 9, open: out}]", ""},
		{landingStair, "events=[{at: 9, close: [upper, lower]}]", ""}, // and those on its landing get out
		{"rooms: [{name: a, shape: [[0, 0], [4, 0], [4, 4], [0, 4]]}, {name: b, shape: [[4, 0], [8, 0], [8, 4], [4, 4]]}]\nexits: [{line: [[4, 1], [4, 2]]}]",
			"crowds=[{in: a, count: 2}, {in: b, count: 2}]", "people on both sides"},
	} {
		warnings := finish(t, c.text, c.set).Warnings()
		if c.want == "" && len(warnings) > 0 || c.want != "" && (len(warnings) != 1 || !strings.Contains(warnings[0].Message, c.want)) {
			t.Errorf("%s: want `%s`, got %v", c.set, c.want, warnings)
		}
	}
}

func TestMoreThanFitAtOnePointAreRefused(t *testing.T) {
	_, err := start(hallOfTen+"exits: [{line: [[10, 4], [10, 5]]}]", "crowds=[{at: ["+strings.Repeat("[5, 5], ", 2000)+"]}]")
	if err == nil || !strings.Contains(err.Error(), "cannot fit") {
		t.Error(err)
	}
}
