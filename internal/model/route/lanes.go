package route

import (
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

	runOff, mouth             = 2.0, 1.3 // m beyond the end of a flight
	runOffFactor, mouthFactor = 4, 20
)

// noteCrowding finds who is in a crowd. Two who meet on open floor need no lanes, and would only drive each other back with them.
func (r *dynamic) noteCrowding() {
	const reach, few, many = 3, 5, 9 // m; people within it
	const turns = 5                  // updates of the fields, in one of which each person is counted round
	if !r.Mixed {
		clear(r.crowding)
		return
	}
	r.neighbours.Sort(r.World)
	for i, p := range r.Position {
		if (r.Steps/r.interval+int(r.ID[i]))%turns == 0 {
			r.near = r.neighbours.Near(r.near, r.Level[i], p, reach)
			r.crowding[i] = float32(plane.Clamp(float64(len(r.near)-few)/(many-few), 0, 1))
		}
	}
}

// oncomer is somebody who has a lane, and its way.
type oncomer struct {
	person int32
	way    r2.Vec
}

// comesAgainst reports whether person i has a lane against the goal's walkers, who go some way there.
func (f *fieldSolver) comesAgainst(i int, way r2.Vec) bool {
	return f.dynamic != nil && f.dynamic.crowding[i] > 0 && f.State[i] == crowd.Walking && f.Goal[i] != f.goal && r2.Dot(f.Heading[i], way) < oncoming &&
		(f.Mesh.Levels[f.Level[i]].Flight != nil || f.Passages[i].Confined || !f.Outnumbers(i, int(f.walkers[f.goal][0]))) // on open floor, a crowd parts for the few
}

// stampLanes takes them in any order: where they overlap, the dearest counts.
func (f *fieldSolver) stampLanes() {
	if f.dynamic == nil || !f.Mixed || f.g == 0 {
		return
	}
	f.keepEndsClear()
	for k := range f.readers {
		for _, o := range f.readers[k].oncoming {
			i := o.person
			shift := laneShift * (1 - f.Passages[i].Through)
			l := tiles.Lane{At: f.Position[i], Way: o.way, Ahead: laneAhead, Behind: laneBehind, Left: max(0, laneLeft-shift), Right: laneRight + shift}
			f.goalField.StampLane(&f.cost, int(f.Level[i]), l, 1+(laneFactor-1)*f.dynamic.crowding[i])
		}
	}
}

// keepEndsClear makes lanes of the floor at the ends of flights that people use who are bound elsewhere: where a belt sets them down,
// since they cannot wait, and where a stream of them gets on, since the gap before its queue is no short cut.
func (f *fieldSolver) keepEndsClear() {
	const stream = 5 // people
	f.users = crowd.Resize(f.users, len(f.Mesh.Flights))
	clear(f.users)
	for i, level := range f.Level {
		flight := f.Mesh.Levels[level].Flight
		if flight == nil || flight.IsStep() || f.State[i] != crowd.Walking {
			continue
		}
		if u := &f.users[flight.Index]; f.Goal[i] == f.goal {
			u.own++
		} else {
			u.from[flight.EndBehind(f.Position[i], f.Heading[i])]++
		}
	}
	for index, u := range f.users {
		flight := f.Mesh.Flights[index]
		if flight.Belt > 0 && u.from[0] > 0 {
			f.keepClear(flight, 1)
		}
		for end, others := range u.from {
			if others >= stream+2*u.own {
				f.keepClear(flight, end)
			}
		}
	}
}

// flightUsers counts those on a flight: the goal's own walkers, and the others by the end that they came from.
type flightUsers struct {
	own  int
	from [2]int
}

// keepClear makes the first steps off a flight much dearer than the rest of its run-off.
// Whoever comes off it then walks out, and does not edge along its mouth.
func (f *fieldSolver) keepClear(flight *surface.Flight, end int) {
	edge, level := flight.Edges[end], f.Mesh.Doors[flight.Ends[end]].Level
	way, half := plane.Left(edge.Direction()), edge.Length()/2+surface.Beside
	zone := tiles.Lane{At: plane.Along(edge.At(0.5), way, surface.Beside), Way: way, Ahead: runOff, Left: half, Right: half}
	f.goalField.StampLane(&f.cost, level, zone, runOffFactor)
	zone.Ahead = mouth
	f.goalField.StampLane(&f.cost, level, zone, mouthFactor)
}
