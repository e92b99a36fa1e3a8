package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// reading is the arguments of ReadAll.
type reading struct {
	*field
	times  tiles.Values
	sheet  *tiles.Sheet // of the people in hand
	people []int32
	points []r2.Vec
	into   *tiles.Readings
}

func (f *field) ReadAll(times tiles.Values, people, levels []int32, points []r2.Vec, into *tiles.Readings) {
	var rough [tiles.AtOnce]int32
	r, listed := reading{f, times, nil, people, points, into}, rough[:0]
	for start, end := 0, 0; start < len(people); start = end {
		end, r.sheet = endOfLevel(people, levels, start), &f.sheets[levels[people[start]]]
		listed = r.readSmoothEach(start, end, listed)
	}
	for _, k := range listed {
		time, cost, direction := f.Read(times, int(levels[people[k]]), points[people[k]])
		into.Time[k], into.Cost[k], into.DirectionX[k], into.DirectionY[k] = time, float32(cost), float32(direction.X), float32(direction.Y)
	}
}

// endOfLevel returns where a run of people on the same level ends.
func endOfLevel(people, levels []int32, start int) (end int) {
	level := levels[people[start]]
	for end = start + 1; end < len(people) && levels[people[end]] == level; end++ {
	}
	return end
}

// noteCells finds the cost of each cell whose corners all have the same. That of the others is Infinity, for which no slope is steep enough.
func (t *terrain) noteCells() {
	const last = tiles.TileSide - 1
	t.cells = make(tiles.Values, len(t.cost))
	known := map[[4]*tiles.Tile]*tiles.Tile{}
	for tile, around := range t.tiling {
		four := [4]*tiles.Tile{t.cost[tile], t.cost[around[tiles.East]], t.cost[around[tiles.North]], t.cost[t.tiling[around[tiles.North]][tiles.East]]}
		if known[four] == nil {
			cells := *four[0]
			at := func(i, j int) float32 { return four[i>>4|j>>4<<1][j&last<<4|i&last] }
			for node, cost := range cells {
				if i, j := node&last, node>>4; cost != at(i+1, j) || cost != at(i, j+1) || cost != at(i+1, j+1) {
					cells[node] = tiles.Infinity
				}
			}
			known[four] = &cells
		}
		t.cells[tile] = known[four]
	}
}

// readSmooth is cell.downhill in single precision, and interpolates the time. It reports whether that will not do:
// near a wall, an aim or a ridge. The conversions forbid fused multiply-adds.
//
//wayfield:vector
func (r *reading) readSmooth(k int) (rough bool) {
	sheet, p := r.sheet, r2.Scale(r.perMetre, r.points[r.people[k]])
	i, j := int(p.X), int(p.Y)
	east, north := float32(p.X-float64(i)), float32(p.Y-float64(j))
	sw, se, nw, ne := sheet.Node(i, j), sheet.Node(i+1, j), sheet.Node(i, j+1), sheet.Node(i+1, j+1)
	southWest, southEast, northWest, northEast, cost := r.times.At(sw), r.times.At(se), r.times.At(nw), r.times.At(ne), r.cells.At(sw)

	alongSouth, alongWest := southEast-southWest, northWest-southWest
	x, y := alongSouth+float32((northEast-northWest-alongSouth)*north), alongWest+float32((northEast-southEast-alongWest)*east)
	slope := float32(math.Sqrt(float64(float32(x*x) + float32(y*y))))
	r.into.Time[k], r.into.Cost[k] = float64(southWest)+float64(float32(alongSouth*east)+float32(y*north)), cost
	r.into.DirectionX[k], r.into.DirectionY[k] = x*(-1/slope), y*(-1/slope)

	rising, falling, least := southWest-northEast, northWest-southEast, smoothShare*cost
	steep := 2*float32(least*least) < float32(rising*rising)+float32(falling*falling) && 0 < slope && slope < math.MaxFloat32
	return !steep || r.nearAims(sw)
}
