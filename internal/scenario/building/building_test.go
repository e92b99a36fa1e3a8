package building

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"pgregory.net/rapid"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const building = `
rooms:
  - {name: hall, shape: "POLYGON ((0 0, 10 0, 10 8, 0 8, 0 0), (2 2, 3 2, 3 3, 2 3, 2 2))"}
  - {name: lobby, shape: [[10.3, 0], [15, 0], [15, 8], [10.3, 8]]}
obstacles: [{shape: [[6, -1], [7, -1], [7, 2], [6, 2]]}, {line: [[4, 8], [5, 5]]}]
doors: [{name: door, line: [[10, 3], [10, 4]]}]
exits: [{name: out, line: [[15.1, 3], [15.1, 5]]}]
crowds: [{in: hall, count: 1}]`

func build(old, changed string) (*surface.Mesh, error) {
	s, err := scenario.Parse("plan.yaml", strings.Replace(building, old, changed, 1))
	if err != nil {
		return nil, err
	}
	mesh, _, err := Mesh(s)
	return mesh, err
}

func floor(t *testing.T) *surface.Level {
	t.Helper()
	mesh, err := build("", "")
	if err != nil {
		t.Fatal(err)
	}
	return mesh.Levels[0]
}

func TestFloorIsRoomsLessHolesAndObstaclesPlusDoorways(t *testing.T) {
	level := floor(t)
	if want := 80 - 1 - 2 + 4.7*8 + 0.3; math.Abs(level.Area()-want) > 1e-9 {
		t.Errorf("area %g, want %g", level.Area(), want)
	}
	for p, want := range map[r2.Vec]bool{{X: 1, Y: 1}: true, {X: 2.5, Y: 2.5}: false, {X: 6.5, Y: 1}: false, {X: 10.1, Y: 3.5}: true, {X: 10.1, Y: 5}: false, {X: 16, Y: 4}: false} {
		if level.OnFloor(p) != want {
			t.Errorf("floor at %v: want %t", p, want)
		}
	}
	if a, b := (r2.Vec{X: 9, Y: 3.5}), (r2.Vec{X: 11, Y: 3.5}); level.Visible(a, b, nil) || !level.Visible(a, b, surface.Passable{true}) {
		t.Error("a door must hide when it is closed, and only then")
	}
}

func TestWallQueriesAgreeWithLookingAtEveryWall(t *testing.T) {
	level := floor(t)
	point := rapid.Custom(func(t *rapid.T) r2.Vec {
		return r2.Vec{X: rapid.Float64Range(0, 15).Draw(t, "x"), Y: rapid.Float64Range(0, 8).Draw(t, "y")}
	})
	rapid.Check(t, func(t *rapid.T) {
		a, b := point.Draw(t, "a"), point.Draw(t, "b")
		clearance, visible := surface.WallReach, true
		for _, w := range level.Walls {
			clearance, visible = min(clearance, w.Distance(a)), visible && !(plane.Segment{A: a, B: b}).Crosses(w.Segment)
		}
		if math.Abs(level.Clearance(a, surface.WallReach, nil)-clearance) > 1e-12 || level.Visible(a, b, nil) != visible {
			t.Fatalf("want clearance %g and visible %t", clearance, visible)
		}
		if end := level.Slide(a, b, 0.2, nil); level.OnFloor(a) && clearance >= 0.2 && (!level.OnFloor(end) || level.Clearance(end, 1, nil) < 0.199) {
			t.Fatalf("slid into a wall at %v", end)
		}
	})
}

func TestFaultyPlansAreRefused(t *testing.T) {
	for _, c := range []struct{ old, changed, want string }{
		{"[15, 0], [15, 8]", "[15, 8], [15, 0]", "plan.yaml:4: the outline of room `lobby` crosses itself"},
		{"[[10, 3], [10, 4]]", "[[0, 3], [0, 4]]", "door `door` does not join two rooms"},
		{"[[10, 3], [10, 4]]", "[[8, 3], [8, 4]]", "door `door` ends in open floor"},
		{"[[15.1, 3], [15.1, 5]]", "[[18, 3], [18, 5]]", "exit `out` is neither on the floor nor along a wall"},
		{"name: out,", "name: out, z: 3,", "`out` is at z = 3"},
		{"[15, 0], [15, 8]", "[45000, 0], [45000, 8]", "is the plan in millimetres?"},
	} {
		if _, err := build(c.old, c.changed); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s gives %v; want %q", c.changed, err, c.want)
		}
	}
}
