package route

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of the Pathfinder Technical Reference, "Door Choice", which does not number them.

func newLocallyQuickest(t *testing.T, plan string, settings scenario.Settings) *locallyQuickest {
	t.Helper()
	return NewLocallyQuickest(brief(t, plan, settings)).(*locallyQuickest)
}

func TestCostOfADoor(t *testing.T) {
	settings := scenario.DefaultSettings()
	settings.DoorChoice.TravelFactor, settings.DoorChoice.QueueFactor, settings.DoorChoice.GlobalFactor = 2, 3, 0.5
	r := newLocallyQuickest(t, mt.Hall, settings)
	mt.Add(r.World, mt.V(5, 5), r2.Vec{})
	door := &option{passage: west, tied: 10, beyond: 11}

	// C = max(p_d k_lt t_lt, k_qh k_q t_q) + p_d k_gt t_gt. At 1.25 m/s, t_lt = 4 s and t_gt = 8 s.
	mt.Equal(t, "on entering the room", r.cost(0, door, 5, 0), 12) // 2 · 4 + 0.5 · 8
	r.choices[0].walked = 70
	mt.Equal(t, "after two doubling distances", r.cost(0, door, 5, 0), 48) // p_d = 4: 32 + 16

	r.queues[west] = []float64{0.5, 1, 1.5, 2, 2.5, 3, 6, 7} // six are nearer than 5 m
	r.flows[0].value = 1.5
	mt.Equal(t, "a queue that is gone on arrival", r.cost(0, door, 5, 0), 48) // max(32, 3 · 4) + 16
	r.flows[0].value = 0.25
	mt.Equal(t, "a slow queue", r.cost(0, door, 5, 0), 88) // max(32, 3 · 24) + 16
	r.choices[0].option, r.choices[0].local = door, 5
	mt.Equal(t, "the door already chosen", r.cost(0, door, 5, 0), 62.8) // k_qh = 1 − 0.35: 46.8 + 16
	r.Held[0] = 2.25
	mt.Equal(t, "held at it", r.cost(0, door, 5, 0), 55) // five are ahead of place 2.75: 0.65 · 3 · 20 + 16
}

func TestCostOfADownstreamQueue(t *testing.T) {
	settings := scenario.DefaultSettings()
	settings.DoorChoice.QueueFactor, settings.DoorChoice.GlobalFactor = 3, 0.5
	r := newLocallyQuickest(t, mt.Hall, settings)
	mt.Add(r.World, mt.V(5, 5), r2.Vec{})
	r.choices[0].walked = 35
	door := &option{passage: west, tied: 10, again: &option{passage: east}, againLength: 2.5}

	// Thornton et al. 2012, section 4: back in this room, the wait takes the place of the walk if it is longer.
	mt.Equal(t, "no queue", r.cost(0, door, 5, 0), 16) // p_d = 2: 2 · 4 + 2 · 0.5 · 8
	r.queues[east] = []float64{1, 2, 3, 14, 16}        // four are nearer than 15 m
	r.flows[1].value = 0.5
	mt.Equal(t, "a queue", r.cost(0, door, 5, 0), 38) // 16 + 3 · 8 − 2 · 0.5 · 2
}

func TestADoorIsBelievedToCarrySomeFlow(t *testing.T) {
	r := newLocallyQuickest(t, mt.Hall, scenario.DefaultSettings())
	r.queues[west] = []float64{1, 2, 3}
	mt.Equal(t, "an area", r.queueTime(0, surface.NoPassage, 5), 0)
	mt.Equal(t, "a tenth of SFPE's flow", r.queueTime(0, west, 5), 13.4118) // 3 / (0.1 · 1.31579 · 1.7)
	r.Layout.Doorways[0].MaxFlow = 0.5
	mt.Equal(t, "a tenth of its cap", r.queueTime(0, west, 5), 60)
	r.queues[west+1] = []float64{1}
	mt.Equal(t, "in counterflow, 0.01 a second", r.queueTime(0, west, 5), 300)
}

func TestTheFlowFilterIsButterworthAtATwentiethOfAHertz(t *testing.T) {
	// The gain is 1 / √(1 + (f / 0.05)⁴).
	for hertz, want := range map[float64]float64{0: 1, 0.025: 0.9701, 0.05: 0.7071, 0.1: 0.2425} {
		filter, peak := newLocallyQuickest(t, mt.Hall, scenario.DefaultSettings()).flows[0], 0.0
		for k := range 2000 {
			filter.feed(math.Cos(2 * math.Pi * hertz * 0.2 * float64(k)))
			if k > 1000 {
				peak = max(peak, filter.value)
			}
		}
		mt.Within(t, fmt.Sprintf("gain at %g Hz", hertz), peak, want, 0.001)
	}
}

func TestTheSurveyMeasuresFlowsAndQueues(t *testing.T) {
	r := newLocallyQuickest(t, mt.Hall, scenario.DefaultSettings())
	for _, x := range []float64{3, 1, 18} {
		mt.Add(r.World, mt.V(x, 5), r2.Vec{})
	}
	other := mt.Add(r.World, mt.V(16, 5), r2.Vec{}) // of another strategy, and heading east
	r.Router[other] = 1
	for r.Time() < 100 {
		if r.Steps%4 == 0 {
			r.Passed[1]++
		}
		r.Passed[0] = r.Passed[1] * 2
		step(r.Brief, r)
	}
	mt.Equal(t, "two every 0.2 s", r.flows[0].value, 10)
	mt.Equal(t, "one every 0.2 s", r.flows[1].value, 5)
	for p, want := range map[surface.Passage][]float64{west: {1, 3}, east: {2, 4}} {
		if !slices.EqualFunc(r.queues[p], want, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
			t.Errorf("passage %d has the queue %v, want %v", p, r.queues[p], want)
		}
	}
}

func TestWaysBeyondWithinATenthOfTheLongerAreEqual(t *testing.T) {
	options := []*option{{beyond: 100}, {beyond: 90.5}, {beyond: 89.5}, {beyond: 50}}
	noteReturnsAndTies(0, options)
	for k, want := range []float64{90.5, 89.5, 89.5, 50} {
		mt.Equal(t, fmt.Sprint(options[k].beyond, " m"), options[k].tied, want)
	}
}

func TestAQueueSendsPeopleToTheFartherDoor(t *testing.T) {
	// From x = 8 the east exit takes 9.6 s. Each person ahead at the west one takes 0.65 / 0.223684 = 2.906 s.
	for ahead, want := range map[int]surface.Passage{3: west, 4: east} {
		r := newLocallyQuickest(t, mt.Hall, scenario.DefaultSettings())
		mt.Add(r.World, mt.V(8, 5), r2.Vec{})
		for range ahead {
			mt.Add(r.World, mt.V(1, 5), r2.Vec{})
		}
		for r.Time() < 2.5 {
			step(r.Brief, r)
		}
		if got := r.choices[0].passage; got != want {
			t.Errorf("with %d ahead, took passage %d", ahead, got)
		}
	}
}

func TestDoorsAreChosenOnceASecond(t *testing.T) {
	r := newLocallyQuickest(t, mt.Hall, scenario.DefaultSettings())
	mt.Add(r.World, mt.V(8, 5), mt.V(0.3, 0.4))
	step(r.Brief, r)
	second := r.due[0]
	mt.Within(t, "the second choice", second, 0.5, 0.5)
	for r.Time() < second+0.25 {
		step(r.Brief, r)
	}
	mt.Equal(t, "the third", r.due[0], second+1)
	mt.Equal(t, "way walked in the room", r.choices[0].walked, 0.5*r.Time())
}

func TestNobodyGoesBackUnlessTheyMust(t *testing.T) {
	r := newLocallyQuickest(t, threeRooms, scenario.DefaultSettings())
	mt.Add(r.World, mt.V(39, 5), r2.Vec{})
	step(r.Brief, r)
	westRoom, eastRoom := r.Layout.RoomAt(0, mt.V(1, 5)), r.Layout.RoomAt(0, mt.V(44, 5))
	for _, c := range []struct {
		visited []int32
		want    int32
	}{{nil, eastRoom}, {[]int32{eastRoom}, westRoom}, {[]int32{eastRoom, westRoom}, eastRoom}} {
		r.choices[0].visited = c.visited
		if got := r.best(0, 0).into; got != c.want {
			t.Errorf("after rooms %v, went into %d, want %d", c.visited, got, c.want)
		}
	}
}
