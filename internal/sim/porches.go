package sim

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// porches lets an exit carry the same whatever lies behind it. Those who have left walk on outside, in the way of those who follow.
// Most exits have nothing behind them, and need no porch for that.
type porches struct {
	all  []porch
	near *plane.Index
}

// porch is one side of one opening by which people reach an exit.
type porch struct {
	*surface.Porch
	exit, level int
	isExit      bool // else it is a doorway that leads straight into the exit's shape
}

func (s *Simulation) preparePorches() {
	w := s.world
	add := func(exit int, opening plane.Segment, isExit bool) {
		level := w.Mesh.Levels[w.Mesh.Exits[exit].Level]
		for _, side := range []plane.Segment{opening, {A: opening.B, B: opening.A}} {
			before := plane.Along(side.At(0.5), plane.Left(side.Direction()), 2*surface.Beside)
			if level.OnFloor(before) && level.HasBehind(side) && (isExit || s.leadsInto(side, exit)) {
				s.porches.all = append(s.porches.all, porch{level.NewPorch(side), exit, w.Mesh.Exits[exit].Level, isExit})
			}
		}
	}
	for index, exit := range w.Mesh.Exits {
		if exit.Region == nil {
			for _, edge := range exit.Edges {
				add(index, edge, true)
			}
			continue
		}
		for _, d := range w.Layout.Bottlenecks {
			if d.Exit == nil && d.Flight == nil && d.Level == exit.Level && !s.scenario.Exits[index].Absorbs && plane.BoxesMeet(plane.Pad(exit.Bounds, outsideDistance), d.Bounds()) {
				add(index, d.Segment, false)
			}
		}
	}
	if len(s.porches.all) == 0 {
		return
	}
	var boxes, inSight []r2.Box
	for _, p := range s.porches.all {
		boxes, inSight = append(boxes, p.Bounds), append(inSight, plane.Pad(p.Opening.Bounds(), outsideDistance+surface.WallReach+1))
	}
	s.porches.near, w.Porches = plane.NewIndex(boxes), plane.NewIndex(inSight)
}

// leadsInto reports whether an exit's shape begins so close behind a doorway that people would vanish on its threshold.
func (s *Simulation) leadsInto(doorway plane.Segment, exit int) bool {
	shape, middle, left := s.world.Mesh.Exits[exit].Region, doorway.At(0.5), plane.Left(doorway.Direction())
	for depth := 0.1; depth < outsideDistance && !shape.Contains(plane.Along(middle, left, 0.1)); depth += 0.1 {
		if shape.Contains(plane.Along(middle, left, -depth)) {
			return true
		}
	}
	return false
}

// enterPorches gives the walkers before an exit its porch, so that the far face of a thin wall does not keep them off it.
func (s *Simulation) enterPorches() {
	w := s.world
	for i := 0; s.porches.near != nil && i < w.Len(); i++ {
		if w.State[i] == crowd.Outside {
			continue
		}
		w.Porch[i] = nil
		p, passable, least := w.Position[i], w.Goals[w.Goal[i]].Passable, surface.PorchReach
		for _, index := range s.porches.near.At(p) {
			porch := &s.porches.all[index]
			exit := &w.Mesh.Exits[porch.exit]
			if !exit.InWall || porch.level != int(w.Level[i]) || !passable[exit.Gate] || w.Driven[i] {
				continue
			}
			// Somebody beside the opening might walk round the end of its wall, to where the porch has no walls.
			depth, distance := porch.Depth(p), porch.Opening.Distance(p)
			if depth > 0 && distance < least && (depth > s.stepReach || distance < depth+surface.Beside) && porch.Visible(p, porch.Opening.Closest(p), passable) {
				w.Porch[i], least = porch.Porch, distance
			}
		}
	}
}

// porchLeftBy returns the porch through which person i has just reached an exit, or nil.
func (s *Simulation) porchLeftBy(i, exit int, outwards r2.Vec) (nearest *surface.Porch) {
	if s.porches.near == nil || s.world.Driven[i] {
		return nil
	}
	p, least := s.world.Position[i], outsideDistance
	for _, index := range s.porches.near.At(p) {
		porch := &s.porches.all[index]
		facing := !porch.isExit && porch.Depth(p) < 0 || porch.isExit && r2.Cross(porch.Opening.Direction(), outwards) < 0
		if distance := porch.Opening.Distance(p); porch.exit == exit && facing && distance < least {
			nearest, least = porch.Porch, distance
		}
	}
	return nearest
}
