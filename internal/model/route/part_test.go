package route

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// site is large enough for parts, with an oblique wall to walk round and a yard that has no way in.
const site = `
rooms: [{shape: [[0, 0], [220, 0], [220, 220], [0, 220]]}]
obstacles: [{line: [[50, 2], [70, 50]]}, {line: [[200, 200], [210, 200], [210, 210], [200, 210], [200, 200]]}]
exits: [{line: [[0, 1], [0, 3]]}]`

func tilesHeld(values tiles.Values) int {
	return len(slices.DeleteFunc(slices.Clone(values), func(tile *tiles.Tile) bool { return tile == tiles.Unreached }))
}

func TestAPartGivesTheDistancesOfTheWhole(t *testing.T) {
	a := brief(t, site, scenario.DefaultSettings()).Atlas
	if !a.Reaches(0, 0, mt.V(190, 205)) || a.Reaches(0, 0, mt.V(205, 205)) || tilesHeld(a.goalFields[0].distances.Values) > 0 {
		t.Error("the outline alone must say from where there is a way")
	}
	for k, p := range []r2.Vec{mt.V(100, 20), mt.V(90, 21), mt.V(20, 150), mt.V(219, 1), mt.V(1, 219), mt.V(219, 219), mt.V(205, 205)} {
		got, field := a.Distance(0, 0, p), a.goalFields[0]
		if want := field.ValueAt(a.Distances(0), 0, p); got != want && !(math.Abs(got-want) < 1e-3) {
			t.Errorf("from %v: %g, and by the whole field %g", p, got, want)
		}
		if held := tilesHeld(field.distances.Values); k < 2 && held > len(field.Tiling())/4 {
			t.Errorf("%d of %d tiles are held for one point", held, len(field.Tiling()))
		}
	}
	if a.goalFields[0].part != nil {
		t.Error("points all over the plan have not made the field whole")
	}
}

func TestSolvingFromTheFirstStampGivesTheTimesOfAWholeSolve(t *testing.T) {
	b := brief(t, site, scenario.DefaultSettings())
	r := NewDynamic(b).(*dynamic)
	for k := range 8 {
		mt.Add(b.World, mt.V(100+0.5*float64(k/4), 20+0.5*float64(k%4)), r2.Vec{})
	}
	step(b, r)
	f, last := r.fieldSolvers[0], mt.V(100.5, 20.5)
	if tilesHeld(f.known) < 100 {
		t.Fatalf("only %d tiles were taken over", tilesHeld(f.known))
	}
	got := f.goalField.ValueAt(f.times.Values, 0, last)
	mt.Within(t, "time", got, f.goalField.ValueAt(r.Times(0), 0, last), 1e-3)
	if delay := got - b.Atlas.Distance(0, 0, last); delay < 0.5 {
		t.Errorf("those in front delay them by only %g m", delay)
	}
}
