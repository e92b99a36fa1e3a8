package fds

import (
	"errors"
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
)

// obstructions reads an OBST block: a count, a line of coordinates for each, and then a line of node indices for each.
// The indices are what FDS computes with.
func (x *index) obstructions() error {
	if len(x.meshes) == 0 {
		return errors.New("OBST comes before any GRID")
	}
	m := x.meshes[len(x.meshes)-1]
	count, err := x.integers(1)
	if err != nil {
		return err
	}
	if count[0] < 0 {
		return fmt.Errorf("OBST counts %d obstructions", count[0])
	}
	for range count[0] {
		if _, err := x.numbers(6); err != nil {
			return err
		}
	}
	for range count[0] {
		indices, err := x.integers(6)
		if err != nil {
			return err
		}
		var o obstruction
		for axis, nodes := range m.nodes {
			o.low[axis], o.high[axis] = indices[2*axis], indices[2*axis+1]
			if o.low[axis] < 0 || o.low[axis] > o.high[axis] || o.high[axis] >= len(nodes) {
				return fmt.Errorf("the obstruction's nodes %d to %d do not lie within the TRN%c of mesh %d", o.low[axis], o.high[axis], 'X'+axis, len(x.meshes))
			}
		}
		o.outline.Min = r2.Vec{X: m.nodes[0][o.low[0]], Y: m.nodes[1][o.low[1]]}
		o.outline.Max = r2.Vec{X: m.nodes[0][o.high[0]], Y: m.nodes[1][o.high[1]]}
		o.bottom, o.top = m.nodes[2][o.low[2]], m.nodes[2][o.high[2]]
		m.obstructions = append(m.obstructions, o)
	}
	m.listed = true
	return nil
}

// event reads `SHOW_OBST mesh` or `HIDE_OBST mesh`, and from the next line the obstruction's number and the time.
func (x *index) event(words []string) error {
	number := 1
	if len(words) > 1 {
		number, _ = strconv.Atoi(words[1]) // anything else gives 0, which is refused below
	}
	if number < 1 || number > len(x.meshes) {
		return fmt.Errorf("%s names a mesh that has no GRID before it", words[0])
	}
	m := x.meshes[number-1]
	values, err := x.numbers(2)
	if err != nil || !m.listed {
		return err
	}
	which := int(values[0])
	if which < 1 || which > len(m.obstructions) {
		return fmt.Errorf("%s names obstruction %d, but mesh %d has %d", words[0], which, number, len(m.obstructions))
	}
	m.obstructions[which-1].record(event{time: values[1], appears: words[0] == "SHOW_OBST"})
	return nil
}
