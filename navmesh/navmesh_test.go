package navmesh

import (
	"errors"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

func line(x0, y0, x1, y1 float64) [2]r2.Vec { return [2]r2.Vec{{X: x0, Y: y0}, {X: x1, Y: y1}} }

// house has two rooms joined by a narrow and a wide door, a pillar, and a stair up to a loft.
func house() Plan {
	return Plan{
		Rooms: []Room{
			{Name: "west", Shape: Rectangle(0, 0, 6, 10)},
			{Name: "east", Shape: Rectangle(6, 0, 12, 10)},
			{Name: "loft", Z: 3, Shape: Rectangle(16, 0, 20, 4)},
		},
		Obstacles: []Obstacle{{Name: "pillar", Shape: Rectangle(2, 6, 4, 8)}},
		Doors:     []Door{{Name: "narrow", Line: line(6, 0.7, 6, 1.3)}, {Name: "wide", Line: line(6, 5, 6, 7)}},
		Stairs:    []Stair{{Name: "stair", From: line(12, 0, 12, 2), To: line(16, 0, 16, 2), Rise: 3}},
	}
}

func build(t *testing.T, plan Plan) *Mesh {
	t.Helper()
	mesh, err := Build(plan)
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

func TestTrianglesCoverTheFloor(t *testing.T) {
	mesh := build(t, house())
	for z, want := range map[float64]float64{0: 120 - 4, 3: 16, 1: 0} {
		area := 0.0
		for _, c := range mesh.Triangles(z) {
			area += r2.Cross(r2.Sub(c[1], c[0]), r2.Sub(c[2], c[0])) / 2
		}
		if math.Abs(area-want) > 1e-6 {
			t.Errorf("z = %g: %g m², want %g", z, area, want)
		}
	}
}

func TestPathLengths(t *testing.T) {
	west, east, loft, none := r3.Vec{X: 3, Y: 1}, r3.Vec{X: 9, Y: 1}, r3.Vec{X: 18, Y: 1, Z: 3}, 0.0
	plain := func(*Plan) {}
	intoWest := func(p *Plan) { p.Doors[0].OneWay = &Side{Room: "west"} }
	upOnly := func(p *Plan) { p.Stairs[0].OneWay = true }
	fenced := func(p *Plan) { p.Barriers = []Barrier{{Name: "fence", Line: []r2.Vec{{X: 0, Y: 3}, {X: 6, Y: 3}}}} }
	for name, c := range map[string]struct {
		change       func(*Plan)
		from, to     r3.Vec
		radius, want float64
	}{
		"straight through":        {plain, west, east, 0.2, 6},
		"too broad for that door": {plain, west, east, 0.4, 5 + 5},
		"round the pillar":        {plain, r3.Vec{X: 1, Y: 7}, r3.Vec{X: 5, Y: 7}, 0.2, 2 + 2*math.Sqrt2},
		"with a one-way door":     {intoWest, east, west, 0.2, 6},
		"against it":              {intoWest, west, east, 0.2, 5 + 5},
		"up a slope of 5 m":       {upOnly, west, loft, 0.2, 9 + 5 + 2},
		"down it":                 {plain, loft, west, 0.2, 9 + 5 + 2},
		"from half way up":        {plain, r3.Vec{X: 14, Y: 1, Z: 1.5}, loft, 0.2, 2.5 + 2},
		"down a one-way stair":    {upOnly, loft, west, 0.2, none},
		"past a barrier":          {fenced, west, east, 0.4, none},
	} {
		plan := house()
		c.change(&plan)
		points, length, err := build(t, plan).Path(c.from, c.to, c.radius)
		switch {
		case c.want == none:
			if !errors.Is(err, ErrNoPath) {
				t.Errorf("%s: got %v and %v, want no path", name, points, err)
			}
		case err != nil || math.Abs(length-c.want) > 0.01:
			t.Errorf("%s: %.3f m by %v (%v), want %.3f", name, length, points, err, c.want)
		case r3.Norm(r3.Sub(points[0], c.from))+r3.Norm(r3.Sub(points[len(points)-1], c.to)) > 1e-3:
			t.Errorf("%s: %v has other ends than were asked for", name, points)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for want, change := range map[string]func(*Plan){
		"room":   func(p *Plan) { p.Rooms = nil },
		"narrow": func(p *Plan) { p.Doors[0].Line = line(30, 0, 30, 1) },
		"pillar": func(p *Plan) { p.Obstacles[0].Z = 7 },
		"loft":   func(p *Plan) { p.Rooms[2].Shape[0][0][0].X = math.NaN() },
		"west":   func(p *Plan) { p.Rooms[0].Shape = Shape{{{}}} },
		"east":   func(p *Plan) { p.Rooms[1].Shape = nil },
		"stair":  func(p *Plan) { p.Stairs[0].To = p.Stairs[0].From },
		"fence":  func(p *Plan) { p.Barriers = []Barrier{{Name: "fence"}} },
	} {
		plan := house()
		change(&plan)
		var faults Faults
		if _, err := Build(plan); !errors.As(err, &faults) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault about %q", err, want)
		}
	}
	mesh := build(t, house())
	if _, _, err := mesh.Path(r3.Vec{X: 3, Y: 7}, r3.Vec{X: 1, Y: 1}, 0.2); err == nil || !strings.Contains(err.Error(), "not on the floor") {
		t.Errorf("a start in the pillar gives %v", err)
	}
}
