package route

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Atlas holds each goal's distance field: the travel time over an empty floor, in metres.
type Atlas struct {
	world        *crowd.World
	lattice      tiles.Lattice
	workspaces   []workspace           // by worker
	terrains     map[int]tiles.Terrain // by mobility
	goalFields   []goalField           // by goal
	changes      int
	smokeCost    []float32 // by node: the metres that one metre counts as; nil until there is smoke
	smokeVersion int       // how often smokeCost has been set
	unsolved     []int
	solves       int
	solve        parallel.Task
}

type workspace struct {
	solver tiles.Solver
	cost   []float32
}

// goalField is one goal's eikonal problem and its solution on the empty floor.
type goalField struct {
	tiles.Field // nil while out of date
	terrain     tiles.Terrain
	distances   []float32
}

// NewAtlas returns an atlas that solves its fields when they are first needed.
func NewAtlas(w *crowd.World, lattice tiles.Lattice, solver string) *Atlas {
	a := &Atlas{world: w, lattice: lattice, terrains: map[int]tiles.Terrain{}}
	for range w.Pool.Workers() {
		a.workspaces = append(a.workspaces, workspace{solver: NewSolver(solver)})
	}
	a.solve = func(worker, start, end int) {
		for _, goal := range a.unsolved[start:end] {
			a.solveField(goal, worker, nil)
		}
	}
	return a
}

func (a *Atlas) solveField(goal, worker int, pool *parallel.Pool) {
	field := &a.goalFields[goal]
	if field.distances == nil {
		field.distances = make([]float32, a.lattice.Tiling().Nodes())
	}
	field.Solve(a.workspaces[worker].solver, field.distances, &a.workspaces[worker].cost, pool)
}

// Update solves the fields that walkers need and that are new or out of date. Threads may then read those at once.
// Any other field is solved when it is asked for.
func (a *Atlas) Update() {
	w := a.world
	a.unsolved = a.unsolved[:0]
	for i, goal := range w.Goal {
		if w.State[i] == crowd.Walking && a.stale(goal) {
			a.prepare(goal)
			a.unsolved = append(a.unsolved, int(goal))
		}
	}
	if len(a.unsolved) == 1 {
		a.solveField(a.unsolved[0], 0, w.Pool)
	} else {
		w.Pool.For(len(a.unsolved), 1, a.solve)
	}
}

func (a *Atlas) stale(goal int32) bool {
	return a.changes != a.world.Changes || int(goal) >= len(a.goalFields) || a.goalFields[goal].Field == nil
}

// prepare sets up a goal's problem, on the terrain as the gates now are.
func (a *Atlas) prepare(index int32) {
	w := a.world
	if a.changes != w.Changes {
		a.changes = w.Changes
		clear(a.terrains)
		a.invalidate()
	}
	a.goalFields = crowd.Resize(a.goalFields, len(w.Goals))
	goal := &w.Goals[index]
	if a.terrains[goal.Mobility] == nil {
		a.terrains[goal.Mobility] = a.lattice.NewTerrain(goal.Radius, goal.Slowness, w.Open, w.Reopens)
		if a.smokeCost != nil {
			a.terrains[goal.Mobility].SetSmokeCost(a.smokeCost)
		}
	}
	field := &a.goalFields[index]
	field.terrain = a.terrains[goal.Mobility]
	field.Field = field.terrain.NewField(goal.Places)
	a.solves++
}

func (a *Atlas) invalidate() {
	for goal := range a.goalFields {
		a.goalFields[goal].Field = nil
	}
}

func (a *Atlas) goalField(goal int32) *goalField {
	if a.stale(goal) {
		a.prepare(goal)
		a.solveField(int(goal), 0, a.world.Pool)
	}
	return &a.goalFields[goal]
}

// Solves returns how many distance fields have been solved.
func (a *Atlas) Solves() int { return a.solves }

// SetSmokeCost says how many metres each metre counts as because of smoke, by node. The atlas keeps the slice.
func (a *Atlas) SetSmokeCost(smokeCost []float32) {
	a.smokeCost = smokeCost
	a.smokeVersion++
	for _, terrain := range a.terrains {
		terrain.SetSmokeCost(smokeCost)
	}
	a.invalidate()
}

// Distance returns the length of the way from p to a goal, or +Inf if there is none.
// Costly areas, flights, smoke and closed gates on the way count as extra length.
func (a *Atlas) Distance(goal, level int32, p r2.Vec) float64 {
	field := a.goalField(goal)
	return field.ValueAt(field.distances, int(level), p)
}

// Distances returns a goal's field by node.
func (a *Atlas) Distances(goal int32) []float32 { return a.goalField(goal).distances }

// shortestWay returns the shortest way from where walker i is, and notes its length.
func (a *Atlas) shortestWay(i int) r2.Vec {
	w, field := a.world, &a.goalFields[a.world.Goal[i]]
	distance, direction := field.Read(field.distances, int(w.Level[i]), w.Position[i])
	w.Remaining[i] = distance
	return direction
}

// Direction returns the shortest way from a point to a goal.
func (a *Atlas) Direction(goal, level int32, p r2.Vec) r2.Vec {
	return a.goalField(goal).directionAt(level, p)
}

func (f *goalField) directionAt(level int32, p r2.Vec) r2.Vec {
	_, direction := f.Read(f.distances, int(level), p)
	return direction
}
