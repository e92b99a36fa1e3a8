package grid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Field is the eikonal problem of reaching one destination over a terrain.
type Field struct {
	*Terrain

	problem   Problem
	discounts []discount
	aims      []aim   // in order of node
	firstAim  []int32 // by tile, and one more
}

// aim makes people near a node head straight for a line, if the node's time comes from there.
type aim struct {
	node   int32
	from   int32   // the far end of a link, or 0 for a seed
	time   float32 // on top of that of from
	line   plane.Segment
	across r2.Vec  // for an opening: at right angles to it, as long as the room needed at its jambs
	guide  r2.Vec  // in place of all the above: the direction of the wall that the way follows here
	halt   float64 // people stop this far from the line, m; +Inf within a target
}

// directionFrom heads for the line. From beside an opening it heads for a point in front of it, to clear the jamb.
func (a *aim) directionFrom(p r2.Vec) r2.Vec {
	way := r2.Sub(a.line.Closest(p), p)
	if plane.Length(way) <= a.halt {
		return r2.Vec{}
	}
	if room := plane.Length(a.across); room > 0 {
		through := r2.Scale(math.Copysign(1/room, r2.Dot(way, a.across)), a.across)
		way = plane.Along(way, through, -min(room, math.Abs(r2.Cross(way, through))))
	}
	return plane.Unit(way)
}

// NewField poses the problem of reaching the nearest of some places.
func NewField(t *Terrain, places []*navmesh.Place) *Field {
	f := &Field{Terrain: t, problem: Problem{Tiling: t.Tiling, Cost: t.Cost, Links: t.links}}
	for _, place := range places {
		f.seed(place)
	}
	for _, a := range f.aims {
		f.problem.Seeds = append(f.problem.Seeds, Seed{a.node, a.time})
	}
	f.addAims(t.linkAims)
	return f
}

func (f *Field) addAims(aims []aim) {
	f.aims = append(f.aims, aims...)
	slices.SortStableFunc(f.aims, func(a, b aim) int { return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.time, b.time)) })
	f.firstAim = make([]int32, len(f.Tiling)+1)
	for _, a := range f.aims {
		f.firstAim[a.node/TileNodes+1]++
	}
	for tile := range f.Tiling {
		f.firstAim[tile+1] += f.firstAim[tile]
	}
}

func (f *Field) seed(place *navmesh.Place) {
	var wait, halt float64
	if place.Gate != navmesh.NoGate && !f.open[place.Gate] {
		if !f.reopens[place.Gate] {
			return
		}
		wait, halt = waitCost, f.jambRoom()
	}
	if place.Region != nil {
		f.nodesIn(place.Level, place.Bounds, func(node int32, p r2.Vec) {
			if _, depth := plane.Nearest(place.Edges, p); f.Cost[node] < Infinity && place.Region.Contains(p) && (depth > 1.5*f.Spacing || halt > 0) {
				f.aims = append(f.aims, aim{node: node, time: float32(wait), halt: math.Inf(1)})
			}
		})
	}
	for _, a := range f.aimsFor(place) {
		f.nodesFacing(place.Level, a.line, place.Gate, place.InWall, func(node int32, p r2.Vec, distance float64) {
			if place.Region.Contains(p) {
				distance = 0
			}
			slowness := float64(f.Cost[node]) / f.Spacing
			a.node, a.time, a.halt = node, float32(wait+distance*slowness), halt
			f.aims = append(f.aims, a)
		})
	}
}

// aimsFor returns the edges of a place, less the room that a body needs at the free ends of a line.
func (f *Field) aimsFor(place *navmesh.Place) []aim {
	var freeEnds []r2.Vec
	for _, edge := range place.Edges {
		for _, end := range [2]r2.Vec{edge.A, edge.B} {
			if at := slices.Index(freeEnds, end); at >= 0 {
				freeEnds = slices.Delete(freeEnds, at, at+1)
			} else {
				freeEnds = append(freeEnds, end)
			}
		}
	}
	room := func(p r2.Vec) (needed float64) {
		for _, end := range freeEnds {
			needed = max(needed, f.jambRoom()-plane.Distance(p, end))
		}
		return needed
	}
	var aims, remnants []aim
	for _, edge := range place.Edges {
		a := aim{line: edge.Shortened(room(edge.A), room(edge.B))}
		if place.InWall {
			a.across = r2.Scale(f.jambRoom(), plane.Left(edge.Direction()))
		}
		if a.line.A != a.line.B {
			aims = append(aims, a)
		} else {
			remnants = append(remnants, a)
		}
	}
	if aims == nil { // barely wider than a body: aim at the middle
		return []aim{slices.MinFunc(remnants, func(a, b aim) int { return cmp.Compare(room(a.line.A), room(b.line.A)) })}
	}
	return aims
}
