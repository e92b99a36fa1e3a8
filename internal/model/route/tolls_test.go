package route

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func TestATollAddsTheSameAtAnyAngle(t *testing.T) {
	for degrees := 0.0; degrees < 90; degrees += 7.5 {
		turned := func(x, y float64) r2.Vec { return r2.Rotate(mt.V(x, y), degrees*math.Pi/180, r2.Vec{}) }
		points := func(xy ...float64) (text string) {
			for pair := range slices.Chunk(xy, 2) {
				text += fmt.Sprintf("[%.4f, %.4f],", turned(pair[0], pair[1]).X, turned(pair[0], pair[1]).Y)
			}
			return "[" + text + "]"
		}
		b := brief(t, fmt.Sprintf("rooms: [{shape: %s}, {shape: %s}]\ndoors: [{line: %s}]\nexits: [{line: %s}]",
			points(0, 0, 6, 0, 6, 6, 0, 6), points(6, 0, 12, 0, 12, 6, 6, 6), points(6, 2, 6, 4), points(12, 2, 12, 4)), scenario.DefaultSettings())
		field, from := b.Atlas.goalField(0), b.Mesh.Local(turned(2, 3))
		tolled, times, cost := field.Tolled(), new(tiles.Canvas), new(tiles.Canvas)
		cost.Copy(field.Cost())
		door := surface.Passage(2 + whole.OneIf(b.Layout.Doorways[1].Side(from) < 0))
		tolled.Charge([]tiles.Toll{{Passage: door, Cost: 100}, {Passage: 0, Cost: 30}})
		tolled.SolveWith(NewSolver("fim"), cost, times, tiles.Hints{})
		mt.Within(t, fmt.Sprint("at ", degrees), field.ValueAt(times.Values, 0, from), 140, 0.4)
		if !slices.EqualFunc(cost.Values, field.Cost(), func(a, b *tiles.Tile) bool { return *a == *b }) {
			t.Error("the tolls were left in the cost")
		}

		var tr tracer
		tr.begin(newGoalCourses(b.Layout), tolled, times.Values, cost.Values)
		first := tr.from(0, from)
		course := tr.course(first.passage)
		if first.passage != door || course == nil || course.Onward.Passage != 0 {
			t.Fatalf("at %g°: traced %+v, %+v", degrees, first, course)
		}
		tr.measure(course, 1, cost.Values, cost.Values)
		mt.Within(t, "to the door", float64(first.length), 4, 0.4)
		mt.Within(t, "on to the exit", course.Length, 6, 0.4)
	}
}

func TestTheTollIsTheWaitOfTheLastInTheQueue(t *testing.T) {
	b := brief(t, `
rooms: [{shape: [[0, 0], [100, 0], [100, 4], [0, 4]]}]
exits: [{line: [[0, 1], [0, 3]], max_flow: 0.5}, {line: [[100, 1], [100, 3]]}]`, scenario.DefaultSettings())
	r := NewDynamic(b).(*dynamic)
	for k := range 5 {
		mt.Add(b.World, mt.V(1.25*float64(k+1), 2), r2.Vec{})
	}
	step(b, r)
	if tolls := r.goals[0].tolls; len(tolls) != 1 || tolls[0].Passage != west {
		t.Fatalf("%+v", tolls)
	}
	mt.Within(t, "arrives after 5 s and passes after 9 s, at 1.25 m/s", float64(r.goals[0].tolls[0].Cost), 5, 0.01)
}

func TestSomebodyCrossingIsForeseenWhereThePathsMeet(t *testing.T) {
	b := brief(t, mt.Hall, scenario.DefaultSettings())
	r := NewDynamic(b).(*dynamic)
	mt.Add(b.World, mt.V(12, 5), mt.V(1.25, 0))
	b.Goal[mt.Add(b.World, mt.V(16, 2), mt.V(0, 1.25))] = 1
	step(b, r)
	r.Times(0)
	costAt := func(x, y float64) float32 { return r.fieldSolvers[0].cost.At(r.Atlas.lattice.NodeNear(0, mt.V(x, y))) }
	if costAt(16, 4.4) != costAt(16, 4.6) || costAt(16, 4.4) <= costAt(16, 4.2) || costAt(16, 4.4) <= costAt(16.2, 4.4) || costAt(16, 5.6) != 0.2 {
		t.Errorf("5 m apart, they meet in 2 s at (16, 4.5); the cost there is %g, and 1.1 m on %g", costAt(16, 4.4), costAt(16, 5.6))
	}
}
