package grid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// field implements tiles.Field.
type field struct {
	*terrain

	problem  tiles.Problem
	floor    tiles.Values // the costs with the discounts at rims, or nil if there is none
	aims     []aim        // in order of node
	aimKeys  []aimKey     // theirs, and one more of no node
	firstAim []int32      // by tile, and one more
	aimed    []uint32     // a bit for each cell with an aim at a corner
	tolls    []float32    // by passage, m; nil unless the field is tolled
}

// aim makes people near a node head straight for a line, if the node's time comes from there.
type aim struct {
	node    int32
	from    int32           // the far end of a link, or 0 for a seed
	time    float32         // on top of that of from
	passage surface.Passage // that the line belongs to
	target  surface.Target
	sided   bool    // the target is entered from its front only
	guide   r2.Vec  // in place of all the above: the direction of the wall that the way follows here
	steers  bool    // it gives a direction only, and the node has its time from the lattice
	halt    float64 // people stop this far from the line, m; +Inf within a target
}

// aimKey is what it takes to choose among aims. These lie close together, and so stay in the cache.
type aimKey struct {
	node, from            int32
	time                  float32
	passage               surface.Passage
	guides, steers, sided bool
}

func (a *aim) directionFrom(p r2.Vec) r2.Vec {
	if a.halt > 0 && a.target.Line.Distance(p) <= a.halt {
		return r2.Vec{}
	}
	if a.steers && r2.Dot(r2.Sub(p, a.target.Line.A), a.target.Front) <= 0 { // past the doorway
		return r2.Scale(-1, plane.Unit(a.target.Front))
	}
	if a.sided && r2.Dot(r2.Sub(p, a.target.Line.A), a.target.Front) < 0 { // still alongside the flight
		return plane.Unit(r2.Sub(r2.Add(a.target.Line.Closest(p), a.target.Front), p))
	}
	return plane.Unit(a.target.Way(p))
}

func (t *terrain) NewField(places []*surface.Place) tiles.Field {
	f := &field{terrain: t, problem: tiles.Problem{Tiling: t.tiling, Cost: t.cost, Links: t.links}}
	for _, place := range places {
		f.seed(place)
	}
	for _, a := range f.aims {
		f.problem.Seeds = append(f.problem.Seeds, tiles.Seed{Node: a.node, Time: a.time, Passage: a.passage})
	}
	for _, place := range places {
		if place.Gate != surface.NoGate && place.Region != nil && f.open[place.Gate] {
			f.aimAtWaysInto(place)
		}
	}
	f.addAims(t.linkAims)
	return f
}

func (f *field) addAims(aims []aim) {
	f.aims = append(f.aims, aims...)
	slices.SortStableFunc(f.aims, func(a, b aim) int { return cmp.Or(cmp.Compare(a.node, b.node), cmp.Compare(a.time, b.time)) })
	f.firstAim, f.aimed = make([]int32, len(f.tiling)+1), make([]uint32, f.tiling.Nodes()/32)
	f.aimKeys = make([]aimKey, 0, len(f.aims)+1)
	for _, a := range f.aims {
		f.aimKeys = append(f.aimKeys, aimKey{a.node, a.from, a.time, a.passage, a.guide != r2.Vec{}, a.steers, a.sided})
		f.firstAim[a.node/tiles.TileNodes+1]++
		around := f.tiling.Around(a.node)
		for _, cell := range [...]int32{a.node, around[tiles.West], around[tiles.South], f.tiling.Around(around[tiles.West])[tiles.South]} {
			f.aimed[cell>>5] |= 1 << (cell & 31)
		}
	}
	f.aimKeys = append(f.aimKeys, aimKey{node: -1})
	for tile := range f.tiling {
		f.firstAim[tile+1] += f.firstAim[tile]
	}
}

func (f *field) seed(place *surface.Place) {
	var wait, halt float64
	if place.Gate != surface.NoGate && !f.open[place.Gate] {
		if !f.reopens[place.Gate] {
			return
		}
		wait, halt = tiles.WaitCost, surface.JambRoom(f.radius)
	}
	before, passage := len(f.aims), f.passageAt(place.Gate, r2.Vec{}, 0)
	if place.Region != nil {
		seedWithin := func(least float64) {
			f.NodesIn(place.Level, place.Bounds, func(node int32, p r2.Vec) {
				if _, depth := plane.Nearest(place.Edges, p); f.cost.At(node) < tiles.Infinity && place.Region.Contains(p) && (depth > least || halt > 0) {
					f.aims = append(f.aims, aim{node: node, passage: passage, time: float32(wait), halt: math.Inf(1)})
				}
			})
		}
		enclosed := f.mesh.Levels[place.Level].Encloses(place, f.radius)
		if seedWithin(1.5 * f.spacing); len(f.aims) == before && enclosed { // a strip behind a door
			seedWithin(0.4 * f.spacing)
		}
		if len(f.aims) > before && (place.Inner || enclosed) { // the slope leads in by the door; aiming at the outline would lead into the wall beside it
			return
		}
	}
	for _, target := range place.Outline(f.radius) {
		f.nodesFacing(place.Level, target.Line, place.Gate, throughFrom(place), func(node int32, p r2.Vec, distance float64) {
			if place.Region.Contains(p) {
				distance = 0
			}
			slowness := float64(f.cost.At(node)) / f.spacing
			f.aims = append(f.aims, aim{node: node, passage: passage, time: float32(wait + distance*slowness), target: target, halt: halt})
		})
	}
}

// aimAtWaysInto has people approach an open doorway that leads straight into an exit's shape as they would an exit in a wall.
// The slope alone funnels them to its middle, and it would carry less.
func (f *field) aimAtWaysInto(exit *surface.Place) {
	const before, behind = 0.1, 0.45 // m; the second is through a thick wall
	for _, d := range f.doorways {
		if d.Exit != nil || d.Flight != nil || d.Level != exit.Level || d.Gate != surface.NoGate && !f.open[d.Gate] || !surface.Fits(f.radius, d.Width) {
			continue
		}
		for _, side := range [2]float64{1, -1} {
			outwards := r2.Scale(-side, plane.Left(d.Direction()))
			beyond := plane.Along(d.At(0.5), outwards, behind)
			if !exit.Region.Contains(beyond) || exit.Region.Contains(plane.Along(d.At(0.5), outwards, -before)) {
				continue
			}
			target := surface.Through(d.Level, d.Segment, side, f.radius)
			f.nodesFacing(d.Level, target.Line, d.Gate, func(r2.Vec) bool { return true }, func(node int32, p r2.Vec, _ float64) {
				if side*d.Side(p) > -surface.Beside {
					f.aims = append(f.aims, aim{node: node, passage: surface.NoPassage, target: target, steers: true})
				}
			})
		}
	}
}

// throughFrom says from where the way must lead through a place's edge: one may lie along a wall of no thickness.
func throughFrom(place *surface.Place) func(r2.Vec) bool {
	return func(p r2.Vec) bool { return place.InWall || place.Region != nil && !place.Region.Contains(p) }
}
