package grid

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// tolled implements tiles.Tolled.
type tolled struct {
	field
	plain   tiles.Problem // its seeds and links without tolls
	charged []tiles.Toll
	saved   []float32 // the costs of the cut nodes, during a solve
	beyond  map[surface.Passage]int32
}

func (f *field) Tolled() tiles.Tolled {
	if f.cuts == nil {
		f.cuts = f.findCuts()
	}
	t := &tolled{field: *f, plain: f.problem, beyond: map[surface.Passage]int32{}}
	t.tolls = make([]float32, 2*len(f.doorways))
	t.problem.Seeds, t.problem.Links = slices.Clone(f.problem.Seeds), slices.Clone(f.problem.Links)
	offsets := map[surface.Passage]float64{}
	for _, a := range f.linkAims {
		if a.passage == surface.NoPassage {
			continue
		}
		offset := plane.Distance(f.positionOf(a.from), f.doorways[a.passage.Doorway()].At(0.5))
		if least, ok := offsets[a.passage]; !ok || offset < least {
			offsets[a.passage], t.beyond[a.passage] = offset, a.from
		}
	}
	return t
}

func (l *lattice) positionOf(node int32) r2.Vec {
	within := int(node % tiles.TileNodes)
	return r2.Add(l.corners[node/tiles.TileNodes], l.position(within%tiles.TileSide, within/tiles.TileSide))
}

func (t *tolled) Beyond(p surface.Passage) int32 {
	if node, ok := t.beyond[p]; ok {
		return node
	}
	node, least := int32(0), math.Inf(1)
	for _, cut := range t.cuts.byPassage[p] {
		if cut.offset < least && t.cost.At(cut.beyond) < tiles.Infinity {
			node, least = cut.beyond, cut.offset
		}
	}
	return node
}

func (t *tolled) Charge(tolls []tiles.Toll) {
	if len(tolls)+len(t.charged) == 0 {
		return
	}
	for _, toll := range t.charged {
		t.tolls[toll.Passage] = 0
	}
	t.charged = append(t.charged[:0], tolls...)
	for _, toll := range tolls {
		t.tolls[toll.Passage] = toll.Cost
	}
	for k, seed := range t.plain.Seeds {
		t.problem.Seeds[k].Time = seed.Time + t.tollOf(seed.Passage)
	}
	for k, link := range t.plain.Links {
		t.problem.Links[k].Cost = link.Cost + t.tollOf(link.Passage)
	}
}

func (t *tolled) tollOf(p surface.Passage) float32 {
	if p == surface.NoPassage {
		return 0
	}
	return t.tolls[p]
}

// SolveWith puts the tolls of open doorways on their cut nodes. A node that the front reaches along both axes
// passes on only 1/√2 of its cost, so it gets √2 tolls: an oblique doorway then has no cheap spot.
func (t *tolled) SolveWith(solver tiles.Solver, cost, times *tiles.Canvas, hints tiles.Hints) {
	t.saved = t.saved[:0]
	for _, toll := range t.charged {
		for _, cut := range t.cuts.byPassage[toll.Passage] {
			t.saved = append(t.saved, cost.At(cut.node))
			cost.Set(cut.node, cost.At(cut.node)+float32(toll.Cost*float32(math.Sqrt(float64(cut.axes)))))
		}
	}
	t.field.SolveWith(solver, cost, times, hints)
	for _, toll := range slices.Backward(t.charged) {
		for _, cut := range slices.Backward(t.cuts.byPassage[toll.Passage]) {
			last := len(t.saved) - 1
			cost.Set(cut.node, t.saved[last])
			t.saved = t.saved[:last]
		}
	}
}

// Descend steps to the lowest neighbour. Such steps make a staircase, so each counts only for its part along the gradient.
func (t *tolled) Descend(times tiles.Values, node int32) tiles.Step {
	if t.nearAims(node) {
		if a := t.aimAt(node, times); a != nil && !a.guides && !a.steers {
			return tiles.Step{To: a.from, Passage: a.passage, Fixed: a.time}
		}
	}
	// Times sort as their bits do, and choosing between integers takes no branch.
	var here, west, east, south, north uint32
	var around [4]int32
	if at := uint8(node); (at+1)%tiles.TileSide > 1 && at+tiles.TileSide >= 2*tiles.TileSide { // not on the rim of its tile
		tile := times[node/tiles.TileNodes]
		around[tiles.West], around[tiles.East], around[tiles.South], around[tiles.North] = node-1, node+1, node-tiles.TileSide, node+tiles.TileSide
		here, west, east = math.Float32bits(tile[at]), math.Float32bits(tile[at-1]), math.Float32bits(tile[at+1])
		south, north = math.Float32bits(tile[at-tiles.TileSide]), math.Float32bits(tile[at+tiles.TileSide])
	} else {
		around = t.tiling.Around(node)
		bits := func(node int32) uint32 { return math.Float32bits(times.At(node)) }
		here, west, east, south, north = bits(node), bits(around[tiles.West]), bits(around[tiles.East]), bits(around[tiles.South]), bits(around[tiles.North])
	}
	inX, inY := min(uint64(west)<<2|uint64(tiles.West), uint64(east)<<2|uint64(tiles.East)), min(uint64(south)<<2|uint64(tiles.South), uint64(north)<<2|uint64(tiles.North))
	lowest, other := min(inX, inY), min(uint32(max(inX, inY)>>2), here)
	if uint32(lowest>>2) >= here || here == math.Float32bits(tiles.Infinity) {
		return tiles.Step{Passage: surface.NoPassage, Fixed: tiles.Infinity}
	}
	drop, otherDrop := math.Float32frombits(here)-math.Float32frombits(uint32(lowest>>2)), math.Float32frombits(here)-math.Float32frombits(other)
	to, slope := around[lowest&3], plane.Length(r2.Vec{X: float64(drop), Y: float64(otherDrop)})
	return tiles.Step{To: to, Passage: t.cuts.between(node, to), Advance: drop / float32(slope)}
}
