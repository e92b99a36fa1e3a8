package ifc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// shaper turns the items of one product's representation into solids.
type shaper struct {
	*model
	unknown string // a kind of item that cannot be read
	rough   bool   // a curve or sweep has been simplified
}

// solids returns those of an item, in metres in the model.
func (s *shaper) solids(e *entity, f frame, depth int) (all []*solid) {
	if e == nil || !s.spend(8, depth) {
		return nil
	}
	switch e.kind {
	case "MAPPEDITEM":
		f = f.after(operatorOf(e.ref(1))).after(positionOf(e.ref(0).ref(0)))
		for _, item := range e.ref(0).ref(1).refs(3) {
			all = append(all, s.solids(item, f, depth+1)...)
		}
		return all
	case "CSGSOLID":
		return s.solids(e.ref(0), f, depth+1)
	case "BOOLEANRESULT", "BOOLEANCLIPPINGRESULT":
		return s.boolean(e, f, depth)
	case "FACEBASEDSURFACEMODEL", "SHELLBASEDSURFACEMODEL":
		for _, shell := range e.refs(0) {
			all = append(all, s.shell(shell, f)...)
		}
		return all
	case "FACETEDBREP", "FACETEDBREPWITHVOIDS", "ADVANCEDBREP", "ADVANCEDBREPWITHVOIDS":
		return s.shell(e.ref(0), f)
	case "TRIANGULATEDFACESET", "TRIANGULATEDIRREGULARNETWORK", "POLYGONALFACESET":
		return s.newSolid(s.faceSet(e, f))
	case "GEOMETRICCURVESET", "GEOMETRICSET", "POLYLINE", "INDEXEDPOLYCURVE", "COMPOSITECURVE", "TRIMMEDCURVE", "CARTESIANPOINT":
		return nil // symbols
	}
	return s.swept(e, f, depth)
}

// swept returns an extrusion, or a primitive that is one.
func (s *shaper) swept(e *entity, f frame, depth int) []*solid {
	box := func(x, y float64) [][]r3.Vec { return [][]r3.Vec{{{}, {X: x}, {X: x, Y: y}, {Y: y}}} }
	switch e.kind {
	case "EXTRUDEDAREASOLID", "EXTRUDEDAREASOLIDTAPERED":
		return s.prism(s.profile(e.ref(0), depth+1), f.after(positionOf(e.ref(1))), r3.Scale(e.get(3).number, directionOf(e.ref(2), identity.z)))
	case "BLOCK":
		return s.prism(box(e.get(1).number, e.get(2).number), f.after(positionOf(e.ref(0))), r3.Vec{Z: e.get(3).number})
	case "BOUNDINGBOX":
		f.origin = f.point(pointOf(e.ref(0)))
		return s.prism(box(e.get(1).number, e.get(2).number), f, r3.Vec{Z: e.get(3).number})
	case "RIGHTCIRCULARCYLINDER":
		disc := s.ellipse(identity, r2.Vec{X: e.get(2).number, Y: e.get(2).number}, 0, 2*math.Pi)
		return s.prism([][]r3.Vec{disc}, f.after(positionOf(e.ref(0))), r3.Vec{Z: e.get(1).number})
	case "SWEPTDISKSOLID", "SWEPTDISKSOLIDPOLYGONAL": // a rail: its line is enough
		line := f.points(s.curve(e.ref(0), depth+1))
		var faces []face
		for k := 1; k < len(line); k++ {
			faces = append(faces, face{line[k-1 : k+1]})
		}
		return s.newSolid(faces)
	case "REVOLVEDAREASOLID":
		return s.revolved(e, f.after(positionOf(e.ref(1))), depth)
	}
	s.unknown = e.kind
	return nil
}

// loft returns the faces of a solid whose cross-sections follow each other.
func loft(sections ...face) []face {
	faces := []face{sections[0], sections[len(sections)-1]}
	for k := 1; k < len(sections); k++ {
		for r, ring := range sections[k-1] {
			for i, p := range ring {
				next := (i + 1) % len(ring)
				faces = append(faces, face{{p, ring[next], sections[k][r][next], sections[k][r][i]}})
			}
		}
	}
	return faces
}

func (s *shaper) prism(profile [][]r3.Vec, f frame, way r3.Vec) []*solid {
	var base, top face
	raised := f
	raised.origin = f.point(way)
	for _, ring := range profile {
		if ring = slices.Compact(ring); len(ring) >= 3 {
			base, top = append(base, f.points(ring)), append(top, raised.points(ring))
		}
	}
	if base == nil {
		return nil
	}
	solids := s.newSolid(loft(base, top))
	const upright = 1e-4 // m
	if low, high := heightsOf(base); solids != nil && high-low < upright && r2.Norm(plane.Flat(f.vector(way))) < upright {
		solids[0].footprint = base
	}
	return solids
}

func (s *shaper) revolved(e *entity, f frame, depth int) []*solid {
	const steps = 24
	profile, centre, axis := s.profile(e.ref(0), depth+1), pointOf(e.ref(2).ref(0)), directionOf(e.ref(2).ref(1), identity.z)
	sections := make([]face, steps+1)
	for k := range sections {
		turn := r3.NewRotation(e.get(3).number*s.radian*float64(k)/steps, axis)
		for _, ring := range profile {
			turned := make([]r3.Vec, len(ring))
			for i, p := range ring {
				turned[i] = f.point(r3.Add(centre, turn.Rotate(r3.Sub(p, centre))))
			}
			sections[k] = append(sections[k], turned)
		}
	}
	return s.newSolid(loft(sections...))
}

func (s *shaper) shell(e *entity, f frame) []*solid {
	var faces []face
	curved := false
	for _, each := range e.refs(0) {
		var rings face
		for _, bound := range each.refs(0) {
			if ring := f.points(s.loop(bound.ref(0))); len(ring) >= 3 {
				rings = append(rings, ring)
			}
		}
		if curved = curved || each.is("ADVANCEDFACE") && !each.ref(1).is("PLANE"); rings != nil {
			faces = append(faces, rings)
		}
		if !s.spend(1, 0) {
			return nil
		}
	}
	solids := s.newSolid(faces)
	for _, base := range faces { // a curved face is known by its edges alone, which is enough for a round column or wall
		if low, high := heightsOf(base); curved && solids != nil && high < solids[0].low+1e-3 && low <= high {
			solids[0].footprint = append(solids[0].footprint, base...)
		}
	}
	s.rough = s.rough || curved && solids != nil && solids[0].footprint == nil
	return solids
}

func (s *shaper) loop(e *entity) (points []r3.Vec) {
	for _, member := range e.refs(0) {
		if !member.is("ORIENTEDEDGE") {
			points = append(points, pointOf(member))
			continue
		}
		edge := member.ref(2)
		part := []r3.Vec{pointOf(edge.ref(0).ref(0)), pointOf(edge.ref(1).ref(0))}
		conic := edge.ref(2)
		if conic.is("TRIMMEDCURVE") {
			conic = conic.ref(0)
		}
		if conic.is("CIRCLE", "ELLIPSE") {
			from, to := angleOf(positionOf(conic.ref(0)), radiiOf(conic), part[0]), angleOf(positionOf(conic.ref(0)), radiiOf(conic), part[1])
			part = s.arc(conic, from, sweep(from, to, edge.get(3).text != "F"))
		}
		if member.get(3).text == "F" {
			slices.Reverse(part)
		}
		points = append(points, part[:len(part)-1]...)
	}
	s.spend(len(points), 0)
	return points
}

func (s *shaper) faceSet(e *entity, f frame) (faces []face) {
	list, renumbered := pointList(e.ref(0)), e.get(4).list
	if e.kind == "POLYGONALFACESET" {
		renumbered = e.get(3).list
	}
	ringOf := func(indices value) (ring []r3.Vec) {
		for _, index := range indices.list {
			if index.number >= 1 && index.number <= float64(len(renumbered)) {
				index = renumbered[int(index.number)-1]
			}
			if p, ok := pointAt(list, index); ok {
				ring = append(ring, f.point(p))
			}
		}
		s.spend(len(ring), 0)
		return ring
	}
	if e.kind != "POLYGONALFACESET" {
		for _, triangle := range e.get(3).list {
			faces = append(faces, face{ringOf(triangle)})
		}
		return faces
	}
	for _, each := range e.refs(2) {
		rings := face{ringOf(each.get(0))}
		for _, hole := range each.get(1).list {
			rings = append(rings, ringOf(hole))
		}
		if faces = append(faces, rings); s.Failed() {
			return nil
		}
	}
	return faces
}

func (s *shaper) boolean(e *entity, f frame, depth int) []*solid {
	var cuts []cut
	for ; e.is("BOOLEANRESULT", "BOOLEANCLIPPINGRESULT") && e.get(0).text != "UNION" && s.spend(8, depth); e = e.ref(1) { // a wall may be clipped hundreds of times
		cuts = append(cuts, s.cutsOf(e.ref(2), f, e.get(0).text == "INTERSECTION", depth+1)...)
	}
	var solids []*solid
	if e.is("BOOLEANRESULT", "BOOLEANCLIPPINGRESULT") {
		solids = append(s.solids(e.ref(1), f, depth+1), s.solids(e.ref(2), f, depth+1)...)
	} else {
		solids = s.solids(e, f, depth+1)
	}
	for _, each := range solids {
		s.spend(len(cuts)*len(each.faces), depth)
		for k := 0; k < len(cuts) && !s.Failed(); k++ {
			each.cutAway(cuts[k])
		}
	}
	return solids
}

// cutsOf returns what an operand takes away, or with keeps what it leaves.
func (s *shaper) cutsOf(e *entity, f frame, keeps bool, depth int) (cuts []cut) {
	const endless = 1000 // m
	if !e.is("HALFSPACESOLID", "BOXEDHALFSPACE", "POLYGONALBOUNDEDHALFSPACE") {
		for _, body := range s.solids(e, f, depth) {
			cuts = append(cuts, cut{body: body, keeps: keeps})
		}
		if keeps && len(cuts) > 1 {
			s.rough = true
			return nil
		}
		return cuts
	}
	own := positionOf(e.ref(0).ref(0))
	surface := f.after(own)
	c := cut{point: surface.origin, normal: r3.Cross(surface.x, surface.y)}
	if (r3.Dot(c.normal, surface.z) < 0) != (e.get(1).text == "T") != keeps { // where the flag is true, the normal points away from the half space
		c.normal = r3.Scale(-1, c.normal)
	}
	if e.kind == "POLYGONALBOUNDEDHALFSPACE" {
		base := f.after(positionOf(e.ref(2)))
		base.origin = base.point(r3.Vec{Z: -endless / s.metre})
		bodies := s.prism([][]r3.Vec{s.curve(e.ref(3), depth)}, base, r3.Vec{Z: 2 * endless / s.metre})
		if bodies == nil {
			return nil
		}
		c.body = bodies[0]
	}
	return []cut{c}
}
