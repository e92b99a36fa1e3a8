package tiles

import (
	"errors"
	"fmt"
	"math"
)

// Array is the Problem for a plain rectangle of slowness values.
type Array struct {
	Problem
	sheet         Sheet
	columns, rows int
}

// NewArray takes slowness in row order, where 0 is the target and +Inf a wall.
func NewArray(slowness []float64, columns int, spacing float64) (*Array, error) {
	const least, most = 1e-15, 1e15 // costs whose squares a float32 holds
	a := &Array{columns: columns, rows: len(slowness) / columns}
	a.sheet = NewSheet(a.columns, a.rows)
	for i := range a.sheet.Tiles {
		a.sheet.Tiles[i] = 1
	}
	a.Tiling = a.sheet.Number(Tiling{{}})
	costs := make([]float32, a.Tiling.Nodes())
	Fill(costs, Infinity)
	a.Cost = Over(costs)
	for at, value := range slowness {
		if cost := value * spacing; value != 0 && !math.IsInf(value, 1) && (math.IsNaN(cost) || cost < least || cost > most) {
			return nil, fmt.Errorf("row %d, column %d holds %g; a slowness is 0 at the target, infinity in a wall, and otherwise between %g and %g",
				at/columns, at%columns, value, least/spacing, most/spacing)
		}
		node := a.sheet.Node(at%columns, at/columns)
		costs[node] = float32(value * spacing)
		if value == 0 {
			a.Seeds = append(a.Seeds, Seed{Node: node})
		}
	}
	if a.Seeds == nil {
		return nil, errors.New("the array has no target; mark it with a slowness of 0")
	}
	return a, nil
}

// Rows returns a solver's times in the order of the slowness values.
func (a *Array) Rows(times Values) []float64 {
	values := make([]float64, a.columns*a.rows)
	for at := range values {
		values[at] = float64(times.At(a.sheet.Node(at%a.columns, at/a.columns)))
	}
	return values
}
