package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

func (t *terrain) Stamp(cost []float32, level int, p r2.Vec, radius float64, factor float32) {
	floor, sheet := t.mesh.Levels[level], &t.sheets[level]
	nearWall := len(floor.WallsNear(p, radius)) > 0 && floor.Clearance(p, radius, t.open) < radius
	x, y, r := p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	if i, j := int(x-r+1024)-1023, int(y-r+1024)-1023; !nearWall && r <= 2 && i&(tiles.TileSide-1) <= tiles.TileSide-4 && j&(tiles.TileSide-1) <= tiles.TileSide-4 {
		t.stampBlock(cost, sheet.Node(i, j), float64(i)-x, float64(j)-y, r, factor)
		return
	}
	for j := int(y-r+1024) - 1023; float64(j) <= y+r; j++ { // the offset makes the conversion round down
		dy := float64(j) - y
		half := math.Sqrt(max(0, r*r-dy*dy))
		for i, last := int(x-half+1024)-1023, int(x+half); i <= last; i++ {
			node := sheet.Node(i, j)
			if raised := t.cost[node] * factor; raised > cost[node] && (!nearWall || floor.Visible(p, t.position(i, j), t.open)) {
				cost[node] = raised
			}
		}
	}
}

// stampBlock is Stamp for a disc within 4 × 4 nodes of one tile, the first of which lies (dx, dy) spacings from its centre.
// It has no branches. Costs are positive, so their bits sort as they do.
func (t *terrain) stampBlock(cost []float32, first int32, dx, dy, r float64, factor float32) {
	for row := range int32(4) {
		plain, stamped := (*[4]float32)(t.cost[first+row*tiles.TileSide:]), (*[4]float32)(cost[first+row*tiles.TileSide:])
		left := r*r - (dy+float64(row))*(dy+float64(row))
		for k := range stamped {
			outside := uint32(int64(math.Float64bits(left-(dx+float64(k))*(dx+float64(k)))) >> 63)
			stamped[k] = math.Float32frombits(max(math.Float32bits(stamped[k]), math.Float32bits(plain[k]*factor)&^outside))
		}
	}
}

func (t *terrain) StampLane(cost []float32, level int, lane tiles.Lane, factor float32) {
	floor, sheet, left := t.mesh.Levels[level], &t.sheets[level], plane.Left(lane.Way)
	free := func(direction r2.Vec, sign, limit float64) float64 {
		return sign * floor.FreeLength(lane.At, r2.Scale(sign, direction), limit, t.open)
	}
	back, front, rightmost, leftmost := free(lane.Way, -1, lane.Behind), free(lane.Way, 1, lane.Ahead), free(left, -1, lane.Right), free(left, 1, lane.Left)
	centre := plane.Along(plane.Along(lane.At, lane.Way, (front+back)/2), left, (leftmost+rightmost)/2)
	length, width := (front-back)/2, (leftmost-rightmost)/2
	halfX, halfY := math.Abs(lane.Way.X)*length+math.Abs(left.X)*width, math.Abs(lane.Way.Y)*length+math.Abs(left.Y)*width
	for j := int(math.Ceil((centre.Y - halfY) * t.perMetre)); float64(j) <= (centre.Y+halfY)*t.perMetre; j++ {
		for i := int(math.Ceil((centre.X - halfX) * t.perMetre)); float64(i) <= (centre.X+halfX)*t.perMetre; i++ {
			if offset := r2.Sub(t.position(i, j), centre); math.Abs(r2.Dot(offset, lane.Way)) <= length && math.Abs(r2.Dot(offset, left)) <= width {
				node := sheet.Node(i, j)
				cost[node] = max(cost[node], t.cost[node]*factor)
			}
		}
	}
}

func (t *terrain) Shade(cost []float32, level int, p r2.Vec, radius float64, weight float32) {
	floor, sheet := t.mesh.Levels[level], &t.sheets[level]
	clearance := floor.Clearance(p, radius, t.open)
	x, y, r := p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	for j := int(math.Ceil(y - r)); float64(j) < y+r; j++ {
		for i := int(math.Ceil(x - r)); float64(i) < x+r; i++ {
			q := t.position(i, j)
			squared := r2.Norm2(r2.Sub(q, p))
			node, share := sheet.Node(i, j), float32(1-squared/(radius*radius))
			if share > 0 && t.cost[node] < tiles.Infinity && (squared < clearance*clearance || floor.Visible(p, q, t.open)) {
				cost[node] += float32(t.cost[node] * weight * share)
			}
		}
	}
}

func (t *terrain) Erase(cost []float32, level int, p r2.Vec, radius float64) {
	sheet, x, y, r := &t.sheets[level], p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	for j := int(y-r+1024) - 1023; float64(j) <= y+r+1e-9; j++ {
		for i := int(x-r+1024) - 1023; float64(i) <= x+r+1e-9; i++ {
			node := sheet.Node(i, j)
			cost[node] = t.cost[node]
		}
	}
}
