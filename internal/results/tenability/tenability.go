// Package tenability finds when the air at head height passes the scenario's limits: the available safe egress time, ASET.
package tenability

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/fire"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Onset is when a point becomes untenable.
type Onset struct {
	Level  int // of the mesh
	At     r2.Vec
	Vertex int // of the maps, or −1 for a point between them
	Time   float64
	Cause  fds.Quantity
}

// Causes names each quantity as a reason.
var Causes = [fds.Quantities]string{"visibility", "CO", "CO₂", "low O₂", "temperature"}

// Survey is the points of a plan that become untenable. It does not depend on the people.
type Survey struct {
	Onsets []Onset
	Method string // in a few sentences
}

// Cache makes the survey once for all runs of one plan and fire.
type Cache struct {
	once   sync.Once
	survey *Survey
}

// Of returns nil if there is no fire.
func (c *Cache) Of(s *sim.Simulation) *Survey {
	c.once.Do(func() { c.survey = Of(s) })
	return c.survey
}

// judge holds the air against the limits.
type judge struct {
	air    *fire.Air
	limits fire.Sample
	times  []float64 // at which the air is read
}

// Of returns nil if there is no fire. It follows the fire as long as that is given, also beyond the end of the run.
func Of(s *sim.Simulation) *Survey {
	const smallest = 0.01 // m² of a triangle that is read
	if s.Air() == nil {
		return nil
	}
	j, method := newJudge(s)
	mesh := s.World().Mesh
	grid := recording.NewGrid(mesh)
	var points []Onset
	for index, level := range mesh.Levels {
		reach := j.air.Reach(level)
		if reach.Min.X > reach.Max.X {
			continue
		}
		grid.EachVertex(level, plane.Common(reach, level.Bounds), func(vertex int, at r2.Vec) {
			points = append(points, Onset{Level: index, At: at, Vertex: vertex})
		})
		for _, t := range level.Triangles { // for rooms that are smaller than a cell
			if at := r2.Triangle(t.Corners).Centroid(); t.Area() > smallest && plane.InBox(reach, at) {
				points = append(points, Onset{Level: index, At: at, Vertex: -1})
			}
		}
	}
	s.World().Pool.For(len(points), 64, func(_, start, end int) {
		for k := start; k < end; k++ {
			p := &points[k]
			p.Time, p.Cause = j.onset(p.At, mesh.Levels[p.Level].HeightAt(p.At))
		}
	})
	return &Survey{slices.DeleteFunc(points, func(p Onset) bool { return math.IsInf(p.Time, 1) }), method}
}

func newJudge(s *sim.Simulation) (*judge, string) {
	const mostSteps, beforeJump = 300, 1e-6
	sc, factor := s.Scenario(), fds.Defaults.VisibilityFactor
	if sc.FDS != nil {
		factor = sc.FDS.VisibilityFactor
	}
	limits := sc.Settings.Tenability
	j := &judge{air: s.Air(), limits: fire.Sample{factor / limits.Visibility, limits.CO, limits.CO2, limits.O2, limits.Temperature}, times: []float64{0}}
	known, bends, until := j.air.Known()
	for _, time := range bends {
		j.times = append(j.times, max(0, time-beforeJump), max(0, time))
	}
	for time := until; sc.FDS != nil && time > 0; time -= max(1, until/mostSteps) {
		j.times = append(j.times, time)
	}
	j.times = slices.Compact(slices.Sorted(slices.Values(j.times)))
	var judged, lacking []string
	for q, text := range [fds.Quantities]string{
		fmt.Sprintf("visibility under %g m (taken as %g over the extinction coefficient)", limits.Visibility, factor), fmt.Sprintf("CO over %g ppm", limits.CO),
		fmt.Sprintf("CO₂ over %g %%", limits.CO2), fmt.Sprintf("O₂ under %g %%", limits.O2), fmt.Sprintf("more than %g °C", limits.Temperature),
	} {
		if known[q] {
			judged = append(judged, text)
		} else {
			lacking = append(lacking, fds.Quantity(q).String())
		}
	}
	method := fmt.Sprintf("A place is untenable from the first moment at which any part of it has %s at head height. The fire is given until %.0f s, and nothing later is known.",
		strings.Join(judged, ", or "), until)
	if lacking != nil {
		method += " Not given, and so not judged: " + strings.Join(lacking, ", ") + "."
	}
	return j, method
}

// breach returns the first quantity that is beyond its limit, or −1.
func (j *judge) breach(p r2.Vec, z, time float64) fds.Quantity {
	for q, value := range j.air.At(p, z, time) {
		if side := cmp.Compare(value, j.limits[q]); side != 0 && (side > 0) != (fds.Quantity(q) == fds.O2) {
			return fds.Quantity(q)
		}
	}
	return -1
}

// onset returns +Inf for a point that stays tenable.
func (j *judge) onset(p r2.Vec, z float64) (time float64, cause fds.Quantity) {
	const precision = 0.005 // s
	for k, late := range j.times {
		if cause = j.breach(p, z, late); cause < 0 {
			continue
		}
		for early := j.times[max(0, k-1)]; late-early > precision; {
			if middle := j.breach(p, z, (early+late)/2); middle < 0 {
				early = (early + late) / 2
			} else {
				late, cause = (early+late)/2, middle
			}
		}
		return late, cause
	}
	return math.Inf(1), cause
}
