package plane

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// TimeToTouch returns when a point that starts at the origin comes within reach of another, which rests at offset.
// It is 0 if it is within reach and getting nearer, and +Inf if it never will be.
func TimeToTouch(offset, velocity r2.Vec, reach float64) float64 {
	closing, beyond := r2.Dot(offset, velocity), r2.Norm2(offset)-reach*reach
	if closing <= 0 {
		return math.Inf(1)
	}
	if beyond <= 0 {
		return 0
	}
	discriminant := closing*closing - r2.Norm2(velocity)*beyond
	if discriminant < 0 {
		return math.Inf(1)
	}
	return beyond / (closing + math.Sqrt(discriminant))
}

// Sweep returns how far a disc can move from p in a unit direction before it runs into s, or +Inf.
func (s Segment) Sweep(p, direction r2.Vec, radius float64) float64 {
	free := min(TimeToTouch(r2.Sub(s.A, p), direction, radius), TimeToTouch(r2.Sub(s.B, p), direction, radius))
	along := r2.Sub(s.B, s.A)
	height, sinking := r2.Cross(along, r2.Sub(p, s.A)), -r2.Cross(along, direction) // both times the length of s
	if height*sinking <= 0 {
		return free
	}
	distance := max(0, (math.Abs(height)-radius*Length(along))/math.Abs(sinking))
	if at := r2.Dot(r2.Sub(Along(p, direction, distance), s.A), along); at > 0 && at < r2.Norm2(along) {
		return min(free, distance)
	}
	return free
}
