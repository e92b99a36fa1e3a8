package route

import (
	"math"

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
	goalFields   []*goalField          // by goal
	changes      int
	smokeCost    tiles.Values // the metres that one metre counts as; nil until there is smoke
	smokeVersion int          // how often smokeCost has been set
	unsolved     []int
	solves       int
	solve        parallel.Task
}

type workspace struct {
	solver      tiles.Solver
	cost, times tiles.Canvas
}

// goalField is one goal's eikonal problem and its solution on the empty floor.
type goalField struct {
	tiles.Field // nil while out of date
	distances   tiles.Canvas
	part        *part // nil if the distances cover all the floor
}

// NewAtlas returns an atlas that solves its fields when they are first needed.
func NewAtlas(w *crowd.World, lattice tiles.Lattice, solver string) *Atlas {
	a := &Atlas{world: w, lattice: lattice, terrains: map[int]tiles.Terrain{}, workspaces: make([]workspace, w.Pool.Workers())}
	for k := range a.workspaces {
		a.workspaces[k].solver = NewSolver(solver)
	}
	a.solve = func(worker, start, end int) {
		for _, goal := range a.unsolved[start:end] {
			a.goalFields[goal].solve(&a.workspaces[worker], nil)
		}
	}
	return a
}

func (f *goalField) solve(w *workspace, pool *parallel.Pool) {
	if f.part == nil {
		f.Solve(w.solver, &f.distances, &w.cost, pool)
		return
	}
	f.Solve(w.solver, &w.times, &w.cost, pool)
	f.outline(w.times.Values)
}

// Update solves the fields that walkers need and that are new or out of date. Threads may then read those at once, where the walkers are.
// Any other field is solved when it is asked for.
func (a *Atlas) Update() {
	w := a.world
	a.unsolved = a.unsolved[:0]
	partial := false
	for goal, walkers := range w.Walkers() {
		if walkers > 0 && a.stale(int32(goal)) {
			a.prepare(int32(goal))
			a.unsolved = append(a.unsolved, goal)
		}
		partial = partial || walkers > 0 && a.goalFields[goal].part != nil
	}
	if len(a.unsolved) == 1 {
		a.goalFields[a.unsolved[0]].solve(&a.workspaces[0], w.Pool)
	} else {
		w.Pool.For(len(a.unsolved), 1, a.solve)
	}
	for i := 0; partial && i < w.Len(); i++ {
		if w.State[i] == crowd.Walking {
			a.goalFields[w.Goal[i]].cover(w.Level[i], w.Position[i], &a.workspaces[0], w.Pool)
		}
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
	for len(a.goalFields) < len(w.Goals) {
		a.goalFields = append(a.goalFields, &goalField{part: newPart(a.lattice)})
	}
	goal := &w.Goals[index]
	if a.terrains[goal.Mobility] == nil {
		a.terrains[goal.Mobility] = a.lattice.NewTerrain(goal.Radius, goal.Slowness, w.Open, w.Reopens)
		if a.smokeCost != nil {
			a.terrains[goal.Mobility].SetSmokeCost(a.smokeCost)
		}
	}
	a.goalFields[index].Field = a.terrains[goal.Mobility].NewField(goal.Places)
	a.solves++
}

func (a *Atlas) invalidate() {
	for _, field := range a.goalFields {
		field.Field = nil
	}
}

func (a *Atlas) goalField(goal int32) *goalField {
	if a.stale(goal) {
		a.prepare(goal)
		a.goalFields[goal].solve(&a.workspaces[0], a.world.Pool)
	}
	return a.goalFields[goal]
}

// fieldAt returns a goal's field, solved as far as a point.
func (a *Atlas) fieldAt(goal, level int32, p r2.Vec) *goalField {
	field := a.goalField(goal)
	field.cover(level, p, &a.workspaces[0], a.world.Pool)
	return field
}

// Solves returns how many distance fields have been solved.
func (a *Atlas) Solves() int { return a.solves }

// SetSmokeCost says how many metres each metre counts as because of smoke, by node. The atlas keeps the slice.
func (a *Atlas) SetSmokeCost(smokeCost []float32) {
	a.smokeCost = tiles.Over(smokeCost)
	a.smokeVersion++
	for _, terrain := range a.terrains {
		terrain.SetSmokeCost(a.smokeCost)
	}
	a.invalidate()
}

// Reaches reports whether there is a way from p to a goal.
func (a *Atlas) Reaches(goal, level int32, p r2.Vec) bool {
	field := a.goalField(goal)
	values := field.distances.Values
	if field.part != nil {
		values = field.part.reached
	}
	return !math.IsInf(field.ValueAt(values, int(level), p), 1)
}

// Distance returns the length of the way from p to a goal, or +Inf if there is none.
// Costly areas, flights, smoke and closed gates on the way count as extra length.
func (a *Atlas) Distance(goal, level int32, p r2.Vec) float64 {
	field := a.fieldAt(goal, level, p)
	return field.ValueAt(field.distances.Values, int(level), p)
}

// Distances returns a goal's field over all the floor. The next use of the atlas may overwrite it.
func (a *Atlas) Distances(goal int32) tiles.Values {
	field, w := a.goalField(goal), &a.workspaces[0]
	if field.part == nil {
		return field.distances.Values
	}
	field.solveAgain(&w.times, nil, w, a.world.Pool)
	return w.times.Values
}

// shortestWay returns the shortest way from where walker i is, and notes its length.
func (a *Atlas) shortestWay(i int) (direction r2.Vec) {
	w, field := a.world, a.goalFields[a.world.Goal[i]]
	w.Remaining[i], _, direction = field.Read(field.distances.Values, int(w.Level[i]), w.Position[i])
	return direction
}

// Direction returns the shortest way from a point to a goal.
func (a *Atlas) Direction(goal, level int32, p r2.Vec) r2.Vec {
	return a.fieldAt(goal, level, p).directionAt(level, p)
}

// ReadKnown reads the distance field of some people with one goal. It solves nothing, so it changes no run and may be called from many threads.
// The direction is zero where the way is not known.
func (a *Atlas) ReadKnown(people []int32, into *tiles.Readings) {
	w := a.world
	if goal := w.Goal[people[0]]; a.stale(goal) {
		*into = tiles.Readings{}
	} else {
		a.goalFields[goal].ReadAll(a.goalFields[goal].distances.Values, people, w.Level, w.Position, into)
	}
}

func (f *goalField) directionAt(level int32, p r2.Vec) r2.Vec {
	_, _, direction := f.Read(f.distances.Values, int(level), p)
	return direction
}
