package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// Stamp raises the cost of the nodes within radius of p to at least factor times the terrain's.
// It does not reach through walls.
func (t *Terrain) Stamp(cost []float32, level int, p r2.Vec, radius float64, factor float32) {
	if factor == 1 {
		return
	}
	floor, sheet := t.Mesh.Levels[level], &t.sheets[level]
	nearWall := len(floor.WallsNear(p, radius)) > 0 && floor.Clearance(p, radius, t.open) < radius
	x, y, r := p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	if i, j := int(x-r+1024)-1023, int(y-r+1024)-1023; !nearWall && r <= 2 && i&(TileSide-1) <= TileSide-4 && j&(TileSide-1) <= TileSide-4 {
		t.stampBlock(cost, sheet.node(i, j), float64(i)-x, float64(j)-y, r, factor)
		return
	}
	for j := int(y-r+1024) - 1023; float64(j) <= y+r; j++ { // the offset makes the conversion round down
		dy := float64(j) - y
		half := math.Sqrt(max(0, r*r-dy*dy))
		for i, last := int(x-half+1024)-1023, int(x+half); i <= last; i++ {
			node := sheet.node(i, j)
			if raised := t.Cost[node] * factor; raised > cost[node] && (!nearWall || floor.Visible(p, t.position(i, j), t.open)) {
				cost[node] = raised
			}
		}
	}
}

// stampBlock is Stamp for a disc within 4 × 4 nodes of one tile, the first of which lies (dx, dy) spacings from its centre.
// It has no branches. Costs are positive, so their bits sort as they do.
func (t *Terrain) stampBlock(cost []float32, first int32, dx, dy, r float64, factor float32) {
	for row := range int32(4) {
		plain, stamped := (*[4]float32)(t.Cost[first+row*TileSide:]), (*[4]float32)(cost[first+row*TileSide:])
		left := r*r - (dy+float64(row))*(dy+float64(row))
		for k := range stamped {
			outside := uint32(int64(math.Float64bits(left-(dx+float64(k))*(dx+float64(k)))) >> 63)
			stamped[k] = math.Float32frombits(max(math.Float32bits(stamped[k]), math.Float32bits(plain[k]*factor)&^outside))
		}
	}
}

// Erase undoes a Stamp, and any others that overlap it.
func (t *Terrain) Erase(cost []float32, level int, p r2.Vec, radius float64) {
	sheet, x, y, r := &t.sheets[level], p.X*t.perMetre, p.Y*t.perMetre, radius*t.perMetre
	for j := int(y-r+1024) - 1023; float64(j) <= y+r+1e-9; j++ {
		for i := int(x-r+1024) - 1023; float64(i) <= x+r+1e-9; i++ {
			node := sheet.node(i, j)
			cost[node] = t.Cost[node]
		}
	}
}
