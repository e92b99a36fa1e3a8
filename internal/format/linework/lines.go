package linework

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// lines are segments that can be found by place.
type lines struct {
	all   []plane.Segment
	index *plane.Index
}

func segmentsOf(polylines [][]r2.Vec) (segments []plane.Segment) {
	for _, line := range polylines {
		for _, segment := range floorplan.Segments(line) {
			if segment.A != segment.B {
				segments = append(segments, segment)
			}
		}
	}
	return segments
}

func polylinesOf(segments []plane.Segment) (polylines [][]r2.Vec) {
	for _, s := range segments {
		polylines = append(polylines, []r2.Vec{s.A, s.B})
	}
	return polylines
}

func outlinesOf(region plane.Region) (polylines [][]r2.Vec) {
	for _, rings := range region {
		for _, ring := range rings {
			polylines = append(polylines, append(ring[:len(ring):len(ring)], ring[0]))
		}
	}
	return polylines
}

func newLines(segments []plane.Segment) lines {
	boxes := make([]r2.Box, len(segments))
	for k, s := range segments {
		boxes[k] = s.Bounds()
	}
	return lines{segments, plane.NewIndex(boxes)}
}

// near yields those whose boxes come within some distance of that of a line, with their positions.
func (l lines) near(line plane.Segment, reach float64) func(yield func(int32, plane.Segment) bool) {
	const most = 2000 // more is a texture, and would make the work grow with the square
	return func(yield func(int32, plane.Segment) bool) {
		box, count := plane.Pad(line.Bounds(), reach), 0
		for _, k := range l.index.Within(box) {
			if plane.BoxesMeet(box, l.all[k].Bounds()) {
				if count++; count > most || !yield(k, l.all[k]) {
					return
				}
			}
		}
	}
}

func point(p r2.Vec) plane.Segment { return plane.Segment{A: p, B: p} }

// reach reports whether any comes within some distance of a point.
func (l lines) reach(p r2.Vec, distance float64) bool {
	for _, s := range l.near(point(p), distance) {
		if s.Distance(p) <= distance {
			return true
		}
	}
	return false
}

// freeDistance returns how far one gets along a line before crossing one.
func (l lines) freeDistance(way plane.Segment) float64 {
	share := 1.0
	for _, s := range l.near(way, 0) {
		if t, ok := way.Crossing(s); ok {
			share = min(share, t)
		}
	}
	return share * way.Length()
}

func areParallel(a, b plane.Segment) bool {
	const cosine = 0.985
	return math.Abs(r2.Dot(a.Direction(), b.Direction())) > cosine
}

// cover returns the share of a line along which some run, within a distance.
func (l lines) cover(line plane.Segment, distance float64) float64 {
	const samples = 10
	var covered [samples]float64
	for _, s := range l.near(line, distance) {
		for k := range covered {
			p := line.At((float64(k) + 0.5) / samples)
			if off := r2.Sub(s.Closest(p), p); plane.Length(off) <= distance && math.Abs(r2.Dot(off, line.Direction())) < 0.03 && areParallel(s, line) {
				covered[k] = 1.0 / samples
			}
		}
	}
	sum := 0.0
	for _, share := range covered {
		sum += share
	}
	return sum
}

// without returns those that are not marked.
func (l lines) without(marked map[int32]bool) lines {
	var kept []plane.Segment
	for k, s := range l.all {
		if !marked[int32(k)] {
			kept = append(kept, s)
		}
	}
	return newLines(kept)
}
