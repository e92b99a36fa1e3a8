package pathfinder

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// opening is the edges of one door or exit, or of the open border between two rooms.
type opening struct {
	door    *meshNode
	between [2]*meshPart
	z       float64
	exit    bool
	slope   *meshPart // that an exit ends
}

func (p *reader) addOpenings(edges []*meshEdge) {
	var order []opening
	lines := map[opening][][]r2.Vec{}
	divides := map[*meshNode]bool{}
	for _, e := range edges {
		divides[e.door] = divides[e.door] || len(e.sides) > 1 && e.sides[0] != e.sides[1] && (!e.wall || e.labelled)
	}
	for _, e := range edges {
		a := e.sides[0]
		b := e.sides[len(e.sides)-1]
		line := []r2.Vec{plane.Flat(e.ends[0]), plane.Flat(e.ends[1])}
		o := opening{door: e.door, z: e.ends[0].Z, exit: e.exit}
		switch {
		case e.exit && a.sloping && b.sloping:
			o.slope = a
		case e.exit:
		case e.wall && !e.labelled:
			if len(e.sides) > 1 && a == b && !a.sloping && !a.node.isCar {
				p.Add("obstacles", draft.Item{}.Unless(0.0, "z", a.z).With("line", line))
			}
			continue
		case a.sloping || b.sloping: // a flight has doors of its own
			continue
		case a.node.isCar != b.node.isCar:
			a.node.carDoor = append(a.node.carDoor, line)
			b.node.carDoor = append(b.node.carDoor, line)
			continue
		case a.node.isCar || a == b && (!e.labelled || divides[e.door]):
			continue
		case e.door == nil:
			o.between = [2]*meshPart{a, b}
			if a.node.name > b.node.name {
				o.between = [2]*meshPart{b, a}
			}
		}
		lines[o] = append(lines[o], line)
		if len(lines[o]) == 1 {
			order = append(order, o)
		}
	}
	for _, o := range order {
		p.addOpening(o, draft.JoinLines(lines[o]))
	}
}

// addOpening makes a door or exit of each straight piece.
func (p *reader) addOpening(o opening, chains [][]r2.Vec) {
	const boundaryLayers = 0.3 // m
	width, pieces := 0.0, 0
	for _, chain := range chains {
		for i := 1; i < len(chain); i++ {
			line := plane.Segment{A: chain[i-1], B: chain[i]}
			section := "doors"
			name := ""
			width += line.Length()
			pieces++
			if o.door != nil {
				name = o.door.name
			} else {
				name = fmt.Sprint(o.between[0].node.name, "-", o.between[1].node.name)
			}
			if o.slope != nil {
				line = p.addLanding(o, line)
			}
			it := p.Named(name, o.z).With("line", []r2.Vec{line.A, line.B})
			if o.exit {
				section = "exits"
				o.door.exits = append(o.door.exits, it.Name())
			}
			p.Add(section, it)
		}
	}
	if o.door == nil {
		return
	}
	if pieces > 1 {
		p.Note("`%.60s` is not one straight line, and becomes %d doors or exits", o.door.name, pieces)
	}
	if given := o.door.effectiveWidth; o.door.isDoor && math.Abs(given-width) > 0.02 && math.Abs(given+boundaryLayers-width) > 0.02 {
		p.Skip("an `eff_width` that is not that of the door's edges; the edges count")
	}
}

// addLanding gives an exit at the end of a flight the floor that it needs, and returns the landing's far side.
func (p *reader) addLanding(o opening, line plane.Segment) plane.Segment {
	const depth = 0.6 // m
	t := o.slope.triangles[0]
	outwards := r2.Scale(depth, plane.Left(line.Direction()))
	if line.Side(plane.Flat(r3.Scale(1.0/3, r3.Add(t[0], r3.Add(t[1], t[2]))))) > 0 {
		outwards = r2.Scale(-1, outwards)
	}
	far := plane.Segment{A: r2.Add(line.A, outwards), B: r2.Add(line.B, outwards)}
	p.Add("rooms", p.Named(o.door.name+"-landing", o.z).With("shape", []r2.Vec{line.A, line.B, far.B, far.A}))
	p.Note("an exit at the end of a flight is given a landing of %g m", depth)
	return far
}
