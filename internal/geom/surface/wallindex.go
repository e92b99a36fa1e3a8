package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// WallReach is the farthest that WallsNear and Clearance see, m.
const WallReach = 3.0

// ClearReach is the farthest that Clear sees, m.
const ClearReach = math.MaxUint8 * nearestUnit

const nearestUnit = 1.0 / 64 // m

// wallIndex lists for each square of a level the walls within reach of it, nearest first.
type wallIndex struct {
	cells
	nearest []uint8   // by square: the least distance to a wall, in units of nearestUnit and rounded down
	first   []int32   // by square, and one more: where its entries start
	walls   []int32   // by entry
	nearby  []float32 // by entry: the least distance from the square to the wall

	coarse cells
	walled []uint8 // by coarse square: how many walls are within twice WallReach of it, up to 2
}

func (l *Level) indexWalls() {
	index := wallIndex{cells: newCells(plane.Pad(l.Bounds, 0.5), 0.5, 1<<20)}
	index.first, index.nearest = make([]int32, index.columns*index.rows+1), slices.Repeat([]uint8{math.MaxUint8}, index.columns*index.rows)
	for _, w := range l.Walls {
		index.near(w.Segment, ClearReach, func(cell int, least float64) {
			index.nearest[cell] = min(index.nearest[cell], uint8(max(least, 0)/nearestUnit))
			index.first[cell+1] += int32(whole.OneIf(least <= WallReach))
		})
	}
	for cell := 1; cell < len(index.first); cell++ {
		index.first[cell] += index.first[cell-1]
	}
	next, keys := slices.Clone(index.first), make([]uint64, index.first[len(index.first)-1])
	lift := index.size // makes the distances positive, so that they sort as their bits do
	for wall, w := range l.Walls {
		index.near(w.Segment, WallReach, func(cell int, least float64) {
			keys[next[cell]] = uint64(math.Float32bits(float32(least+lift)))<<32 | uint64(wall)
			next[cell]++
		})
	}
	for cell := 1; cell < len(index.first); cell++ {
		slices.Sort(keys[index.first[cell-1]:index.first[cell]])
	}
	index.walls, index.nearby = make([]int32, len(keys)), make([]float32, len(keys))
	for i, key := range keys {
		index.walls[i], index.nearby[i] = int32(key), math.Float32frombits(uint32(key>>32))-float32(lift)
	}
	index.countWalls(l)
	l.wallIndex = index
}

func (x *wallIndex) countWalls(l *Level) {
	x.coarse = newCells(plane.Pad(l.Bounds, 0.5), 2, 1<<16)
	x.walled = make([]uint8, x.coarse.columns*x.coarse.rows)
	for _, w := range l.Walls {
		x.coarse.near(w.Segment, 2*WallReach, func(cell int, _ float64) { x.walled[cell] = min(x.walled[cell]+1, 2) })
	}
}

// near visits the squares of which some part may be within reach of a line, with the least distance that it can have.
func (c *cells) near(line plane.Segment, reach float64, visit func(cell int, least float64)) {
	halfDiagonal, firstCentre := c.size*math.Sqrt2/2+1e-4, c.centre(0, 0)
	shifted := plane.Segment{A: r2.Sub(line.A, firstCentre), B: r2.Sub(line.B, firstCentre)}
	shifted.Cells(c.size, reach+halfDiagonal, func(column, row int) {
		if column < 0 || row < 0 || column >= c.columns || row >= c.rows {
			return
		}
		if least := line.Distance(c.centre(column, row)) - halfDiagonal; least <= reach {
			visit(row*c.columns+column, least)
		}
	})
}

// Clear returns a distance from p within which there is no wall or gate, m. It is less than a square's diagonal short of the truth, or of ClearReach.
func (l *Level) Clear(p r2.Vec) float32 {
	return float32(int32(l.wallIndex.nearest[l.wallIndex.at(p)])) * nearestUnit
}

// WallsNear returns the indices of all walls within radius of p, and of some a little farther.
// The radius is at most WallReach. The result is shared: do not change it.
func (l *Level) WallsNear(p r2.Vec, radius float64) []int32 {
	index := &l.wallIndex
	cell := index.at(p)
	if float64(index.nearest[cell])*nearestUnit > radius {
		return nil
	}
	start, limit := index.first[cell], index.first[cell+1]
	end := start
	for end < limit && index.nearby[end] <= float32(radius) {
		end++
	}
	return index.walls[start:end]
}

// nearestWithin is NearestWall of those near p. It stops at the first that cannot be nearer.
func (l *Level) nearestWithin(p r2.Vec, limit float64, passable Passable) (r2.Vec, float64) {
	index := &l.wallIndex
	cell, nearest, leastSquared := index.at(p), p, limit*limit
	for entry, end := index.first[cell], index.first[cell+1]; entry < end && float64(index.nearby[entry]) <= limit; entry++ {
		if w := &l.Walls[index.walls[entry]]; passable.Blocks(w) {
			q := w.Closest(p)
			if squared := r2.Norm2(r2.Sub(p, q)); squared < leastSquared {
				nearest, leastSquared, limit = q, squared, math.Sqrt(squared)
			}
		}
	}
	return nearest, limit
}

// isWide reports whether the HalfWidth at a point is sure to be WallReach: it takes two walls to narrow the floor.
func (l *Level) isWide(p r2.Vec) bool {
	return l.wallIndex.walled[l.wallIndex.coarse.at(p)] < 2 || l.Clear(p) >= WallReach
}
