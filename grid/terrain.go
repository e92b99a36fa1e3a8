package grid

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// WaitCost is what a closed gate that will open again adds to a route, m:
// people wait at one only where there is no other way.
const WaitCost = 5000

// Terrain is the lattice for one size of body, one pace on flights and one state of the gates.
type Terrain struct {
	*Lattice
	Cost []float32 // by node; shared, so do not change it

	clearAir      []float32 // Cost without smoke; nil until there is some
	leastSlowness float64   // anywhere; crowds and smoke only add to it
	radius        float64
	open, reopens surface.Passable
	seals         []seal
	sealIndex     *plane.Index
	links         []Link
	linkAims      []aim
}

// seal is a gap too narrow for the body.
type seal struct {
	plane.Segment
	level int
}

// NewTerrain walls off closed and one-way doors, and the gaps that are too narrow for the radius.
// Routes may lead to closed gates that are marked in reopens.
func NewTerrain(l *Lattice, radius float64, slowness surface.Slowness, open, reopens surface.Passable) *Terrain {
	t := &Terrain{Lattice: l, Cost: slices.Clone(l.cost), radius: radius, open: slices.Clone(open), reopens: slices.Clone(reopens)}
	for gate, door := range l.Mesh.Doors {
		t.open[gate] = open[gate] && door.OneWay == 0 && door.Flight == nil
	}
	var boxes []r2.Box
	for index, level := range l.Mesh.Levels {
		for _, gap := range level.TooNarrow(radius) {
			l.block(t.Cost, index, gap)
			t.seals = append(t.seals, seal{gap, index})
			boxes = append(boxes, plane.Pad(gap.Bounds(), 2*t.aimReach()))
		}
		for _, w := range level.Walls {
			if t.open.Blocks(&w) {
				l.block(t.Cost, index, w.Segment)
			}
		}
	}
	t.sealIndex = plane.NewIndex(boxes)
	for _, level := range l.Mesh.Levels {
		for _, w := range level.Walls {
			if l.Mesh.IsDoor(w.Gate) && !l.Mesh.IsFlightEnd(w.Gate) && !t.open[w.Gate] && (open[w.Gate] || reopens[w.Gate]) {
				t.linkDoor(w, open[w.Gate])
			}
		}
	}
	for i, flight := range l.Mesh.Flights {
		t.linkFlight(flight, slowness[i], open)
	}
	least := float32(t.Spacing)
	for _, cost := range t.Cost {
		if cost < least {
			least = cost
		}
	}
	t.leastSlowness = float64(least) / t.Spacing
	slices.SortStableFunc(t.links, func(a, b Link) int { return cmp.Compare(a.From, b.From) })
	return t
}

// aimReach is the distance, m, within which people head straight for a target and not down the gradient.
// Exact times there also remove the error that first-order solvers make near a small target.
func (t *Terrain) aimReach() float64 { return max(0.5, 2.5*t.Spacing) }

// sees reports whether no wall or seal lies between two points no farther apart than twice aimReach.
func (t *Terrain) sees(level int, a, b r2.Vec, passable surface.Passable) bool {
	for _, i := range t.sealIndex.At(a) {
		if s := &t.seals[i]; s.level == level && s.Crosses(plane.Segment{A: a, B: b}) {
			return false
		}
	}
	return t.Mesh.Levels[level].Visible(a, b, passable)
}

// openWith returns the open doors and the given gate.
func (t *Terrain) openWith(gate surface.Gate) surface.Passable {
	passable := slices.Clone(t.open)
	clear(passable[len(t.Mesh.Doors):])
	if gate != surface.NoGate {
		passable[gate] = true
	}
	return passable
}

// nodesFacing visits the nodes within aimReach of a line that have a clear way to it.
// From the points for which through holds, the way must lead through it.
func (t *Terrain) nodesFacing(level int, line plane.Segment, gate surface.Gate, through func(r2.Vec) bool, visit func(node int32, p r2.Vec, distance float64)) {
	passable := t.openWith(gate)
	line.Cells(t.Spacing, t.aimReach(), func(i, j int) {
		node, p := t.sheets[level].node(i, j), t.position(i, j)
		nearest := line.Closest(p)
		distance, overshoot := plane.Distance(p, nearest), -2e-3
		if through(p) {
			overshoot = 2e-3
		}
		if t.Cost[node] < Infinity && distance <= t.aimReach()+1e-9 &&
			t.sees(level, p, plane.Along(nearest, plane.Unit(r2.Sub(nearest, p)), overshoot), passable) {
			visit(node, p, distance)
		}
	})
}

// SetHaze multiplies the cost of each node by what smoke there makes of a metre. Fields must then be made anew.
func (t *Terrain) SetHaze(haze []float32) {
	if t.clearAir == nil {
		t.clearAir = slices.Clone(t.Cost)
	}
	for node, factor := range haze {
		t.Cost[node] = t.clearAir[node] * factor
	}
}
