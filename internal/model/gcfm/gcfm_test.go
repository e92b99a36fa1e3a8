package gcfm

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of Chraibi, Seyfried and Schadschneider 2010.

func newModel(t *testing.T) *Model {
	t.Helper()
	published := scenario.DefaultSettings().GCFM
	published.Sway, published.WallStrength = 1.25, 0.2
	return New(mt.World(t, mt.Hall), published)
}

func TestTheEllipseLengthensAndNarrowsWithSpeed(t *testing.T) {
	m := newModel(t)
	mt.Add(m.World, mt.V(10, 5), r2.Vec{})
	rest, walking := m.shape(0, r2.Vec{}, mt.V(1, 0)), m.shape(0, mt.V(0, 1), mt.V(1, 0))
	mt.EqualVec(t, "semi-axes at rest", mt.V(rest.a, rest.b), mt.V(0.18, 0.25))
	mt.EqualVec(t, "at 1 m/s", mt.V(walking.a, walking.b), mt.V(0.71, 0.21)) // 0.18 + 0.53; 0.25 − 0.05 · 0.8
	mt.Equal(t, "reach along", walking.reach(mt.V(0, 1)), 0.71)
	mt.Equal(t, "reach across", walking.reach(mt.V(1, 0)), 0.21)
	mt.Equal(t, "reach at 45°", walking.reach(mt.Bearing(45)), 0.284789) // 1 / √(0.5 / 0.71² + 0.5 / 0.21²)
}

func TestRepulsion(t *testing.T) {
	m, me := newModel(t), &walker{ellipse: ellipse{facing: mt.V(1, 0)}, wish: mt.Speed}
	for _, c := range []struct {
		name                        string
		bearing, gap, closing, want float64
	}{
		{"ahead, at rest", 0, 0.8, 0, 0.175781}, // (0.3 · 1.25)² / 0.8
		{"closing", 0, 0.8, 1, 2.363281},        // 1.375² / 0.8
		{"drawing away", 0, 0.8, -1, 0.175781},
		{"at 60°", 60, 0.8, 1, 0.590820},
		{"behind", 100, 0.8, 1, 0},
		{"out of range", 0, 2, 1, 0},
		{"touching", 0, 0, 0, 0.703125}, // three times that at 0.6 m
	} {
		mt.Equal(t, c.name, m.repulsion(me, mt.Bearing(c.bearing), c.gap, 0.3, c.closing), c.want)
	}
}

func TestTheForceHasNoJump(t *testing.T) {
	m := newModel(t)
	for _, gap := range []float64{0.4, 0.6, 1.9} {
		mt.Within(t, fmt.Sprint("at ", gap), m.inverseGap(gap-1e-6), m.inverseGap(gap+1e-6), 1e-4)
	}
	mt.Within(t, "at the range", m.inverseGap(2), 0, 1e-9)
}

func TestAFreeWalkerRelaxesToTheirSpeed(t *testing.T) {
	m := newModel(t)
	mt.Add(m.World, mt.V(10, 5), r2.Vec{})
	m.Move()
	mt.EqualVec(t, "after five steps of 0.01 s", m.Velocity[0], mt.V(0.120099, 0)) // 1.25 (1 − 0.98⁵)
}

func TestSomebodyAheadBrakes(t *testing.T) {
	m := newModel(t)
	mt.Add(m.World, mt.V(10, 5), r2.Vec{})
	other := mt.Add(m.World, mt.V(11.36, 5), r2.Vec{}) // a gap of 1 m
	m.Wish[other] = 0
	m.Move()
	mt.Within(t, "speed", m.Velocity[0].X, 0.113343, 1e-4) // (1.25 − 0.5 · 0.375²) (1 − 0.98⁵)
}

func TestAWallRepelsFromThreePoints(t *testing.T) {
	m := newModel(t)
	wall := &surface.Wall{Segment: plane.Segment{A: mt.V(1.2, -5), B: mt.V(1.2, 5)}}
	me := &walker{ellipse: ellipse{facing: mt.V(1, 0), a: 0.5, b: 0.5}, wish: mt.Speed}
	// 0.25² / 0.7 from the nearest, and from each of two at 1.3 m, (12/13)³ · 0.25² / 0.8.
	mt.EqualVec(t, "force", m.wallRepulsion(&scene.View{Walls: []scene.Wall{{Wall: wall}}}, me, r2.Vec{}), mt.V(-0.212181, 0))
}
