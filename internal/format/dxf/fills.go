package dxf

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// fill returns the rings that an entity covers: the loops of a hatch, or a quadrilateral for each stretch of a line that has a width.
func fill(e *entity, tolerance float64, most int) [][]r2.Vec {
	switch e.kind {
	case "HATCH":
		return hatchLoops(e, tolerance, most)
	case "MLINE":
		return multiline(e)
	case "LWPOLYLINE", "POLYLINE":
		return widePolyline(e, tolerance, most)
	case "SOLID", "TRACE":
		points, _ := outline(e, tolerance, most)
		return [][]r2.Vec{points}
	}
	return nil
}

// split cuts an entity's pairs before each that has some code. What comes before the first is dropped.
func split(pairs []pair, code int) (parts []*entity) {
	for _, p := range pairs {
		if p.code == code {
			parts = append(parts, &entity{})
		}
		if parts != nil {
			parts[len(parts)-1].pairs = append(parts[len(parts)-1].pairs, p)
		}
	}
	return parts
}

func hatchLoops(e *entity, tolerance float64, most int) (loops [][]r2.Vec) {
	const path, style, edge, isPolyline, isTextBox = 92, 75, 72, 2, 8
	pairs := e.pairs
	if end := slices.IndexFunc(pairs, func(p pair) bool { return p.code == style }); end >= 0 {
		pairs = pairs[:end]
	}
	for _, loop := range split(pairs, path) {
		var points []r2.Vec
		if flags := int(loop.number(path)); flags&isTextBox != 0 {
			continue
		} else if flags&isPolyline != 0 {
			points = polyline(&entity{pairs: append(loop.pairs, pair{code: 70, number: 1})}, tolerance, most)
		} else {
			for _, part := range split(loop.pairs, edge) {
				points = append(points, hatchEdge(part, tolerance, most-len(points))...)
			}
		}
		if most -= len(points); len(points) > 2 {
			loops = append(loops, points)
		}
	}
	return loops
}

func hatchEdge(e *entity, tolerance float64, most int) []r2.Vec {
	const line, circular, elliptic = 1, 2, 3
	major, minor := r2.Vec{X: e.number(40)}, r2.Vec{Y: e.number(40)}
	switch kind := e.number(72); {
	case kind == line || most < 0:
		return []r2.Vec{e.point(10), e.point(11)}
	case kind == elliptic:
		major, minor = e.point(11), r2.Scale(e.number(40), plane.Left(e.point(11)))
	case kind != circular:
		curve := &entity{pairs: []pair{{code: 71, number: e.number(94)}}}
		for _, p := range e.pairs {
			if p.code == 42 { // a weight
				p.code = 41
			}
			curve.pairs = append(curve.pairs, p)
		}
		return spline(curve, most)
	}
	if e.numberOr(73, 1) == 0 { // the angles of a clockwise edge are measured clockwise
		minor = r2.Scale(-1, minor)
	}
	from := e.number(50) * math.Pi / 180
	return arc(e.point(10), major, minor, from, plane.Sweep(from, e.number(51)*math.Pi/180), tolerance)
}

// stretches returns the quadrilaterals between some lines across a band.
func stretches(across []plane.Segment, closed bool) (rings [][]r2.Vec) {
	if closed && len(across) > 2 {
		across = append(across, across[0])
	}
	for k := 1; k < len(across); k++ {
		rings = append(rings, plane.Band(across[k-1:k+1]))
	}
	return rings
}

// multiline fills all between the outermost lines. Each vertex gives their distances along its mitre.
func multiline(e *entity) [][]r2.Vec {
	const vertex, mitre, element, isClosed = 11, 13, 74, 2
	var across []plane.Segment
	for _, v := range split(e.pairs, vertex) {
		var offsets []float64
		for _, line := range split(v.pairs, element) {
			offsets = append(offsets, line.number(41))
		}
		if offsets == nil {
			return nil
		}
		across = append(across, plane.Segment{A: plane.Along(v.point(vertex), v.point(mitre), slices.Min(offsets)), B: plane.Along(v.point(vertex), v.point(mitre), slices.Max(offsets))})
	}
	return stretches(across, int(e.number(71))&isClosed != 0)
}

// widePolyline gives each stretch the greater of its two widths, and mitres the corners.
func widePolyline(e *entity, tolerance float64, most int) (rings [][]r2.Vec) {
	const longestMitre = 3 // half widths
	corners, usual := split(e.pairs, 10), e.number(43)
	if e.kind == "POLYLINE" {
		corners, usual = e.vertices, max(e.number(40), e.number(41))
	}
	var lines []plane.Segment
	var widths []float64
	for k, corner := range corners {
		width := max(corner.numberOr(40, usual), corner.numberOr(41, usual))
		if width <= 0 || k+1 == len(corners) && !e.flag(1) || len(lines) > most {
			continue
		}
		next := corners[(k+1)%len(corners)].point(10)
		points := polyline(&entity{pairs: append(slices.Clone(corner.pairs), pair{code: 10, number: next.X}, pair{code: 20, number: next.Y})}, tolerance, most)
		for at := 1; at < len(points); at++ {
			if points[at] != points[at-1] {
				lines, widths = append(lines, plane.Segment{A: points[at-1], B: points[at]}), append(widths, width)
			}
		}
	}
	for k, line := range lines {
		across := func(at r2.Vec, other plane.Segment, meets bool) plane.Segment {
			left := plane.Left(line.Direction())
			if mean := plane.Unit(r2.Add(left, plane.Left(other.Direction()))); meets && r2.Dot(mean, left) > 1.0/longestMitre {
				left = r2.Scale(1/r2.Dot(mean, left), mean)
			}
			return plane.Segment{A: plane.Along(at, left, -widths[k]/2), B: plane.Along(at, left, widths[k]/2)}
		}
		before, after := lines[(k+len(lines)-1)%len(lines)], lines[(k+1)%len(lines)]
		rings = append(rings, plane.Band([]plane.Segment{across(line.A, before, before.B == line.A), across(line.B, after, after.A == line.B)}))
	}
	return rings
}
