package route

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func TestSmokeLengthensTheDistanceField(t *testing.T) {
	b := brief(t, corridor, scenario.DefaultSettings())
	smokeWestOf(b, 3.9, 3)
	// From x = 1: 3 m at a cost of 3, and 4 m of clean air.
	mt.Within(t, "through smoke", b.Atlas.Distance(0, 0, mt.V(1, 1)), 13, 0.01)
	mt.Within(t, "beyond it", b.Atlas.Distance(0, 0, mt.V(5, 1)), 3, 0.01)
	smokeWestOf(b, 3.9, 2)
	mt.Within(t, "once it has thinned", b.Atlas.Distance(0, 0, mt.V(1, 1)), 10, 0.01)
}

func TestSmokeAndPeopleMultiply(t *testing.T) {
	r := behindARow(t, scenario.DefaultSettings(), r2.Vec{}, r2.Vec{})
	smokeWestOf(r.Brief, 6, 3)
	step(r.Brief, r)
	node := r.Atlas.lattice.NodeNear(0, mt.V(4, 1))
	mt.Within(t, "delay by the row", float64(r.Times(0).At(node)-r.Atlas.Distances(0).At(node)), 2.7, 0.01) // 0.6 · 1.5 · 3
}

func TestSmokeChangesTheChoiceOfDoor(t *testing.T) {
	// From x = 8 the east exit is 12 m off. The west one is 8 m off, half of it in smoke of cost c, and so
	// 4 (c − 1) m longer, of which those who have chosen it heed 70 %.
	for _, c := range []struct {
		cost        float32
		chosenFirst bool
		want        surface.Passage
	}{
		{1.8, false, west}, // 11.2
		{2.2, false, east}, // 12.8
		{2.3, true, west},  // 11.64
		{2.7, true, east},  // 12.76
	} {
		b := brief(t, mt.Hall, scenario.DefaultSettings())
		r := NewShortestDoors(b, true).(*shortestDoors)
		mt.Add(b.World, mt.V(7.99, 5), r2.Vec{})
		if c.chosenFirst {
			step(b, r)
		}
		smokeWestOf(b, 3.9, c.cost)
		step(b, r)
		if got := r.choices[0].passage; got != c.want {
			t.Errorf("%+v: took passage %d", c, got)
		}
	}
}

func TestPeopleThinkAgainWhenSmokeAddsATenth(t *testing.T) {
	for cost, want := range map[float32]bool{1.09: false, 1.11: true} {
		b := brief(t, mt.Hall, scenario.DefaultSettings())
		r := NewShortestDoors(b, true).(*shortestDoors)
		mt.Add(b.World, mt.V(7.99, 5), r2.Vec{})
		step(b, r)
		smokeWestOf(b, 20, cost)
		r.prepareSmoke()
		r.lookAtSmoke(0, 0)
		if r.smokeWorsened(0) != want {
			t.Errorf("at a cost of %g, want %t", cost, want)
		}
	}
}

func TestSmokeBeyondADoorCounts(t *testing.T) {
	b := brief(t, threeRooms, scenario.DefaultSettings())
	r := NewShortestDoors(b, true)
	mt.Add(b.World, mt.V(33, 5), r2.Vec{})
	smokeWestOf(b, 46, 2)
	step(b, r)
	mt.Within(t, "way left", b.Remaining[0], 17, 0.02) // 7 m to the door, and 5 m beyond it at a cost of 2
}

func TestSmokeIsMeasuredRoundCorners(t *testing.T) {
	b := brief(t, mt.Hall, scenario.DefaultSettings())
	path := &surface.Path{Bends: []surface.Bend{{Corner: mt.V(2, 8)}}, End: surface.Target{Line: plane.Segment{A: mt.V(8, 8), B: mt.V(8, 9)}}}
	mt.Equal(t, "no smoke", b.Atlas.smokeOn(0, mt.V(2, 2), path, 12), 0)
	smokeWestOf(b, 2.1, 5)
	mt.Within(t, "6 m of it, at 4 m more each", b.Atlas.smokeOn(0, mt.V(2, 2), path, 12), 24, 1)
}
