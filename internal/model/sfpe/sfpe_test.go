package sfpe

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of the SFPE Handbook: S = k (1 − a D), Fs = S D and Fc = Fs We.

func TestSpeedFallsWithDensity(t *testing.T) {
	for density, want := range map[float64]float64{
		0.54: 1,
		1:    0.863529, // 0.734 / 0.85
		3:    0.237647, // 0.202 / 0.85
		3.7:  0.15,
	} {
		mt.Equal(t, fmt.Sprint("at ", density), SpeedShare(density, 0.15), want)
	}
}

func TestPeakFlowIsOfTheEffectiveWidth(t *testing.T) {
	mt.Equal(t, "a door of 1 m", PeakFlow(1, 0.15), 0.921053) // 1.4 · 1.88 · 0.49992 · 0.7
}

func TestStairConstants(t *testing.T) {
	for _, c := range []struct{ riser, tread, k float64 }{{7.5, 10, 1}, {7, 11, 1.08}, {6.5, 12, 1.16}, {6.5, 13, 1.23}, {1, 4, 1.315}, {0, 0, 1.4}} {
		f := &surface.Flight{}
		f.Riser, f.Tread = c.riser, c.tread
		mt.Equal(t, fmt.Sprint(c.riser, " by ", c.tread), 1.4*Pace(f), c.k)
	}
}

// room has 20 m² and 17 m of wall, so 17.45 m² without the boundary layer.
func room(t *testing.T, people int) *Model {
	t.Helper()
	w := mt.World(t, "rooms: [{shape: [[0, 0], [5, 0], [5, 4], [0, 4]]}]\nexits: [{line: [[5, 1.5], [5, 2.5]]}]")
	for range people {
		mt.Add(w, mt.V(2, 2), r2.Vec{})
	}
	m := New(w, scenario.DefaultSettings().SFPE)
	m.Move()
	return m
}

func TestARoomsDensitySetsSpeedAndDoorFlow(t *testing.T) {
	for _, c := range []struct {
		people      int
		speed, flow float64
	}{
		{5, 1.25, 0.920945},      // D = 0.287; the door takes 1.9
		{40, 0.573908, 0.876681}, // D = 2.29226
		{60, 0.1875, 0.59388},    // D = 3.438; the door takes 3
	} {
		m := room(t, c.people)
		mt.Within(t, fmt.Sprint("speed of ", c.people), m.Velocity[0].X, c.speed, 0.01)
		mt.Within(t, fmt.Sprint("flow of ", c.people), 1/m.Pass(&m.Layout.Doorways[0], 0, surface.NoRoom), c.flow, 0.01)
	}
}

func TestAFullRoomAdmitsNobody(t *testing.T) {
	if !room(t, 32).Admits(surface.NoRoom, 0) || room(t, 33).Admits(surface.NoRoom, 0) { // 1.88 · 17.45 = 32.8
		t.Error("the room should hold 33")
	}
}
