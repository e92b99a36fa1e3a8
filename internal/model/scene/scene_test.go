package scene_test

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/model/scene"
)

// still returns a scene in which everybody keeps their velocity.
func still(t *testing.T, plan string) *scene.Scene {
	t.Helper()
	var s *scene.Scene
	s = scene.New(mt.World(t, plan), func(v *scene.View, i int) {
		s.Look(v, i, 1, 0)
		s.Propose(i, s.Velocity[i], s.Velocity[i])
	})
	return s
}

func TestEachTakesHalfOfAnOverlap(t *testing.T) {
	s := still(t, mt.Hall)
	mt.Add(s.World, mt.V(10, 5), r2.Vec{})
	mt.Add(s.World, mt.V(10.34, 5), r2.Vec{})
	s.Step()
	mt.EqualVec(t, "the first", s.Position[0], mt.V(9.97, 5))
	mt.EqualVec(t, "the second", s.Position[1], mt.V(10.37, 5))
	mt.EqualVec(t, "shoved no faster than 0.3 m/s", s.Velocity[0], mt.V(-0.3, 0))
}

func TestAWallTakesAwayTheMoveIntoIt(t *testing.T) {
	s := still(t, mt.Hall)
	mt.Add(s.World, mt.V(10, 0.21), mt.V(1, -1))
	s.Step()
	mt.Within(t, "along", s.Position[0].X, 10.05, 1e-3)
	mt.Within(t, "across", s.Position[0].Y, mt.Radius, 1e-3)
}

func TestNobodyIsSeenThroughAWall(t *testing.T) {
	s := still(t, mt.Hall+"obstacles: [{line: [[10, 2], [10, 8]]}]")
	for _, p := range []r2.Vec{mt.V(9.7, 5), mt.V(10.3, 5), mt.V(9.7, 6)} {
		mt.Add(s.World, p, r2.Vec{})
	}
	s.Step()
	var v scene.View
	s.Look(&v, 0, 1, 0)
	if len(v.Others) != 1 || v.Others[0].Index != 2 {
		t.Fatalf("%+v", v.Others)
	}
	mt.Equal(t, "gap", v.Others[0].Gap, 0.6)
	mt.Equal(t, "spread", v.Others[0].Spread, 2.5)
}

func TestSpeedIsCapped(t *testing.T) {
	s := still(t, mt.Hall)
	mt.Add(s.World, mt.V(10, 5), r2.Vec{})
	mt.EqualVec(t, "at 1.3 times the desired one", s.Capped(0, mt.V(3, 4)), mt.V(0.975, 1.3))
}

func TestWhoeverIsMoreInTheWayGoesFirst(t *testing.T) {
	s := still(t, mt.Hall)
	mt.Add(s.World, mt.V(10, 5), r2.Vec{})
	mt.Add(s.World, mt.V(11, 5), r2.Vec{})
	if s.GoesFirst(0, &scene.Other{Towards: mt.V(1, 0), Index: 1}, mt.V(1, 0)) || !s.GoesFirst(1, &scene.Other{Towards: mt.V(-1, 0), Index: 0}, mt.V(1, 0)) {
		t.Error("the one ahead should go first")
	}
}
