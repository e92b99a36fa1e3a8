package steering

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of the Pathfinder Technical Reference, on steering.

// seekerAmong surveys a walker in the middle of the hall, with others at rest at some offsets.
func seekerAmong(t *testing.T, at, velocity r2.Vec, offsets ...r2.Vec) *seeker {
	t.Helper()
	constants := scenario.DefaultSettings().Steering
	constants.SpacingArea = 2 // as in the worked values
	m := New(mt.World(t, mt.Hall), constants, nil)
	mt.Add(m.World, at, velocity)
	for _, offset := range offsets {
		mt.Add(m.World, r2.Add(at, offset), r2.Vec{})
	}
	mt.Prime(m.World, m.Move)
	view := &scene.View{}
	m.Look(view, 0, 1, m.usual.ResponseTime)
	s := m.survey(view, 0, 0.1)
	s.setRadii(false, false, false)
	return s
}

var middle, east = mt.V(10, 5), mt.V(1, 0)

func TestAccelerationLimits(t *testing.T) {
	// 1.25 m/s in 1.1 s is 0.0568182 m/s a step; twice that to brake, and 1.5 times to turn.
	s := seekerAmong(t, middle, east)
	mt.EqualVec(t, "forwards", s.accelerate(0, mt.V(2, 0)), mt.V(1.0568182, 0))
	mt.EqualVec(t, "braking", s.accelerate(0, r2.Vec{}), mt.V(0.8863636, 0))
	mt.EqualVec(t, "turning", s.accelerate(0, mt.V(1, 1)), mt.V(1, 0.0852273))
	mt.Equal(t, "the way to stop", s.stopping, 0.22) // 1 / (2 · 2.27273)
}

func TestSpacingSetsSpeed(t *testing.T) {
	// 0.75 m ahead stands for 1.5 / (2 · 0.75²) = 1.3333 /m², and 0.5 m beside for the same.
	mt.Equal(t, "ahead", seekerAmong(t, middle, east, mt.V(0.75, 0)).top, 0.949020) // 1.25 (1 − 0.35467) / 0.85
	mt.Equal(t, "beside", seekerAmong(t, middle, east, mt.V(0, 0.5)).top, 0.949020)
	mt.Equal(t, "behind", seekerAmong(t, middle, east, mt.V(-0.5, 0)).top, 1.25)
	// After 0.1 s they are 0.655098 m ahead: 1.74763 /m², and a share of 0.629565.
	mt.Within(t, "seek separate", seekerAmong(t, middle, east, mt.V(0.75, 0)).seekSeparate(east), 0.603648, 1e-4)
}

func TestAvoidingOccupants(t *testing.T) {
	s := seekerAmong(t, middle, east, mt.V(1.45, 0))
	cost, room := s.avoidOccupants(east, 1.25)
	mt.Equal(t, "room", room, 0.97) // less two radii and the comfort distance
	mt.Equal(t, "cost", cost, 0.5)  // 1 − (0.97 − 0.22) / 1.5
	cost, _ = s.avoidOccupants(mt.Bearing(45), 1.25)
	mt.Equal(t, "past them", cost, 0)
	mt.Equal(t, "pass, behind somebody at rest", s.pass(east), 1)
	s.people[0].velocity = mt.V(1, 0)
	mt.Equal(t, "pass, behind somebody at 0.8 of the speed", s.pass(east), 0.2)
}

func TestAvoidingWalls(t *testing.T) {
	north := mt.V(0, 1)
	s := seekerAmong(t, mt.V(10, 9), north)
	cost, room := s.avoidWalls(north, north, 1.25)
	mt.Within(t, "room", room, 0.8, 0.002)
	mt.Within(t, "head on", cost, 0.71, 0.002) // 1 − (0.8 − 0.22) / 2
	cost, _ = s.avoidWalls(mt.Bearing(30), mt.Bearing(30), 1.25)
	mt.Within(t, "at 30°", cost, 0.0415, 0.001) // (1 − (1.6 − 0.22) / 2) (1 − cos 30°)
	// 0.41 m from the wall, less the step of 0.125: 0.065 m into the boundary layer.
	mt.Equal(t, "wall separate", seekerAmong(t, mt.V(10, 9.59), north).seekWallSeparate(north), 1.25)
	mt.Equal(t, "farther off", seekerAmong(t, mt.V(10, 9.45), north).seekWallSeparate(north), 0.5) // 1 − (0.425 − 0.35) / 0.15
}

func TestLanes(t *testing.T) {
	s := seekerAmong(t, middle, east, mt.V(1, 0))
	s.counterflow, s.lane, s.people[0].opposed = true, mt.Bearing(-45), true
	mt.Equal(t, "into the counterflow", s.lanes(east), 0.25)
	mt.Equal(t, "clear of it", s.lanes(mt.Bearing(-45)), 0)
}

func TestDirectionsTried(t *testing.T) {
	mt.EqualVec(t, "the first turn", forwards[1].from(east), mt.Bearing(-15))
	mt.EqualVec(t, "the widest", forwards[len(forwards)-1].from(east), mt.Bearing(75))
	direction, speed := seekerAmong(t, middle, east).seek()
	mt.EqualVec(t, "a free walker", r2.Scale(speed, direction), mt.V(1.25, 0))
}

func TestSeparationFromPeopleCountsTwiceThatFromWalls(t *testing.T) {
	s := seekerAmong(t, middle, east, mt.V(0.75, 0))
	mt.Within(t, "behind somebody", s.comfortCost(east), 1.2073, 2e-4) // twice seek separate
	s = seekerAmong(t, mt.V(10, 9.45), mt.V(0, 1))
	mt.Equal(t, "by a wall", s.comfortCost(mt.V(0, 1)), 0.5)
}
