package fds

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// The penalties, in m, put a cell behind a wall after all that are not. The plan knows better than FDS which room somebody is in.
const (
	behindFDSWall  = 10
	behindPlanWall = 20
)

// search looks for the gas cell that is nearest to a head.
type search struct {
	nearby []*Slice
	probe  *Probe
}

// find is the best cell so far. It is no part of search, as the probe would then escape to the heap with every reading.
type find struct {
	Reading
	cost float64 // its distance and penalties, m
}

// nearestGas never takes a cell that lies behind a wall in both the plan and FDS. No slice is nearer in height than leastMiss.
func nearestGas(nearby []*Slice, probe *Probe, leastMiss float64) Reading {
	x := search{nearby: nearby, probe: probe}
	best := find{Reading{Buried: true}, behindFDSWall + behindPlanWall}
	searched := -1.0
	for radius := GasReach / 16; radius <= GasReach && best.cost > math.Hypot(max(0, searched), leastMiss); radius *= 2 {
		for _, s := range nearby {
			x.scan(s, searched, radius, &best)
		}
		searched = radius
	}
	return best.Reading
}

// scan tries the cells of a slice that are further from the probe than inner, and no further than outer.
func (x *search) scan(s *Slice, inner, outer float64, best *find) {
	p := x.probe.At
	window := plane.Pad(r2.Box{Min: p, Max: p}, outer)
	if !plane.BoxesMeet(window, s.Bounds()) || s.hiddenThroughout(plane.Common(window, s.Bounds()), x.probe) {
		return
	}
	first, last, miss := s.cellAt(window.Min), s.cellAt(window.Max), s.miss(x.probe.Z)
	for j := first.j; j <= last.j; j++ {
		for i := first.i; i <= last.i; i++ {
			box := s.box(cell{i, j})
			aside := plane.Distance(p, r2.Vec{X: plane.Clamp(p.X, box.Min.X, box.Max.X), Y: plane.Clamp(p.Y, box.Min.Y, box.Max.Y)})
			if distance := math.Hypot(aside, miss); aside > inner && aside <= outer && distance < best.cost {
				x.try(s, cell{i, j}, distance, best)
			}
		}
	}
}

func (x *search) try(s *Slice, c cell, cost float64, best *find) {
	value := s.value(c, s.survey(c, x.probe), x.probe)
	if math.IsNaN(value) {
		return
	}
	centre := s.box(c).Center()
	if !x.probe.sees(centre) {
		cost += behindPlanWall
	}
	if cost < best.cost && slices.ContainsFunc(x.nearby, func(other *Slice) bool { return other.mesh.walled(x.probe, centre) }) {
		cost += behindFDSWall
	}
	if cost < best.cost {
		*best = find{Reading{Value: value, Slice: s}, cost}
	}
}

// hiddenThroughout reports whether one obstruction hides all of a window. It spares the search of a slice within a slab.
func (s *Slice) hiddenThroughout(window r2.Box, probe *Probe) bool {
	for _, i := range s.mesh.near.At(window.Center()) {
		o := &s.mesh.obstructions[i]
		hides := o.fills(s.layers[0]) && o.fills(s.layers[1]) || o.shields(probe.Z, s.Z)
		if hides && plane.InBox(o.outline, window.Min) && plane.InBox(o.outline, window.Max) && s.marks(o, probe.Time) {
			return true
		}
	}
	return false
}
