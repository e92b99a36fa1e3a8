package fds

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// mesh is one of FDS's grids, with the obstructions in it.
type mesh struct {
	cells        [3]int
	nodes        [3][]float64 // the coordinates along each axis
	listed       bool         // the .smv file has an OBST block for it
	obstructions []obstruction
	near         *plane.Index // finds by a cell's centre the obstructions that touch it
}

// obstruction is a solid box as FDS has snapped it to the nodes, with holes already cut out. It may have no thickness.
type obstruction struct {
	low, high   [3]int // nodes
	outline     r2.Box
	bottom, top float64
	events      []event // in order of time
}

// event is an obstruction's coming or going, such as a door that a control opens.
type event struct {
	time    float64
	appears bool
}

func (m *mesh) indexObstructions() {
	widest := 0.0
	for _, nodes := range m.nodes[:2] {
		for i := 1; i < len(nodes); i++ {
			widest = max(widest, nodes[i]-nodes[i-1])
		}
	}
	boxes := make([]r2.Box, len(m.obstructions))
	for i := range m.obstructions {
		boxes[i] = plane.Pad(m.obstructions[i].outline, widest)
	}
	m.near = plane.NewIndex(boxes)
}

// record adds an event. A restarted run lives some times again, and what it then does holds.
func (o *obstruction) record(e event) {
	o.events = slices.DeleteFunc(o.events, func(earlier event) bool { return earlier.time > e.time })
	o.events = append(o.events, e)
}

func (o *obstruction) standsAt(time float64) bool {
	stands := len(o.events) == 0 || !o.events[0].appears
	for _, e := range o.events {
		if e.time <= time {
			stands = e.appears
		}
	}
	return stands
}

// shields reports whether the obstruction lies wholly between two heights, as a ceiling does.
func (o *obstruction) shields(a, b float64) bool {
	return a != b && min(a, b) <= o.bottom && o.top <= max(a, b)
}

// fills reports whether the obstruction takes up a layer of cells. Layer k lies between nodes k − 1 and k.
func (o *obstruction) fills(layer int) bool { return o.low[2] < layer && layer <= o.high[2] }

// walled reports whether an obstruction at head height parts the probe from a point. One that the probe is in does not count.
func (m *mesh) walled(probe *Probe, to r2.Vec) bool {
	sight := plane.Segment{A: probe.At, B: to}
	for _, i := range m.near.Within(sight.Bounds()) {
		o := &m.obstructions[i]
		if o.bottom <= probe.Z && probe.Z < o.top && o.standsAt(probe.Time) && !plane.InBox(o.outline, probe.At) && meets(sight, o.outline) {
			return true
		}
	}
	return false
}

// meets reports whether a segment touches a box, which may be flat.
func meets(s plane.Segment, box r2.Box) bool {
	left, right := false, false
	for _, corner := range [...]r2.Vec{box.Min, box.Max, {X: box.Min.X, Y: box.Max.Y}, {X: box.Max.X, Y: box.Min.Y}} {
		side := r2.Cross(r2.Sub(s.B, s.A), r2.Sub(corner, s.A))
		left = left || side >= 0
		right = right || side <= 0
	}
	return left && right && plane.BoxesMeet(s.Bounds(), box)
}
