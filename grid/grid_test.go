package grid_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/fmm"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/navmesh"
)

func line(x0, y0, x1, y1 float64) [2]r2.Vec { return [2]r2.Vec{{X: x0, Y: y0}, {X: x1, Y: y1}} }

// building has an office over a hall and a store, with one stair down and one exit.
func building() navmesh.Plan {
	return navmesh.Plan{
		Rooms: []navmesh.Room{
			{Name: "hall", Shape: navmesh.Rectangle(0, 0, 10, 4)},
			{Name: "store", Shape: navmesh.Rectangle(0, 4, 10, 8)},
			{Name: "office", Z: 3, Shape: navmesh.Rectangle(14, 0, 20, 4)},
		},
		Doors:  []navmesh.Door{{Name: "hatch", Line: line(1, 4, 1.7, 4)}},
		Stairs: []navmesh.Stair{{Name: "stair", From: line(10, 1, 10, 3), To: line(14, 1, 14, 3), Rise: 3}},
		Exits:  []navmesh.Exit{{Name: "west", Line: line(0, 0, 0, 4)}},
		Areas:  []navmesh.Area{{Name: "mat", Shape: navmesh.Rectangle(3.9, 0, 5.9, 4)}, {Name: "desk", Z: 3, Shape: navmesh.Rectangle(19, 0, 20, 4)}},
	}
}

func solve(t *testing.T, plan navmesh.Plan, walk grid.Walk) (*grid.Field, error) {
	t.Helper()
	mesh, err := navmesh.Build(plan)
	if err != nil {
		t.Fatal(err)
	}
	walk.Mesh = mesh
	return walk.Solve(fmm.New())
}

func TestWalkLengths(t *testing.T) {
	none, office, store := math.Inf(1), r3.Vec{X: 18, Y: 2, Z: 3}, r3.Vec{X: 1.35, Y: 7}
	upOnly := building()
	upOnly.Stairs[0].OneWay = true
	for name, c := range map[string]struct {
		plan navmesh.Plan
		walk grid.Walk
		from r3.Vec
		want float64
	}{
		"along the hall":            {building(), grid.Walk{}, r3.Vec{X: 8, Y: 2}, 8},
		"down a slope of 5 m":       {building(), grid.Walk{}, office, 4 + 5 + 10},
		"half way down":             {building(), grid.Walk{}, r3.Vec{X: 12, Y: 2, Z: 1.5}, 2.5 + 10},
		"up to an area":             {building(), grid.Walk{To: []string{"desk"}}, r3.Vec{X: 8, Y: 2}, 2 + 5 + 5},
		"over a slow mat":           {building(), grid.Walk{Slowness: map[string]float64{"mat": 3}}, r3.Vec{X: 8, Y: 2}, 6 + 2*3},
		"on a finer lattice":        {building(), grid.Walk{Spacing: 0.05}, office, 19},
		"against a one-way stair":   {upOnly, grid.Walk{}, office, none},
		"too broad for the hatch":   {building(), grid.Walk{Radius: 0.4}, store, none},
		"off the floor":             {building(), grid.Walk{}, r3.Vec{X: 18, Y: 2}, none},
		"from a point that is none": {building(), grid.Walk{}, r3.Vec{X: math.NaN()}, none},
	} {
		field, err := solve(t, c.plan, c.walk)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := field.At(c.from); got != c.want && !(math.Abs(got-c.want) < 0.15) {
			t.Errorf("%s: %.2f m, want %g", name, got, c.want)
		}
	}
}

func TestHeadingsLeadThroughADoorToTheExit(t *testing.T) {
	field, err := solve(t, building(), grid.Walk{Radius: 0.2})
	if err != nil {
		t.Fatal(err)
	}
	p, walked := r3.Vec{X: 9, Y: 7}, 0.0
	for ; p.X > 0.05 && walked < 20; walked += 0.02 {
		_, heading := field.At(p)
		p = r3.Add(p, r3.Vec{X: 0.02 * heading.X, Y: 0.02 * heading.Y})
	}
	if taut := math.Hypot(9-1.7, 3) + 1.7; p.Y > 4 || walked < taut-0.05 || walked > taut+0.8 {
		t.Errorf("at %v after %.2f m; a taut string is %.2f m", p, walked, taut)
	}
}

func TestRasterFromAPoint(t *testing.T) {
	raster := grid.Raster{Columns: 101, Spacing: 0.5, Slowness: slices.Repeat([]float64{2}, 101*81)}
	raster.Slowness[0], raster.Slowness[80*101] = 0, math.Inf(1)
	times, err := raster.Solve(fim.New())
	if err != nil {
		t.Fatal(err)
	}
	if got := times.At(80, 60); got < 100 || got > 102 { // 50 m at 2 s/m
		t.Errorf("%v s, want 100 and at most 2 %% more", got)
	}
	if got := times.Direction(80, 60); r2.Dot(got, r2.Vec{X: -0.8, Y: -0.6}) < 0.9999 {
		t.Errorf("heading %v does not lead to the corner", got)
	}
	for _, node := range [][2]int{{0, 80}, {-1, 0}, {101, 0}, {0, 81}} {
		if !math.IsInf(times.At(node[0], node[1]), 1) || times.Direction(node[0], node[1]) != (r2.Vec{}) {
			t.Errorf("node %v is a wall or outside, but has a way", node)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	check := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, raster := range map[string]grid.Raster{
		"do not fill rows": {Columns: 2, Spacing: 1, Slowness: []float64{0, 1, 1}},
		"rows of 0":        {Spacing: 1, Slowness: []float64{0}},
		"spacing":          {Columns: 1, Slowness: []float64{0}},
		"no target":        {Columns: 1, Spacing: 1, Slowness: []float64{1}},
		"column 1 holds":   {Columns: 2, Spacing: 1, Slowness: []float64{0, -1}},
	} {
		_, err := raster.Solve(fim.New())
		check(want, err)
	}
	for want, walk := range map[string]grid.Walk{
		"no exit or area `east`": {To: []string{"east"}},
		"no area `west`":         {Slowness: map[string]float64{"west": 2}},
		"slowness of `mat`":      {Slowness: map[string]float64{"mat": 0}},
		"radius":                 {Radius: -1},
		"spacing":                {Spacing: math.NaN()},
	} {
		_, err := solve(t, building(), walk)
		check(want, err)
	}
	_, err := grid.Walk{}.Solve(fim.New())
	check("no mesh", err)
	_, err = grid.Raster{}.Solve(nil)
	check("no solver", err)
}
