package grid

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// shading is the arguments of Shade within one tile.
type shading struct {
	*terrain
	plain, shaded        *tiles.Tile
	left, bottom         int // the tile's first node
	centre               r2.Vec
	perSquare, openReach float64 // 1/m²; within which no wall hides a node, m
	weight               float32
}

func (t *terrain) Shade(cost *tiles.Canvas, level int, p r2.Vec, radius float64, weight float32) {
	const last = tiles.TileSide - 1
	floor, b := t.mesh.Levels[level], blockAround(p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre, radius*t.perMetre)
	s := shading{terrain: t, centre: p, perSquare: 1 / (radius * radius), openReach: floor.Clearance(p, radius, t.open), weight: weight}
	var doubtful [tiles.TileNodes]int32
	for s.bottom = b.bottom &^ last; s.bottom <= b.top; s.bottom += tiles.TileSide {
		first, end := max(b.bottom-s.bottom, 0)*tiles.TileSide, (min(b.top-s.bottom, last)+1)*tiles.TileSide
		for s.left = b.left &^ last; s.left <= b.right; s.left += tiles.TileSide {
			tile := t.sheets[level].Tile(s.left>>4, s.bottom>>4)
			if tile == 0 {
				continue
			}
			s.plain, s.shaded = t.cost[tile], cost.Tile(tile)
			for _, node := range s.shadeOpenEach(first, end, doubtful[:0]) {
				if floor.Visible(p, s.pointOf(int(node)), t.open) {
					s.shade(int(node))
				}
			}
		}
	}
}

// shadeOpen reports whether it has left a node, since a wall may hide it.
//
//wayfield:vector
func (s *shading) shadeOpen(node int) bool {
	if s.added(node) > 0 && r2.Norm2(r2.Sub(s.pointOf(node), s.centre)) < s.openReach*s.openReach {
		s.shade(node)
		return false
	}
	return s.added(node) > 0
}

func (s *shading) pointOf(node int) r2.Vec {
	return s.position(s.left+node&(tiles.TileSide-1), s.bottom+node>>4)
}

func (s *shading) added(node int) float32 {
	return float32(s.plain[node] * s.weight * float32(1-r2.Norm2(r2.Sub(s.pointOf(node), s.centre))*s.perSquare))
}

// shade takes off a rim's discount too.
func (s *shading) shade(node int) {
	s.shaded[node] = max(s.shaded[node], s.plain[node]) + s.added(node)
}
