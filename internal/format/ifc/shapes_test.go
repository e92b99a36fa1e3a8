package ifc

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

// ell is 6 m by 4 m less a corner of 3 m by 2 m: 18 m².
var ell = outline{0, 0, 6, 0, 6, 2, 3, 2, 3, 4, 0, 4}

func (b *builder) halfSpace(x, z float64, normal string) string {
	return b.add("PLANE(%s)", b.add("AXIS2PLACEMENT3D(%s,%s,$)", b.point(x, 0, z), normal))
}

func (b *builder) mapped(item, operator string) string {
	return b.add("MAPPEDITEM(%s,%s)", b.add("REPRESENTATIONMAP(%s,%s)", b.position(0, 0, 0, 0), b.representation("Body", item)), operator)
}

// roundEnded is a square of 4 m with half a circle on its east side, which is trimmed in some way.
func (b *builder) roundEnded(from, to string) string {
	arc := b.add("TRIMMEDCURVE(%s,(%s),(%s),.T.,.UNSPECIFIED.)", b.add("CIRCLE(%s,2.)", b.position(4, 2, 0, 0)), from, to)
	sides := b.add("POLYLINE(%s)", list(b.point(4, 0, 0), b.point(0, 0, 0), b.point(0, 4, 0), b.point(4, 4, 0)))
	curve := b.add("COMPOSITECURVE((%s,%s),.F.)", b.add("COMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,%s)", arc), b.add("COMPOSITECURVESEGMENT(.CONTINUOUS.,.F.,%s)", sides))
	return b.extrusion(b.add("ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,%s)", curve), 0, 3)
}

func TestEachKindOfGeometryHasItsArea(t *testing.T) {
	const roundEnded = 16 + 2*math.Pi
	for name, c := range map[string]struct {
		item func(b *builder) string
		want float64
	}{
		"extruded outline": {func(b *builder) string { return b.prism(ell, 0, 3) }, 18},
		"extruded downwards": {func(b *builder) string {
			return b.add("EXTRUDEDAREASOLID(%s,%s,%s,3.)", b.profile(ell), b.position(0, 0, 3, 0), b.direction(0, 0, -1))
		}, 18},
		"extruded sideways": {func(b *builder) string { return b.sideways(rectangle(0, 0, 5, 3), 0, 4) }, 20},
		"rectangle":         {func(b *builder) string { return b.extrusion(b.add("RECTANGLEPROFILEDEF(.AREA.,$,$,5.,3.)"), 0, 3) }, 15},
		"circle":            {func(b *builder) string { return b.extrusion(b.add("CIRCLEPROFILEDEF(.AREA.,$,$,3.)"), 0, 3) }, 9 * math.Pi},
		"ring":              {func(b *builder) string { return b.extrusion(b.add("CIRCLEHOLLOWPROFILEDEF(.AREA.,$,$,5.,2.)"), 0, 3) }, 16 * math.Pi},
		"hollow rectangle": {func(b *builder) string {
			return b.extrusion(b.add("RECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,8.,6.,2.,$,$)"), 0, 3)
		}, 40},
		"outline with a hole": {func(b *builder) string {
			return b.extrusion(b.add("ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,%s,(%s))", b.polyline(ell), b.polyline(rectangle(1, 1, 2, 3))), 0, 3)
		}, 16},
		"arc between points": {func(b *builder) string { return b.roundEnded(b.point(4, 0, 0), b.point(4, 4, 0)) }, roundEnded},
		"arc between angles": {func(b *builder) string {
			return b.roundEnded("IFCPARAMETERVALUE(4.712389)", "IFCPARAMETERVALUE(1.570796)")
		}, roundEnded},
		"degrees that the file does not declare": {func(b *builder) string {
			return b.roundEnded("IFCPARAMETERVALUE(270.)", "IFCPARAMETERVALUE(90.)")
		}, roundEnded},
		"indexed arc": {func(b *builder) string {
			curve := b.add("INDEXEDPOLYCURVE(%s,(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4)),IFCLINEINDEX((4,5,1))),$)", b.add("CARTESIANPOINTLIST2D(((0.,0.),(4.,0.),(6.,2.),(4.,4.),(0.,4.)))"))
			return b.extrusion(b.add("ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,%s)", curve), 0, 3)
		}, roundEnded},
		"boundary representation": {func(b *builder) string { return b.add("FACETEDBREP(%s)", b.shell(facesOf(ell, 0, 3))) }, 18},
		"surface model":           {func(b *builder) string { return b.add("SHELLBASEDSURFACEMODEL((%s))", b.shell(facesOf(ell, 0, 3))) }, 18},
		"polygons":                {func(b *builder) string { return b.faceSet(facesOf(ell, 0, 3), false) }, 18},
		"triangles":               {func(b *builder) string { return b.faceSet(facesOf(rectangle(0, 0, 5, 3), 0, 3), true) }, 15},
		"mapped and scaled": {func(b *builder) string {
			return b.mapped(b.prism(ell, 0, 1.5), b.add("CARTESIANTRANSFORMATIONOPERATOR3D($,$,%s,2.,$)", b.point(7, 7, 0)))
		}, 72},
		"mapped, mirrored and stretched": {func(b *builder) string {
			return b.mapped(b.prism(ell, 0, 3), b.add("CARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM(%s,%s,%s,1.,$,1.5,1.)", b.direction(-1, 0, 0), b.direction(0, 1, 0), b.point(0, 0, 0)))
		}, 27},
		"clipped": {func(b *builder) string {
			return b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.prism(ell, 0, 3), b.add("HALFSPACESOLID(%s,.F.)", b.halfSpace(4, 0, b.direction(1, 0, 0))))
		}, 14},
		"clipped on the other side": {func(b *builder) string {
			return b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.prism(ell, 0, 3), b.add("HALFSPACESOLID(%s,.T.)", b.halfSpace(4, 0, b.direction(1, 0, 0))))
		}, 4},
		"clipped within an outline": {func(b *builder) string {
			half := b.add("POLYGONALBOUNDEDHALFSPACE(%s,.F.,%s,%s)", b.halfSpace(4, 0, b.direction(1, 0, 0)), b.position(0, 0, 0, 0), b.polyline(rectangle(-1, -1, 7, 1)))
			return b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.prism(ell, 0, 3), half)
		}, 16},
		"under a roof that is 1.5 m high at x = 1": {func(b *builder) string {
			return b.add("BOOLEANCLIPPINGRESULT(.DIFFERENCE.,%s,%s)", b.prism(ell, 0, 3), b.add("HALFSPACESOLID(%s,.F.)", b.halfSpace(0, 0.5, b.direction(-1, 0, 1))))
		}, 14},
		"difference": {func(b *builder) string {
			return b.add("BOOLEANRESULT(.DIFFERENCE.,%s,%s)", b.prism(ell, 0, 3), b.box(5, -1, 7, 5, -1, 4))
		}, 16},
		"union": {func(b *builder) string {
			return b.add("CSGSOLID(%s)", b.add("BOOLEANRESULT(.UNION.,%s,%s)", b.prism(ell, 0, 3), b.add("BLOCK(%s,6.,3.,3.)", b.position(0, 0, 0, 0))))
		}, 21},
		"intersection": {func(b *builder) string {
			return b.add("BOOLEANRESULT(.INTERSECTION.,%s,%s)", b.prism(ell, 0, 3), b.box(2, -1, 7, 5, -1, 4))
		}, 10},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBuilder()
			b.space("shaft", c.item(b))                                     // with nobody in it, so that it needs no exit
			drafttest.Near(t, b.plan(t).floorArea(0), c.want, 0.005*c.want) // chords cut a little off arcs
		})
	}
}

func TestSchemasAndUnitsAgree(t *testing.T) {
	for _, b := range []*builder{
		newBuilder(),
		newBuilderIn("IFC2X3", 0.001, "IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)"),
		newBuilderIn("IFC4X3_ADD2", 0.01, "IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.)"),
		newBuilderIn("IFC2X3", 0.3048, "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'FOOT',#2)"),
		newBuilderIn("IFC4", 0.0254, "IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#2)"),
	} {
		b.hall()
		b.space("room", b.box(0, 0, 10, 6, 0, 2.8))
		p := b.plan(t)
		drafttest.Near(t, p.floorArea(0), 60, 0.01)
		p.hasWidths(t, nil, []float64{1})
		drafttest.Evacuate(t, p.Source, 6)
	}
}

func TestNestedPlacementsFarFromTheOrigin(t *testing.T) {
	b := newBuilder()
	b.move(500_000, 5_700_000, 400, 90)
	b.move(10, 0, 2, 90)
	b.hall()
	p := b.plan(t)
	drafttest.Near(t, p.floorArea(402), 60, 0.01)
	// Turned by a half in all, the middle of the door at (0, 0.75) lies 0.75 m south of the hall's corner.
	middle := r2.Scale(0.5, r2.Add(p.Exits[0].Line[0], p.Exits[0].Line[1]))
	drafttest.Near(t, r2.Norm(r2.Sub(middle, r2.Vec{X: 500_000, Y: 5_700_009.25})), 0, 0.01)
	drafttest.Evacuate(t, p.Source, 6)
}
