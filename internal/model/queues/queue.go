package queues

import "github.com/wayfield-sim/wayfield/internal/base/whole"

// queue lists those who will pass a doorway, in order.
type queue struct {
	turns  []turn
	gap    float64 // between two who pass, s
	joined float64 // people who have changed their course to it since, less those who have left it

	// The time from the first arrival to the last is cut into as many slices as there are turns.
	starts          []int32 // by slice: how many arrive in earlier ones
	first, perSlice float64 // s; 1/s
}

// turn is when somebody arrives and when they pass, in s from now.
type turn struct{ arrival, departure float64 }

func (q *queue) index() {
	q.first = q.turns[0].arrival
	q.perSlice = float64(len(q.turns)) / (q.turns[len(q.turns)-1].arrival - q.first + 1)
	for k, t := range q.turns {
		for slice := int((t.arrival - q.first) * q.perSlice); len(q.starts) <= slice; {
			q.starts = append(q.starts, int32(k))
		}
	}
	q.starts = append(q.starts, int32(len(q.turns)))
}

// before returns how many arrive before some time.
func (q *queue) before(time float64) int {
	if len(q.turns) == 0 || time <= q.first {
		return 0
	}
	slice := (time - q.first) * q.perSlice
	if !(slice < float64(len(q.starts)-1)) {
		return len(q.turns)
	}
	low, size := int(q.starts[int(slice)]), int(q.starts[int(slice)+1]-q.starts[int(slice)])
	for ; size > 1; size -= size / 2 {
		low += size / 2 * whole.OneIf(q.turns[low+size/2].arrival < time)
	}
	return low + whole.OneIf(q.turns[low].arrival < time)
}
