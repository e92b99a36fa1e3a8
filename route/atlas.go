package route

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/parallel"
)

// Atlas holds each goal's distance field: the travel time over an empty floor, in metres.
type Atlas struct {
	world      *crowd.World
	lattice    *grid.Lattice
	workspaces []workspace // by worker
	terrains   map[float64]*grid.Terrain
	charts     []chart // by goal
	changes    int
	unsolved   []int
	solve      parallel.Task
}

type workspace struct {
	solver      grid.Solver
	cost, times []float32
}

type chart struct {
	*grid.Field // nil while out of date
	distances   []float32
}

// NewAtlas returns an atlas that solves its fields when they are first needed.
func NewAtlas(w *crowd.World, lattice *grid.Lattice, solver string) *Atlas {
	a := &Atlas{world: w, lattice: lattice, terrains: map[float64]*grid.Terrain{}}
	for range w.Pool.Workers() {
		a.workspaces = append(a.workspaces, workspace{solver: NewSolver(solver)})
	}
	a.solve = func(worker, start, end int) {
		for _, goal := range a.unsolved[start:end] {
			c := &a.charts[goal]
			if c.distances == nil {
				c.distances = make([]float32, lattice.Tiling.Nodes())
			}
			c.Solve(a.workspaces[worker].solver, c.distances, &a.workspaces[worker].cost)
		}
	}
	return a
}

// Update solves the fields of new goals, and all of them after gates have changed.
func (a *Atlas) Update() {
	w := a.world
	if a.changes == w.Changes && len(a.charts) == len(w.Goals) {
		return
	}
	if a.changes != w.Changes {
		a.changes = w.Changes
		clear(a.terrains)
		for goal := range a.charts {
			a.charts[goal].Field = nil
		}
	}
	a.charts, a.unsolved = crowd.Resize(a.charts, len(w.Goals)), a.unsolved[:0]
	for index, goal := range w.Goals {
		if a.charts[index].Field != nil || len(goal.Places) == 0 {
			continue
		}
		if a.terrains[goal.Radius] == nil {
			a.terrains[goal.Radius] = grid.NewTerrain(a.lattice, goal.Radius, w.Open, w.Reopens)
		}
		a.charts[index].Field = grid.NewField(a.terrains[goal.Radius], goal.Places)
		a.unsolved = append(a.unsolved, index)
	}
	w.Pool.For(len(a.unsolved), 1, a.solve)
}

// Distance returns the length of the way from p to a goal as of the last Update, or +Inf if there is none.
// Costly areas and closed gates on the way count as extra length.
func (a *Atlas) Distance(goal, level int32, p r2.Vec) float64 {
	var s grid.Stencil
	c := &a.charts[goal]
	c.Locate(&s, int(level), p)
	return s.Value(c.distances)
}

// Distances returns a goal's field by node.
func (a *Atlas) Distances(goal int32) []float32 { return a.charts[goal].distances }

// lead returns the shortest way from where walker i is, and notes its length.
func (a *Atlas) lead(i int) r2.Vec {
	var s grid.Stencil
	w, c := a.world, &a.charts[a.world.Goal[i]]
	c.Locate(&s, int(w.Level[i]), w.Position[i])
	w.Remaining[i] = s.Value(c.distances)
	return c.Direction(&s, c.distances)
}

// direction returns the shortest way from where person i is.
func (c *chart) direction(w *crowd.World, i int) r2.Vec {
	var s grid.Stencil
	c.Locate(&s, int(w.Level[i]), w.Position[i])
	return c.Direction(&s, c.distances)
}
