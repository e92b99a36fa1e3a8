package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// cells is the arguments and results of slopes: the cell that each of some points lies in.
type cells struct {
	southWest, southEast, northWest, northEast [tiles.AtOnce]float32 // the times at its corners
	east, north                                [tiles.AtOnce]float32 // of the first, in spacings
	cost, directionX, directionY               *[tiles.AtOnce]float32
	rise                                       [tiles.AtOnce]float32 // from the first corner to the point
	smooth                                     [tiles.AtOnce / 8]uint8
	count                                      int32
}

// ReadAll first fetches everybody's corners, so that the processor waits for many cache misses at once.
func (f *field) ReadAll(times tiles.Values, people, levels []int32, points []r2.Vec, into *tiles.Readings) {
	const last, up = tiles.TileSide - 1, tiles.TileSide
	c := cells{cost: &into.Cost, directionX: &into.DirectionX, directionY: &into.DirectionY, count: int32(len(people))}
	for k, person := range people {
		k %= tiles.AtOnce
		sheet, x, y := &f.sheets[levels[person]], points[person].X*f.perMetre, points[person].Y*f.perMetre
		i, j := int(x), int(y)
		c.east[k], c.north[k] = float32(x-float64(i)), float32(y-float64(j))
		var cost [4]float32
		if tile := sheet.Tile(i>>4, j>>4); i&last != last && j&last != last && f.firstAim[tile] == f.firstAim[tile+1] {
			at := j&last*up + i&last
			costs, t := (*[up + 2]float32)(f.cost[tile][at:]), (*[up + 2]float32)(times[tile][at:])
			c.southWest[k], c.southEast[k], c.northWest[k], c.northEast[k] = t[0], t[1], t[up], t[up+1]
			cost[0], cost[1], cost[2], cost[3] = costs[0], costs[1], costs[up], costs[up+1]
		} else {
			sw, se, nw, ne := sheet.Node(i, j), sheet.Node(i+1, j), sheet.Node(i, j+1), sheet.Node(i+1, j+1)
			c.southWest[k], c.southEast[k], c.northWest[k], c.northEast[k] = times.At(sw), times.At(se), times.At(nw), times.At(ne)
			cost[0], cost[1], cost[2], cost[3] = f.cost.At(sw), f.cost.At(se), f.cost.At(nw), f.cost.At(ne)
			if f.hasAims(sw) || f.hasAims(se) || f.hasAims(nw) || f.hasAims(ne) {
				cost[0] = tiles.Infinity
			}
		}
		if into.Cost[k] = cost[0]; cost[0] != cost[1] || cost[0] != cost[2] || cost[0] != cost[3] {
			into.Cost[k] = tiles.Infinity // no slope is steep enough for that
		}
	}
	f.slopes(&c)
	for k, person := range people {
		k %= tiles.AtOnce
		if c.smooth[k/8]>>(k%8)&1 != 0 {
			into.Time[k] = float64(c.southWest[k]) + float64(c.rise[k])
			continue
		}
		time, cost, direction := f.Read(times, int(levels[person]), points[person])
		into.Time[k], into.Cost[k], into.DirectionX[k], into.DirectionY[k] = time, float32(cost), float32(direction.X), float32(direction.Y)
	}
}

// slopesScalar is cell.downhill in single precision, and interpolates the time. The conversions forbid fused multiply-adds.
func slopesScalar(c *cells) {
	clear(c.smooth[:])
	for k := range c.count {
		east, north := c.east[k], c.north[k]
		alongSouth, alongNorth := c.southEast[k]-c.southWest[k], c.northEast[k]-c.northWest[k]
		alongWest, alongEast := c.northWest[k]-c.southWest[k], c.northEast[k]-c.southEast[k]
		x, y := alongSouth+float32((alongNorth-alongSouth)*north), alongWest+float32((alongEast-alongWest)*east)
		c.rise[k] = float32(alongSouth*east) + float32(y*north)
		slope := float32(math.Sqrt(float64(float32(x*x) + float32(y*y))))
		perSlope := -1 / slope
		c.directionX[k], c.directionY[k] = x*perSlope, y*perSlope
		rising, falling, least := c.southWest[k]-c.northEast[k], c.northWest[k]-c.southEast[k], smoothShare*c.cost[k]
		if 2*float32(least*least) < float32(rising*rising)+float32(falling*falling) && 0 < slope && slope < math.MaxFloat32 {
			c.smooth[k/8] |= 1 << (k % 8)
		}
	}
}
