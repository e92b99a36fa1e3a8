package queues

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
)

// agenda is a heap of arrivals. Most who pass a doorway go on to another, so its main step is to put the first off.
type agenda []uint64

// entryOf sorts by time, which may be negative, and then by trip.
func entryOf(time float64, trip int32) uint64 {
	bits := math.Float32bits(float32(time))
	return uint64(bits^(uint32(int32(bits)>>31)|1<<31))<<32 | uint64(trip)
}

func (a agenda) first() (trip int32) { return int32(a[0]) }

func (a agenda) arrange() {
	for at := len(a)/2 - 1; at >= 0; at-- {
		a.sink(at, a[at])
	}
}

func (a agenda) replaceFirst(entry uint64) { a.sink(0, entry) }

func (a *agenda) dropFirst() {
	last := len(*a) - 1
	(*a)[:last+1].sink(0, (*a)[last]) // the copy that it leaves behind is no earlier than itself
	*a = (*a)[:last]
}

func (a agenda) sink(at int, entry uint64) {
	for child := 2*at + 1; child < len(a); child = 2*at + 1 {
		child += whole.OneIf(a[min(child+1, len(a)-1)] < a[child])
		if entry <= a[child] {
			break
		}
		a[at], at = a[child], child
	}
	a[at] = entry
}
