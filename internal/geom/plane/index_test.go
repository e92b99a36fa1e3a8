package plane

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

func TestNothingIsFoundInAClearSquare(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	within := func(half float64) r2.Vec { return r2.Vec{X: half * (2*r.Float64() - 1), Y: half * (2*r.Float64() - 1)} }
	var boxes []r2.Box
	for range 12 {
		at := within(40)
		boxes = append(boxes, Pad(r2.Box{Min: at, Max: at}, 2*r.Float64()))
	}
	index := NewIndex(boxes)
	for range 20_000 {
		p, nearest := within(40), math.Inf(1)
		for _, box := range boxes {
			nearest = min(nearest, max(box.Min.X-p.X, p.X-box.Max.X, box.Min.Y-p.Y, p.Y-box.Max.Y))
		}
		half := index.Clear(p)
		if q := r2.Add(p, within(half)); half > 0 && index.At(q) != nil {
			t.Fatalf("%v is clear for %g m, but %v is near a box", p, half, q)
		}
		if InBox(index.bounds, p) && half < nearest-3 {
			t.Fatalf("%v is clear for only %g m of %g", p, half, nearest)
		}
	}
}
