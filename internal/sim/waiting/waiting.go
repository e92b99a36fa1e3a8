// Package waiting queues the people who are bound for an area that is full, and calls them in the order in which they came.
package waiting

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/areas"
	"github.com/wayfield-sim/wayfield/internal/sim/itinerary"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

// Gaps between bodies, and distances along the way, m.
const (
	joinWithin = 2.0  // of the area, from where somebody asks to go in
	keepClear  = 1.0  // of the area, for those who come out
	spacing    = 0.55 // to whoever waits ahead, so that somebody can pass between them
)

// Queues is everybody's turn at the areas that have a capacity.
type Queues struct {
	*roster.Roster
	areas   *areas.Areas
	turns   []turn // by person
	tickets int    // given so far

	waiters    []int // rows, by ticket
	neighbours crowd.Neighbours
	near       []crowd.Neighbour
}

// turn is one person's place in a queue, for one leg of their journey.
type turn struct {
	ticket int // from 1; 0 if they have not joined
	called bool
	place  int // that they are called to

	joinedAt, calledAt float64 // s
	nearest, gainedAt  float64 // since the call: the least way left, m, and when they last got nearer, s
}

// New returns the queues of a run, all empty.
func New(people *roster.Roster, all *areas.Areas) *Queues {
	q := &Queues{Roster: people, areas: all}
	crowd.Attach(&people.People, &q.turns)
	return q
}

// Leave takes person i out of their queue, as a leg of their journey ends.
func (q *Queues) Leave(i int) { q.turns[i] = turn{} }

// Called returns the place to which person i has been called, if they have.
func (q *Queues) Called(i int) (place int, ok bool) { return q.turns[i].place, q.turns[i].called }

// Times returns when person i joined their queue and when they were called, s. Without a queue, both are now.
func (q *Queues) Times(i int) (joined, called float64) {
	if t := q.turns[i]; t.called {
		return t.joinedAt, t.calledAt
	}
	return q.Time(), q.Time()
}

// Waits reports whether person i is in a queue, and not yet called.
func (q *Queues) Waits(i int) bool { return q.turns[i].ticket > 0 && !q.turns[i].called }

// placesOf returns the places among which person i's walk may end.
func (q *Queues) placesOf(i int) []int {
	if q.State[i] != crowd.Walking || q.LegOf(i).Action != itinerary.Walk {
		return nil
	}
	return q.Book.Indices(q.LegOf(i).Destination)
}

// Seeks reports whether person i may end their walk at a place, and has not been called to another.
func (q *Queues) Seeks(i, place int) bool {
	if t := q.turns[i]; t.called {
		return t.place == place
	}
	return slices.Contains(q.placesOf(i), place)
}

// needsTurn reports whether a place that person i is making for has a capacity.
func (q *Queues) needsTurn(i int) bool {
	return q.placesOf(i) != nil && slices.ContainsFunc(q.Book.Indices(q.Occupants[i].Destination), q.areas.HasCapacity)
}

// comesNear reports whether person i is within some distance of a place of theirs that has a capacity.
func (q *Queues) comesNear(i int, distance float64) bool {
	distance += q.reach(i)
	return q.Remaining[i] < distance && slices.ContainsFunc(q.Book.Indices(q.Occupants[i].Destination), func(place int) bool {
		return q.areas.HasCapacity(place) && q.DistanceTo(i, q.Book.Destination([]int{place})) < distance
	})
}

// Run lets people join, calls the next wherever there is room, and stops the others. It goes after the routers.
// It reports whether anybody was called.
func (q *Queues) Run() (called bool) {
	if !q.areas.Capped() {
		return false
	}
	called = q.passOnTurns()
	q.list()
	if len(q.waiters) > 0 {
		q.neighbours.Sort(q.World)
	}
	q.join()
	for _, i := range q.waiters {
		if q.call(i) {
			called = true
		}
	}
	for _, i := range q.waiters {
		if q.Waits(i) && (q.comesNear(i, keepClear) || q.behindWaiter(i, true)) {
			q.Wish[i] = 0
		}
	}
	return called
}

// reach is how far ahead of person i's centre their body, or their vehicle, begins to be in the way, m.
func (q *Queues) reach(i int) float64 {
	if q.VehicleOf(i) != nil {
		return q.Reach(i)
	}
	return 0
}

// passOnTurns has somebody who was called but cannot get there change places with whoever waits nearest, and reports whether any did.
// In a narrow place, or after a push, a queue does not stand in the order in which it came.
func (q *Queues) passOnTurns() (changed bool) {
	const gain, patience = 0.2, 15.0 // m; s
	for i := range q.turns {
		t := &q.turns[i]
		if !t.called || q.VehicleOf(i) != nil && q.Time()-t.calledAt < 2*patience {
			continue
		}
		if q.Remaining[i] < t.nearest-gain {
			t.nearest, t.gainedAt = q.Remaining[i], q.Time()
		}
		if q.Time()-t.gainedAt < patience {
			continue
		}
		destination := q.Book.Destination([]int{t.place})
		front, least := -1, q.DistanceTo(i, destination)
		for j := range q.turns {
			if q.Waits(j) && slices.Contains(q.placesOf(j), t.place) && q.DistanceTo(j, destination) < least {
				front, least = j, q.DistanceTo(j, destination)
			}
		}
		t.gainedAt = q.Time()
		if front >= 0 {
			q.areas.Release(t.place, i)
			t.ticket, q.turns[front].ticket, t.called, changed = q.turns[front].ticket, t.ticket, false, true
		}
	}
	return changed
}

// list finds the waiters, and drops the turns of those who no longer need one or can no longer get there.
func (q *Queues) list() {
	q.waiters = q.waiters[:0]
	for i, t := range q.turns {
		switch {
		case t.ticket == 0:
		case !t.called && !q.needsTurn(i) || q.placesOf(i) == nil || math.IsInf(q.Remaining[i], 1):
			q.Leave(i)
		case !t.called:
			q.waiters = append(q.waiters, i)
		}
	}
	slices.SortFunc(q.waiters, func(a, b int) int { return q.turns[a].ticket - q.turns[b].ticket })
}

// join gives a ticket to those who have come up to the area or to its queue, the nearest first.
func (q *Queues) join() {
	before := len(q.waiters)
	for i, t := range q.turns {
		if t.ticket == 0 && q.needsTurn(i) && (q.comesNear(i, joinWithin) || before > 0 && q.behindWaiter(i, false)) {
			q.waiters = append(q.waiters, i)
		}
	}
	newcomers := q.waiters[before:]
	slices.SortFunc(newcomers, func(a, b int) int {
		return cmp.Or(cmp.Compare(q.Remaining[a], q.Remaining[b]), cmp.Compare(q.ID[a], q.ID[b]))
	})
	for _, i := range newcomers {
		q.tickets++
		q.turns[i].ticket, q.turns[i].joinedAt = q.tickets, q.Time()
	}
	if before == 0 && len(newcomers) > 0 {
		q.neighbours.Sort(q.World)
	}
}

// call gives person i the nearest of their places that has room, if one has.
func (q *Queues) call(i int) bool {
	t, least := &q.turns[i], math.Inf(1)
	for _, place := range q.placesOf(i) {
		if !q.areas.HasCapacity(place) || q.areas.Refuses(place, i) {
			continue
		}
		if distance := q.DistanceTo(i, q.Book.Destination([]int{place})); distance < least {
			t.called, t.place, least = true, place, distance
		}
	}
	if t.called {
		t.calledAt, t.gainedAt, t.nearest = q.Time(), q.Time(), math.Inf(1)
		q.areas.Reserve(t.place, i)
		q.NoteProgress()
	}
	return t.called
}

// behindWaiter reports whether person i has come up to somebody who waits ahead of them for the same place.
func (q *Queues) behindWaiter(i int, earlier bool) bool {
	reach := q.Radius[i] + q.reach(i) + spacing
	q.near = q.neighbours.Near(q.near, q.Level[i], q.Position[i], min(reach+q.neighbours.Widest, crowd.MaxReach))
	return slices.ContainsFunc(q.near, func(n crowd.Neighbour) bool {
		j := int(n.Index)
		return j != i && q.Waits(j) && q.Occupants[j].Destination == q.Occupants[i].Destination &&
			(!earlier || q.turns[j].ticket < q.turns[i].ticket) && r2.Dot(n.Offset, q.Heading[i]) > 0 &&
			plane.Length(n.Offset) < reach+q.Radius[j] && q.Sees(i, q.Position[j])
	})
}
