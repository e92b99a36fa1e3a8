package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// On the lattice an oblique wall is a staircase, along which the way is up to 41 % too long. Left alone,
// that draws people to the middle of every oblique corridor and costs a narrow one a tenth of its flow.
// So where a field runs along such a wall, each step of the stair costs only its length along the wall.

// rim is a node beside an oblique wall.
type rim struct {
	node  int32
	along r2.Vec // the wall's direction
}

func (l *lattice) findRims(level int) {
	const square = 1e-3 // the sine below which a wall follows the lattice
	for _, w := range l.mesh.Levels[level].Walls {
		along := w.Direction()
		if w.Gate != surface.NoGate || min(math.Abs(along.X), math.Abs(along.Y)) < square {
			continue
		}
		w.Cells(l.spacing, 1.5*l.spacing, func(i, j int) {
			node, p := l.sheets[level].Node(i, j), l.position(i, j)
			if nearest := w.Closest(p); l.floorCost.At(node) < tiles.Infinity && nearest != w.A && nearest != w.B && plane.Distance(p, nearest) <= 1.5*l.spacing {
				l.rims = append(l.rims, rim{node, along})
			}
		})
	}
}

func (f *field) Solve(solver tiles.Solver, times, scratch *tiles.Canvas, pool *parallel.Pool) {
	scratch.Copy(f.cost)
	f.SolveWith(solver, scratch, times, tiles.Hints{Pool: pool})
	if f.followRims(times.Values); f.floor != nil {
		scratch.Copy(f.floor)
		f.SolveWith(solver, scratch, times, tiles.Hints{Pool: pool})
	}
}

func (f *field) Floor() tiles.Values {
	if f.floor == nil {
		return f.cost
	}
	return f.floor
}

func (f *field) SolveWith(solver tiles.Solver, cost, times *tiles.Canvas, hints tiles.Hints) {
	f.problem.Cost, f.problem.Hints = cost.Values, hints
	solver.SolveTiles(&f.problem, times)
}

// followRims finds the rim nodes at which the way runs along the wall and one of its two steps is blocked.
func (f *field) followRims(times tiles.Values) {
	const parallel = 0.85 // a cosine
	var guides []aim
	var floor tiles.Canvas
	for _, r := range f.rims {
		if times.At(r.node) == tiles.Infinity || f.aimAt(r.node, times) != nil {
			continue
		}
		along, agreement := r.along, r2.Dot(r.along, f.trend(r.node, times))
		if agreement < 0 {
			along = r2.Scale(-1, along)
		}
		inX, inY := f.stepsTowards(r.node, along)
		if blockedInX := f.cost.At(inX) == tiles.Infinity; math.Abs(agreement) > parallel && blockedInX != (f.cost.At(inY) == tiles.Infinity) {
			factor := math.Abs(along.X)
			if blockedInX {
				factor = math.Abs(along.Y)
			}
			if guides == nil {
				floor.Copy(f.cost)
			}
			if plain := f.cost.At(r.node); floor.At(r.node) == plain {
				floor.Set(r.node, plain*float32(max(factor, 0.1)))
			}
			guides = append(guides, aim{node: r.node, passage: surface.NoPassage, guide: along})
		}
	}
	if guides != nil {
		f.addAims(guides)
		f.floor = floor.Shared()
	}
}

// stepsTowards returns a node's neighbours in x and in y on the side of a direction.
func (f *field) stepsTowards(node int32, direction r2.Vec) (inX, inY int32) {
	around := f.tiling.Around(node)
	inX, inY = around[tiles.East], around[tiles.North]
	if direction.X < 0 {
		inX = around[tiles.West]
	}
	if direction.Y < 0 {
		inY = around[tiles.South]
	}
	return inX, inY
}

// trend returns the mean direction over the next few nodes of the way.
func (f *field) trend(node int32, times tiles.Values) r2.Vec {
	var sum r2.Vec
	for range 4 {
		direction := f.descent(node, times)
		sum = r2.Add(sum, direction)
		inX, inY := f.stepsTowards(node, direction)
		node = inX
		if math.Abs(direction.Y) > math.Abs(direction.X) {
			node = inY
		}
		if times.At(node) == tiles.Infinity {
			break
		}
	}
	return plane.Unit(sum)
}
