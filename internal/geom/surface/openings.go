package surface

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// wallSlack is by how much the line of an exit or lift may miss the wall it is meant for, m.
const wallSlack = 0.25

// StandingDepth is how far from the walls some of an exit shape must lie for people to walk into it, m.
const StandingDepth = 0.3

// Stretch is part of a wall, as fractions of its length.
type Stretch struct {
	Wall     int
	From, To float64
}

// WallsAlong returns the face of wall that runs beside at least half of the line, if there is one.
// Where two faces are equally near, as when rounding has parted two rooms by a hair, it returns both.
func (l *Level) WallsAlong(line plane.Segment) []Stretch {
	const parallel, bulge, hair = 0.8, 0.1, 2e-3 // a cosine; metres
	along, length := line.Direction(), line.Length()
	var candidates []Stretch
	var misses []float64
	for i, w := range l.Walls {
		if math.Abs(r2.Dot(w.Direction(), along)) < parallel {
			continue
		}
		a, b := r2.Dot(r2.Sub(w.A, line.A), along), r2.Dot(r2.Sub(w.B, line.A), along)
		from, to := plane.Clamp(-a/(b-a), 0, 1), plane.Clamp((length-a)/(b-a), 0, 1)
		s := Stretch{i, min(from, to), max(from, to)}
		miss := max(line.Distance(w.At(s.From)), line.Distance(w.At(s.To)))
		if (s.To-s.From)*w.Length() > 1e-3 && miss <= wallSlack {
			candidates, misses = append(candidates, s), append(misses, miss)
		}
	}
	if candidates == nil {
		return nil
	}
	nearestMiss := slices.Min(misses)
	nearest := l.Walls[candidates[slices.Index(misses, nearestMiss)].Wall]
	var face []Stretch
	covered := 0.0
	for i, s := range candidates {
		w := l.Walls[s.Wall]
		sameFace := w.TwoSided == nearest.TwoSided && (w.TwoSided || r2.Dot(w.Direction(), nearest.Direction()) > 0)
		if sameFace && misses[i] <= nearestMiss+bulge || misses[i] <= nearestMiss+hair {
			face = append(face, s)
			covered += (s.To - s.From) * w.Length()
		}
	}
	if covered < length/2 {
		return nil
	}
	return face
}
