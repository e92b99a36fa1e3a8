// Package route holds the routers, which say which way each walker wants to go.
package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/fmm"
	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Router sets the Heading and Remaining of its walkers, at each glance.
type Router interface{ Route() }

// Brief holds the inputs that every router is built from.
type Brief struct {
	*crowd.World
	Atlas    *Atlas
	Settings scenario.Settings
	Profiles []scenario.Profile // by World.Kind; may be nil
	Number   uint8              // its walkers are those with this Router
}

// Solvers returns the names of the eikonal solvers.
func Solvers() []string { return []string{"fim", "fmm"} }

// NewSolver returns the solver with one of those names.
func NewSolver(name string) tiles.Solver {
	if name == "fmm" {
		return fmm.New()
	}
	return fim.New()
}

// peoplePerChunk is how many people a thread takes at a time.
const peoplePerChunk = 128

func (b *Brief) steers(i int) bool { return b.State[i] == crowd.Walking && b.Router[i] == b.Number }

// forWalkers returns a function that calls do for each of the router's walkers, on all threads.
func (b *Brief) forWalkers(do func(worker, i int)) func() {
	var task parallel.Task = func(worker, start, end int) {
		for i := start; i < end; i++ {
			if b.steers(i) {
				do(worker, i)
			}
		}
	}
	return func() { b.Pool.For(b.Len(), peoplePerChunk, task) }
}

// stepsIn returns the whole number of steps nearest to a time, and at least 1.
func (b *Brief) stepsIn(seconds float64) int { return max(1, int(math.Round(seconds/b.TimeStep))) }

// eachStep is a router that needs no preparation.
type eachStep func()

func (route eachStep) Route() { route() }

// queueJoinedBy guesses the passage that a walker is making for, or returns NoPassage.
func (b *Brief) queueJoinedBy(i int) surface.Passage {
	if b.State[i] != crowd.Walking {
		return surface.NoPassage
	}
	index := b.DoorwayAhead(i)
	if index < 0 {
		return surface.NoPassage
	}
	if d := &b.Layout.Doorways[index]; d.Exit == nil && d.Rooms[1] == b.Room[i] {
		return surface.Passage(2*index + 1)
	}
	return surface.Passage(2 * index)
}

// shortestWays returns a function that writes the shortest way of each of the router's walkers into a column, and notes its length.
func (b *Brief) shortestWays(into *[]r2.Vec) func() {
	readers := make([]reader, b.Pool.Workers())
	var task parallel.Task = func(worker, start, end int) {
		r := &readers[worker]
		for start < end {
			people, goal := r.people[:0], b.Goal[start]
			for ; start < end && len(people) < tiles.AtOnce && (b.Goal[start] == goal || !b.steers(start)); start++ {
				if b.steers(start) {
					people = append(people, int32(start))
				}
			}
			if len(people) == 0 {
				continue
			}
			field := b.Atlas.goalFields[goal]
			field.ReadAll(field.distances.Values, people, b.Level, b.Position, &r.Readings)
			for k, i := range people {
				b.Remaining[i], (*into)[i] = r.Time[k], r.Direction(k)
			}
		}
	}
	return func() { b.Pool.For(b.Len(), peoplePerChunk, task) }
}

// reader is one thread's memory for reading a field.
type reader struct {
	tiles.Readings
	people   [tiles.AtOnce]int32
	oncoming []oncomer // that it has found
	latest   float64   // the greatest time of a walker
	_        [64]byte  // keeps the readers of two threads off one cache line
}
