// Package fire gives the smoke and gases at any place and time, and what they do to people.
package fire

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Air is a scenario's hazards and FDS slices, laid on its mesh.
type Air struct {
	hazards []scenario.Hazard
	regions []plane.Region
	slices  []fds.Slice
	boxes   []r2.Box     // of the hazards, then of the slices
	near    *plane.Index // of the hazards

	fields [fds.Quantities]*fds.Field
	mesh   *surface.Mesh
	gates  surface.Passable // all open
	uses   []SliceUse

	toFDS      r2.Vec  // from local coordinates
	headInFDS  float64 // from the height of a floor
	startInFDS float64
}

// New returns nil for a scenario without fire. It notes where the air may be taken as clean by mistake.
func New(sc *scenario.Scenario, mesh *surface.Mesh, problems, warnings *scenario.Problems) *Air {
	if !sc.HasFire() {
		return nil
	}
	a := &Air{hazards: sc.Hazards, mesh: mesh}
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
	a.near = plane.NewIndex(a.boxes)
	if f := sc.FDS; f != nil {
		a.slices, a.startInFDS = f.Slices, f.Start
		a.toFDS, a.headInFDS = r2.Sub(mesh.World(r2.Vec{}), r2.Vec{X: f.Offset[0], Y: f.Offset[1]}), sc.Settings.Smoke.HeadHeight-f.Offset[2]
		for i := range a.slices {
			a.boxes = append(a.boxes, a.slices[i].Bounds().Add(r2.Scale(-1, a.toFDS)))
		}
		for q := range fds.Quantities {
			a.fields[q] = fds.NewField(a.slices, q)
		}
		a.gates = slices.Repeat(surface.Passable{true}, mesh.Gates())
		a.checkSlices(sc, problems, warnings)
	}
	return a
}

func holds(h *scenario.Hazard, z float64) bool { return z > h.Z-1e-3 && z < h.Z+h.Height-1e-3 }

func curvesOf(h *scenario.Hazard) [fds.Quantities]scenario.Curve {
	return [...]scenario.Curve{h.Extinction, h.CO, h.CO2, h.O2, h.Temperature}
}

// Known says which quantities are given anywhere, the times at which a hazard's curve bends, and the last time at which anything is given, s.
func (a *Air) Known() (quantities [fds.Quantities]bool, bends []float64, until float64) {
	for i := range a.hazards {
		for q, curve := range curvesOf(&a.hazards[i]) {
			for _, point := range curve {
				quantities[q], bends, until = true, append(bends, point.X), max(until, point.X)
			}
		}
	}
	for i := range a.slices {
		quantities[a.slices[i].Quantity], until = true, max(until, a.slices[i].End()-a.startInFDS)
	}
	return quantities, bends, until
}

// At returns the air that somebody breathes who stands at p, on a floor at height z.
func (a *Air) At(p r2.Vec, z, time float64) Sample {
	sample := Clean
	for _, i := range a.near.At(p) {
		if !holds(&a.hazards[i], z) || !a.regions[i].Contains(p) {
			continue
		}
		h := &a.hazards[i]
		for q, curve := range curvesOf(h) {
			if curve != nil {
				sample.worsen(fds.Quantity(q), curve.At(time))
			}
		}
	}
	if a.slices == nil {
		return sample
	}
	for q, reading := range a.readSlices(p, z, time) {
		if reading.Slice != nil {
			sample.worsen(fds.Quantity(q), reading.Value)
		}
	}
	return sample
}

// readSlices returns for each quantity the gas in the slices that is nearest to the head of somebody at p.
func (a *Air) readSlices(p r2.Vec, z, time float64) (readings [fds.Quantities]fds.Reading) {
	level, located, onFloor := 0, false, false
	sees := func(to r2.Vec) bool {
		if !located { // most readings never ask
			world := a.mesh.World(p)
			level, _, onFloor = a.mesh.Find(r3.Vec{X: world.X, Y: world.Y, Z: z})
			located = true
		}
		return !onFloor || a.mesh.Levels[level].Visible(p, r2.Sub(to, a.toFDS), a.gates)
	}
	probe := fds.Probe{At: r2.Add(p, a.toFDS), Z: z + a.headInFDS, Time: time + a.startInFDS, Sees: sees}
	for q, field := range a.fields {
		readings[q] = field.Read(&probe)
	}
	return readings
}

// Reach returns a box outside which the air on a level is always clean. It is empty if all of it is.
func (a *Air) Reach(level *surface.Level) r2.Box {
	low, high := level.Heights()
	reach := plane.EmptyBox()
	for i, box := range a.boxes {
		if k := i - len(a.hazards); k < 0 && holds(&a.hazards[i], plane.Clamp(a.hazards[i].Z, low, high)) ||
			k >= 0 && a.slices[k].Z >= low+a.headInFDS-fds.HeightReach && a.slices[k].Z <= high+a.headInFDS+fds.HeightReach {
			reach = plane.Include(plane.Include(reach, box.Min), box.Max)
		}
	}
	return reach
}
