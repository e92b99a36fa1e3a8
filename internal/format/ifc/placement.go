package ifc

import (
	"gonum.org/v1/gonum/spatial/r3"
)

// frame is an affine map: the images of the axes and of the origin.
type frame struct{ x, y, z, origin r3.Vec }

var identity = frame{x: r3.Vec{X: 1}, y: r3.Vec{Y: 1}, z: r3.Vec{Z: 1}}

func (f frame) vector(v r3.Vec) r3.Vec {
	return r3.Add(r3.Add(r3.Scale(v.X, f.x), r3.Scale(v.Y, f.y)), r3.Scale(v.Z, f.z))
}

func (f frame) point(p r3.Vec) r3.Vec { return r3.Add(f.origin, f.vector(p)) }

func (f frame) points(all []r3.Vec) []r3.Vec {
	moved := make([]r3.Vec, len(all))
	for k, p := range all {
		moved[k] = f.point(p)
	}
	return moved
}

// after returns the map that applies inner first.
func (f frame) after(inner frame) frame {
	return frame{f.vector(inner.x), f.vector(inner.y), f.vector(inner.z), f.point(inner.origin)}
}

func coordinates(v value) (p r3.Vec) {
	for k, into := range []*float64{&p.X, &p.Y, &p.Z} {
		if k < len(v.list) {
			*into = v.list[k].number
		}
	}
	return p
}

func pointOf(e *entity) r3.Vec { return coordinates(e.get(0)) }

func directionOf(e *entity, otherwise r3.Vec) r3.Vec {
	if v := pointOf(e); r3.Norm(v) > 1e-12 {
		return r3.Unit(v)
	}
	return otherwise
}

// axes returns the frame with a z axis, and an x axis as near to another as can be.
func axes(origin, z, x r3.Vec) frame {
	for _, candidate := range []r3.Vec{x, {X: 1}, {Z: -1}} {
		if x = r3.Sub(candidate, r3.Scale(r3.Dot(candidate, z), z)); r3.Norm(x) > 1e-9 {
			break
		}
	}
	return frame{r3.Unit(x), r3.Cross(z, r3.Unit(x)), z, origin}
}

// positionOf reads an IfcAxis2Placement. A missing one is the identity.
func positionOf(e *entity) frame {
	if e.is("AXIS2PLACEMENT2D") {
		return axes(pointOf(e.ref(0)), identity.z, directionOf(e.ref(1), identity.x))
	}
	return axes(pointOf(e.ref(0)), directionOf(e.ref(1), identity.z), directionOf(e.ref(2), identity.x))
}

// operatorOf reads an IfcCartesianTransformationOperator, which may mirror and stretch.
func operatorOf(e *entity) frame {
	scale := e.get(3).numberOr(1)
	z, scaleY, scaleZ := directionOf(e.ref(4), identity.z), e.get(5).numberOr(scale), e.get(6).numberOr(scale)
	if e.is("CARTESIANTRANSFORMATIONOPERATOR2DNONUNIFORM") {
		scaleY = e.get(4).numberOr(scale)
	}
	f := axes(pointOf(e.ref(2)), z, directionOf(e.ref(0), identity.x))
	if r3.Dot(directionOf(e.ref(1), f.y), f.y) < 0 {
		scaleY = -scaleY
	}
	return frame{r3.Scale(scale, f.x), r3.Scale(scaleY, f.y), r3.Scale(scaleZ, f.z), f.origin}
}

// placementOf returns the map from an object's own coordinates to metres in the model, and whether it could be followed.
func (m *model) placementOf(e *entity) (f frame, ok bool) {
	f = identity
	for depth := 0; e != nil; depth, e = depth+1, e.ref(0) {
		position := e.ref(1)
		if e.is("LINEARPLACEMENT") {
			position = e.ref(2) // its Cartesian position
		}
		if depth > deepest || !position.is("AXIS2PLACEMENT3D", "AXIS2PLACEMENT2D") {
			return f, false
		}
		f = positionOf(position).after(f)
	}
	return frame{x: r3.Vec{X: m.metre}, y: r3.Vec{Y: m.metre}, z: r3.Vec{Z: m.metre}}.after(f), true
}

var prefixes = map[string]float64{"KILO": 1e3, "HECTO": 100, "DECA": 10, "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3, "MICRO": 1e-6}

// sizeOf returns a unit in metres, square metres or radians.
func sizeOf(unit *entity) float64 {
	size := 1.0
	for depth := 0; depth < deepest && unit.is("CONVERSIONBASEDUNIT", "CONVERSIONBASEDUNITWITHOFFSET"); depth++ {
		size, unit = size*unit.ref(3).get(0).numberOr(1), unit.ref(3).ref(1)
	}
	if prefix, ok := prefixes[unit.get(2).text]; ok && unit.get(1).text == "AREAUNIT" {
		return size * prefix * prefix
	} else if ok {
		return size * prefix
	}
	return size
}
