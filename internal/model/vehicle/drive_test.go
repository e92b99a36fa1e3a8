package vehicle

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func bed() *Design {
	return NewDesign("bed", scenario.Vehicle{Speed: 0.8, Outline: []r2.Vec{mt.V(-1, -0.45), mt.V(1, -0.45), mt.V(1, 0.45), mt.V(-1, 0.45)}})
}

func TestReversingAndTurningTakeLonger(t *testing.T) {
	for _, c := range []struct {
		name string
		to   Pose
		want float64 // share of the move that is done in a second
	}{
		{"2 m forwards, at 0.8 m/s", Pose{At: mt.V(2, 0)}, 0.4},
		{"2 m backwards, at half that", Pose{At: mt.V(-2, 0)}, 0.2},
		{"a half turn, at 45° a second", Pose{Facing: math.Pi}, 0.25},
	} {
		v := &Vehicle{Design: bed(), path: []Pose{{}, c.to}}
		mt.Equal(t, c.name, v.after(0.8), c.want)
	}
}

func TestTheWholeOutlineMustFit(t *testing.T) {
	w, d := mt.World(t, mt.Hall), bed()
	for _, c := range []struct {
		y, degrees float64
		fits       bool
	}{
		{0.47, 0, true}, {0.45, 0, false}, // half its width and the skin
		{1.02, 90, true}, {1, 90, false},
		{1.05, 45, true}, {1.02, 45, false}, // 1.45 / √2 = 1.025
	} {
		if d.fits(w.Mesh, Pose{At: mt.V(10, c.y), Facing: c.degrees * degree}, w.Open) != c.fits {
			t.Errorf("%+v", c)
		}
	}
	from, to := Pose{At: mt.V(10, 1.05)}, Pose{At: mt.V(10, 1.05), Facing: math.Pi / 2}
	if d.sweeps(w.Mesh, from, to, w.Open) { // its corners are 1.097 m out
		t.Error("turned with a corner through the wall")
	}
}

func TestAVehicleKeepsItsTimeGapToAWalker(t *testing.T) {
	w := mt.World(t, mt.Hall)
	mt.Add(w, mt.V(5, 5), r2.Vec{})
	walker := mt.Add(w, mt.V(6.57, 5), r2.Vec{})
	w.Driven[0] = true
	v := &Vehicle{Design: bed(), Pose: Pose{At: mt.V(5, 5)}, path: []Pose{{At: mt.V(5, 5)}, {At: mt.V(9, 5)}}}
	v.outline = v.outlineAt(nil, v.Pose)
	f := &Fleet{World: w, vehicles: []*Vehicle{v, nil}}
	mt.Equal(t, "at rest", f.amongWalkers(0), 0.5) // (0.37 + 0.03) / 0.8
	w.Velocity[walker] = mt.V(0.4, 0)
	mt.Equal(t, "walking off, half of whose speed counts", f.amongWalkers(0), 0.7)
}
