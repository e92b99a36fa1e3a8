// Package route holds the routers, which say which way each walker wants to go.
package route

import (
	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/fmm"
	"github.com/wayfield-sim/wayfield/grid"
)

// Router sets the Heading and Remaining of everybody who is Walking, once a step.
type Router interface{ Route() }

// Solvers returns the names of the eikonal solvers.
func Solvers() []string { return []string{"fim", "fmm"} }

// NewSolver returns the solver with one of those names.
func NewSolver(name string) grid.Solver {
	if name == "fmm" {
		return &fmm.Solver{}
	}
	return fim.New()
}

// peoplePerChunk is how many people a thread takes at a time.
const peoplePerChunk = 128

// walkersByGoal sorts the indices of those who are Walking into lists, reusing their memory.
func walkersByGoal(w *crowd.World, lists [][]int32) [][]int32 {
	lists = crowd.Resize(lists, len(w.Goals))
	for goal := range lists {
		lists[goal] = lists[goal][:0]
	}
	for i, state := range w.State {
		if state == crowd.Walking {
			lists[w.Goal[i]] = append(lists[w.Goal[i]], int32(i))
		}
	}
	return lists
}
