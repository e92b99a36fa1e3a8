package fds

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	// HeightReach is how far above or below the head a slice is still read, m.
	HeightReach = 1.2
	// GasReach is how far to the side gas is looked for where a slice is solid, m.
	GasReach = 2.0
)

// Probe is somebody's head, in the coordinates and time of FDS.
type Probe struct {
	At      r2.Vec
	Z, Time float64
	Sees    func(r2.Vec) bool // whether no wall of the plan stands before a point; nil without a plan
}

func (p *Probe) sees(to r2.Vec) bool { return p.Sees == nil || p.Sees(to) }

// Reading is what a Probe finds.
type Reading struct {
	Value  float64
	Slice  *Slice // nil if there is no value
	Buried bool   // there is none because the slices are solid all around
}

// Field is all the slices of one quantity.
type Field struct {
	slices []*Slice
	near   *plane.Index
}

// NewField gathers the slices of a quantity.
func NewField(all []Slice, q Quantity) *Field {
	f := &Field{}
	var boxes []r2.Box
	for i := range all {
		if s := &all[i]; s.Quantity == q {
			f.slices = append(f.slices, s)
			boxes = append(boxes, plane.Pad(s.Bounds(), GasReach))
		}
	}
	f.near = plane.NewIndex(boxes)
	return f
}

// At returns the gas at or near a point within Bounds, or NaN if there is none. The first and last frame hold before and after them.
func (s *Slice) At(p r2.Vec, time float64) float64 {
	reading := read([]*Slice{s}, &Probe{At: p, Z: s.Z, Time: time})
	if reading.Slice == nil {
		return math.NaN()
	}
	return reading.Value
}

// Read returns the gas that is nearest to a probe, if a slice passes over or under it.
func (f *Field) Read(probe *Probe) Reading {
	nearby := make([]*Slice, 0, 16)
	for _, i := range f.near.At(probe.At) {
		if s := f.slices[i]; math.Abs(s.Z-probe.Z) <= HeightReach {
			nearby = append(nearby, s)
		}
	}
	return read(nearby, probe)
}

// miss returns how far from a height a slice counts as, m.
func (s *Slice) miss(z float64) float64 {
	const perRank = 0.1 // m, so that half a cell in height does not outweigh a better source
	const lift = 1e-6   // m: of two that are equally far the upper wins, as smoke rises
	return math.Abs(s.Z-z-lift) + perRank*float64(s.source.rank)
}

func read(nearby []*Slice, probe *Probe) Reading {
	var best *Slice
	for _, s := range nearby {
		// Where meshes overlap the first wins, as it does in FDS.
		if plane.InBox(plane.Pad(s.Bounds(), 1e-9), probe.At) && (best == nil || s.miss(probe.Z) < best.miss(probe.Z)) {
			best = s
		}
	}
	if best == nil {
		return Reading{}
	}
	c := best.cellAt(probe.At)
	around := best.survey(c, probe)
	// FDS moves walls to its grid, so the cell beside one may belong to the next room.
	suspect := around.byWall || best.unlisted
	if value := best.value(c, around, probe); !math.IsNaN(value) && (!suspect || probe.sees(best.box(c).Center())) {
		return Reading{Value: value, Slice: best}
	}
	return nearestGas(nearby, probe, best.miss(probe.Z))
}
