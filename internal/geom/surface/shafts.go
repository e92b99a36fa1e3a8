package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Shaft is where a lift stops. Its car is no part of the floor.
type Shaft struct {
	Stops     []Stop // from the lowest up
	Discharge int    // index in Stops
}

// Stop is a lift's door on one level, and the floor just before it.
type Stop struct {
	Place
	Door plane.Segment // on the wall, with the floor on its left
}

// Before returns the point at some distance in front of the door, at a share of its width. The car is at negative distances.
func (s *Stop) Before(share, distance float64) r2.Vec {
	return plane.Along(s.Door.At(share), plane.Left(s.Door.Direction()), distance)
}

func (b *builder) placeShafts() {
	for _, spec := range b.scenario.Lifts {
		var shaft Shaft
		var heights []float64
		line := b.segment(spec.Line)
		for index, level := range b.Levels[:b.Floors] {
			listed := slices.ContainsFunc(spec.Stops, func(z float64) bool { return math.Abs(z-level.Z) < sameHeight })
			if stop, ok := level.stopAt(spec.Name, line); ok && (listed || spec.Stops == nil) {
				stop.Level = index
				shaft.Stops, heights = append(shaft.Stops, stop), append(heights, level.Z)
			}
		}
		shaft.Discharge = b.checkStops(spec, heights)
		b.Shafts = append(b.Shafts, shaft)
	}
}

// checkStops returns the index of the discharge floor among the heights at which a lift's door was found.
func (b *builder) checkStops(spec scenario.Lift, heights []float64) (discharge int) {
	const rule = "its `line` must lie along a wall with floor on one side only, so leave the shaft out of the rooms or draw it as an obstacle"
	find := func(key string, z float64) int {
		at := slices.IndexFunc(heights, func(height float64) bool { return math.Abs(z-height) < sameHeight })
		if at < 0 {
			b.problems.Add(spec.Origin, key, "lift `%s` has no stop at z = %g; %s", spec.Name, z, rule)
		}
		return at
	}
	before := len(b.problems)
	for _, z := range spec.Stops {
		find("stops", z)
	}
	for _, z := range spec.Priority {
		find("priority", z)
	}
	if spec.Discharge != nil {
		discharge = find("discharge", *spec.Discharge)
	}
	if len(heights) < 2 && len(b.problems) == before {
		b.problems.Add(spec.Origin, "line", "lift `%s` stops at %d floors, and needs two; %s", spec.Name, len(heights), rule)
	}
	return discharge
}

func (l *Level) stopAt(name string, line plane.Segment) (stop Stop, ok bool) {
	const depth = 0.5 // m
	face := l.wallsAlong(line)
	if face == nil {
		return stop, false
	}
	wall := l.Walls[face[0].wall]
	onWall := func(p r2.Vec) r2.Vec {
		return plane.Along(wall.A, wall.Direction(), r2.Dot(r2.Sub(p, wall.A), wall.Direction()))
	}
	stop.Door = (plane.Segment{A: onWall(line.A), B: onWall(line.B)})
	if r2.Dot(line.Direction(), wall.Direction()) < 0 {
		stop.Door.A, stop.Door.B = stop.Door.B, stop.Door.A
	}
	stop.Place = newPlace(name, plane.Region{{{stop.Before(0, beside), stop.Before(1, beside), stop.Before(1, depth), stop.Before(0, depth)}}}, nil)
	return stop, !wall.twoSided && wall.Gate == NoGate
}
