package route

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Under `dynamic`, the floor about somebody who comes the other way is their lane, and costs more than one's own queue.
// It reaches farther to their right, so everybody keeps right and lanes run unbroken from end to end. It moves to the left
// as they get through a narrow place: otherwise the queue at the far end would narrow their way out, step by step, to nothing.
const (
	oncoming   = -0.5 // a cosine
	laneFactor = 8

	laneAhead, laneBehind = 1.5, 0.9  // m
	laneLeft, laneRight   = 0.85, 0.8 // m, of somebody who is leaving
	laneShift             = 1.05      // m to the right, of somebody who is entering
	runOff                = 2.0       // m beyond the end of an escalator

	stampsPerLane = 30 // in the nodes that erasing it covers
)

type lane struct {
	level int
	tiles.Lane
}

// noteCrowding finds who is in a crowd. Two who meet on open floor need no lanes, and would only drive each other back with them.
func (r *dynamic) noteCrowding() {
	const reach, few, many = 3, 3, 8 // m; people within it
	const turns = 5                  // updates of the fields, in one of which each person is counted round
	if !r.Mixed {
		clear(r.crowding)
		return
	}
	r.neighbours.Sort(&r.People)
	for i, p := range r.Position {
		if (r.Steps/r.interval+int(r.ID[i]))%turns == 0 {
			r.near = r.neighbours.Near(r.near, r.Level[i], p, reach)
			r.crowding[i] = float32(plane.Clamp(float64(len(r.near)-few)/(many-few), 0, 1))
		}
	}
}

// noteLane keeps the way that person i comes against the goal's walkers, who go another way there, or zero if they do not.
func (f *fieldSolver) noteLane(i int, way r2.Vec) {
	if f.dynamic != nil && f.dynamic.crowding[i] > 0 && f.State[i] == crowd.Walking && f.Goal[i] != f.goal && r2.Dot(f.Heading[i], way) < oncoming {
		f.against[i] = r2.Scale(-1, way)
	}
}

func (f *fieldSolver) stampLanes() {
	f.lanes = f.lanes[:0]
	for i, way := range f.against {
		if f.Carried[i] > 0 && f.Goal[i] != f.goal && f.dynamic != nil {
			f.keepRunOffClear(f.Mesh.Levels[f.Level[i]].Flight)
		}
		if way == (r2.Vec{}) || f.g == 0 {
			continue
		}
		shift := laneShift * (1 - f.Passages[i].Through)
		l := tiles.Lane{At: f.Position[i], Way: way, Ahead: laneAhead, Behind: laneBehind, Left: max(0, laneLeft-shift), Right: laneRight + shift}
		f.stampLane(lane{int(f.Level[i]), l}, 1+(laneFactor-1)*f.dynamic.crowding[i])
	}
}

func (f *fieldSolver) stampLane(l lane, factor float32) {
	f.goalField.StampLane(f.cost, l.level, l.Lane, factor)
	f.lanes = append(f.lanes, l)
}

// keepRunOffClear makes a lane of the floor on to which an escalator or walkway brings people who are bound elsewhere. They cannot wait.
func (f *fieldSolver) keepRunOffClear(belt *surface.Flight) {
	if belt == nil || f.g == 0 {
		return
	}
	end := belt.Edges[1]
	way, half := plane.Left(end.Direction()), end.Length()/2+surface.Beside
	l := lane{f.Mesh.Doors[belt.Ends[1]].Level, tiles.Lane{At: plane.Along(end.At(0.5), way, surface.Beside), Way: way, Ahead: runOff, Left: half, Right: half}}
	if !slices.Contains(f.lanes, l) {
		f.stampLane(l, laneFactor)
	}
}
