package fds

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// cell is the part of a slice between its nodes i − 1 and i, and j − 1 and j.
type cell struct{ i, j int }

// corner returns the node at one of a cell's four corners. Bit 0 of the number stands for greater x, and bit 1 for greater y.
func (c cell) corner(number int) cell { return cell{c.i - 1 + number&1, c.j - 1 + number>>1} }

// between returns the index of the step that ends at or after x, and how much of that step lies before x.
func between(steps []float64, x float64) (end int, share float64) {
	if len(steps) == 1 {
		return 0, 1
	}
	end = min(max(sort.SearchFloat64s(steps, x), 1), len(steps)-1)
	return end, min(max((x-steps[end-1])/(steps[end]-steps[end-1]), 0), 1)
}

// cellAt returns the cell that is nearest to p.
func (s *Slice) cellAt(p r2.Vec) cell {
	i, _ := between(s.xs, p.X)
	j, _ := between(s.ys, p.Y)
	return cell{i, j}
}

func (s *Slice) box(c cell) r2.Box {
	return r2.Box{Min: r2.Vec{X: s.xs[c.i-1], Y: s.ys[c.j-1]}, Max: r2.Vec{X: s.xs[c.i], Y: s.ys[c.j]}}
}

func (s *Slice) offset(c cell) int { return c.j*len(s.xs) + c.i }

// framesAt returns the frames around a time, and the weight of the later. One without weight is replaced by the other.
func (s *Slice) framesAt(time float64) (early, late int, weight float64) {
	late, weight = between(s.times, time)
	switch weight {
	case 0:
		return late - 1, late - 1, 1
	case 1:
		return late, late, 1
	}
	return late - 1, late, weight
}

// marks reports whether an obstruction stands in either of the frames around a time.
func (s *Slice) marks(o *obstruction, time float64) bool {
	const rounding = 0.01 // s, of the times of events
	if o.events == nil {
		return true
	}
	early, late, _ := s.framesAt(time)
	for _, k := range [...]int{early, late} {
		// What is absent from the start is hidden at the time of the first frame, before that is written.
		if o.standsAt(s.times[k]+rounding) || k > 0 && o.standsAt(s.times[k]-rounding) {
			return true
		}
	}
	return false
}

// surroundings is what the obstructions do to a cell.
type surroundings struct {
	hidden     bool    // it is solid, or a solid lies between it and the head
	byWall     bool    // a solid touches it
	onThinWall [4]bool // by corner: FDS has averaged the gas on both sides into this node
}

func (s *Slice) survey(c cell, probe *Probe) (found surroundings) {
	i, j := int(s.bounds[0])+c.i, int(s.bounds[2])+c.j // in the mesh
	var solid [2]bool                                  // by layer
	for _, index := range s.mesh.near.At(s.box(c).Center()) {
		o := &s.mesh.obstructions[index]
		if !o.holdsEither(i-1, i, 0) || !o.holdsEither(j-1, j, 1) || !s.marks(o, probe.Time) {
			continue
		}
		lower, upper := o.fills(s.layers[0]), o.fills(s.layers[1])
		found.byWall = found.byWall || lower || upper
		if o.low[0] < i && i <= o.high[0] && o.low[1] < j && j <= o.high[1] {
			solid[0] = solid[0] || lower
			solid[1] = solid[1] || upper
			found.hidden = found.hidden || o.shields(probe.Z, s.Z)
		}
		if thin := o.low[0] == o.high[0] || o.low[1] == o.high[1]; thin && (lower || upper) {
			for number := range found.onThinWall {
				node := cell{i, j}.corner(number)
				found.onThinWall[number] = found.onThinWall[number] || o.holdsEither(node.i, node.i, 0) && o.holdsEither(node.j, node.j, 1)
			}
		}
	}
	found.hidden = found.hidden || solid[0] && solid[1]
	return found
}

// holdsEither reports whether the obstruction reaches one of two neighbouring nodes along an axis.
func (o *obstruction) holdsEither(first, second, axis int) bool {
	return o.low[axis] <= second && first <= o.high[axis]
}

// stored returns the value at a node, or of the cell that ends there. It is NaN if that is blank.
func (s *Slice) stored(c cell, time float64) float64 {
	early, late, weight := s.framesAt(time)
	return weight*float64(s.frames[late][s.offset(c)]) + (1-weight)*float64(s.frames[early][s.offset(c)])
}

// value returns the gas at the point of a cell that is nearest to the probe, or NaN if it has none.
// FDS gives a node the mean of the gas cells around it, so the nodes on a solid's face are sound.
func (s *Slice) value(c cell, around surroundings, probe *Probe) float64 {
	if around.hidden {
		return math.NaN()
	}
	if s.centred {
		return s.stored(c, probe.Time)
	}
	doubtful := around.onThinWall
	if s.unlisted {
		for number := range doubtful {
			doubtful[number] = doubtful[number] || !probe.sees(s.justInside(c, number))
		}
	}
	if value := s.interpolate(c, doubtful, probe); !math.IsNaN(value) {
		return value
	}
	return s.interpolate(c, [4]bool{}, probe) // a passage one cell wide has no other nodes
}

// justInside returns a point of a cell by a corner, so that a wall along the cell's edge does not hide it.
func (s *Slice) justInside(c cell, corner int) r2.Vec {
	node := c.corner(corner)
	return plane.Segment{A: r2.Vec{X: s.xs[node.i], Y: s.ys[node.j]}, B: s.box(c).Center()}.At(0.01)
}

// interpolate is bilinear between the corners that are neither skipped nor blank. It returns NaN if there are none.
func (s *Slice) interpolate(c cell, skip [4]bool, probe *Probe) float64 {
	const margin = 1e-9 // leaves each corner some weight
	box := s.box(c)
	u := plane.Clamp((probe.At.X-box.Min.X)/box.Size().X, margin, 1-margin)
	v := plane.Clamp((probe.At.Y-box.Min.Y)/box.Size().Y, margin, 1-margin)
	sum, weights := 0.0, 0.0
	for number, weight := range [...]float64{(1 - u) * (1 - v), u * (1 - v), (1 - u) * v, u * v} {
		if value := s.stored(c.corner(number), probe.Time); !skip[number] && !math.IsNaN(value) {
			sum += weight * value
			weights += weight
		}
	}
	return sum / weights
}
