package grid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// Solver solves eikonal problems. Packages fim and fmm have one each, and the two agree to within rounding.
type Solver interface{ tiles.Solver }

var errNoSolver = errors.New("there is no solver; pass fim.New() or fmm.New()")

// Raster is a rectangle of nodes. The node in column i and row j lies at x = i × Spacing and y = j × Spacing.
type Raster struct {
	Columns  int
	Spacing  float64   // m
	Slowness []float64 // row by row, s/m; 0 marks the target and +Inf a wall
}

// Times is a solved Raster. Several goroutines may read it at once.
type Times struct {
	columns, rows int
	values        []float64
}

// Solve returns the time from each node to the target.
func (r Raster) Solve(solver Solver) (*Times, error) {
	switch {
	case solver == nil:
		return nil, errNoSolver
	case r.Columns < 1 || len(r.Slowness) == 0 || len(r.Slowness)%r.Columns != 0:
		return nil, fmt.Errorf("%d slowness values do not fill rows of %d columns", len(r.Slowness), r.Columns)
	case !(r.Spacing > 0) || math.IsInf(r.Spacing, 1):
		return nil, fmt.Errorf("the spacing must be above 0, not %g", r.Spacing)
	}
	array, err := tiles.NewArray(r.Slowness, r.Columns, r.Spacing)
	if err != nil {
		return nil, err
	}
	var times tiles.Canvas
	solver.SolveTiles(&array.Problem, &times)
	return &Times{r.Columns, len(r.Slowness) / r.Columns, array.Rows(times.Values)}, nil
}

// At returns the time at a node, s. It is +Inf in a wall, outside the raster, and where the target cannot be reached.
func (t *Times) At(column, row int) float64 {
	if column < 0 || column >= t.columns || row < 0 || row >= t.rows {
		return math.Inf(1)
	}
	return t.values[row*t.columns+column]
}

// Direction returns the unit vector along the quickest way from a node. It is zero at the target, and where the time is +Inf.
func (t *Times) Direction(column, row int) r2.Vec {
	at := func(right, up int) float32 { return float32(t.At(column+right, row+up)) }
	here := at(0, 0)
	if here == tiles.Infinity {
		return r2.Vec{}
	}
	return plane.Unit(r2.Vec{X: fall(here, at(-1, 0), at(1, 0)), Y: fall(here, at(0, -1), at(0, 1))})
}

// Values returns a copy of all the times, row by row.
func (t *Times) Values() []float64 { return slices.Clone(t.values) }
