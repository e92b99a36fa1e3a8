package force

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/navmesh"
)

var east, west = r2.Vec{X: 1}, r2.Vec{X: -1}

// hall is 40 × 10 m, with an exit in its east wall.
func hall(t *testing.T) *navmesh.Mesh {
	t.Helper()
	mesh, err := navmesh.Build(navmesh.Plan{
		Rooms: []navmesh.Room{{Name: "hall", Shape: navmesh.Rectangle(0, 0, 40, 10)}},
		Exits: []navmesh.Exit{{Name: "east", Line: [2]r2.Vec{{X: 40, Y: 4}, {X: 40, Y: 6}}}},
	})
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

func gathered(t *testing.T, p Parameters, walkers ...Walker) *Crowd {
	t.Helper()
	c, err := NewCrowd(Settings{Mesh: hall(t), Parameters: p})
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range walkers {
		if _, err := c.Add(w); err != nil {
			t.Fatal(err)
		}
	}
	return c
}

func walker(x, y float64, heading r2.Vec) Walker {
	return Walker{Position: r2.Vec{X: x, Y: y}, Heading: heading, Speed: 1, Radius: 0.2}
}

func TestWalkersLeaveByExitsAndNotThroughWalls(t *testing.T) {
	c := gathered(t, Parameters{}, walker(35, 1, east), walker(35, 5, east), walker(20, 5, east))
	if !c.Remove(3) || c.Remove(3) || c.Steer(3, west) {
		t.Error("a walker can be removed once, and is then gone")
	}
	var left []int
	for len(left) == 0 && c.Time() < 10 {
		left = c.Step()
	}
	if !slices.Equal(left, []int{2}) || c.Time() < 5 || c.Time() > 5.5 {
		t.Errorf("%v left at %.2f s; want the second, 5 m away at 1 m/s", left, c.Time())
	}
	for range 100 {
		c.Step()
	}
	if rest := c.Walkers(); len(rest) != 1 || math.Abs(rest[0].Position.X-39.8) > 1e-3 {
		t.Errorf("got %+v, want the first against the wall", rest)
	}
}

func TestOncomingWalkersPassOnTheRight(t *testing.T) {
	c := gathered(t, Parameters{}, walker(15, 5, east), walker(25, 5, west))
	for c.Time() < 10 {
		c.Step()
		if w := c.Walkers(); plane.Distance(w[0].Position, w[1].Position) < 0.4-1e-6 {
			t.Fatalf("bodies overlap: %+v", w)
		}
	}
	if w := c.Walkers(); w[0].Position.X < 23 || w[0].Position.Y >= w[1].Position.Y {
		t.Errorf("got %+v", w)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	check := func(want string, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for want, s := range map[string]Settings{
		"no mesh":   {},
		"time step": {Mesh: hall(t), TimeStep: 1},
		"z = 3":     {Mesh: hall(t), Z: 3},
		"TimeGap":   {Mesh: hall(t), Parameters: Parameters{Relaxation: 0.5}},
	} {
		_, err := NewCrowd(s)
		check(want, err)
	}
	for want, w := range map[string]Walker{
		"radius":   {Position: r2.Vec{X: 1, Y: 1}},
		"speeds":   {Position: r2.Vec{X: 1, Y: 1}, Radius: 0.2, Speed: math.NaN()},
		"(50, 1)":  walker(50, 1, east),
		"(NaN, 1)": walker(math.NaN(), 1, east),
	} {
		_, err := gathered(t, Parameters{}).Add(w)
		check(want, err)
	}
}
