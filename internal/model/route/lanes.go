package route

import (
	"gonum.org/v1/gonum/spatial/r2"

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

	stampsPerLane = 30 // in the nodes that erasing it covers
)

type lane struct {
	level int
	tiles.Lane
}

// noteLane keeps the way that person i comes against the goal's walkers, who go another way there, or zero if they do not.
func (f *fieldSolver) noteLane(i int, way r2.Vec) {
	if f.dynamic != nil && f.State[i] == crowd.Walking && f.Goal[i] != f.goal && r2.Dot(f.Heading[i], way) < oncoming {
		f.against[i] = r2.Scale(-1, way)
	}
}

func (f *fieldSolver) stampLanes() {
	f.lanes = f.lanes[:0]
	for i, way := range f.against {
		if way == (r2.Vec{}) || f.g == 0 {
			continue
		}
		shift := laneShift * (1 - f.Passages[i].Through)
		l := lane{int(f.Level[i]), tiles.Lane{At: f.Position[i], Way: way, Ahead: laneAhead, Behind: laneBehind, Left: max(0, laneLeft-shift), Right: laneRight + shift}}
		f.goalField.StampLane(f.cost, l.level, l.Lane, laneFactor)
		f.lanes = append(f.lanes, l)
	}
}
