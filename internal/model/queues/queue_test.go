package queues

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAQueueCountsThoseWhoArriveBefore(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() float64 { return math.Round(4*math.Pow(30*r.Float64(), 2)-20) / 4 } // with ties, clumps, and some who are overdue
	for count := range 200 {
		var q queue
		for range count + 1 {
			q.turns = append(q.turns, turn{arrival: draw()})
		}
		slices.SortFunc(q.turns, func(a, b turn) int { return cmp.Compare(a.arrival, b.arrival) })
		q.index()
		for _, time := range []float64{draw(), draw(), q.turns[count/2].arrival, q.turns[count].arrival, -99, math.Inf(1)} {
			want, _ := slices.BinarySearchFunc(q.turns, time, func(a turn, time float64) int { return cmp.Compare(a.arrival, time) })
			if got := q.before(time); got != want {
				t.Fatalf("%d of %d before %g s, want %d", got, count+1, time, want)
			}
		}
	}
}

func TestTheAgendaGoesByTimeAndThenByTrip(t *testing.T) {
	var a agenda
	for trip, time := range []float64{3, -1, 7, 3, 0, -2.5, 9} {
		a = append(a, entryOf(time, int32(trip)))
	}
	a.arrange()
	a.replaceFirst(entryOf(8, a.first()))
	var order []int32
	for ; len(a) > 0; a.dropFirst() {
		order = append(order, a.first())
	}
	if want := []int32{1, 4, 0, 3, 2, 5, 6}; !slices.Equal(order, want) {
		t.Errorf("%v, want %v", order, want)
	}
}
