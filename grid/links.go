package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// Links carry a field over what the lattice has as a wall: closed and one-way doors, and the ends of flights.

// passing is the terms on which a door is passed from one side.
type passing struct {
	toll float64 // m; +Inf if it cannot be
	halt float64 // people wait this far before it, m
}

func (t *terrain) terms(gate surface.Gate, open bool) passing {
	switch {
	case open:
		return passing{}
	case t.reopens[gate]:
		return passing{tiles.WaitCost, surface.JambRoom(t.radius)}
	}
	return passing{toll: math.Inf(1)}
}

func (t *terrain) linkDoor(piece surface.Wall, open bool) {
	terms := [2]passing{t.terms(piece.Gate, open), t.terms(piece.Gate, open)}
	switch t.mesh.Doors[piece.Gate].OneWay {
	case 1:
		terms[1].toll = math.Inf(1)
	case -1:
		terms[0].toll = math.Inf(1)
	}
	t.link(piece.Gate, piece.Segment, terms)
}

// linkFlight gives a flight's nodes the slowness of its quicker direction. The lattice knows no direction,
// so the slower one pays the difference on entering: paid on leaving, it would turn people round half way.
func (t *terrain) linkFlight(f *surface.Flight, slowness [2]float64, open surface.Passable) {
	quicker := min(slowness[0], slowness[1])
	if math.IsInf(quicker, 1) {
		return
	}
	t.NodesIn(f.Level, t.mesh.Levels[f.Level].Bounds, func(node int32, _ r2.Vec) { t.clearAir.Set(node, t.cost.At(node)*float32(quicker)) })
	for end, gate := range f.Ends {
		entering := t.terms(gate, open[gate])
		entering.toll += (slowness[end] - quicker) * f.Run
		if edge := t.mesh.Doors[gate].Segment; surface.Fits(t.radius, edge.Length()) {
			t.link(gate, edge, [2]passing{entering, {}})
		}
	}
}

// link joins each node before a piece of a door to the nearest one behind it.
func (t *terrain) link(gate surface.Gate, piece plane.Segment, terms [2]passing) {
	type end struct {
		node  int32
		p     r2.Vec
		depth float64 // from the door, m
	}
	door := &t.mesh.Doors[gate]
	targets := [2]surface.Target{surface.Through(door.Level, piece, 1, t.radius), surface.Through(door.LevelOn(1), piece, -1, t.radius)}
	var sides [2][]end
	for side := range sides {
		t.nodesFacing(door.LevelOn(side), targets[side].Line, gate, func(r2.Vec) bool { return true }, func(node int32, p r2.Vec, depth float64) {
			if math.Signbit(door.Side(p)) == (side == 1) {
				sides[side] = append(sides[side], end{node, p, depth})
			}
		})
	}
	for side, ends := range sides {
		for _, here := range ends {
			nearest, length := end{}, math.Inf(1)
			for _, there := range sides[1-side] {
				if distance := plane.Distance(here.p, there.p); distance < length {
					nearest, length = there, distance
				}
			}
			link, cost := tiles.Link{From: nearest.node, To: here.node, Passage: t.passageAt(gate, piece.At(0.5), side)}, float64(t.cost.At(here.node))
			if door.Flight != nil { // links cover much of a stairwell, so they must feel the crowd in it
				cost = (here.depth*cost + nearest.depth*float64(t.cost.At(nearest.node))) / (here.depth + nearest.depth)
				link.Span, link.Plain = float32(length/t.spacing), t.cost.At(here.node)
			}
			link.Cost = float32(terms[side].toll + length*cost/t.spacing)
			a := aim{node: here.node, from: link.From, passage: link.Passage, time: link.Cost, target: targets[side], sided: door.Flight != nil, halt: terms[side].halt}
			if a.sided { // links are too rough to tell which of two nodes is the nearer to the end, so all head for it that are well uphill of it
				a.time = float32(terms[side].toll + length*cost/t.spacing/2)
			}
			if link.Cost < tiles.Infinity {
				t.links, t.linkAims = append(t.links, link), append(t.linkAims, a)
			}
		}
	}
}
