package grid

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// reading is the arguments of ReadAll.
type reading struct {
	*field
	times          tiles.Values
	people, levels []int32
	points         []r2.Vec
	into           *tiles.Readings
}

func (f *field) ReadAll(times tiles.Values, people, levels []int32, points []r2.Vec, into *tiles.Readings) {
	var rough [tiles.AtOnce]int32
	r := reading{f, times, people, levels, points, into}
	for _, k := range r.readSmoothEach(0, len(people), rough[:0]) {
		time, cost, direction := f.Read(times, int(levels[people[k]]), points[people[k]])
		into.Time[k], into.Cost[k], into.DirectionX[k], into.DirectionY[k] = time, float32(cost), float32(direction.X), float32(direction.Y)
	}
}

// readSmooth is cell.downhill in single precision, and interpolates the time. It reports whether that will not do:
// near a wall, an aim or a ridge. The conversions forbid fused multiply-adds.
//
//wayfield:lanes
func (r *reading) readSmooth(k int) (rough bool) {
	person := r.people[k]
	sheet, p := &r.sheets[r.levels[person]], r2.Scale(r.perMetre, r.points[person])
	i, j := int(p.X), int(p.Y)
	east, north := float32(p.X-float64(i)), float32(p.Y-float64(j))
	sw, se, nw, ne := sheet.Node(i, j), sheet.Node(i+1, j), sheet.Node(i, j+1), sheet.Node(i+1, j+1)
	southWest, southEast, northWest, northEast, cost := r.times.At(sw), r.times.At(se), r.times.At(nw), r.times.At(ne), r.cost.At(sw)

	alongSouth, alongWest := southEast-southWest, northWest-southWest
	x, y := alongSouth+float32((northEast-northWest-alongSouth)*north), alongWest+float32((northEast-southEast-alongWest)*east)
	slope := float32(math.Sqrt(float64(float32(x*x) + float32(y*y))))
	r.into.Time[k], r.into.Cost[k] = float64(southWest)+float64(float32(alongSouth*east)+float32(y*north)), cost
	r.into.DirectionX[k], r.into.DirectionY[k] = x*(-1/slope), y*(-1/slope)

	rising, falling, least := southWest-northEast, northWest-southEast, smoothShare*cost
	steep := 2*float32(least*least) < float32(rising*rising)+float32(falling*falling) && 0 < slope && slope < math.MaxFloat32
	plain := cost == r.cost.At(se) && cost == r.cost.At(nw) && cost == r.cost.At(ne)
	return !steep || !plain || r.hasAims(sw) || r.hasAims(se) || r.hasAims(nw) || r.hasAims(ne)
}
