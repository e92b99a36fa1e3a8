package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Merges reports whether person j is going the same way as person i, or to the same place.
func (s *Scene) Merges(i int, j int32, way r2.Vec) bool {
	return s.State[j] != crowd.Standing && (s.Goal[j] == s.Goal[i] || r2.Dot(s.Heading[j], way) > 0)
}

// GoesFirst reports whether person i has the right of way over somebody with whom they merge: if they are
// more in the other's way than the other in theirs. Where each is ahead of the other, that rule can run
// in a circle, so the one who is nearer to the goal goes first. Somebody who follows their party is let in by those abreast.
func (s *Scene) GoesFirst(i int, o *Other, way r2.Vec) bool {
	const abreast = 0.8 // m
	mine, theirs := r2.Dot(o.Towards, way), -r2.Dot(o.Towards, s.Heading[o.Index])
	if s.Trailing[i] != s.Trailing[o.Index] && (mine > 0 && theirs > 0 || s.Goal[o.Index] == s.Goal[i] && math.Abs(s.Remaining[i]-s.Remaining[o.Index]) < abreast) {
		return s.Trailing[i]
	}
	if mine > 0 && theirs > 0 && s.Goal[o.Index] == s.Goal[i] && s.Remaining[i] != s.Remaining[o.Index] {
		return s.Remaining[i] < s.Remaining[o.Index]
	}
	return theirs > mine
}

// Heeds reports whether person i tries to avoid somebody. Those who are settling a deadlock avoid nobody,
// and the stalled do not avoid those before whom they go: forces of avoidance can hold an arch up for ever.
func (s *Scene) Heeds(i int, o *Other, way r2.Vec) bool {
	return !s.Claims(i) && (!s.Stalled(i) || !s.Merges(i, o.Index, way) || !s.GoesFirst(i, o, way))
}

// BeltSpeed returns the speed along their way below which person i cannot fall, or false if there is none.
// A belt does not stop for a queue; those who run into one step back.
func (s *Scene) BeltSpeed(v *View, i int, way r2.Vec, wish float64) (speed float64, ok bool) {
	if s.Carried[i] == 0 || slices.ContainsFunc(v.Others, func(o Other) bool { return o.Gap < touchGap && r2.Dot(o.Towards, way) > 0.7 }) {
		return 0, false
	}
	return min(s.Carried[i], wish), true
}

// Capped returns a velocity no faster than person i can go: 1.3 times the speed that they want (Helbing and Molnár 1995),
// or than they already go.
func (s *Scene) Capped(i int, velocity r2.Vec) r2.Vec {
	top := 1.3 * max(s.Speed[i], s.Wish[i])
	if squared := r2.Norm2(velocity); squared > top*top {
		return r2.Scale(min(1, max(top, plane.Length(s.Velocity[i]))/math.Sqrt(squared)), velocity)
	}
	return velocity
}

// AtLeast returns a vector whose part along a direction is no less than least.
func AtLeast(vector, direction r2.Vec, least float64) r2.Vec {
	return plane.Along(vector, direction, max(0, least-r2.Dot(vector, direction)))
}
