// Package fire gives the smoke and gases at any place and time, and what they do to people.
package fire

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// sliceReach is how far above or below head height a slice is still read, m.
const sliceReach = 1.2

// Air is a scenario's hazards and FDS slices, laid on its mesh.
type Air struct {
	hazards []scenario.Hazard
	regions []plane.Region
	slices  []fds.Slice
	boxes   []r2.Box // of the hazards, then of the slices
	near    *plane.Index

	toFDS      r2.Vec  // from local coordinates
	headInFDS  float64 // from the height of a floor
	startInFDS float64
}

// New returns nil for a scenario without fire. It notes where the air may be taken as clean by mistake.
func New(sc *scenario.Scenario, mesh *surface.Mesh, problems, warnings *scenario.Problems) *Air {
	if sc.Hazards == nil && sc.FDS == nil {
		return nil
	}
	a := &Air{hazards: sc.Hazards}
	for i, h := range sc.Hazards {
		a.regions = append(a.regions, mesh.Region(h.Shape.Region()))
		a.boxes = append(a.boxes, a.regions[i].Bounds())
		if !slices.ContainsFunc(mesh.Levels, func(l *surface.Level) bool {
			low, high := l.Heights()
			return holds(&h, plane.Clamp(h.Z, low, high)) && l.FloorIn(a.regions[i]).Area() > 0
		}) {
			problems.Add(h.Origin, "", "hazard `%s` covers no floor from z = %g up to %g", h.Name, h.Z, h.Z+h.Height)
		}
	}
	if f := sc.FDS; f != nil {
		a.slices, a.startInFDS = f.Slices, f.Start
		a.toFDS, a.headInFDS = r2.Sub(mesh.World(r2.Vec{}), r2.Vec{X: f.Offset[0], Y: f.Offset[1]}), sc.Settings.Smoke.HeadHeight-f.Offset[2]
		for i := range a.slices {
			a.boxes = append(a.boxes, a.slices[i].Bounds().Add(r2.Scale(-1, a.toFDS)))
		}
	}
	a.near = plane.NewIndex(a.boxes)
	if sc.FDS != nil {
		a.checkSlices(sc, mesh, problems, warnings)
	}
	return a
}

func holds(h *scenario.Hazard, z float64) bool { return z > h.Z-1e-3 && z < h.Z+h.Height-1e-3 }

// At returns the air that somebody breathes who stands at p, on a floor at height z.
func (a *Air) At(p r2.Vec, z, time float64) Sample {
	sample := Clean
	for _, i := range a.near.At(p) {
		if int(i) >= len(a.hazards) || !holds(&a.hazards[i], z) || !a.regions[i].Contains(p) {
			continue
		}
		h := &a.hazards[i]
		for q, curve := range [fds.Quantities]scenario.Curve{h.Extinction, h.CO, h.CO2, h.O2} {
			if curve != nil {
				sample.worsen(fds.Quantity(q), curve.At(time))
			}
		}
	}
	for q, slice := range a.slicesAt(p, z) {
		if slice != nil {
			sample.worsen(fds.Quantity(q), slice.At(r2.Add(p, a.toFDS), time+a.startInFDS))
		}
	}
	return sample
}

// slicesAt returns for each quantity the slice that is nearest to head height, or nil.
func (a *Air) slicesAt(p r2.Vec, z float64) (nearest [fds.Quantities]*fds.Slice) {
	for _, i := range a.near.At(p) {
		if int(i) < len(a.hazards) || !plane.InBox(a.boxes[i], p) {
			continue
		}
		s, head := &a.slices[int(i)-len(a.hazards)], z+a.headInFDS
		if miss, other := math.Abs(s.Z-head), nearest[s.Quantity]; miss <= sliceReach && (other == nil || miss < math.Abs(other.Z-head)) {
			nearest[s.Quantity] = s
		}
	}
	return nearest
}

// Reach returns a box outside which the air on a level is always clean. It is empty if all of it is.
func (a *Air) Reach(level *surface.Level) r2.Box {
	low, high := level.Heights()
	reach := plane.EmptyBox()
	for i, box := range a.boxes {
		if k := i - len(a.hazards); k < 0 && holds(&a.hazards[i], plane.Clamp(a.hazards[i].Z, low, high)) ||
			k >= 0 && a.slices[k].Z >= low+a.headInFDS-sliceReach && a.slices[k].Z <= high+a.headInFDS+sliceReach {
			reach = plane.Include(plane.Include(reach, box.Min), box.Max)
		}
	}
	return reach
}

func (a *Air) checkSlices(sc *scenario.Scenario, mesh *surface.Mesh, problems, warnings *scenario.Problems) {
	var covered [fds.Quantities]float64
	whole := 0.0
	for _, level := range mesh.Levels {
		for _, t := range level.Triangles {
			centre := r2.Triangle(t.Corners).Centroid()
			for _, corner := range t.Corners {
				p := plane.Segment{A: centre, B: corner}.At(0.6)
				for q, slice := range a.slicesAt(p, level.HeightAt(p)) {
					if slice != nil {
						covered[q] += t.Area() / 3
					}
				}
			}
			whole += t.Area()
		}
	}
	if slices.Max(covered[:]) == 0 {
		problems.Add(sc.FDS.Origin, "", "no FDS slice lies over the plan within %g m of head height; set `offset` to where FDS's origin is", sliceReach)
		return
	}
	for q, area := range covered {
		if area < 0.99*whole {
			warnings.Add(sc.FDS.Origin, "", "slices of %s cover about %.0f %% of the floor at head height; elsewhere it is taken as in clean air", fds.Names[q], 100*area/whole)
		}
	}
	end := math.Inf(1)
	for i := range a.slices {
		end = min(end, a.slices[i].End()-a.startInFDS)
	}
	if end < sc.Settings.MaxTime {
		warnings.Add(sc.FDS.Origin, "", "the FDS slices end %.0f s into the run; if it lasts longer, the fire stays as it then is", end)
	}
}
