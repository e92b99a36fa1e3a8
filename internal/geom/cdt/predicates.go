// Package cdt builds constrained Delaunay triangulations of segments with integer ends.
// All its decisions are exact, and the result does not depend on the order or direction of the input.
package cdt

import (
	"cmp"
	"math"
	"math/big"
)

// MaxCoordinate bounds |X| and |Y| so that orientation tests fit in 64 bits.
const MaxCoordinate = 1 << 28

// Point is a point of the integer plane.
type Point struct{ X, Y int64 }

func comparePoints(a, b Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

// Orient is positive where c lies left of the line from a to b, zero on it and negative to its right.
func Orient(a, b, c Point) int64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

func opposite(a, b int64) bool { return a < 0 && b > 0 || a > 0 && b < 0 }

// crosses reports whether ab and cd meet in one point that is inside both.
func crosses(a, b, c, d Point) bool {
	return opposite(Orient(a, b, c), Orient(a, b, d)) && opposite(Orient(c, d, a), Orient(c, d, b))
}

// ahead is positive where c projects beyond a in the direction of b, and grows with the distance.
func ahead(a, b, c Point) int64 { return (b.X-a.X)*(c.X-a.X) + (b.Y-a.Y)*(c.Y-a.Y) }

// inCircle reports whether d is strictly inside the circle through the anticlockwise a, b and c.
func inCircle(a, b, c, d Point) bool {
	lifts := [3]int64{ahead(d, a, a), ahead(d, b, b), ahead(d, c, c)}
	areas := [3]int64{Orient(d, b, c), Orient(d, c, a), Orient(d, a, b)}
	sum, magnitude := 0.0, 0.0
	for i := range lifts {
		term := float64(lifts[i]) * float64(areas[i])
		sum += term
		magnitude += math.Abs(term)
	}
	if math.Abs(sum) > 1e-14*magnitude { // far above the rounding error of three products
		return sum > 0
	}
	var exact big.Int
	for i := range lifts {
		exact.Add(&exact, product(lifts[i], areas[i]))
	}
	return exact.Sign() > 0
}

func product(a, b int64) *big.Int {
	p := big.NewInt(a)
	return p.Mul(p, big.NewInt(b))
}

// crossingPoint returns the integer point nearest to where ab crosses cd, with halves rounded up.
func crossingPoint(a, b, c, d Point) Point {
	numerator := Orient(c, d, a)
	denominator := numerator - Orient(c, d, b)
	if denominator < 0 {
		numerator, denominator = -numerator, -denominator
	}
	coordinate := func(from, to int64) int64 {
		x := product(2*(to-from), numerator)
		x.Add(x, big.NewInt(denominator))
		return from + x.Div(x, product(2, denominator)).Int64()
	}
	return Point{coordinate(a.X, b.X), coordinate(a.Y, b.Y)}
}
