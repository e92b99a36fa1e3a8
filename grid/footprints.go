package grid

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// A footprint lies in up to four tiles. Its part in each is a disc, painted over a block of a fixed size that the tile holds whole.
const quarters = 4

// discs is the arguments of raiseDiscs. Lengths are spacings. Part k of quarter q has the index q·AtOnce + k.
type discs struct {
	plain, cost           tiles.Values
	nodes                 [quarters * tiles.AtOnce]int32 // the first of each block; in tile 0 if there is none
	dx, dy                [quarters * tiles.AtOnce]float32
	radiusSquared, factor [tiles.AtOnce]float32
	listed                [quarters * tiles.AtOnce]int32 // the parts that there are
	count, rows           int32
}

// stamping is the arguments of StampAll.
type stamping struct {
	*terrain
	tiles.Footprints
	sheet  *tiles.Sheet // of the people in hand
	people []int32
	discs
}

func (t *terrain) StampAll(cost *tiles.Canvas, people []int32, f tiles.Footprints) {
	s := stamping{terrain: t, Footprints: f}
	s.plain, s.discs.cost, s.rows = t.cost, cost.Values, int32(min(2*f.Scale*t.radius*t.perMetre+1, brushWidth))
	for ; len(people) > 0; people = people[len(s.people):] {
		s.people = people[:min(len(people), tiles.AtOnce)]
		listed := s.listed[:0]
		for start, end := 0, 0; start < len(s.people); start = end {
			end, s.sheet = endOfLevel(s.people, f.Levels, start), &t.sheets[f.Levels[people[start]]]
			listed = s.divideEach(start, end, listed)
		}
		for _, k := range listed {
			i := people[k]
			t.Stamp(cost, int(f.Levels[i]), f.Points[i], f.Scale*f.Radii[i], f.Factors[i])
		}
		listed = listed[:0]
		for first := 0; first < len(s.nodes); first += tiles.AtOnce {
			listed = s.isPartEach(first, first+len(s.people), listed)
		}
		for _, part := range listed {
			cost.Tile(s.nodes[uint8(part)] / tiles.TileNodes)
		}
		if s.count = int32(len(listed)); s.count > 0 {
			t.raiseDiscs(&s.discs)
		}
	}
}

// divide splits a footprint by tile. It reports whether it has not, since that is near a wall or too large.
//
//wayfield:vector
func (s *stamping) divide(k int) (awkward bool) {
	const last = tiles.TileSide - 1
	i := s.people[k]
	sheet, p, radius := s.sheet, r2.Scale(s.perMetre, s.Points[i]), s.Scale*s.Radii[i]
	r := radius * s.perMetre
	b := blockAround(p.X, p.Y, r, r)
	awkward = float64(s.Clearances[i]) <= radius || 2*r >= float64(s.rows)
	s.radiusSquared[k], s.factor[k] = float32(r*r), s.Factors[i]
	left, bottom := min(b.left, b.left|last-(brushWidth-1)), min(b.bottom, b.bottom|last+1-int(s.rows))
	right, top := b.left|last+1, b.bottom|last+1
	s.place(k, sheet, left, bottom, p, !awkward)
	s.place(k+tiles.AtOnce, sheet, right, bottom, p, !awkward && b.right >= right)
	s.place(k+2*tiles.AtOnce, sheet, left, top, p, !awkward && b.top >= top)
	s.place(k+3*tiles.AtOnce, sheet, right, top, p, !awkward && b.right >= right && b.top >= top)
	return awkward
}

//wayfield:vector
func (s *stamping) isPart(part int) bool { return s.nodes[part] >= tiles.TileNodes }

func (d *discs) place(part int, sheet *tiles.Sheet, i, j int, centre r2.Vec, reached bool) {
	d.nodes[part], d.dx[part], d.dy[part] = sheet.Node(i, j)*int32(whole.OneIf(reached)), float32(float64(i)-centre.X), float32(float64(j)-centre.Y)
}

// raiseDiscsScalar is raise for each listed part.
func raiseDiscsScalar(d *discs) {
	for _, part := range d.listed[:d.count] {
		tile, at, k := d.nodes[part]/tiles.TileNodes, uint8(d.nodes[part]), part%tiles.AtOnce
		raiseScalar(&brush{
			plain: &d.plain[tile][at], cost: &d.cost[tile][at], rows: d.rows, dx: d.dx[part], dy: d.dy[part],
			radiusSquared: d.radiusSquared[k], length: tiles.Infinity, width: tiles.Infinity, factor: d.factor[k],
		})
	}
}
