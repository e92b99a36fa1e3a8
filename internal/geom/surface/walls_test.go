package surface_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
)

// The two storeys have the same bounds, and only the upper has a pillar.
const storeys = `
rooms: [{shape: [[0, 0], [30, 0], [30, 20], [9, 24], [0, 20]]}, {z: 3, shape: [[0, 0], [30, 0], [30, 20], [9, 24], [0, 20]]}]
obstacles: [{z: 3, shape: [[14, 2], [15, 2], [15, 3], [14, 3]]}]
exits: [{line: [[0, 9], [0, 11]]}, {z: 3, line: [[0, 9], [0, 11]]}]`

func TestTheIndexAgreesWithASearchOfAllWalls(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, level := range mt.World(t, storeys).Mesh.Levels {
		for range 20_000 {
			p, nearest := r2.Vec{X: 34*r.Float64() - 2, Y: 28*r.Float64() - 2}, math.Inf(1)
			for _, w := range level.Walls {
				nearest = min(nearest, w.Distance(p))
			}
			if clear := float64(level.Clear(p)); clear > nearest || level.OnFloor(p) && clear < min(nearest, surface.ClearReach)-0.73 {
				t.Fatalf("%v is clear for %g m, and the nearest wall is at %g m", p, clear, nearest)
			}
			if level.OnFloor(p) {
				mt.Equal(t, "clearance", level.Clearance(p, surface.WallReach, nil), min(nearest, surface.WallReach))
			}
		}
	}
}

func TestItTakesTwoWallsToNarrowTheFloor(t *testing.T) {
	levels := mt.World(t, storeys).Mesh.Levels
	beside, _ := levels[0].HalfWidth(r2.Vec{X: 14.5, Y: 0.5}, nil)
	between, facing := levels[1].HalfWidth(r2.Vec{X: 14.5, Y: 0.5}, nil)
	if beside != surface.WallReach || math.Abs(between-1) > 1e-9 || !facing {
		t.Errorf("a half width of %g m beside a wall, and of %g m between it and a pillar 2 m off", beside, between)
	}
}
