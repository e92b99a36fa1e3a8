package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// On the lattice an oblique wall is a staircase, along which the way is up to 41 % too long. Left alone,
// that draws people to the middle of every oblique corridor and costs a narrow one a tenth of its flow.
// So where a field runs along such a wall, each step of the stair costs only its length along the wall.

// rim is a node beside an oblique wall.
type rim struct {
	node  int32
	along r2.Vec // the wall's direction
}

// discount scales the cost of one node.
type discount struct {
	node   int32
	factor float32
}

func (l *Lattice) findRims(level int) {
	const square = 1e-3 // the sine below which a wall follows the lattice
	for _, w := range l.Mesh.Levels[level].Walls {
		along := w.Direction()
		if w.Gate != surface.NoGate || min(math.Abs(along.X), math.Abs(along.Y)) < square {
			continue
		}
		w.Cells(l.Spacing, 1.5*l.Spacing, func(i, j int) {
			node, p := l.sheets[level].node(i, j), l.position(i, j)
			if nearest := w.Closest(p); l.cost[node] < Infinity && nearest != w.A && nearest != w.B && plane.Distance(p, nearest) <= 1.5*l.Spacing {
				l.rims = append(l.rims, rim{node, along})
			}
		})
	}
}

// Solve computes the field's times on an empty floor. Scratch is memory that it may grow and overwrite.
func (f *Field) Solve(solver Solver, times []float32, scratch *[]float32, pool *parallel.Pool) {
	f.SolveWith(solver, f.Cost, times, nil, pool)
	f.followRims(times)
	if len(f.discounts) > 0 {
		*scratch = append((*scratch)[:0], f.Cost...)
		f.Discount(*scratch)
		f.SolveWith(solver, *scratch, times, nil, pool)
	}
}

// Discount turns a copy of the terrain's cost into this field's, to be stamped and passed to SolveWith.
func (f *Field) Discount(cost []float32) {
	for _, d := range f.discounts {
		cost[d.node] = f.Cost[d.node] * d.factor
	}
}

// Undiscount undoes that.
func (f *Field) Undiscount(cost []float32) {
	for _, d := range f.discounts {
		cost[d.node] = f.Cost[d.node]
	}
}

// SolveWith computes the times for any costs. The focus and the pool may be nil.
func (f *Field) SolveWith(solver Solver, cost, times []float32, focus *Focus, pool *parallel.Pool) {
	f.problem.Cost, f.problem.Focus, f.problem.Pool = cost, focus, pool
	solver.Solve(&f.problem, times)
}

// followRims finds the rim nodes at which the way runs along the wall and one of its two steps is blocked.
func (f *Field) followRims(times []float32) {
	const parallel = 0.85 // a cosine
	var guides []aim
	for _, r := range f.rims {
		if times[r.node] == Infinity || f.aimAt(r.node, times) != nil {
			continue
		}
		along, agreement := r.along, r2.Dot(r.along, f.trend(r.node, times))
		if agreement < 0 {
			along = r2.Scale(-1, along)
		}
		inX, inY := f.stepsTowards(r.node, along)
		if blockedInX := f.Cost[inX] == Infinity; math.Abs(agreement) > parallel && blockedInX != (f.Cost[inY] == Infinity) {
			factor := math.Abs(along.X)
			if blockedInX {
				factor = math.Abs(along.Y)
			}
			f.discounts = append(f.discounts, discount{r.node, float32(max(factor, 0.1))})
			guides = append(guides, aim{node: r.node, guide: along})
		}
	}
	if guides != nil {
		f.addAims(guides)
	}
}

// stepsTowards returns a node's neighbours in x and in y on the side of a direction.
func (f *Field) stepsTowards(node int32, direction r2.Vec) (inX, inY int32) {
	around := f.Tiling.Around(node)
	inX, inY = around[East], around[North]
	if direction.X < 0 {
		inX = around[West]
	}
	if direction.Y < 0 {
		inY = around[South]
	}
	return inX, inY
}

// trend returns the mean direction over the next few nodes of the way.
func (f *Field) trend(node int32, times []float32) r2.Vec {
	var sum r2.Vec
	for range 4 {
		direction := f.descent(node, times)
		sum = r2.Add(sum, direction)
		inX, inY := f.stepsTowards(node, direction)
		node = inX
		if math.Abs(direction.Y) > math.Abs(direction.X) {
			node = inY
		}
		if times[node] == Infinity {
			break
		}
	}
	return plane.Unit(sum)
}
