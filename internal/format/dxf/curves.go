package dxf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

func drawable(e *entity) bool {
	const mesh = 16 | 64
	return e.kind == "POLYLINE" && !e.flag(mesh) ||
		slices.Contains([]string{"LINE", "LWPOLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "HATCH", "MLINE", "POINT", "TEXT", "MTEXT"}, e.kind)
}

// outline returns an entity's points in its own coordinates, or none if it is faulty. It stops soon after it has the most.
func outline(e *entity, tolerance float64, most int) (points []r2.Vec, closed bool) {
	radius := r2.Vec{X: e.number(40)}
	switch e.kind {
	case "LINE":
		return []r2.Vec{e.point(10), e.point(11)}, false
	case "HATCH", "MLINE":
		return nil, false
	case "SOLID", "TRACE":
		if math.IsNaN(e.numberOr(13, math.NaN())) {
			return []r2.Vec{e.point(10), e.point(11), e.point(12)}, true
		}
		return []r2.Vec{e.point(10), e.point(11), e.point(13), e.point(12)}, true
	case "CIRCLE":
		return arc(e.point(10), radius, plane.Left(radius), 0, 2*math.Pi, tolerance), true
	case "ARC":
		from := e.number(50) * math.Pi / 180
		return arc(e.point(10), radius, plane.Left(radius), from, plane.Sweep(from, e.number(51)*math.Pi/180), tolerance), false
	case "ELLIPSE":
		minor := r2.Scale(math.Copysign(e.number(40), e.numberOr(230, 1)), plane.Left(e.point(11)))
		return arc(e.point(10), e.point(11), minor, e.number(41), plane.Sweep(e.number(41), e.numberOr(42, 2*math.Pi)), tolerance), false
	case "SPLINE":
		return spline(e, most), e.flag(1)
	case "LWPOLYLINE", "POLYLINE":
		return polyline(e, tolerance, most), e.flag(1)
	}
	return []r2.Vec{e.point(10)}, false
}

func arc(centre, major, minor r2.Vec, from, turn, tolerance float64) (points []r2.Vec) {
	const fewestRound, mostRound = 16, 2048
	step := plane.Clamp(2*math.Acos(max(0, 1-tolerance/r2.Norm(major))), 2*math.Pi/mostRound, 2*math.Pi/fewestRound)
	chords := math.Ceil(math.Abs(turn)/step - 1e-9)
	for k := 0.0; k <= chords && chords > 0; k++ {
		sin, cos := math.Sincos(from + turn*k/chords)
		points = append(points, plane.Along(plane.Along(centre, major, cos), minor, sin))
	}
	return points
}

// pointList returns the points that an entity gives under one code, each with the bulge that follows it.
func pointList(e *entity, code int) (points []r2.Vec, bulges []float64) {
	for _, p := range e.pairs {
		switch last := len(points) - 1; {
		case p.code == code:
			points = append(points, r2.Vec{X: p.number})
			bulges = append(bulges, 0)
		case p.code == code+10 && last >= 0:
			points[last].Y = p.number
		case p.code == 42 && last >= 0:
			bulges[last] = p.number
		}
	}
	return points, bulges
}

func polyline(e *entity, tolerance float64, most int) (points []r2.Vec) {
	const splineFrame = 16
	corners, bulges := pointList(e, 10)
	if e.kind == "POLYLINE" {
		corners, bulges = nil, nil
		for _, vertex := range e.vertices {
			if !vertex.flag(splineFrame) {
				corners = append(corners, vertex.point(10))
				bulges = append(bulges, vertex.number(42))
			}
		}
	}
	for i, a := range corners {
		points = append(points, a)
		b, bulge := corners[(i+1)%len(corners)], bulges[i] // the tangent of a quarter of the turn
		if math.Abs(bulge) < 1e-6 || i+1 == len(corners) && !e.flag(1) || len(points) > most {
			continue
		}
		centre := plane.Along(r2.Scale(0.5, r2.Add(a, b)), plane.Left(r2.Sub(b, a)), (1-bulge*bulge)/(4*bulge))
		if curve := arc(centre, r2.Sub(a, centre), plane.Left(r2.Sub(a, centre)), 0, 4*math.Atan(bulge), tolerance); len(curve) > 2 {
			points = append(points, curve[1:len(curve)-1]...)
		}
	}
	return points
}

// spline evaluates a NURBS by de Boor's algorithm.
func spline(e *entity, most int) (points []r2.Vec) {
	const chordsPerSpan, highestDegree = 16, 11
	controls, _ := pointList(e, 10)
	var knots, weights []float64
	for _, p := range e.pairs {
		switch p.code {
		case 40:
			knots = append(knots, p.number)
		case 41:
			weights = append(weights, p.number)
		}
	}
	degree := int(plane.Clamp(e.number(71), 0, highestDegree+1))
	if degree < 1 || degree > highestDegree || len(knots) != len(controls)+degree+1 || !slices.IsSorted(knots) {
		return fitted(e, most)
	}
	if len(weights) != len(controls) {
		weights = slices.Repeat([]float64{1}, len(controls))
	}
	for span := degree; span < len(controls) && len(points) <= most; span++ {
		for k := min(1, len(points)); k <= chordsPerSpan && knots[span+1] > knots[span]; k++ {
			u := knots[span] + (knots[span+1]-knots[span])*float64(k)/chordsPerSpan
			p := slices.Clone(controls[span-degree : span+1])
			w := slices.Clone(weights[span-degree : span+1])
			for j := range p {
				p[j] = r2.Scale(w[j], p[j])
			}
			for round := 1; round <= degree; round++ {
				for j := degree; j >= round; j-- {
					low := knots[span-degree+j]
					share := (u - low) / (knots[span+1+j-round] - low)
					p[j], w[j] = plane.Segment{A: p[j-1], B: p[j]}.At(share), w[j-1]+share*(w[j]-w[j-1])
				}
			}
			points = append(points, r2.Scale(1/w[degree], p[degree]))
		}
	}
	return points
}

// fitted returns the cubic spline through an entity's fit points, with the chords' lengths as its parameter, as CAD programs draw it.
func fitted(e *entity, most int) (points []r2.Vec) {
	const chordsPerSpan, wrapped = 16, 4 // points of a closed one that are repeated at each end
	fit, _ := pointList(e, 11)
	if fit = slices.Compact(fit); len(fit) < 3 {
		return fit
	}
	from, to := 0, len(fit)-1
	tangents := [2]r2.Vec{plane.Unit(e.point(12)), plane.Unit(e.point(13))}
	if ring := draft.OpenRing(fit); e.flag(1) {
		fit, from, to, tangents = nil, wrapped, wrapped+len(ring), [2]r2.Vec{}
		for k := range len(ring) + 2*wrapped + 1 {
			fit = append(fit, ring[(k+wrapped*len(ring)-wrapped)%len(ring)])
		}
	}
	slopes := splineSlopes(fit, tangents)
	points = append(points, fit[from])
	for k := from; k < to && len(points) <= most; k++ {
		chord, length := r2.Sub(fit[k+1], fit[k]), plane.Distance(fit[k], fit[k+1])
		for step := 1.0; step <= chordsPerSpan; step++ {
			t := step / chordsPerSpan // Hermite's form
			p := plane.Along(plane.Along(fit[k], chord, t*t*(3-2*t)), slopes[k], length*t*(1-t)*(1-t))
			points = append(points, plane.Along(p, slopes[k+1], length*t*t*(t-1)))
		}
	}
	return points
}

// splineSlopes solves the tridiagonal system for a continuous curvature. An end with no tangent has no curvature.
func splineSlopes(fit []r2.Vec, tangents [2]r2.Vec) []r2.Vec {
	slopes, above, last := make([]r2.Vec, len(fit)), make([]float64, len(fit)), len(fit)-1
	for k := range fit {
		var weights [2]float64
		var sum r2.Vec
		for side, other := range [2]int{k - 1, k + 1} {
			if other >= 0 && other <= last {
				chord := r2.Sub(fit[max(k, other)], fit[min(k, other)])
				weights[side], sum = 1/r2.Norm(chord), plane.Along(sum, chord, 3/r2.Norm2(chord))
			}
		}
		middle := 2 * (weights[0] + weights[1])
		if tangent := tangents[k/last]; k%last == 0 && tangent != (r2.Vec{}) {
			weights, middle, sum = [2]float64{}, 1, tangent
		}
		if k > 0 {
			middle, sum = middle-weights[0]*above[k-1], plane.Along(sum, slopes[k-1], -weights[0])
		}
		above[k], slopes[k] = weights[1]/middle, r2.Scale(1/middle, sum)
	}
	for k := last - 1; k >= 0; k-- {
		slopes[k] = plane.Along(slopes[k], slopes[k+1], -above[k])
	}
	return slopes
}
