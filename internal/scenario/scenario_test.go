package scenario

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

const small = `rooms:
  - {name: hall, shape: [[0, 0], [9, 0], [9, 9], [0, 9]]}
exits:
  - {name: east, line: [[9, 4], [9, 6]]}
crowds:
  - {name: visitors, in: hall, count: 10}
`

const whole = `
version: 1
name: "Two rooms: \"née\" #1"
rooms:
  - {name: hall, shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}
  - {name: "null", shape: "POLYGON ((20 0, 30 0, 30 10, 20 10, 20 0), (24 4, 25 4, 25 5, 24 4))"}
obstacles: [{shape: {circle: [9, 4, 0.5]}}, {line: [[1, 1], [2, 1], [2, 2]]}]
doors: [{name: inner, line: [[20, 4], [20, 5.2]], closed: true}]
exits: [{name: east, line: [[30, 4], [30, 6]]}]
areas: [{name: kiosk, shape: [[2, 7], [5, 7], [5, 9], [2, 9]], cost: 2}]
lines: [{name: "=1+1", line: [[15, 0], [15, 10]]}]
profiles:
  elderly: {speed: {uniform: [0.6, 1.0]}, radius: 0.22}
crowds:
  - {name: visitors, in: hall, count: 100, speed: {normal: [1.34, 0.26], min: 0.5, max: 2.2}, delay: {uniform: [0, 30]}}
  - {at: [[12, 2], [12, 3]], profile: elderly, goal: east}
sources:
  - {shape: [[0, 0], [1, 0], [1, 10], [0, 10]], rate: [[0, 1], [60, 3]], itinerary: [{goto: kiosk}, {wait: 20}, {goto: east}]}
barriers: [{name: tape, line: [[3, 0], [3, 4]]}]
floors:
  - {z: 3, repeat: 2, height: 3, rooms: [{name: deck, shape: [[0, 0], [9, 0], [9, 9]], capacity: 9}],
     stairs: [{name: up, from: [[5, 0, -3], [6, 0, -3]], to: [[5, 5, 0], [6, 5, 0]]}], hazards: [{in: deck, co: 5, extinction: [[0, 0], [9, 2]]}],
     crowds: [{in: deck, count: 9, together: 3, mix: {rimea: 2, elderly: 1}, familiar: {east: 0.5}, delay: {table: [[0, 0], [9, 1]]},
               decision: {investigate_after: {gamma: [2, 3]}}, itinerary: [{via: [1, 1]}, {choose: [{if: elderly, itinerary: [{lift: any}]}, {itinerary: [{sweep: deck}]}]}]}]}
lifts: [{line: [[0, 1], [0, 2]]}]
events: [{at: 30, open: inner}, {at: 40, close: up}]
settings: {seed: 9007199254740993, g: 2}
`

func parse(t *testing.T, text string, overrides ...Override) *Scenario {
	t.Helper()
	s, err := Parse("plan.yaml", text, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestWrittenScenarioReadsBackTheSame(t *testing.T) {
	first := parse(t, whole)
	second := parse(t, string(first.YAML()))
	if string(first.YAML()) != string(second.YAML()) {
		t.Errorf("written:\n%s\nand again:\n%s", first.YAML(), second.YAML())
	}
	if second.Name != `Two rooms: "née" #1` || second.Rooms[1].Name != "null" || len(second.Rooms[1].Shape[0]) != 2 ||
		second.Settings.Seed != 9007199254740993 || second.Settings.H != 0.7 || second.Crowds[1].Radius.Value != 0.22 ||
		len(second.Events[1].Close) != 2 || second.Crowds[3].Z != 6 || second.Crowds[3].Itinerary[1].Choose[1].Itinerary[0].Sweep[0] != "deck-2" || len(second.Kinds(&second.Crowds[3].Group)) != 4 {
		t.Errorf("lost something:\n%s", second.YAML())
	}
}

func TestFaultsNameTheirLineAndAFix(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"count: 10", "count: 10, raduis: 0.2", "plan.yaml:6: unknown key `raduis`"},
		{"count: 10", "count: 10, raduis: 0.2", "did you mean `radius`?"},
		{"count: 10", "count: 10, goal: eats", "plan.yaml:6: unknown exit or area `eats`; did you mean `east`?"},
		{"count: 10", "count: -1", "plan.yaml:6: `count`"},
		{"count: 10", "count: 1.5", "whole number"},
		{"count: 10", "count: 10, speed: .nan", "plan.yaml:6: `speed`"},
		{"count: 10", "count: 10, speed: {uniform: [2, 1]}", "[lowest, highest]"},
		{"count: 10", "count: 10, profile: imo-pasengers", "did you mean `imo-passengers`?"},
		{"crowds:", "profiles: {a: {mix: {b: 1}}, b: {mix: {a: 1}}}\nsources: [{in: hall, rate: 1, profile: a}]\ncrowds:", "`a` is a mix of itself"},
		{"count: 10", "count: 10, delay: {table: [[0, 0], [9, 100]]}", "end at a share of 1"},
		{"count: 10", "count: 10, delay: {lognormal: [0, 1]}", "not of its logarithm"},
		{"count: 10", "count: 10, speed: {gamma: [9, 99]}", "no values to draw"},
		{"count: 10", "count: 10, itinerary: [{choose: [{if: coat}, {}]}]", "no earlier step gives that tag"},
		{"count: 10", "count: 10, itinerary: [{lift: any}]", "unknown lift `any`"},
		{"count: 10", "count: 10, familiar: {west: 1}", "unknown exit `west`"},
		{"crowds:", "floors: [{repeat: 3}]\ncrowds:", "needs a `height`"},
		{"crowds:", "stairs: [{from: [[0, 0], [1, 0]], to: [[0, 3, 2], [1, 3, 2]]}]\ncrowds:", "[[x, y, z], [x, y, z]]"},
		{"crowds:", "stairs: [{from: [[0, 0, 0], [1, 0, 0]], to: [[0, 3, 0], [1, 3, 0]]}]\ncrowds:", "same height"},
		{"count: 10", "count: 10, profile: old", "unknown profile `old`"},
		{"count: 10", "count: 10, count: 11", "plan.yaml:6:"},
		{", count: 10", "", "needs either a `count` or a `density`"},
		{"[9, 4], [9, 6]", "[9, 4]", "plan.yaml:4: the line of `east` must have two points"},
		{"[9, 9], [0, 9]", "[9, 9], [0, 9", "plan.yaml:"},
		{"[[0, 0], [9, 0], [9, 9], [0, 9]]", "{file: nowhere.wkt}", "plan.yaml:2: `shape`: cannot read nowhere.wkt"},
		{"rooms:", "version: 2\nrooms:", "plan.yaml:1: the file has format version 2"},
		{"rooms:", "settings: {time_step: 0.03}\nrooms:", "`time_step` must divide"},
		{"rooms:", "events: [{at: 1, close: hall}]\nrooms:", "unknown door, exit, barrier or stair `hall`"},
		{small, "", "plan.yaml"},
	} {
		_, err := Parse("plan.yaml", strings.Replace(small, c.old, c.changed, 1))
		if problems := (Problems{}); !errors.As(err, &problems) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q gives %v; want %q", c.changed, err, c.want)
		}
	}
}

func TestOverrides(t *testing.T) {
	s := parse(t, small, Override{Key: "crowds.visitors.count", Value: "200"}, Override{Key: "settings.social_force.noise", Value: "0"},
		Override{Key: "exits.0.line", Value: "[[9, 1], [9, 2]]"})
	if *s.Crowds[0].Count != 200 || s.Settings.SocialForce.Noise != 0 || s.Settings.SocialForce.Lane == 0 || s.Exits[0].Line[1].Y != 2 {
		t.Errorf("got\n%s", s.YAML())
	}
	_, err := Parse("plan.yaml", small, Override{Key: "crowds.visiters.count", Value: "1"})
	if err == nil || !strings.Contains(err.Error(), "--set crowds.visiters.count=1: there is no item `visiters`; did you mean `visitors`?") {
		t.Errorf("got %v", err)
	}
}

func TestSavedFormsReadTheSame(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(whole)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{"mark": "\ufeff" + whole, "crlf": strings.ReplaceAll(whole, "\n", "\r\n"), "utf-16": utf16} {
		path := filepath.Join(t.TempDir(), "plan.yaml")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if s, err := Load(path); err != nil || string(s.YAML()) != string(parse(t, whole).YAML()) {
			t.Errorf("%s reads differently: %v", name, err)
		}
	}
}

func TestDamagedFilesGiveProblemsOrRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		from := rapid.IntRange(0, len(whole)-1).Draw(t, "from")
		to := min(len(whole), from+rapid.IntRange(0, 12).Draw(t, "cut"))
		text := whole[:from] + rapid.StringMatching(`[-\[\]{}:,&*!|>'"#~? \n0-9e.]{0,4}`).Draw(t, "insert") + whole[to:]
		s, err := Parse("plan.yaml", text)
		if err == nil {
			if _, err := Parse("plan.yaml", string(s.YAML())); err != nil {
				t.Fatalf("what was written does not read: %v", err)
			}
		} else if problems := (Problems{}); !errors.As(err, &problems) {
			t.Fatalf("not a Problems error: %v", err)
		}
	})
}

func TestArrivalTimesFollowTheRate(t *testing.T) {
	ramp := parse(t, whole).Sources[0] // 1 + t/30 a second, so t + t²/60 people by time t
	for count, want := range map[float64]float64{45: 30, 120: 60, 121: math.Inf(1)} {
		if got := ramp.TimeOf(count); got != want && math.Abs(got-want) > 1e-9 {
			t.Errorf("person %g arrives at %g s, want %g", count, got, want)
		}
	}
}

func TestTruncationSpreadsDraws(t *testing.T) {
	low := 0.0
	half := Distribution{Normal: []float64{0, 1}, Min: &low}
	if median := half.Quantile(0.5); math.Abs(median-0.67449) > 1e-5 {
		t.Errorf("the median of the half-normal law is %g", median)
	}
}
