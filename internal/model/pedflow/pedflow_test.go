package pedflow

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of Isenhour 2016, chapter 6.

func newModel(t *testing.T) *Model {
	t.Helper()
	return New(mt.World(t, mt.Hall), scenario.DefaultSettings().PEDFLOW)
}

func TestAvoidance(t *testing.T) {
	m := newModel(t)
	for _, c := range []struct {
		name                 string
		offset, theirs, want r2.Vec
	}{
		// The radii and the comfort come to 0.5 m.
		{"far, to the left (eq. 51)", mt.V(1.2, 0.1), r2.Vec{}, mt.V(-0.294118, -0.588235)}, // 1 / (1 + 5.8), times 2 back and 4 aside
		{"far, to the right", mt.V(1.2, -0.1), r2.Vec{}, mt.V(-0.294118, 0.588235)},
		{"close (eq. 53)", mt.V(0.5, 0), r2.Vec{}, mt.V(-2, -0.1)}, // 1/2, times 4 back and 0.2 aside
		{"passing clear (eq. 47)", mt.V(1.2, 0.51), r2.Vec{}, r2.Vec{}},
		{"drawing away", mt.V(1.2, 0), mt.V(2, 0), r2.Vec{}},
	} {
		mt.EqualVec(t, c.name, m.avoidance(&neighbour{velocity: c.theirs, radii: 0.4}, c.offset, mt.V(1, 0), mt.V(1, 0)), c.want)
	}
}

func TestContactIsADampedSpring(t *testing.T) {
	n := &neighbour{radii: 0.4}
	mt.EqualVec(t, "at rest", contact(n, mt.V(0.3, 0), r2.Vec{}), mt.V(-27, 0))          // 108 · 0.1 / 0.4
	mt.EqualVec(t, "closing", contact(n, mt.V(0.3, 0), mt.V(1, 0)), mt.V(-35.215838, 0)) // and √270 / 2
	mt.EqualVec(t, "apart", contact(n, mt.V(0.41, 0), mt.V(1, 0)), r2.Vec{})
}

func TestWallsAndFences(t *testing.T) {
	m := newModel(t)
	mt.Add(m.World, r2.Vec{}, r2.Vec{})
	wall := &surface.Wall{Segment: plane.Segment{A: mt.V(0.4, -5), B: mt.V(0.4, 5)}}
	view := &scene.View{Walls: []scene.Wall{{Wall: wall, Away: mt.V(-0.4, 0), Distance: 0.4}}}
	mt.EqualVec(t, "a wall in the way (eq. 54)", m.wallRepulsion(view, 0, mt.V(1, 0)), mt.V(-0.8, 0)) // 4 / (1 + 2²)
	mt.EqualVec(t, "beside it", m.wallRepulsion(view, 0, mt.V(0, 1)), r2.Vec{})
	m.Open[0], m.Reopens[0] = false, true
	view.Walls[0].Away, view.Walls[0].Distance = mt.V(-0.3, 0), 0.3
	mt.EqualVec(t, "a fence (eq. 55)", m.fenceRepulsion(view, 0), mt.V(-1.6, 0)) // 4 (1 − 0.3 / 0.5)
}

func TestDensityAheadLimitsSpeed(t *testing.T) {
	ahead, behind := scene.Other{Towards: mt.V(1, 0), Gap: 0.5}, scene.Other{Towards: mt.V(-1, 0), Gap: 0.5}
	view := &scene.View{Others: append(slices.Repeat([]scene.Other{ahead}, 7), behind)}
	mt.Within(t, "seven in a half circle of 1.5 m", densityFactor(view, mt.V(1, 0), mt.Radius), 0.4575, 1e-3) // Weidmann at 1.9806 /m²
}

func TestTheWillForce(t *testing.T) {
	m := newModel(t)
	mt.Add(m.World, mt.V(10, 5), mt.V(0.5, 0.25))
	m.Move()
	mt.EqualVec(t, "eq. 44", m.Velocity[0], mt.V(0.575, 0.225)) // a tenth of the way to (1.25, 0)
}
