package route

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// walkerLists holds a router's walkers by goal, each in order of index.
type walkerLists struct {
	all     []int32
	walkers [][]int32 // by goal
	active  []int     // the goals that somebody is walking to
	runs    [][]int32 // the same people, as many at a time as a field reads
}

//wayfield:vector
func (b *Brief) steers(i int) bool { return b.State[i] == crowd.Walking && b.Router[i] == b.Number }

func (l *walkerLists) sort(b *Brief) {
	l.all, l.walkers, l.active, l.runs = b.steersEach(0, b.Len(), l.all[:0]), crowd.Resize(l.walkers, len(b.Goals)), l.active[:0], l.runs[:0]
	for goal := range l.walkers {
		l.walkers[goal] = l.walkers[goal][:0]
	}
	for rest := l.all; len(rest) > 0; {
		goal, alike := b.Goal[rest[0]], b.WithFirstGoal(rest)
		if len(l.walkers[goal]) == 0 {
			l.active = append(l.active, int(goal))
		}
		l.walkers[goal], rest = append(l.walkers[goal], rest[:alike]...), rest[alike:]
	}
	for _, goal := range l.active {
		for run := range slices.Chunk(l.walkers[goal], tiles.AtOnce) {
			l.runs = append(l.runs, run)
		}
	}
}

// shortestWays returns a function that sorts the router's walkers into some lists, writes the shortest way of each into a column, and notes its length.
func (b *Brief) shortestWays(lists *walkerLists, into *[]r2.Vec) func() {
	readers := make([]reader, b.Pool.Workers())
	task := func(worker, start, end int) {
		r, ways, remaining := &readers[worker], *into, b.Remaining
		for _, people := range lists.runs[start:end] {
			field := b.Atlas.goalFields[b.Goal[people[0]]]
			field.ReadAll(field.distances.Values, people, b.Level, b.Position, &r.Readings)
			for k, i := range people {
				remaining[i], ways[i] = r.Time[k], r.Direction(k)
			}
		}
	}
	return func() {
		lists.sort(b)
		b.Pool.For(len(lists.runs), 4, task)
	}
}

// reader is one thread's memory for reading a field.
type reader struct {
	tiles.Readings
	*fieldSolver
	people        []int32   // a list of its own
	walking       []int32   // those whose Readings it has
	spots         []spot    // of the people in that list
	oncoming      []oncomer // that it has found
	latest        float64   // the greatest time of a walker
	share, shares int32     // which of so many shares of the bands it stamps
	_             [64]byte  // keeps the readers of two threads off one cache line
}
