// Package route holds the routers, which say which way each walker wants to go.
package route

import (
	"math"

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

// How many people a thread takes at a time, in Go and in vector code.
const peoplePerChunk, peoplePerVectorChunk = 128, 512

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
