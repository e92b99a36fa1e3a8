package measure

import (
	"cmp"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// ClearOfLine is how far from a line somebody must get, m, for their next crossing to be a new passing.
// A crowd pushes people back by less than this.
const ClearOfLine = 1.0

// Attempt sums one person's crossings of a line until they are clear of it, so that being jostled to and fro adds nothing.
// The zero value has none.
type Attempt struct {
	first   Passing
	net     int
	started bool
}

// Cross adds a crossing.
func (a *Attempt) Cross(crossing Passing) {
	if !a.started {
		a.first, a.started = crossing, true
	}
	a.net += crossing.Direction
}

// End starts a new attempt. It returns the passing, at the time of the first crossing, unless the person is back where they came from.
func (a *Attempt) End() (passing Passing, passed bool) {
	passing = a.first
	passing.Direction = cmp.Compare(a.net, 0)
	*a = Attempt{}
	return passing, passing.Direction != 0
}

// Passings finds the net crossings of a line, between frames.
func (t *Trajectories) Passings(line plane.Segment) (passings Passings) {
	var attempt Attempt
	end := func() {
		if passing, passed := attempt.End(); passed {
			passings = append(passings, passing)
		}
	}
	for i, track := range t.Tracks {
		if i > 0 && !track.resumes(t.Tracks[i-1], t.Rate) {
			end()
		}
		for k := 1; k < len(track.Points); k++ {
			move := plane.Segment{A: track.Points[k-1], B: track.Points[k]}
			if share, ok := move.Crossing(line); ok {
				attempt.Cross(Passing{track.ID, (float64(track.First+k-1) + share) / t.Rate, DirectionOf(move, line)})
			}
			if attempt.started && line.Distance(move.B) >= ClearOfLine {
				end()
			}
		}
	}
	end()
	slices.SortStableFunc(passings, func(a, b Passing) int { return cmp.Compare(a.Time, b.Time) })
	return passings
}

// resumes reports whether a track is the same person's as an earlier one, after a moment on another level.
func (t Track) resumes(earlier Track, rate float64) bool {
	return t.ID == earlier.ID && float64(t.First-earlier.First-len(earlier.Points))/rate <= longestGap
}

// DirectionOf returns +1 for a move that crosses a line from its left to its right, and −1 for the reverse.
func DirectionOf(move, line plane.Segment) int {
	if line.Side(move.A) > 0 {
		return 1
	}
	return -1
}

// People returns how many different people have passed.
func (p Passings) People() int { return len(FirstPassings(slices.Clone(p))) }

// Towards returns how many passings have a direction.
func (p Passings) Towards(direction int) (count int) {
	for _, passing := range p {
		if passing.Direction == direction {
			count++
		}
	}
	return count
}
