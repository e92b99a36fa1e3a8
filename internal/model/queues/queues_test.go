package queues

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// A door of 0.5 people/s leads to an exit of 1 person/s.
const doorThenExit = `
rooms: [{shape: [[0, 0], [10, 0], [10, 10], [0, 10]]}, {shape: [[10, 0], [20, 0], [20, 10], [10, 10]]}]
doors: [{line: [[10, 4], [10, 6]], max_flow: 0.5}]
exits: [{line: [[20, 4], [20, 6]], max_flow: 1}]`

func forecastOf(t *testing.T, smoke float64) (f *Forecast, byDoor *Course) {
	t.Helper()
	f = NewForecast(NewFlows(mt.World(t, doorThenExit), scenario.DefaultSettings()), func(surface.Passage) float64 { return smoke })
	return f, &Course{Passage: 2, Onward: &Course{Passage: 0}, Length: 10, Cost: 12}
}

func TestQueuesInARowAreNotCountedTwice(t *testing.T) {
	f, course := forecastOf(t, 1)
	waits := f.Run([]Trip{{course, 3, 3, 1}, {course, 1, 1, 1}, {course, 2, 2, 1}, {}})
	if want := []float64{2, 0, 1, 0}; !slices.Equal(waits, want) { // they pass the door at 1, 3 and 5 s, and meet no queue at the exit
		t.Errorf("waits %v, want %v", waits, want)
	}
	mt.Equal(t, "a newcomer at the back", f.Wait(course, 4, 1), 3)
	mt.Equal(t, "one who comes when it is gone", f.Wait(course, 8, 1), 0)
}

func TestStreamsMergeInTheOrderOfArrival(t *testing.T) {
	f, course := forecastOf(t, 1)
	trips := []Trip{{course, 1, 1, 1}}
	for k := range 15 { // at the exit from 0 to 14 s, and all there before the first, who comes at 11 s
		trips = append(trips, Trip{course.Onward, 0.1 * float64(k), 0, 1})
	}
	mt.Equal(t, "wait", f.Run(trips)[0], 4)
}

func TestTimeCountsThoseWhoHaveChangedAndSmoke(t *testing.T) {
	f, course := forecastOf(t, 3)
	f.Run([]Trip{{course, 1, 1, 1}, {course, 2, 2, 1}})
	walking, waiting := f.Time(Trip{course, 3, 4, 1})
	mt.Equal(t, "walking", walking, 16)
	mt.Equal(t, "waiting from 4 to 5 s, in smoke", waiting, 3)
	f.Move(nil, course)
	_, waiting = f.Time(Trip{course, 3, 4, 1})
	mt.Equal(t, "behind one more", waiting, 9)
}

func TestFlowsAreLearntOnlyWhileThereIsAQueue(t *testing.T) {
	w := mt.World(t, mt.Hall)
	f := NewFlows(w, scenario.DefaultSettings())
	mt.Equal(t, "the first guess", f.Of(0), 4.2)
	for range 3 {
		mt.Add(w, mt.V(1, 5), r2.Vec{})
	}
	watch := func(queueing int) {
		for range 300 {
			for i := range queueing {
				f.Note(i, 0, 1)
			}
			w.Passed[0] += 2
			f.Update(1)
		}
	}
	watch(2)
	mt.Equal(t, "with too few to be a queue", f.Of(0), 4.2)
	watch(3)
	mt.Within(t, "with a queue", f.Of(0), 2.03, 0.02)
	mt.Within(t, "the other exit is taken to be alike", f.Of(1), 2.26, 0.02) // (8 · 4.2 + 60.1 · 2) / (8 + 60.1)
}

func TestAnAbsorbingExitHasAFlowUnderSFPE(t *testing.T) {
	settings := scenario.DefaultSettings()
	settings.Movement = "sfpe"
	w := mt.World(t, "rooms: [{shape: [[0, 0], [9, 0], [9, 9], [0, 9]]}]\nexits: [{shape: [[4, 4], [6, 4], [6, 6], [4, 6]]}]")
	mt.Equal(t, "flow", NewFlows(w, settings).Of(0), unlimited)
}
