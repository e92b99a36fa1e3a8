package sim_test

import (
	"testing"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

const desk = `
rooms: [{shape: [[0, 0], [18, 0], [18, 8], [0, 8]]}]
areas:
  - {name: desk, shape: [[10, 3], [11, 3], [11, 4], [10, 4]], capacity: 1}
  - {name: other, shape: [[10, 6], [11, 6], [11, 7], [10, 7]], capacity: 1}
exits: [{line: [[0, 0], [0, 1.2]]}]
sources: [{shape: [[0, 3], [1, 3], [1, 5], [0, 5]], every: 4, count: 15, speed: 1.3, itinerary: [{goto: desk}, {tag: served}, {wait: 6}]}]`

func TestAQueueIsServedInOrderAndNeverLocks(t *testing.T) {
	for _, movement := range sim.Movements() {
		for _, strategy := range []string{"dynamic", "locally-quickest"} {
			people := finish(t, desk, "settings.strategy="+strategy, "settings.movement="+movement).People()
			for k := 1; k < len(people); k++ {
				if gap := people[k].Tags[0].Time - people[k-1].Tags[0].Time; gap < 6 || gap > 14 {
					t.Errorf("%s, %s: person %d is served %.1f s after the one before", strategy, movement, k+1, gap)
				}
			}
		}
	}
}

func TestOneQueueFeedsSeveralDesks(t *testing.T) {
	one, two := finish(t, desk).evacuation(), finish(t, desk, "sources.0.itinerary.0.goto=[desk, other]").evacuation()
	if two > 0.7*one {
		t.Errorf("%.0f s with two desks, and %.0f s with one", two, one)
	}
}

func TestAFullDeskDoesNotStopThoseWhoPassIt(t *testing.T) {
	w := finish(t, desk, "sources=[]", "crowds=[{at: [[10.5, 3.5]], goal: desk}, {at: [[15, 4.8]]}]")
	if left := w.People()[1].Exited; !(left < 20) {
		t.Errorf("left after %g s", left)
	}
}
