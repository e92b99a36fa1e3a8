package crowd

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
)

// MaxReach is the farthest that Neighbours looks, m.
const MaxReach = 7.0

const (
	columnsPerMetre, rowsPerMetre = 2, 0.625 // a row within sight then holds about a vector of people
	leastRows                     = 16       // more than a search spans
	levelStride                   = 37       // rows between the starts of two levels
)

// Neighbours finds the people near a point. It sorts them into cells, whose rows wrap round,
// so that its size follows the number of people and not the area of the plan.
type Neighbours struct {
	Widest float64 // no radius is larger, m
	Vector bool

	people      *People
	beyond      []int32 // those who are wider, or farther out, than any before
	left, right float64 // whole metres
	columns     int
	rowMask     int
	first       []int32 // by cell, and one more: where its bodies start
	slots       []int32 // by person: their cell while sorting, then their place among the bodies
	bodies      []body
}

type body struct {
	position     r2.Vec
	index, level int32
}

// Neighbour is somebody seen from a point.
type Neighbour struct {
	Offset  r2.Vec  // from the point to them
	Squared float64 // distance, m²
	Index   int32
}

// Sort indexes the people where they now are.
func (n *Neighbours) Sort(w *World) {
	p := &w.People
	n.people, n.Vector = p, w.Vector
	if n.columns == 0 && p.Len() > 0 {
		n.left, n.right = math.Inf(1), math.Inf(-1)
	}
	n.beyond = n.isBeyondEach(0, p.Len(), n.beyond[:0])
	for _, i := range n.beyond {
		n.left, n.right, n.Widest = min(n.left, math.Floor(p.Position[i].X)), max(n.right, math.Ceil(p.Position[i].X)), max(n.Widest, p.Radius[i])
		n.columns = int((n.right-n.left)*columnsPerMetre) + 1
	}
	rows := leastRows
	for rows*n.columns < 2*p.Len() {
		rows *= 2
	}
	n.rowMask = rows - 1
	n.first = Resize(n.first, rows*n.columns+1)
	n.slots, n.bodies = Resize(n.slots, p.Len()), Resize(n.bodies, p.Len())
	n.findCellEach(0, p.Len())
	first, slots, bodies, positions, levels := n.first, n.slots, n.bodies, p.Position[:len(n.slots)], p.Level[:len(n.slots)]
	clear(first)
	for _, cell := range slots {
		first[cell]++
	}
	end := int32(0)
	for cell, count := range first {
		end += count
		first[cell] = end
	}
	for i, cell := range slices.Backward(slots) {
		slot := first[cell] - 1
		b := &bodies[slot]
		first[cell], slots[i], b.position, b.index, b.level = slot, slot, positions[i], int32(i), levels[i]
	}
}

//wayfield:vector
func (n *Neighbours) isBeyond(i int) bool {
	x := n.people.Position[i].X
	return x < n.left || x > n.right || n.people.Radius[i] > n.Widest
}

//wayfield:vector
func (n *Neighbours) findCell(i int) {
	at := n.people.Position[i]
	n.slots[i] = int32(n.rowStart(n.people.Level[i], row(at.Y))) + n.column(at.X)
}

func row(y float64) int { return int(y*rowsPerMetre + 64) } // people outside may be a little below zero

func (n *Neighbours) column(x float64) int32 {
	return int32(min(max(0, int((x-n.left)*columnsPerMetre)), n.columns-1))
}

func (n *Neighbours) rowStart(level int32, row int) int {
	return (row + int(level)*levelStride) & n.rowMask * n.columns
}

// Slot returns where somebody stands in the order of the cells.
func (n *Neighbours) Slot(i int) int32 { return n.slots[i] }

// Cells returns the first slot of each cell, and one more. A row's cells start at its number, masked, times those in a row.
func (n *Neighbours) Cells() (first *int32, inRow, rowMask int32) {
	return &n.first[0], int32(n.columns), int32(n.rowMask)
}

// Around returns the columns and rows that hold everybody within reach of a point. Right and top are one past them.
func (n *Neighbours) Around(level int32, at r2.Vec, reach float64) (left, right, bottom, top int32) {
	return n.column(at.X - reach), n.column(at.X+reach) + 1, int32(row(at.Y-reach)) + level*levelStride, int32(row(at.Y+reach)) + level*levelStride + 1
}

// Near returns everybody whose centre is within reach of a point, somebody at the point included.
// It reuses the memory of found. Their order depends only on where they are and on their indices.
func (n *Neighbours) Near(found []Neighbour, level int32, at r2.Vec, reach float64) []Neighbour {
	if reach > MaxReach {
		reach = MaxReach
	}
	left := max(0, int((at.X-reach-n.left)*columnsPerMetre))
	end := min(n.columns, int((at.X+reach-n.left)*columnsPerMetre)+1)
	count := 0
	for r, last := row(at.Y-reach), row(at.Y+reach); r <= last && left < end; r++ {
		start := n.rowStart(level, r)
		bodies := n.bodies[n.first[start+left]:n.first[start+end]]
		found = Resize(found[:count], count+len(bodies))
		for k := range bodies {
			b := &bodies[k]
			offset := r2.Sub(b.position, at)
			squared := offset.X*offset.X + offset.Y*offset.Y
			found[count] = Neighbour{offset, squared, b.index}
			count += whole.OneIf(squared < reach*reach) & whole.OneIf(b.level == level) // no branch to mispredict
		}
	}
	return found[:count]
}

// Resize returns values with the given length, allocating only if it has never been that long.
func Resize[T any](values []T, length int) []T {
	if length > cap(values) {
		values = slices.Grow(values, length+length/4-len(values))
	}
	return values[:length]
}
