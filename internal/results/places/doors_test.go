package places

import (
	"math"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestLinesCountNetPassings(t *testing.T) {
	const rooms = `
rooms:
  - {name: west, shape: [[0, 0], [8, 0], [8, 8], [0, 8]]}
  - {name: east, shape: [[8, 0], [14, 0], [14, 8], [8, 8]]}
doors: [{name: door, line: [[8, 3], [8, 5]]}]
`
	for name, c := range map[string]struct {
		plan string
		want int // at every line that is no exit
	}{
		"a queue for a stair": {`
rooms: [{name: up, z: 2, shape: [[0, 0], [8, 0], [8, 8], [0, 8]]}, {shape: [[11, 0], [14, 0], [14, 8], [11, 8]]}]
stairs: [{from: [[8, 3, 2], [8, 4.1, 2]], to: [[11, 3, 0], [11, 4.1, 0]], riser: 0.18, tread: 0.27}]
lines: [{z: 2, line: [[7.6, 0], [7.6, 8]]}]
exits: [{line: [[14, 2], [14, 6]]}]
crowds: [{z: 2, shape: [[0, 0], [6, 0], [6, 8], [0, 8]], count: 80}]`, 80},
		"a queue through a doorway that is found": {`
rooms: [{shape: [[0, 0], [10, 0], [10, 8], [0, 8]]}]
obstacles: [{line: [[8, 0], [8, 3.4]]}, {line: [[8, 4.6], [8, 8]]}]
exits: [{line: [[10, 3.6], [10, 4.4]], max_flow: 0.7}]
crowds: [{shape: [[0, 0], [6, 0], [6, 8], [0, 8]], count: 70}]`, 70},
		"counterflow": {rooms + `
exits: [{name: w, line: [[0, 3], [0, 5]]}, {name: e, line: [[14, 3], [14, 5]]}]
crowds: [{in: west, count: 12, goal: e}, {in: east, count: 9, goal: w}]`, 21},
		"there and back": {rooms + `
exits: [{line: [[0, 3], [0, 5]]}]
areas: [{name: desk, shape: [[12, 2], [14, 2], [14, 6], [12, 6]]}]
crowds: [{in: west, count: 6, itinerary: [{goto: desk}, {wait: 1}], goal: exit-1}]`, 12},
	} {
		t.Run(name, func(t *testing.T) {
			counted := 0
			for _, door := range ledgerOf(t, c.plan).Doors {
				if door.Kind == Exit {
					continue
				}
				if counted++; len(door.Passings) != c.want {
					t.Errorf("%s counts %d, want %d", door.Name, len(door.Passings), c.want)
				}
			}
			if counted == 0 {
				t.Error("there is no line")
			}
		})
	}
}

func ledgerOf(t *testing.T, plan string, set ...scenario.Override) *Ledger {
	t.Helper()
	sc, err := scenario.Parse("plan.yaml", plan, set...)
	if err != nil {
		t.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	l := NewLedger(s, tenability.Of(s))
	if err := s.Run(t.Context(), l.Observe); err != nil || s.Status() != sim.Finished {
		t.Fatalf("%s: %v", s.Status(), err)
	}
	l.Finish()
	return l
}

// cell returns a number of the first row whose texts start so.
func cell(t *testing.T, tables Tables, layout *Layout, key string, texts ...string) float64 {
	t.Helper()
	for _, row := range tables[layout.Name] {
		if slices.Equal(row.Texts[:len(texts)], texts) {
			return row.Values[slices.IndexFunc(layout.Columns, func(c Column) bool { return c.Key == key })]
		}
	}
	t.Fatalf("%s has no row %q", layout.Name, texts)
	return 0
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.3f, want %.3f ± %g", what, got, want, tolerance)
	}
}

func TestEveryRoomOfTheSchoolBalances(t *testing.T) {
	school, _ := examples.Text("school")
	for _, strategy := range []string{"dynamic", "sfpe"} {
		l := ledgerOf(t, school, scenario.Override{Key: "settings.strategy", Value: strategy})
		left := map[string]float64{}
		for _, space := range l.Spaces {
			if space.Kind != Floor {
				left[space.Name] = float64(space.People.At(0))
			}
		}
		for _, door := range l.Tables()[Doors.Name] {
			left[door.Texts[2]] -= door.Values[1]
			left[door.Texts[3]] += door.Values[1]
		}
		for room, people := range left {
			if want := map[string]float64{"": 336}[room]; people != want {
				t.Errorf("%s: the doors leave %g people in %q", strategy, people, room)
			}
		}
	}
}
