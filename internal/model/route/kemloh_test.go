package route

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations and definitions are those of Kemloh Wagoum, Seyfried and Holl 2012.

func TestLocalAndGlobalShortestPath(t *testing.T) {
	// Section 2.1. From x = 33 the nearer door is 3 m west, with 30 m beyond it; the other is 7 m east, with 5 m beyond.
	for familiar, want := range map[bool]float64{false: 33, true: 12} {
		b := brief(t, threeRooms, scenario.DefaultSettings())
		r := NewShortestDoors(b, familiar)
		mt.Add(b.World, mt.V(33, 5), r2.Vec{})
		step(b, r)
		mt.Within(t, fmt.Sprint("way left, familiar ", familiar), b.Remaining[0], want, 0.01)
	}
}

// observe puts person 0 at (8, 5) in the hall, bound for the west exit, and others at rest at some points.
// It returns once all have chosen their doors and the queues are known.
func observe(t *testing.T, familiar bool, others ...r2.Vec) *observing {
	t.Helper()
	r := NewObserving(brief(t, mt.Hall, scenario.DefaultSettings()), familiar).(*observing)
	for _, p := range append([]r2.Vec{mt.V(8, 5)}, others...) {
		mt.Add(r.World, p, r2.Vec{})
	}
	step(r.Brief, r)
	r.survey()
	return r
}

// watch has person 0 observe person 1, who is 2 m from the west exit, going at some speed for 2 s.
func watch(t *testing.T, familiar bool, speed float64) *observing {
	t.Helper()
	r := observe(t, familiar, mt.V(2, 5))
	r.odometers[1] = 7
	r.pickReferences(0, 0)
	r.observers[0].from = r.Time()
	r.Velocity[1] = mt.V(-speed, 0)
	for range 10 {
		r.Steps += 4
		r.survey()
	}
	return r
}

func TestEstimatedTime(t *testing.T) {
	// Eqs. 1 and 2: 6 m to the reference person at 1.25 m/s is 4.8 s, and their 2 m take 2 / v.
	for speed, want := range map[float64]float64{
		0.1: 24.8,
		0.5: 8.8,
		0:   204.8, // counts as 0.01 m/s
		2:   6.4,   // no less than walking the 8 m
	} {
		r := watch(t, false, speed)
		references := r.observers[0].references
		mt.Within(t, fmt.Sprintf("a queue at %g m/s", speed), r.estimatedTime(r.searchFrom(0, 0), 0, references[0]), want, 0.01)
		mt.Within(t, "a free door", r.estimatedTime(r.searchFrom(0, 0), 0, references[1]), 9.6, 0.01) // 12 / 1.25
	}
}

func TestOnlyTheFamiliarAddTheWayBeyond(t *testing.T) {
	for familiar, want := range map[bool]float64{false: 24.8, true: 32.8} { // 10 m more is 8 s
		r := watch(t, familiar, 0.1)
		own := r.observers[0].references[0]
		own.beyond = 10
		mt.Within(t, fmt.Sprint("familiar ", familiar), r.estimatedTime(r.searchFrom(0, 0), 0, own), want, 0.01)
	}
}

func TestTheGainMustBeatTheThreshold(t *testing.T) {
	// Eqs. 3 and 4, with the sign that favours the quicker door: (1/9.6 − 1/t) / (1/9.6 + 1/t),
	// against 0.15 for strangers and 0.2 for the familiar.
	for _, c := range []struct {
		time              float64 // by their own door
		familiar, changes bool
	}{
		{6.5, false, false},  // −0.193
		{12.9, false, false}, // 0.147
		{13.1, false, true},  // 0.154
		{14.3, true, false},  // 0.197
		{14.5, true, true},   // 0.203
	} {
		better := watch(t, c.familiar, 2/(c.time-4.8)).quickerDoor(0, 0)
		if (better != nil) != c.changes || better != nil && better.passage != east {
			t.Errorf("%+v: got %+v", c, better)
		}
	}
}

func TestAQueueIsThoseAtAFifthOfAMetreASecondOrLess(t *testing.T) {
	r := observe(t, false, mt.V(18, 5), mt.V(18, 6))
	r.Velocity[1], r.Velocity[2] = mt.V(0.21, 0), mt.V(0.19, 0)
	r.survey()
	if !slices.Equal(r.queues[east], []int32{2}) { // definition 2.3
		t.Errorf("the queue is %v", r.queues[east])
	}
}

func TestTheReferenceIsTheNearestInSight(t *testing.T) {
	// Definition 2.2 and algorithm 1: people see past two bodies. Those in the way are bound west.
	queue := []r2.Vec{mt.V(19, 9), mt.V(17, 5), mt.V(19, 5)} // ids 2, 3 and 4
	for _, c := range []struct {
		name     string
		inTheWay []r2.Vec
		want     int32
	}{
		{"nobody in the way", nil, 3},
		{"two in the way", []r2.Vec{mt.V(9, 4.9), mt.V(9.4, 4.9)}, 3},
		{"a third beside the line", []r2.Vec{mt.V(9, 4.9), mt.V(9.4, 4.9), mt.V(9.8, 4.79)}, 3},
		{"three in the way", []r2.Vec{mt.V(9, 4.9), mt.V(9.4, 4.9), mt.V(9.8, 4.81)}, 2},
	} {
		r := observe(t, false, slices.Concat(queue, c.inTheWay)...)
		r.pickReferences(0, 0)
		if got := r.observers[0].references; len(got) != 2 || got[1].id != c.want {
			t.Errorf("%s: got %+v, want id %d", c.name, got, c.want)
		}
	}
}

func TestObservationTakesOneToThreeSeconds(t *testing.T) {
	r := observe(t, false)
	shortest, longest := math.Inf(1), 0.0
	for range 200 {
		w := &r.observers[0]
		w.looksRound, r.sorted = true, true
		r.review(0, 0)
		shortest, longest = min(shortest, w.until-w.from), max(longest, w.until-w.from)
	}
	mt.Within(t, "shortest", shortest, 1.05, 0.05)
	mt.Within(t, "longest", longest, 2.95, 0.05)
}

func TestPatienceStartsAtTenSecondsAndGrowsByOne(t *testing.T) {
	// Somebody who stands alone looks round on entering the room, and then whenever their patience runs out.
	r := observe(t, false)
	var waits []float64
	ended := 0.0
	for r.Time() < 60 && len(waits) < 4 {
		before := r.observers[0].until
		step(r.Brief, r)
		switch now := r.observers[0].until; {
		case before == 0 && now > 0:
			waits = append(waits, r.Time()-ended)
		case before > 0 && now == 0:
			ended = r.Time()
		}
	}
	want := []float64{0, 10, 11, 12}
	if !slices.EqualFunc(waits, want, func(a, b float64) bool { return math.Abs(a-b) < 0.3 }) { // queues are surveyed every 0.2 s
		t.Errorf("waited %v s before looking round, want %v", waits, want)
	}
}
