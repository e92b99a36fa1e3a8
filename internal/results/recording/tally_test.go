package recording

import (
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/scenario"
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
		want int32 // at every line that is no exit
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
			tally := tallyOf(t, c.plan)
			got := tally.Ticks[len(tally.Ticks)-1].Lines[tally.ExitCount:]
			if len(got) == 0 || slices.Min(got) != c.want || slices.Max(got) != c.want {
				t.Errorf("%v count %v, want %d", tally.LineNames[tally.ExitCount:], got, c.want)
			}
			for line, name := range tally.LineNames {
				if !slices.IsSortedFunc(tally.Ticks, func(a, b Tick) int { return int(a.Lines[line] - b.Lines[line]) }) {
					t.Errorf("the count of %s falls", name)
				}
			}
		})
	}
}

func tallyOf(t *testing.T, plan string) *Tally {
	t.Helper()
	sc, err := scenario.Parse("plan.yaml", plan)
	if err != nil {
		t.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	r := NewRecorder(1)
	if err := s.Run(t.Context(), r.Observe); err != nil || r.Finish(s) != nil || s.Status() != sim.Finished {
		t.Fatalf("%s: %v", s.Status(), err)
	}
	return &r.Tally
}
