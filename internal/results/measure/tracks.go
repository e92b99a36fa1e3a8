// Package measure takes density, speed and flow from trajectories, simulated or recorded
// (Steffen and Seyfried 2010, Physica A 389, 1902).
package measure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// speedReach is how far before and after a frame speed is measured, s: ±5 frames at 16 a second, as at Jülich.
const speedReach = 0.3125

// Trajectories is people's positions on one floor, frame by frame.
type Trajectories struct {
	Rate   float64 // frames a second
	Tracks []Track
}

// Track is one person's positions in frames that follow each other. Somebody lost from view for long has several.
type Track struct {
	ID, First int
	Points    []r2.Vec
}

// Window is a span of time, s.
type Window struct{ From, To float64 }

// Frames returns the first and last frame within a window in which there may be anybody.
func (t *Trajectories) Frames(w Window) (first, last int) {
	return int(math.Ceil(w.From*t.Rate - 1e-6)), int(math.Floor(w.To*t.Rate + 1e-6))
}

// Span returns the window from the first frame to the last.
func (t *Trajectories) Span() Window {
	w := Window{math.Inf(1), math.Inf(-1)}
	for _, track := range t.Tracks {
		w = Window{min(w.From, float64(track.First)/t.Rate), max(w.To, float64(track.First+len(track.Points)-1)/t.Rate)}
	}
	return w
}

// Sighting is somebody in one frame.
type Sighting struct {
	ID           int
	At, Velocity r2.Vec
	Glimpsed     bool // in this frame alone, so the velocity is not known
}

// At appends everybody in a frame. Velocity is a central difference, or a one-sided one at the ends of a track.
func (t *Trajectories) At(sightings []Sighting, frame int) []Sighting {
	reach := max(1, int(math.Round(speedReach*t.Rate)))
	for i := range t.Tracks {
		track := &t.Tracks[i]
		k, last := frame-track.First, len(track.Points)-1
		if k < 0 || k > last {
			continue
		}
		s := Sighting{ID: track.ID, At: track.Points[k], Glimpsed: last == 0}
		if before, after := max(0, k-reach), min(last, k+reach); after > before {
			s.Velocity = r2.Scale(t.Rate/float64(after-before), r2.Sub(track.Points[after], track.Points[before]))
		}
		sightings = append(sightings, s)
	}
	return sightings
}

// Visit calls do for everybody in a region in each frame of a window.
func (t *Trajectories) Visit(region plane.Region, w Window, do func(frame int, s Sighting)) {
	var sightings []Sighting
	bounds := region.Bounds()
	for frame, last := t.Frames(w); frame <= last; frame++ {
		sightings = t.At(sightings[:0], frame)
		for _, s := range sightings {
			if plane.InBox(bounds, s.At) && region.Contains(s.At) {
				do(frame, s)
			}
		}
	}
}

// Classic returns heads over area, as a mean over the frames of a window, and the mean speed of those heads.
func (t *Trajectories) Classic(region plane.Region, area float64, w Window) (density, speed float64) {
	heads := 0.0
	t.Visit(region, w, func(_ int, s Sighting) { heads, speed = heads+1, speed+plane.Length(s.Velocity) })
	first, last := t.Frames(w)
	return heads / float64(last-first+1) / area, speed / heads
}

// Passing is somebody's getting to the other side of a line.
type Passing struct {
	ID        int
	Time      float64
	Direction int // +1 from the line's left to its right
}

// Passings are in order of time: they are the N–t curve.
type Passings []Passing

// FirstPassings keeps each person's earliest crossing, and puts them in order.
func FirstPassings(crossings []Passing) Passings {
	slices.SortStableFunc(crossings, func(a, b Passing) int { return cmp.Compare(a.Time, b.Time) })
	seen := map[int]bool{}
	return slices.DeleteFunc(crossings, func(p Passing) bool {
		again := seen[p.ID]
		seen[p.ID] = true
		return again
	})
}

// Middle returns the window from the 10 % to the 90 % crossing.
func (p Passings) Middle() Window {
	if len(p) == 0 {
		return Window{}
	}
	return Window{p[len(p)/10].Time, p[len(p)*9/10].Time}
}

// Flow returns the crossings a second in a window.
func (p Passings) Flow(w Window) float64 {
	count := 0.0
	for _, passing := range p {
		if passing.Time > w.From && passing.Time <= w.To {
			count++
		}
	}
	return perSecond(count, w.To-w.From)
}

// perSecond is NaN over a span that is only rounding, as when everybody crosses at once.
func perSecond(count, seconds float64) float64 {
	if seconds < 1e-6 {
		return math.NaN()
	}
	return count / seconds
}

// WholeFlow returns (N − 1) / (last − first crossing).
func (p Passings) WholeFlow() float64 {
	if len(p) < 2 {
		return math.NaN()
	}
	return perSecond(float64(len(p)-1), p[len(p)-1].Time-p[0].Time)
}

// Curve returns how many have passed by each time, in at most about so many points.
func (p Passings) Curve(most int) (points [][2]float64) {
	for i, passing := range p {
		if i%(len(p)/most+1) == 0 || i == len(p)-1 {
			points = append(points, [2]float64{passing.Time, float64(i + 1)})
		}
	}
	return points
}
