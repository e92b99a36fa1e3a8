package route

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// brief returns what a router needs on a plan. Its walkers are those that mt.Add adds.
func brief(t *testing.T, plan string, settings scenario.Settings) Brief {
	t.Helper()
	w := mt.World(t, plan)
	lattice, err := grid.Rasterise(tiles.Plan{Mesh: w.Mesh, Spacing: settings.Spacing, Doorways: w.Layout.Bottlenecks})
	if err != nil {
		t.Fatal(err)
	}
	return Brief{World: w, Atlas: NewAtlas(w, lattice, settings.Solver), Settings: settings}
}

// step routes everybody and advances the clock. Nobody moves.
func step(b Brief, r Router) {
	b.NoteMixing()
	b.Atlas.Update()
	r.Route()
	b.Steps++
}

// corridor is 8 by 2 m, and its whole east end is the exit: the distance field is 8 − x.
const corridor = `
rooms: [{shape: [[0, 0], [8, 0], [8, 2], [0, 2]]}]
exits: [{line: [[8, 0], [8, 2]]}]
`

// threeRooms lie in a row, and are 30, 10 and 5 m long. The doors and exits are all on the line y = 5.
const threeRooms = `
rooms:
  - {shape: [[0, 0], [30, 0], [30, 10], [0, 10]]}
  - {shape: [[30, 0], [40, 0], [40, 10], [30, 10]]}
  - {shape: [[40, 0], [45, 0], [45, 10], [40, 10]]}
doors: [{line: [[30, 4.5], [30, 5.5]]}, {line: [[40, 4.5], [40, 5.5]]}]
exits: [{line: [[0, 4], [0, 6]]}, {line: [[45, 4], [45, 6]]}]
`

// The passages through the exits of mt.Hall.
const west, east surface.Passage = 0, 2

// smokeWestOf makes each metre west of x count as so many.
func smokeWestOf(b Brief, x float64, cost float32) {
	costs := slices.Repeat([]float32{1}, b.Atlas.lattice.Tiling().Nodes())
	b.Atlas.lattice.NodesIn(0, b.Mesh.Levels[0].Bounds, func(node int32, p r2.Vec) {
		if p.X < x {
			costs[node] = cost
		}
	})
	b.Atlas.SetSmokeCost(costs)
}

func TestStaticWalkersGoDownTheDistanceField(t *testing.T) {
	b := brief(t, corridor, scenario.DefaultSettings())
	r := NewStatic(b)
	mt.Add(b.World, mt.V(3, 1), r2.Vec{})
	b.Heading[0] = r2.Vec{}
	step(b, r)
	mt.EqualVec(t, "heading, −∇S / |∇S| (Kretz eq. 4)", b.Heading[0], mt.V(1, 0))
	mt.Within(t, "way left", b.Remaining[0], 5, 0.01)
}

func TestAPathPassesACornerAtATangent(t *testing.T) {
	// A corner 5 m off is passed at 3 m by turning through asin(3/5).
	mt.EqualVec(t, "corner on the left", tangent(mt.V(5, 0), 3), mt.V(0.8, -0.6))
	mt.EqualVec(t, "corner on the right", tangent(mt.V(0, 5), -3), mt.V(-0.6, 0.8))
	mt.EqualVec(t, "already too close", tangent(mt.V(2, 0), 3), mt.V(0, -1))
}

func TestTheShortestPathIsTautRoundAWall(t *testing.T) {
	b := brief(t, `
rooms: [{shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
obstacles: [{line: [[10, 0], [10, 5]]}]
exits: [{line: [[20, 4], [20, 6]]}]
`, scenario.DefaultSettings())
	r := NewShortest(b)
	mt.Add(b.World, mt.V(6, 2), r2.Vec{})
	step(b, r)
	mt.Within(t, "way left", b.Remaining[0], 15, 0.01) // √(4² + 3²) to the wall's end, and 10 from there
	// The end is at atan(3/4) = 36.870°, and is passed at the radius and 5 cm: asin(0.25/5) = 2.866° more.
	mt.EqualVec(t, "heading", b.Heading[0], mt.Bearing(39.736))
}
