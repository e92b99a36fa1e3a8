package plane

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Index finds which of some boxes may hold a point.
type Index struct {
	bounds   r2.Box
	perMetre float64
	columns  int
	cells    [][]int32
	apart    []uint8 // by cell: the steps to one that is not empty, as a king moves
}

// NewIndex indexes the boxes. Empty ones are never found.
func NewIndex(boxes []r2.Box) *Index {
	all := make([]int32, len(boxes))
	for i := range all {
		all[i] = int32(i)
	}
	return indexOf(boxes, all)
}

func indexOf(boxes []r2.Box, members []int32) *Index {
	const mostCellsAcross, smallestCell = 128, 1.0 // m
	x := &Index{bounds: EmptyBox()}
	for _, i := range members {
		if box := boxes[i]; box.Min.X <= box.Max.X {
			x.bounds = Include(Include(x.bounds, box.Min), box.Max)
		}
	}
	size := x.bounds.Size()
	if math.IsInf(size.X, 0) {
		return x
	}
	x.perMetre = 1 / max(smallestCell, max(size.X, size.Y)/mostCellsAcross)
	lastColumn, lastRow := x.cell(x.bounds.Max)
	x.columns = lastColumn + 1
	x.cells = make([][]int32, x.columns*(lastRow+1))
	for _, i := range members {
		box := boxes[i]
		if box.Min.X > box.Max.X {
			continue
		}
		left, bottom := x.cell(box.Min)
		right, top := x.cell(box.Max)
		for row := bottom; row <= top; row++ {
			for at := row*x.columns + left; at <= row*x.columns+right; at++ {
				x.cells[at] = append(x.cells[at], i)
			}
		}
	}
	x.countSteps()
	return x
}

// countSteps sweeps the cells forwards, and then backwards (Rosenfeld and Pfaltz 1966).
func (x *Index) countSteps() {
	x.apart = make([]uint8, len(x.cells))
	for cell, boxes := range x.cells {
		if boxes == nil {
			x.apart[cell] = math.MaxUint8 - 1
		}
	}
	for range 2 {
		for cell := range x.apart {
			column := cell % x.columns
			for _, before := range [4][2]int{{-1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
				if other := cell + before[0] - before[1]*x.columns; other >= 0 && uint(column+before[0]) < uint(x.columns) {
					x.apart[cell] = min(x.apart[cell], x.apart[other]+1)
				}
			}
		}
		slices.Reverse(x.apart)
	}
}

// Clear returns half the side of a square about p in which At finds nothing, m.
func (x *Index) Clear(p r2.Vec) float64 {
	if !InBox(x.bounds, p) {
		return max(x.bounds.Min.X-p.X, p.X-x.bounds.Max.X, x.bounds.Min.Y-p.Y, p.Y-x.bounds.Max.Y)
	}
	column, row := x.cell(p)
	return float64(max(x.apart[row*x.columns+column], 1)-1) / x.perMetre
}

func (x *Index) cell(p r2.Vec) (column, row int) {
	return int((p.X - x.bounds.Min.X) * x.perMetre), int((p.Y - x.bounds.Min.Y) * x.perMetre)
}

// At returns, in rising order, the boxes that hold p and some that are near it. The result is shared.
func (x *Index) At(p r2.Vec) []int32 {
	if !InBox(x.bounds, p) {
		return nil
	}
	column, row := x.cell(p)
	return x.cells[row*x.columns+column]
}

// Within returns, in rising order, the boxes that meet a box and some that are near it.
func (x *Index) Within(box r2.Box) (found []int32) {
	if !BoxesMeet(x.bounds, box) {
		return nil
	}
	left, bottom := x.cell(r2.Vec{X: max(box.Min.X, x.bounds.Min.X), Y: max(box.Min.Y, x.bounds.Min.Y)})
	right, top := x.cell(r2.Vec{X: min(box.Max.X, x.bounds.Max.X), Y: min(box.Max.Y, x.bounds.Max.Y)})
	for row := bottom; row <= top; row++ {
		for _, cell := range x.cells[row*x.columns+left : row*x.columns+right+1] {
			found = append(found, cell...)
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Stack is an Index for each level of a building.
type Stack []*Index

// NewStack indexes each box on the levels that it names. The two may be the same.
func NewStack(levels int, boxes []r2.Box, on func(box int) [2]int) Stack {
	members := make([][]int32, levels)
	for box := range boxes {
		named := on(box)
		for _, level := range slices.Compact(named[:]) {
			members[level] = append(members[level], int32(box))
		}
	}
	stack := make(Stack, levels)
	for level := range stack {
		stack[level] = indexOf(boxes, members[level])
	}
	return stack
}
