// Package modeltest sets up a few people on a small plan for the models' tests, and compares results with worked values.
package modeltest

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

// The worked values in the tests rest on these. None is 1, so that a dropped factor shows.
const (
	Radius   = 0.2  // m
	Speed    = 1.25 // desired, m/s
	TimeStep = 0.05 // s
)

// Hall is a room of 20 by 10 m with an exit of 2 m in the middle of each end: first the west one, then the east one.
const Hall = `
rooms: [{shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
exits: [{line: [[0, 4], [0, 6]]}, {line: [[20, 4], [20, 6]]}]
`

// Scenario reads a plan: the text of a scenario without people. Its lower left corner should be (0, 0).
func Scenario(t testing.TB, plan string) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Parse("plan.yaml", "version: 1\ncrowds: [{at: [[0.5, 0.5]]}]\n"+plan)
	if err != nil {
		t.Fatal(err)
	}
	return sc
}

// World returns a plan with every gate open and nobody on it. Its goals 0 and 1 are both "any exit".
func World(t testing.TB, plan string) *crowd.World {
	t.Helper()
	mesh, _, err := building.Mesh(Scenario(t, plan))
	if err != nil {
		t.Fatal(err)
	}
	w := crowd.NewWorld(mesh, surface.NewLayout(mesh, surface.Finding{}))
	w.Seed, w.TimeStep = 1, TimeStep
	w.Pool = parallel.NewPool(1)
	t.Cleanup(w.Pool.Close)
	w.Open = mesh.OpenGates()
	goal := crowd.Goal{Radius: Radius, Passable: w.Open}
	for k := range mesh.Exits {
		goal.Places = append(goal.Places, &mesh.Exits[k])
	}
	w.Goals = []crowd.Goal{goal, goal}
	return w
}

// V is short for a vector.
func V(x, y float64) r2.Vec { return r2.Vec{X: x, Y: y} }

// Bearing returns the unit vector so many degrees anticlockwise from east.
func Bearing(degrees float64) r2.Vec {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return V(cos, sin)
}

// Add adds a walker who is bound for goal 0 and wants to go east, and returns their index.
func Add(w *crowd.World, position, velocity r2.Vec) int {
	i := w.Add()
	w.ID[i] = int32(i + 1)
	w.State[i] = crowd.Walking
	w.Room[i] = w.Layout.RoomAt(0, position)
	w.Radius[i] = Radius
	w.Speed[i], w.Wish[i] = Speed, Speed
	w.WaitWeight[i] = scenario.DefaultWaitWeight
	w.Position[i], w.Velocity[i] = position, velocity
	w.Heading[i] = V(1, 0)
	return i
}

// Prime runs one step of a mover of solid bodies in which nobody moves or decides. People can then Look outside a step.
func Prime(w *crowd.World, step func()) {
	driven := slices.Clone(w.Driven)
	for i := range w.Driven {
		w.Driven[i] = true
	}
	step()
	copy(w.Driven, driven)
}

// tolerance suits a value that was worked to six figures.
func tolerance(size float64) float64 { return 2e-5*math.Abs(size) + 1e-9 }

// Equal fails the test unless got agrees with a value that was worked to six figures, or is the same infinity.
func Equal(t testing.TB, what string, got, want float64) {
	t.Helper()
	if math.IsInf(want, 0) {
		Within(t, what, got, want, 0)
		return
	}
	Within(t, what, got, want, tolerance(want))
}

// Within fails the test unless got is within a margin of want.
func Within(t testing.TB, what string, got, want, margin float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= margin) { // NaN fails too
		t.Errorf("%s: got %.7g, want %.7g", what, got, want)
	}
}

// EqualVec is Equal for vectors.
func EqualVec(t testing.TB, what string, got, want r2.Vec) {
	t.Helper()
	if !(r2.Norm(r2.Sub(got, want)) <= tolerance(r2.Norm(want))) {
		t.Errorf("%s: got (%.7g, %.7g), want (%.7g, %.7g)", what, got.X, got.Y, want.X, want.Y)
	}
}
