package grid

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// cuts are where open doorways cross the lattice. Exits, flights and closed doors need none: they have seeds and links.
type cuts struct {
	byPassage [][]cutNode
	edges     map[[2]int32]surface.Passage // by the nodes before and after
	marked    []uint64                     // a bit for each node that is before one
}

// cutNode is the last node before a doorway. Every way through the doorway leads over one.
type cutNode struct {
	node, beyond int32
	axes         int     // on which its next node is past the doorway
	offset       float64 // from the middle of the doorway, m
}

func (l *lattice) noteDoorways(doorways []surface.Doorway) {
	l.doorways, l.byGate = doorways, map[surface.Gate][]int32{}
	for index, d := range doorways {
		if d.Gate != surface.NoGate && (d.Exit != nil || d.Joins()) {
			l.byGate[d.Gate] = append(l.byGate[d.Gate], int32(index))
		}
	}
}

// passageAt returns the passage through a gate from one side. Where an obstacle divides the gate, it is the part nearest to p.
func (l *lattice) passageAt(gate surface.Gate, p r2.Vec, side int) surface.Passage {
	parts := l.byGate[gate]
	if len(parts) == 0 {
		return surface.NoPassage
	}
	nearest := slices.MinFunc(parts, func(a, b int32) int { return cmp.Compare(l.doorways[a].Distance(p), l.doorways[b].Distance(p)) })
	return surface.Passage(2*int(nearest) + side)
}

func (l *lattice) findCuts() *cuts {
	c := &cuts{byPassage: make([][]cutNode, 2*len(l.doorways)), edges: map[[2]int32]surface.Passage{}, marked: make([]uint64, l.tiling.Nodes()/64)}
	steps := [4]r2.Vec{tiles.West: {X: -l.spacing}, tiles.East: {X: l.spacing}, tiles.South: {Y: -l.spacing}, tiles.North: {Y: l.spacing}}
	for index := range l.doorways {
		d := &l.doorways[index]
		if d.Exit != nil || d.Flight != nil || !d.Joins() {
			continue
		}
		// A node on the line counts as on its right. The margin keeps rounding from deciding that.
		side := func(p r2.Vec) float64 { return r2.Cross(d.Direction(), r2.Sub(p, d.A)) - onLine }
		l.NodesIn(d.Level, plane.Pad(d.Bounds(), l.spacing), func(node int32, p r2.Vec) {
			cut, passage := cutNode{node: node, offset: plane.Distance(p, d.At(0.5))}, surface.Passage(2*index)
			if side(p) < 0 {
				passage = passage.Back()
			}
			for k, next := range l.tiling.Around(node) {
				edge := plane.Segment{A: p, B: r2.Add(p, steps[k])}
				here, there := side(edge.A), side(edge.B)
				if l.IsFloor(next) && (here < 0) != (there < 0) && d.Distance(edge.At(here/(here-there))) < l.spacing/100 {
					cut.axes++
					cut.beyond = next
					c.edges[[2]int32{node, next}] = passage
				}
			}
			if cut.axes > 0 {
				c.byPassage[passage] = append(c.byPassage[passage], cut)
				c.marked[node>>6] |= 1 << (node & 63)
			}
		})
	}
	return c
}

// between returns the passage from a node to its neighbour, or NoPassage.
func (c *cuts) between(node, next int32) surface.Passage {
	if c.marked[node>>6]>>(node&63)&1 != 0 {
		if passage, ok := c.edges[[2]int32{node, next}]; ok {
			return passage
		}
	}
	return surface.NoPassage
}
