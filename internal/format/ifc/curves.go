package ifc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// curve returns the points of one, in the file's units.
func (s *shaper) curve(e *entity, depth int) (points []r3.Vec) {
	if e == nil || !s.spend(1, depth) {
		return nil
	}
	switch e.kind {
	case "POLYLINE":
		for _, p := range e.refs(0) {
			points = append(points, pointOf(p))
		}
	case "INDEXEDPOLYCURVE":
		points = s.indexedCurve(e)
	case "COMPOSITECURVE", "BOUNDARYCURVE", "OUTERBOUNDARYCURVE":
		for _, segment := range e.refs(0) {
			part := s.curve(segment.ref(2), depth+1)
			if segment.get(1).text == "F" {
				slices.Reverse(part)
			}
			points = append(points, part...)
		}
	case "CIRCLE", "ELLIPSE":
		points = s.arc(e, 0, 2*math.Pi)
	case "TRIMMEDCURVE":
		points = s.trimmedCurve(e, depth)
	case "BSPLINECURVEWITHKNOTS", "RATIONALBSPLINECURVEWITHKNOTS":
		for _, p := range e.refs(1) {
			points = append(points, pointOf(p))
		}
		s.rough = true
	default:
		s.unknown = e.kind
	}
	s.spend(len(points), depth)
	return points
}

func pointList(list *entity) []value { return list.get(0).list }

// pointAt returns the point of a list at an index from 1.
func pointAt(list []value, index value) (r3.Vec, bool) {
	if index.number < 1 || index.number > float64(len(list)) {
		return r3.Vec{}, false
	}
	return coordinates(list[int(index.number)-1]), true
}

func (s *shaper) indexedCurve(e *entity) (points []r3.Vec) {
	list := pointList(e.ref(0))
	if len(e.get(1).list) == 0 {
		for _, p := range list {
			points = append(points, coordinates(p))
		}
	}
	for _, segment := range e.get(1).list {
		var part []r3.Vec
		for _, index := range segment.inner().list {
			if p, ok := pointAt(list, index); ok {
				part = append(part, p)
			}
		}
		if segment.text == "IFCARCINDEX" && len(part) == 3 {
			part = s.arcThrough(part[0], part[1], part[2])
		}
		points = append(points, part...)
	}
	return points
}

// chords returns how many follow an arc to within 5 mm.
func (s *shaper) chords(radius, turn float64) float64 {
	const tolerance, fewest, most = 0.005, 12, 256 // m; round a whole circle
	step := plane.Clamp(2*math.Acos(max(0, 1-tolerance/(math.Abs(radius)*s.metre+1e-9))), 2*math.Pi/most, 2*math.Pi/fewest)
	return plane.Clamp(math.Ceil(math.Abs(turn)/step), 1, most)
}

func (s *shaper) ellipse(f frame, radii r2.Vec, from, turn float64) (points []r3.Vec) {
	for k, count := 0.0, s.chords(max(radii.X, radii.Y), turn); k <= count; k++ {
		sin, cos := math.Sincos(from + turn*k/count)
		points = append(points, f.point(r3.Vec{X: radii.X * cos, Y: radii.Y * sin}))
	}
	return points
}

func radiiOf(conic *entity) r2.Vec {
	return r2.Vec{X: conic.get(1).number, Y: conic.get(2).numberOr(conic.get(1).number)}
}

func (s *shaper) arc(conic *entity, from, turn float64) []r3.Vec {
	return s.ellipse(positionOf(conic.ref(0)), radiiOf(conic), from, turn)
}

func (s *shaper) arcThrough(a, b, c r3.Vec) []r3.Vec {
	u, v := r3.Sub(b, a), r3.Sub(c, a)
	normal := r3.Cross(u, v)
	if r3.Norm2(normal) < 1e-12*r3.Norm2(u)*r3.Norm2(v) || normal == (r3.Vec{}) {
		return []r3.Vec{a, c}
	}
	offset := r3.Scale(0.5/r3.Norm2(normal), r3.Add(r3.Scale(r3.Norm2(v), r3.Cross(normal, u)), r3.Scale(r3.Norm2(u), r3.Cross(v, normal))))
	f, radius := axes(r3.Add(a, offset), r3.Unit(normal), r3.Scale(-1, offset)), r3.Norm(offset)
	return s.ellipse(f, r2.Vec{X: radius, Y: radius}, 0, sweep(0, angleOf(f, r2.Vec{X: 1, Y: 1}, c), true))
}

func angleOf(f frame, radii r2.Vec, p r3.Vec) float64 {
	return math.Atan2(r3.Dot(r3.Sub(p, f.origin), f.y)*radii.X, r3.Dot(r3.Sub(p, f.origin), f.x)*radii.Y)
}

// sweep returns the turn from one angle to another: a whole one if they are the same.
func sweep(from, to float64, anticlockwise bool) float64 {
	if !anticlockwise {
		return -plane.Sweep(to, from)
	}
	return plane.Sweep(from, to)
}

// trimmedCurve goes by points where they are given, since programs disagree on the unit of angles.
func (s *shaper) trimmedCurve(e *entity, depth int) []r3.Vec {
	basis := e.ref(0)
	radian := s.radian
	for _, trim := range slices.Concat(e.get(1).list, e.get(2).list) {
		if math.Abs(trim.inner().number*radian) > 4*math.Pi { // degrees that are not declared
			radian = math.Pi / 180
		}
	}
	var angles [2]float64
	var ends [2]r3.Vec
	for k := range ends {
		for _, trim := range e.get(1 + k).list {
			if trim.entity == nil {
				angles[k] = trim.inner().number * radian
				way := basis.ref(1)
				ends[k] = r3.Add(pointOf(basis.ref(0)), r3.Scale(trim.inner().number*way.get(1).number, directionOf(way.ref(0), identity.x)))
			}
		}
		for _, point := range e.refs(1 + k) {
			ends[k] = pointOf(point)
			angles[k] = angleOf(positionOf(basis.ref(0)), radiiOf(basis), ends[k])
		}
	}
	switch {
	case basis.is("CIRCLE", "ELLIPSE"):
		return s.arc(basis, angles[0], sweep(angles[0], angles[1], e.get(3).text != "F"))
	case basis.is("LINE"):
		return ends[:]
	}
	s.rough = true
	return s.curve(basis, depth+1)
}

// profile returns the rings of a cross-section, which count by the even–odd rule.
func (s *shaper) profile(e *entity, depth int) (rings [][]r3.Vec) {
	const roomy = 1.0 // m across, below which a hollow is filled
	if e == nil || !s.spend(1, depth) {
		return nil
	}
	f, a, b := positionOf(e.ref(2)), e.get(3).number, e.get(4).number
	rectangle := func(x, y float64) []r3.Vec {
		return f.points([]r3.Vec{{X: -x / 2, Y: -y / 2}, {X: x / 2, Y: -y / 2}, {X: x / 2, Y: y / 2}, {X: -x / 2, Y: y / 2}})
	}
	switch e.kind {
	case "ARBITRARYCLOSEDPROFILEDEF", "ARBITRARYPROFILEDEFWITHVOIDS":
		for _, curve := range append(e.refs(2), e.refs(3)...) {
			rings = append(rings, s.curve(curve, depth+1))
		}
	case "RECTANGLEHOLLOWPROFILEDEF":
		rings = append(rings, rectangle(a, b))
		if walls := 2 * e.get(5).number; (min(a, b)-walls)*s.metre > roomy {
			rings = append(rings, rectangle(a-walls, b-walls))
		}
	case "RECTANGLEPROFILEDEF", "ROUNDEDRECTANGLEPROFILEDEF", "ISHAPEPROFILEDEF", "ASYMMETRICISHAPEPROFILEDEF":
		rings = append(rings, rectangle(a, b)) // nobody fits within a steel section
	case "LSHAPEPROFILEDEF", "TSHAPEPROFILEDEF", "USHAPEPROFILEDEF", "CSHAPEPROFILEDEF", "ZSHAPEPROFILEDEF":
		rings = append(rings, rectangle(e.get(4).numberOr(a), a))
	case "TRAPEZIUMPROFILEDEF":
		y, left := e.get(5).number/2, e.get(6).number-a/2
		rings = append(rings, f.points([]r3.Vec{{X: -a / 2, Y: -y}, {X: a / 2, Y: -y}, {X: left + b, Y: y}, {X: left, Y: y}}))
	case "CIRCLEPROFILEDEF", "CIRCLEHOLLOWPROFILEDEF":
		rings = append(rings, s.ellipse(f, r2.Vec{X: a, Y: a}, 0, 2*math.Pi))
		if b > 0 && 2*(a-b)*s.metre > roomy {
			rings = append(rings, s.ellipse(f, r2.Vec{X: a - b, Y: a - b}, 0, 2*math.Pi))
		}
	case "ELLIPSEPROFILEDEF":
		rings = append(rings, s.ellipse(f, r2.Vec{X: a, Y: b}, 0, 2*math.Pi))
	case "CENTERLINEPROFILEDEF":
		rings = append(rings, thickened(s.curve(e.ref(2), depth+1), a/2))
	case "COMPOSITEPROFILEDEF":
		for _, part := range e.refs(2) {
			rings = append(rings, s.profile(part, depth+1)...)
		}
	case "DERIVEDPROFILEDEF", "MIRROREDPROFILEDEF":
		if f = operatorOf(e.ref(3)); e.kind == "MIRROREDPROFILEDEF" {
			f.x.X = -1
		}
		for _, ring := range s.profile(e.ref(2), depth+1) {
			rings = append(rings, f.points(ring))
		}
	default:
		s.unknown = e.kind
	}
	return rings
}

// thickened returns the outline of a line with some half width.
func thickened(line []r3.Vec, half float64) []r3.Vec {
	line = slices.Compact(line)
	ring := make([]r3.Vec, 2*len(line))
	for k, p := range line {
		before, after := plane.Unit(plane.Flat(r3.Sub(p, line[max(0, k-1)]))), plane.Unit(plane.Flat(r3.Sub(line[min(k+1, len(line)-1)], p)))
		along := plane.Unit(r2.Add(before, after))
		side := r2.Scale(half/max(0.3, r2.Dot(along, before), r2.Dot(along, after)), plane.Left(along))
		ring[k], ring[len(ring)-1-k] = r3.Vec{X: p.X + side.X, Y: p.Y + side.Y}, r3.Vec{X: p.X - side.X, Y: p.Y - side.Y}
	}
	return ring
}
