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

// terrain implements tiles.Terrain.
type terrain struct {
	*lattice
	cost            tiles.Values // those of one of the next two
	cells           tiles.Values // by the node at its south-west corner: the cost of a plain cell
	clearAir, smoky tiles.Canvas
	leastSlowness   float64 // anywhere; crowds and smoke only add to it
	radius          float64
	open, reopens   surface.Passable
	seals           []seal
	sealIndex       *plane.Index
	links           []tiles.Link
	linkAims        []aim
}

// seal is a gap too narrow for the body.
type seal struct {
	plane.Segment
	level int
}

func (l *lattice) NewTerrain(radius float64, slowness surface.Slowness, open, reopens surface.Passable) tiles.Terrain {
	t := &terrain{lattice: l, radius: radius, open: slices.Clone(open), reopens: slices.Clone(reopens)}
	t.clearAir.Copy(l.floorCost.Values)
	t.cost = t.clearAir.Values
	for gate, door := range l.mesh.Doors {
		t.open[gate] = open[gate] && door.OneWay == 0 && door.Flight == nil
	}
	var boxes []r2.Box
	for index, level := range l.mesh.Levels {
		for _, gap := range level.TooNarrow(radius) {
			l.block(&t.clearAir, index, gap)
			t.seals = append(t.seals, seal{gap, index})
			boxes = append(boxes, plane.Pad(gap.Bounds(), 2*t.aimReach()))
		}
		for _, w := range level.Walls {
			if level.Flight != nil && level.Flight.IsStep() && w.Gate != surface.NoGate {
				t.blockEndOfStep(index, w.Segment)
			} else if t.open.Blocks(&w) {
				l.block(&t.clearAir, index, w.Segment)
			}
		}
	}
	t.sealIndex = plane.NewIndex(boxes)
	for _, level := range l.mesh.Levels {
		for _, w := range level.Walls {
			if l.mesh.IsDoor(w.Gate) && !l.mesh.IsFlightEnd(w.Gate) && !t.open[w.Gate] && (open[w.Gate] || reopens[w.Gate]) {
				t.linkDoor(w, open[w.Gate])
			}
		}
	}
	for i, flight := range l.mesh.Flights {
		t.linkFlight(flight, slowness[i], open)
	}
	t.cost, t.clearAir = t.cost.Shared(), tiles.Canvas{}
	t.clearAir.Values = t.cost
	t.noteCells()
	least := float32(t.spacing)
	for tile, costs := range t.cost {
		if tile > 0 && costs != t.cost[tile-1] {
			least = min(least, slices.Min(costs[:]))
		}
	}
	t.leastSlowness = float64(least) / t.spacing
	slices.SortStableFunc(t.links, func(a, b tiles.Link) int { return cmp.Compare(a.From, b.From) })
	return t
}

// blockEndOfStep takes only the nodes that lie on it. As walls, a step's two ends would leave it none.
func (t *terrain) blockEndOfStep(level int, end plane.Segment) {
	const on = 0.01 // m
	t.NodesIn(level, plane.Pad(end.Bounds(), on), func(node int32, p r2.Vec) {
		if end.Distance(p) < on {
			t.clearAir.Set(node, tiles.Infinity)
		}
	})
}

// aimReach is the distance, m, within which people head straight for a target and not down the gradient.
// Exact times there also remove the error that first-order solvers make near a small target.
func (t *terrain) aimReach() float64 { return max(0.5, 2.5*t.spacing) }

// sees reports whether no wall or seal lies between two points no farther apart than twice aimReach.
func (t *terrain) sees(level int, a, b r2.Vec, passable surface.Passable) bool {
	for _, i := range t.sealIndex.At(a) {
		if s := &t.seals[i]; s.level == level && s.Crosses(plane.Segment{A: a, B: b}) {
			return false
		}
	}
	return t.mesh.Levels[level].Visible(a, b, passable)
}

// openWith returns the open doors and the given gate.
func (t *terrain) openWith(gate surface.Gate) surface.Passable {
	passable := slices.Clone(t.open)
	clear(passable[len(t.mesh.Doors):])
	if gate != surface.NoGate {
		passable[gate] = true
	}
	return passable
}

// nodesFacing visits the nodes within aimReach of a line that have a clear way to it.
// From the points for which through holds, the way must lead through it.
func (t *terrain) nodesFacing(level int, line plane.Segment, gate surface.Gate, through func(r2.Vec) bool, visit func(node int32, p r2.Vec, distance float64)) {
	passable := t.openWith(gate)
	line.Cells(t.spacing, t.aimReach(), func(i, j int) {
		node, p := t.sheets[level].Node(i, j), t.position(i, j)
		nearest := line.Closest(p)
		distance, overshoot := plane.Distance(p, nearest), -2e-3
		if through(p) {
			overshoot = 2e-3
		}
		if t.cost.At(node) < tiles.Infinity && distance <= t.aimReach()+1e-9 &&
			t.sees(level, p, plane.Along(nearest, plane.Unit(r2.Sub(nearest, p)), overshoot), passable) {
			visit(node, p, distance)
		}
	})
}

func (t *terrain) Cost() tiles.Values { return t.cost }

func (t *terrain) Links() []tiles.Link { return t.links }

func (t *terrain) FocusOn(walkers r2.Box) tiles.Focus {
	return tiles.Focus{Corners: t.corners, Side: tiles.TileSide * t.spacing, LeastSlowness: t.leastSlowness, Walkers: walkers, Bound: math.Inf(1)}
}

func (t *terrain) SetSmokeCost(factors tiles.Values) {
	t.smoky.Copy(t.clearAir.Values)
	t.cost = t.smoky.Values
	noSmoke := tiles.Uniform(1)
	for tile := 1; tile < len(factors); tile++ {
		if *factors[tile] != *noSmoke {
			cost := t.smoky.Tile(int32(tile))
			for node, factor := range factors[tile] {
				cost[node] *= factor
			}
		}
	}
	t.noteCells()
}
