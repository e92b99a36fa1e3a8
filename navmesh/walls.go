package navmesh

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/plane"
)

// WallReach is the farthest that WallsNear and Clearance see, m.
const WallReach = 3.0

// wallIndex lists for each square of a level the walls within reach of it, nearest first.
type wallIndex struct {
	cells
	first  []int32   // by square, and one more: where its entries start
	walls  []int32   // by entry
	nearby []float32 // by entry: the least distance from the square to the wall
}

func (l *Level) indexWalls() {
	type entry struct {
		cell, wall int32
		distance   float32
	}
	index := wallIndex{cells: newCells(plane.Pad(l.Bounds, 0.5), 0.5, 1<<20)}
	halfDiagonal := index.size * math.Sqrt2 / 2
	firstCentre := index.centre(0, 0)
	var entries []entry
	for i, w := range l.Walls {
		shifted := plane.Segment{A: r2.Sub(w.A, firstCentre), B: r2.Sub(w.B, firstCentre)}
		shifted.Cells(index.size, WallReach+halfDiagonal, func(column, row int) {
			if column < 0 || row < 0 || column >= index.columns || row >= index.rows {
				return
			}
			if distance := w.Distance(index.centre(column, row)) - halfDiagonal - 1e-4; distance <= WallReach {
				entries = append(entries, entry{int32(row*index.columns + column), int32(i), float32(distance)})
			}
		})
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.cell != b.cell {
			return int(a.cell - b.cell)
		}
		return cmp.Or(cmp.Compare(a.distance, b.distance), int(a.wall-b.wall))
	})
	index.first = make([]int32, index.columns*index.rows+1)
	index.walls, index.nearby = make([]int32, len(entries)), make([]float32, len(entries))
	for i, e := range entries {
		index.walls[i], index.nearby[i] = e.wall, e.distance
		index.first[e.cell+1]++
	}
	for cell := 1; cell < len(index.first); cell++ {
		index.first[cell] += index.first[cell-1]
	}
	l.wallIndex, l.indexedWalls = index, len(l.Walls)
}

// WallsNear returns the indices of all walls within radius of p, and of some a little farther.
// The radius is at most WallReach. The result is shared: do not change it.
func (l *Level) WallsNear(p r2.Vec, radius float64) []int32 {
	index := &l.wallIndex
	cell := index.at(p)
	start, limit := index.first[cell], index.first[cell+1]
	end := start
	for end < limit && index.nearby[end] <= float32(radius) {
		end++
	}
	return index.walls[start:end]
}

// Clearance returns the distance from p to the nearest solid wall, or limit if that is less.
func (l *Level) Clearance(p r2.Vec, limit float64, passable Passable) float64 {
	_, clearance := l.nearestWall(l.WallsNear(p, limit), p, limit, passable)
	return clearance
}

// Visible reports whether the straight line from a to b crosses no solid wall.
func (l *Level) Visible(a, b r2.Vec, passable Passable) bool {
	sight := plane.Segment{A: a, B: b}
	length := sight.Length()
	stretches := math.Floor(length/WallReach) + 1
	for stretch := 0.5; stretch < stretches; stretch++ {
		for _, i := range l.WallsNear(sight.At(stretch/stretches), length/stretches/2) {
			if w := &l.Walls[i]; passable.Blocks(w) && sight.Crosses(w.Segment) {
				return false
			}
		}
	}
	return true
}

// Slide moves a body from one point towards another and returns where it ends up.
// It glides along walls, never crosses one, and never gets deeper into one than it already is.
func (l *Level) Slide(from, to r2.Vec, radius float64, passable Passable) r2.Vec {
	move := r2.Sub(to, from)
	stages := int(plane.Length(move)/(radius/2)) + 1
	for range stages {
		next, ok := l.nudge(from, plane.Along(from, move, 1/float64(stages)), radius, passable)
		if !ok {
			break
		}
		from = next
	}
	return from
}

// nudge is Slide for a move shorter than half the radius.
func (l *Level) nudge(from, to r2.Vec, radius float64, passable Passable) (r2.Vec, bool) {
	const rounds, tolerance = 6, 5e-4 // m
	near := l.WallsNear(from, min(2.5*radius, WallReach))
	for round := 0; ; round++ {
		deepest, clearance := l.nearestWall(near, to, radius, passable)
		if clearance >= radius-1e-9 {
			break
		}
		if round == rounds || clearance == 0 {
			if _, before := l.nearestWall(near, from, radius, passable); clearance < min(radius-tolerance, before) || clearance == 0 {
				return from, false
			}
			break
		}
		to = plane.Along(deepest, r2.Sub(to, deepest), radius/clearance)
	}
	path := plane.Segment{A: from, B: to}
	for _, i := range near {
		if w := &l.Walls[i]; passable.Blocks(w) && path.Crosses(w.Segment) {
			return from, false
		}
	}
	return to, path.Length() <= 1.5*radius
}

// nearestWall returns the closest point of the listed walls and its distance, or limit if that is less.
func (l *Level) nearestWall(walls []int32, p r2.Vec, limit float64, passable Passable) (r2.Vec, float64) {
	nearest, leastSquared := p, limit*limit
	for _, i := range walls {
		if w := &l.Walls[i]; passable.Blocks(w) {
			q := w.Closest(p)
			if squared := r2.Norm2(r2.Sub(p, q)); squared < leastSquared {
				nearest, leastSquared, limit = q, squared, math.Sqrt(squared)
			}
		}
	}
	return nearest, limit
}
