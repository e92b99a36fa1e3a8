package fmm

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

func march(t *testing.T, columns int, slowness ...float64) (*tiles.Array, func() []float64) {
	t.Helper()
	array, err := tiles.NewArray(slowness, columns, 1)
	if err != nil {
		t.Fatal(err)
	}
	return array, func() []float64 {
		times := new(tiles.Canvas)
		New().SolveTiles(&array.Problem, times)
		return array.Rows(times.Values)
	}
}

// Between neighbours at a and b, the time T solves (T − a)² + (T − b)² = slowness² (Sethian 1996, eq. 8).
func TestUpwindUpdate(t *testing.T) {
	_, solve := march(t, 3, 0, 1, 1, 1, 1, 1, 1, 1, 2)
	want := []float64{
		0, 1, 2,
		1, 1.70711, 2.54533, // 1 + √½; (3.70711 + √(2 − 0.29289²)) / 2
		2, 2.54533, 3.95954, // 2.54533 + 2√½
	}
	if got := solve(); !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("got %.5f, want %v", got, want)
	}
}

func TestWallsStopTheFrontAndLinksCarryItOn(t *testing.T) {
	wall := math.Inf(1)
	array, solve := march(t, 5, 0, 1, wall, 1, 1)
	if got, want := solve(), []float64{0, 1, wall, wall, wall}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	array.Links = []tiles.Link{{From: tiles.TileNodes + 1, To: tiles.TileNodes + 3, Cost: 5}}
	if got, want := solve(), []float64{0, 1, wall, 6, 7}; !slices.Equal(got, want) {
		t.Errorf("with a link: got %v, want %v", got, want)
	}
}
