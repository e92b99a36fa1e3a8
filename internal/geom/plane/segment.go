// Package plane holds the floating-point geometry that every other package shares.
package plane

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"
)

// Length returns |v|. It skips r2.Norm's overflow guard, which is slow and needless at building scale.
func Length(v r2.Vec) float64 { return math.Sqrt(v.X*v.X + v.Y*v.Y) }

// Distance returns |a − b|.
func Distance(a, b r2.Vec) float64 { return Length(r2.Sub(a, b)) }

// Unit returns v scaled to length 1, or zero where v has no direction.
func Unit(v r2.Vec) r2.Vec {
	length := Length(v)
	if length < 1e-12 {
		return r2.Vec{}
	}
	return r2.Scale(1/length, v)
}

// Left returns v turned a quarter turn anticlockwise.
func Left(v r2.Vec) r2.Vec { return r2.Vec{X: -v.Y, Y: v.X} }

// Along returns p + distance·direction.
func Along(p, direction r2.Vec, distance float64) r2.Vec {
	return r2.Vec{X: p.X + distance*direction.X, Y: p.Y + distance*direction.Y}
}

// Clamp limits x to [low, high].
func Clamp(x, low, high float64) float64 {
	if x < low {
		return low
	}
	if x > high {
		return high
	}
	return x
}

// Segment is the straight line from A to B.
type Segment struct{ A, B r2.Vec }

// Length returns the distance from A to B.
func (s Segment) Length() float64 { return Distance(s.A, s.B) }

// Direction returns the unit vector from A to B.
func (s Segment) Direction() r2.Vec { return Unit(r2.Sub(s.B, s.A)) }

// Reversed returns the line from B to A.
func (s Segment) Reversed() Segment { return Segment{s.B, s.A} }

// At returns the point at fraction t of the way from A to B.
func (s Segment) At(t float64) r2.Vec { return Along(s.A, r2.Sub(s.B, s.A), t) }

// Side is positive where p lies left of the line from A to B and negative where it lies right.
func (s Segment) Side(p r2.Vec) float64 {
	return (s.B.X-s.A.X)*(p.Y-s.A.Y) - (s.B.Y-s.A.Y)*(p.X-s.A.X)
}

// Closest returns the point of s nearest to p.
func (s Segment) Closest(p r2.Vec) r2.Vec {
	dx, dy := s.B.X-s.A.X, s.B.Y-s.A.Y
	along, full := (p.X-s.A.X)*dx+(p.Y-s.A.Y)*dy, dx*dx+dy*dy
	if along <= 0 {
		return s.A
	}
	if along >= full {
		return s.B
	}
	t := along / full
	return r2.Vec{X: s.A.X + t*dx, Y: s.A.Y + t*dy}
}

// Distance returns how far p is from s.
func (s Segment) Distance(p r2.Vec) float64 { return Distance(p, s.Closest(p)) }

// Crossing returns the fraction of s at which it passes from one side of other to the opposite side.
// A point exactly on other counts as lying to its right, so a path through it crosses once, not twice.
func (s Segment) Crossing(other Segment) (t float64, ok bool) {
	from, to := other.Side(s.A), other.Side(s.B)
	if (from > 0) == (to > 0) || s.Side(other.A)*s.Side(other.B) > 0 {
		return 0, false
	}
	return from / (from - to), true
}

// Crosses reports whether s has a Crossing with other.
func (s Segment) Crosses(other Segment) bool {
	_, ok := s.Crossing(other)
	return ok
}

// Shortened returns s with the given lengths cut off its ends, or one point where nothing is left.
func (s Segment) Shortened(atA, atB float64) Segment {
	length := s.Length()
	if atA+atB >= length {
		if atA+atB == 0 {
			return s
		}
		p := s.At(atA / (atA + atB))
		return Segment{p, p}
	}
	return Segment{s.At(atA / length), s.At(1 - atB/length)}
}

// Bounds returns the smallest box that holds s.
func (s Segment) Bounds() r2.Box { return Include(r2.Box{Min: s.A, Max: s.A}, s.B) }

// EmptyBox returns a box that holds nothing, to be grown with Include.
func EmptyBox() r2.Box {
	inf := math.Inf(1)
	return r2.Box{Min: r2.Vec{X: inf, Y: inf}, Max: r2.Vec{X: -inf, Y: -inf}}
}

// Include returns box grown to hold p.
func Include(box r2.Box, p r2.Vec) r2.Box {
	return r2.Box{
		Min: r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)},
		Max: r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)},
	}
}

// Pad returns box grown by margin on every side.
func Pad(box r2.Box, margin float64) r2.Box {
	m := r2.Vec{X: margin, Y: margin}
	return r2.Box{Min: r2.Sub(box.Min, m), Max: r2.Add(box.Max, m)}
}

// Common returns the box that lies in both, which may be empty.
func Common(a, b r2.Box) r2.Box {
	return r2.Box{Min: r2.Vec{X: max(a.Min.X, b.Min.X), Y: max(a.Min.Y, b.Min.Y)}, Max: r2.Vec{X: min(a.Max.X, b.Max.X), Y: min(a.Max.Y, b.Max.Y)}}
}

// InBox reports whether p lies in box or on its edge.
func InBox(box r2.Box, p r2.Vec) bool {
	return p.X >= box.Min.X && p.X <= box.Max.X && p.Y >= box.Min.Y && p.Y <= box.Max.Y
}

// Cells calls visit for every point (i·size, j·size) within margin of s, and for a few just beyond.
// Its work follows the length of s, not the area of its bounding box.
func (s Segment) Cells(size, margin float64, visit func(i, j int)) {
	box := Pad(s.Bounds(), margin)
	for j := int(math.Floor(box.Min.Y / size)); float64(j)*size <= box.Max.Y; j++ {
		left, right := box.Min.X, box.Max.X
		if dy := s.B.Y - s.A.Y; dy != 0 {
			y := float64(j)*size - s.A.Y
			x0, x1 := s.At(Clamp((y-margin)/dy, 0, 1)).X, s.At(Clamp((y+margin)/dy, 0, 1)).X
			left, right = min(x0, x1)-margin, max(x0, x1)+margin
		}
		for i := int(math.Floor(left / size)); float64(i)*size <= right; i++ {
			visit(i, j)
		}
	}
}

// BoxesMeet reports whether two boxes overlap or touch.
func BoxesMeet(a, b r2.Box) bool {
	return a.Min.X <= b.Max.X && a.Max.X >= b.Min.X && a.Min.Y <= b.Max.Y && a.Max.Y >= b.Min.Y
}

// Flat returns a point as seen from above.
func Flat(p r3.Vec) r2.Vec { return r2.Vec{X: p.X, Y: p.Y} }

// Sweep returns the anticlockwise turn from one angle to another, in radians: a whole one if they are the same.
func Sweep(from, to float64) float64 {
	turn := math.Mod(to-from, 2*math.Pi)
	if turn < 1e-6 {
		turn += 2 * math.Pi
	}
	return turn
}
