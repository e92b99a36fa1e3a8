package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Atlas holds each goal's distance field: the travel time over an empty floor, in metres.
type Atlas struct {
	world      *crowd.World
	lattice    *grid.Lattice
	workspaces []workspace           // by worker
	terrains   map[int]*grid.Terrain // by mobility
	charts     []chart               // by goal
	changes    int
	haze       []float32 // by node: what smoke makes of a metre; nil until there is some
	hazes      int       // how often it has been set
	unsolved   []int
	solves     int
	solve      parallel.Task
}

type workspace struct {
	solver grid.Solver
	cost   []float32
}

type chart struct {
	*grid.Field // nil while out of date
	distances   []float32
}

// NewAtlas returns an atlas that solves its fields when they are first needed.
func NewAtlas(w *crowd.World, lattice *grid.Lattice, solver string) *Atlas {
	a := &Atlas{world: w, lattice: lattice, terrains: map[int]*grid.Terrain{}}
	for range w.Pool.Workers() {
		a.workspaces = append(a.workspaces, workspace{solver: NewSolver(solver)})
	}
	a.solve = func(worker, start, end int) {
		for _, goal := range a.unsolved[start:end] {
			a.fill(goal, worker, nil)
		}
	}
	return a
}

func (a *Atlas) fill(goal, worker int, pool *parallel.Pool) {
	c := &a.charts[goal]
	if c.distances == nil {
		c.distances = make([]float32, a.lattice.Tiling.Nodes())
	}
	c.Solve(a.workspaces[worker].solver, c.distances, &a.workspaces[worker].cost, pool)
}

// Update solves the fields that walkers need and that are new or out of date. Threads may then read those at once.
// Any other field is solved when it is asked for.
func (a *Atlas) Update() {
	w := a.world
	a.unsolved = a.unsolved[:0]
	for i, goal := range w.Goal {
		if w.State[i] == crowd.Walking && a.stale(goal) {
			a.pose(goal)
			a.unsolved = append(a.unsolved, int(goal))
		}
	}
	if len(a.unsolved) == 1 {
		a.fill(a.unsolved[0], 0, w.Pool)
	} else {
		w.Pool.For(len(a.unsolved), 1, a.solve)
	}
}

func (a *Atlas) stale(goal int32) bool {
	return a.changes != a.world.Changes || int(goal) >= len(a.charts) || a.charts[goal].Field == nil
}

// pose sets a goal's problem, on the terrain as the gates now are.
func (a *Atlas) pose(index int32) {
	w := a.world
	if a.changes != w.Changes {
		a.changes = w.Changes
		clear(a.terrains)
		a.outdate()
	}
	a.charts = crowd.Resize(a.charts, len(w.Goals))
	goal := &w.Goals[index]
	if a.terrains[goal.Mobility] == nil {
		a.terrains[goal.Mobility] = grid.NewTerrain(a.lattice, goal.Radius, goal.Slowness, w.Open, w.Reopens)
		if a.haze != nil {
			a.terrains[goal.Mobility].SetHaze(a.haze)
		}
	}
	a.charts[index].Field = grid.NewField(a.terrains[goal.Mobility], goal.Places)
	a.solves++
}

func (a *Atlas) outdate() {
	for goal := range a.charts {
		a.charts[goal].Field = nil
	}
}

func (a *Atlas) chart(goal int32) *chart {
	if a.stale(goal) {
		a.pose(goal)
		a.fill(int(goal), 0, a.world.Pool)
	}
	return &a.charts[goal]
}

// Solves returns how many distance fields have been solved.
func (a *Atlas) Solves() int { return a.solves }

// SetHaze says how many metres each metre counts as because of smoke, by node. The atlas keeps the slice.
func (a *Atlas) SetHaze(haze []float32) {
	a.haze = haze
	a.hazes++
	for _, terrain := range a.terrains {
		terrain.SetHaze(haze)
	}
	a.outdate()
}

// hazeTo returns the mean haze on the straight line from a point to the nearest of some targets.
func (a *Atlas) hazeTo(level int, p r2.Vec, targets []surface.Target) float64 {
	const step = 0.5 // m
	if a.haze == nil {
		return 1
	}
	way := plane.Segment{A: p, B: targets[0].Line.Closest(p)}
	for _, t := range targets[1:] {
		if t.Line.Distance(p) < way.Length() {
			way.B = t.Line.Closest(p)
		}
	}
	sum, samples := 0.0, math.Floor(way.Length()/step)+1
	for k := 0.5; k < samples; k++ {
		sum += float64(a.haze[a.lattice.NodeNear(level, way.At(k/samples))])
	}
	return sum / samples
}

// Distance returns the length of the way from p to a goal, or +Inf if there is none.
// Costly areas, flights, smoke and closed gates on the way count as extra length.
func (a *Atlas) Distance(goal, level int32, p r2.Vec) float64 {
	var s grid.Stencil
	c := a.chart(goal)
	c.Locate(&s, int(level), p)
	return s.Value(c.distances)
}

// Distances returns a goal's field by node.
func (a *Atlas) Distances(goal int32) []float32 { return a.chart(goal).distances }

// lead returns the shortest way from where walker i is, and notes its length.
func (a *Atlas) lead(i int) r2.Vec {
	var s grid.Stencil
	w, c := a.world, &a.charts[a.world.Goal[i]]
	c.Locate(&s, int(w.Level[i]), w.Position[i])
	w.Remaining[i] = s.Value(c.distances)
	return c.Direction(&s, c.distances)
}

// Direction returns the shortest way from a point to a goal.
func (a *Atlas) Direction(goal, level int32, p r2.Vec) r2.Vec {
	return a.chart(goal).directionAt(level, p)
}

func (c *chart) directionAt(level int32, p r2.Vec) r2.Vec {
	var s grid.Stencil
	c.Locate(&s, int(level), p)
	return c.Direction(&s, c.distances)
}
