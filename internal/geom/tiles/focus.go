package tiles

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Focus limits a solve to what can matter to some walkers: the places through which a way from one of them
// could take no longer than Bound. Elsewhere times come out too high, or as Infinity.
type Focus struct {
	Corners       []r2.Vec // by tile: where its first node is
	Side          float64  // of a tile, m
	LeastSlowness float64  // anywhere
	Walkers       r2.Box   // in plan, whatever their levels
	Bound         float64  // metres of free walking
	Only          []bool   // by tile, unless it is nil: no other is in focus
}

// Excludes reports whether a tile that is reached at some time is out of focus. A nil Focus excludes none.
func (f *Focus) Excludes(tile int32, time float32) bool {
	if f == nil {
		return false
	}
	if !f.MayHold(tile) {
		return true
	}
	corner := f.Corners[tile]
	return f.Beyond(r2.Box{Min: corner, Max: r2.Add(corner, r2.Vec{X: f.Side, Y: f.Side})}, float64(time))
}

// MayHold reports whether a tile is in focus if it is reached soon enough.
func (f *Focus) MayHold(tile int32) bool { return f == nil || f.Only == nil || f.Only[tile] }

// Beyond reports the same of any box.
func (f *Focus) Beyond(box r2.Box, time float64) bool {
	apart := r2.Vec{X: gap(box.Min.X-f.Walkers.Max.X, f.Walkers.Min.X-box.Max.X), Y: gap(box.Min.Y-f.Walkers.Max.Y, f.Walkers.Min.Y-box.Max.Y)}
	return time+f.LeastSlowness*plane.Length(apart) > f.Bound
}

// gap returns whichever of two distances is positive, or 0.
func gap(after, before float64) float64 {
	if after > 0 {
		return after
	}
	if before > 0 {
		return before
	}
	return 0
}
