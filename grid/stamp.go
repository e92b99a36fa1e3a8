package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// block is the nodes from (left, bottom) to (right, top).
type block struct{ left, bottom, right, top int }

// blockAround returns the nodes within a box about a point. All are in spacings.
func blockAround(x, y, halfX, halfY float64) block {
	const offset = 1024 // makes the conversion round down
	return block{int(x-halfX+offset) - offset + 1, int(y-halfY+offset) - offset + 1, int(x + halfX), int(y + halfY)}
}

// paint applies a brush to the nodes of a block, tile by tile. The brush's centre is at (x, y).
func (t *terrain) paint(cost *tiles.Canvas, level int, b block, x, y float64, with *brush) {
	const last = tiles.TileSide - 1
	sheet := &t.sheets[level]
	for j := b.bottom; j <= b.top; j += tiles.TileSide - j&last {
		rows := min(b.top, j|last) - j + 1
		for i := b.left; i <= b.right; {
			first := min(i, i|last-(brushWidth-1))
			if tile := sheet.Tile(i>>4, j>>4); tile != 0 {
				at := j&last*tiles.TileSide + first&last
				with.plain, with.cost, with.rows = &t.cost[tile][at], &cost.Tile(tile)[at], int32(rows)
				with.dx, with.dy = float32(float64(first)-x), float32(float64(j)-y)
				t.raise(with)
			}
			i = first + brushWidth
		}
	}
}

func (t *terrain) Stamp(cost *tiles.Canvas, level int, p r2.Vec, radius float64, factor float32) {
	floor, sheet := t.mesh.Levels[level], &t.sheets[level]
	x, y, r := p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	b := blockAround(x, y, r, r)
	var near [8]plane.Segment
	walls := near[:0]
	for _, index := range floor.WallsNear(p, radius) {
		if w := &floor.Walls[index]; t.open.Blocks(w) && r2.Norm2(r2.Sub(p, w.Closest(p))) < radius*radius {
			walls = append(walls, w.Segment)
		}
	}
	if len(walls) == 0 {
		t.paint(cost, level, b, x, y, &brush{wayX: 1, radiusSquared: float32(r * r), length: tiles.Infinity, width: tiles.Infinity, factor: factor})
		return
	}
	for j := b.bottom; j <= b.top; j++ {
	nodes:
		for i := b.left; i <= b.right; i++ {
			if dx, dy := float64(i)-x, float64(j)-y; dx*dx+dy*dy > r*r {
				continue
			}
			node := sheet.Node(i, j)
			if raised := t.cost.At(node) * factor; raised > cost.At(node) {
				for _, wall := range walls {
					if (plane.Segment{A: p, B: t.position(i, j)}).Crosses(wall) {
						continue nodes
					}
				}
				cost.Set(node, raised)
			}
		}
	}
}

func (t *terrain) StampLane(cost *tiles.Canvas, level int, lane tiles.Lane, factor float32) {
	floor, left := t.mesh.Levels[level], plane.Left(lane.Way)
	back, front, rightmost, leftmost := -lane.Behind, lane.Ahead, -lane.Right, lane.Left
	if len(floor.WallsNear(lane.At, max(lane.Behind, lane.Ahead, lane.Right, lane.Left))) > 0 {
		free := func(direction r2.Vec, sign, limit float64) float64 {
			return sign * floor.FreeLength(lane.At, r2.Scale(sign, direction), limit, t.open)
		}
		back, front, rightmost, leftmost = free(lane.Way, -1, lane.Behind), free(lane.Way, 1, lane.Ahead), free(left, -1, lane.Right), free(left, 1, lane.Left)
	}
	centre := r2.Scale(t.perMetre, plane.Along(plane.Along(lane.At, lane.Way, (front+back)/2), left, (leftmost+rightmost)/2))
	length, width := (front-back)/2*t.perMetre, (leftmost-rightmost)/2*t.perMetre
	b := blockAround(centre.X, centre.Y, math.Abs(lane.Way.X)*length+math.Abs(left.X)*width, math.Abs(lane.Way.Y)*length+math.Abs(left.Y)*width)
	t.paint(cost, level, b, centre.X, centre.Y,
		&brush{wayX: float32(lane.Way.X), wayY: float32(lane.Way.Y), radiusSquared: tiles.Infinity, length: float32(length), width: float32(width), factor: factor})
}
