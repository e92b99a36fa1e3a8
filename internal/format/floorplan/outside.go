package floorplan

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Outside returns a test of whether a point can be reached from afar without passing some walls. Gaps of up to about 0.3 m do not let it in.
func Outside(walls []plane.Segment) func(p r2.Vec) bool {
	const finest, mostCells, thickness = 0.1, 4e6, 0.15
	box := plane.EmptyBox()
	for _, wall := range walls {
		box = plane.Include(plane.Include(box, wall.A), wall.B)
	}
	if len(walls) == 0 {
		return func(r2.Vec) bool { return true }
	}
	size := max(finest, math.Sqrt(box.Size().X*box.Size().Y/mostCells), (box.Size().X+box.Size().Y)/1e5)
	margin := max(thickness, size)
	box = plane.Pad(box, margin+3*size)
	columns, rows := int(box.Size().X/size)+1, int(box.Size().Y/size)+1
	const unknown, walled, open = 0, 1, 2
	cells := make([]uint8, columns*rows)
	for _, wall := range walls {
		local := plane.Segment{A: r2.Sub(wall.A, box.Min), B: r2.Sub(wall.B, box.Min)}
		local.Cells(size, margin, func(i, j int) {
			if local.Distance(r2.Vec{X: float64(i) * size, Y: float64(j) * size}) <= margin {
				cells[j*columns+i] = walled
			}
		})
	}
	cells[0] = open
	for todo := []int32{0}; len(todo) > 0; todo = todo[1:] {
		for _, step := range [4]int{1, -1, columns, -columns} { // a step off one side comes in on the other, which is open too
			if next := int(todo[0]) + step; next >= 0 && next < len(cells) && cells[next] == unknown {
				cells[next], todo = open, append(todo, int32(next))
			}
		}
	}
	return func(p r2.Vec) bool {
		i, j := math.Round((p.X-box.Min.X)/size), math.Round((p.Y-box.Min.Y)/size)
		return !(i >= 0 && j >= 0 && i < float64(columns) && j < float64(rows)) || cells[int(j)*columns+int(i)] == open
	}
}
