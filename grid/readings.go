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

// corners is the run of a tile from a cell's first corner to its last.
type corners = [tiles.TileSide + 2]float32

// ReadAll first finds everybody's cell, and then fetches the times in a loop so short that the processor waits for many cache misses at once.
func (f *field) ReadAll(times tiles.Values, people, levels []int32, points []r2.Vec, into *tiles.Readings) {
	const last, up = tiles.TileSide - 1, tiles.TileSide
	var inTile [tiles.AtOnce]*corners
	c := cells{cost: &into.Cost, directionX: &into.DirectionX, directionY: &into.DirectionY, count: int32(len(people))}
	for k, person := range people {
		k %= tiles.AtOnce
		sheet, x, y := &f.sheets[levels[person]], points[person].X*f.perMetre, points[person].Y*f.perMetre
		i, j := int(x), int(y)
		c.east[k], c.north[k] = float32(x-float64(i)), float32(y-float64(j))
		if tile := sheet.Tile(i>>4, j>>4); i&last != last && j&last != last && f.firstAim[tile] == f.firstAim[tile+1] {
			at := j&last*up + i&last
			cost := (*corners)(f.cost[tile][at:])
			inTile[k], into.Cost[k] = (*corners)(times[tile][at:]), plainCost(cost[0], cost[1], cost[up], cost[up+1])
			continue
		}
		sw, se, nw, ne := sheet.Node(i, j), sheet.Node(i+1, j), sheet.Node(i, j+1), sheet.Node(i+1, j+1)
		c.southWest[k], c.southEast[k], c.northWest[k], c.northEast[k] = times.At(sw), times.At(se), times.At(nw), times.At(ne)
		into.Cost[k] = plainCost(f.cost.At(sw), f.cost.At(se), f.cost.At(nw), f.cost.At(ne))
		if f.hasAims(sw) || f.hasAims(se) || f.hasAims(nw) || f.hasAims(ne) {
			into.Cost[k] = tiles.Infinity
		}
	}
	for k, t := range inTile[:len(people)] {
		if t != nil {
			c.southWest[k], c.southEast[k], c.northWest[k], c.northEast[k] = t[0], t[1], t[up], t[up+1]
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

// plainCost returns the cost that four corners share, or else Infinity, for which no slope is steep enough.
func plainCost(a, b, c, d float32) float32 {
	if first := math.Float32bits(a); (first^math.Float32bits(b))|(first^math.Float32bits(c))|(first^math.Float32bits(d)) != 0 {
		return tiles.Infinity
	}
	return a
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
