package ifc

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

var format = drafttest.Bytes(Import)

// builder writes a model. Its methods take metres, and return references such as #12.
type builder struct {
	schema string
	unit   float64 // m
	site   string  // the placement of all products
	lines  []string
}

func newBuilder() *builder { return newBuilderIn("IFC4", 1, "IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)") }

// newBuilderIn takes the text of a unit of length, in which #2 is a measure of its size in metres.
func newBuilderIn(schema string, unit float64, text string) *builder {
	b := &builder{schema: schema, unit: unit}
	b.add("MEASUREWITHUNIT(IFCLENGTHMEASURE(%g),%s)", unit, b.add("SIUNIT(*,.LENGTHUNIT.,$,.METRE.)"))
	b.add("PROJECT('id',$,'test',$,$,$,$,$,%s)", b.add("UNITASSIGNMENT((%s))", b.add("%s", strings.TrimPrefix(text, "IFC"))))
	b.site = b.add("LOCALPLACEMENT($,%s)", b.position(0, 0, 0, 0))
	return b
}

func (b *builder) add(format string, args ...any) string {
	ref := fmt.Sprint("#", len(b.lines)+1)
	b.lines = append(b.lines, ref+"=IFC"+fmt.Sprintf(format, args...)+";\n")
	return ref
}

func (b *builder) text() string {
	return "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('" + b.schema + "'));\nENDSEC;\nDATA;\n" + strings.Join(b.lines, "") + "ENDSEC;\nEND-ISO-10303-21;\n"
}

func list(members ...string) string { return "(" + strings.Join(members, ",") + ")" }

func (b *builder) coordinates(p r3.Vec) string {
	return fmt.Sprintf("(%.7f,%.7f,%.7f)", p.X/b.unit, p.Y/b.unit, p.Z/b.unit)
}

func (b *builder) point(x, y, z float64) string {
	return b.add("CARTESIANPOINT(%s)", b.coordinates(r3.Vec{X: x, Y: y, Z: z}))
}

func (b *builder) direction(x, y, z float64) string { return b.add("DIRECTION((%g,%g,%g))", x, y, z) }

func (b *builder) position(x, y, z, degrees float64) string {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return b.add("AXIS2PLACEMENT3D(%s,$,%s)", b.point(x, y, z), b.direction(cos, sin, 0))
}

// move places the products that follow relative to those before.
func (b *builder) move(x, y, z, degrees float64) {
	b.site = b.add("LOCALPLACEMENT(%s,%s)", b.site, b.position(x, y, z, degrees))
}

// outline is the x and y of each corner in turn.
type outline []float64

func rectangle(x0, y0, x1, y1 float64) outline { return outline{x0, y0, x1, y0, x1, y1, x0, y1} }

func (b *builder) polyline(o outline) string {
	var points []string
	for p := range slices.Chunk(o, 2) {
		points = append(points, b.point(p[0], p[1], 0))
	}
	return b.add("POLYLINE(%s)", list(append(points, points[0])...))
}

func (b *builder) profile(o outline) string {
	return b.add("ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,%s)", b.polyline(o))
}

func (b *builder) extrusion(profile string, low, high float64) string {
	return b.add("EXTRUDEDAREASOLID(%s,%s,%s,%g)", profile, b.position(0, 0, low, 0), b.direction(0, 0, 1), (high-low)/b.unit)
}

func (b *builder) prism(o outline, low, high float64) string {
	return b.extrusion(b.profile(o), low, high)
}

func (b *builder) box(x0, y0, x1, y1, low, high float64) string {
	return b.prism(rectangle(x0, y0, x1, y1), low, high)
}

// sideways extrudes an outline in x and z from one y to another.
func (b *builder) sideways(o outline, from, to float64) string {
	position := b.add("AXIS2PLACEMENT3D(%s,%s,%s)", b.point(0, to, 0), b.direction(0, -1, 0), b.direction(1, 0, 0))
	return b.add("EXTRUDEDAREASOLID(%s,%s,%s,%g)", b.profile(o), position, b.direction(0, 0, 1), (to-from)/b.unit)
}

// facesOf returns those of a prism.
func facesOf(o outline, low, high float64) [][]r3.Vec {
	faces := make([][]r3.Vec, 2)
	for k := 0; k < len(o); k += 2 {
		x, y, nextX, nextY := o[k], o[k+1], o[(k+2)%len(o)], o[(k+3)%len(o)]
		faces[0] = append(faces[0], r3.Vec{X: x, Y: y, Z: low})
		faces[1] = append(faces[1], r3.Vec{X: x, Y: y, Z: high})
		faces = append(faces, []r3.Vec{{X: x, Y: y, Z: low}, {X: nextX, Y: nextY, Z: low}, {X: nextX, Y: nextY, Z: high}, {X: x, Y: y, Z: high}})
	}
	return faces
}

func (b *builder) shell(faces [][]r3.Vec) string {
	var refs []string
	for _, corners := range faces {
		var points []string
		for _, p := range corners {
			points = append(points, b.point(p.X, p.Y, p.Z))
		}
		refs = append(refs, b.add("FACE((%s))", b.add("FACEOUTERBOUND(%s,.T.)", b.add("POLYLOOP(%s)", list(points...)))))
	}
	return b.add("CLOSEDSHELL(%s)", list(refs...))
}

// faceSet writes polygons, or else fans of triangles, for which the faces must be convex.
func (b *builder) faceSet(faces [][]r3.Vec, triangulated bool) string {
	var points, members []string
	for _, corners := range faces {
		var indices []string
		for k, p := range corners {
			points = append(points, b.coordinates(p))
			indices = append(indices, fmt.Sprint(len(points)))
			if triangulated && k >= 2 {
				members = append(members, list(indices[0], indices[k-1], indices[k]))
			}
		}
		if !triangulated {
			members = append(members, b.add("INDEXEDPOLYGONALFACE(%s)", list(indices...)))
		}
	}
	coordinates := b.add("CARTESIANPOINTLIST3D(%s)", list(points...))
	if triangulated {
		return b.add("TRIANGULATEDFACESET(%s,$,.T.,%s,$)", coordinates, list(members...))
	}
	return b.add("POLYGONALFACESET(%s,.T.,%s,$)", coordinates, list(members...))
}

func (b *builder) representation(identifier string, items ...string) string {
	return b.add("SHAPEREPRESENTATION($,'%s','',%s)", identifier, list(items...))
}

// product takes the attributes after the representation as text.
func (b *builder) product(kind, name, rest string, items ...string) string {
	shape := "$"
	if items != nil {
		shape = b.add("PRODUCTDEFINITIONSHAPE($,$,(%s))", b.representation("Body", items...))
	}
	return b.add("%s('id',$,'%s',$,$,%s,%s,%s)", kind, name, b.site, shape, rest)
}

func (b *builder) element(kind string, items ...string) string {
	return b.product(kind, strings.ToLower(kind), "$,$", items...)
}

func (b *builder) space(name string, items ...string) string {
	return b.product("SPACE", name, "$,.ELEMENT.,$,$", items...)
}

func (b *builder) storey(name string, z float64) {
	b.add("BUILDINGSTOREY('id',$,'%s',$,$,%s,$,$,.ELEMENT.,%g)", name, b.add("LOCALPLACEMENT(%s,%s)", b.site, b.position(0, 0, z, 0)), z/b.unit)
}

func (b *builder) aggregate(whole string, parts ...string) {
	b.add("RELAGGREGATES('id',$,$,$,%s,%s)", whole, list(parts...))
}

func (b *builder) property(object, name, value string) {
	set := b.add("PROPERTYSET('id',$,'set',$,(%s))", b.add("PROPERTYSINGLEVALUE('%s',$,%s,$)", name, value))
	b.add("RELDEFINESBYPROPERTIES('id',$,$,$,(%s),%s)", object, set)
}

func (b *builder) typeOf(object, kind, predefined string, sets ...string) {
	b.add("RELDEFINESBYTYPE('id',$,$,$,(%s),%s)", object, b.add("%s('id',$,'type',$,$,%s,$,$,$,.%s.)", kind, list(sets...), predefined))
}

func (b *builder) opening(host, item string) string {
	opening := b.element("OPENINGELEMENT", item)
	b.add("RELVOIDSELEMENT('id',$,$,$,%s,%s)", host, opening)
	return opening
}

func (b *builder) fill(opening, filling string) {
	b.add("RELFILLSELEMENT('id',$,$,$,%s,%s)", opening, filling)
}

// door fills an opening of some plan and sill. With no host it has no opening.
func (b *builder) door(name, host string, x0, y0, x1, y1, z float64) string {
	door := b.product("DOOR", name, fmt.Sprintf("$,%g,%g", 2.1/b.unit, max(x1-x0, y1-y0)/b.unit), b.box(x0, y0, x1, y1, z, z+2.1))
	if host != "" {
		b.fill(b.opening(host, b.box(x0, y0, x1, y1, z, z+2.1)), door)
	}
	return door
}

type shellParts struct{ slab, south, east, north, west string }

// enclose adds a slab at some height, and walls 0.2 m thick round an inside from (0, 0) to (x, y).
func (b *builder) enclose(x, y, z float64) shellParts {
	wall := func(x0, y0, x1, y1 float64) string { return b.element("WALL", b.box(x0, y0, x1, y1, z, z+2.8)) }
	return shellParts{
		b.element("SLAB", b.box(-0.2, -0.2, x+0.2, y+0.2, z-0.2, z)),
		wall(-0.2, -0.2, x+0.2, 0), wall(x, 0, x+0.2, y), wall(-0.2, y, x+0.2, y+0.2), wall(-0.2, 0, 0, y),
	}
}

// hall adds a ground floor of 10 m by 6 m, with a door of 1.1 m in its west wall, and no space.
func (b *builder) hall() shellParts {
	parts := b.enclose(10, 6, 0)
	b.door("front", parts.west, -0.2, 0.2, 0, 1.3, 0)
	return parts
}

// plan is an imported model.
type plan struct {
	draft.Source
	*scenario.Scenario
}

func importPlan(t testing.TB, data []byte, occupancy float64) plan {
	t.Helper()
	source := format.MustImport(t, "test.ifc", data, draft.Options{Occupancy: occupancy})
	sc, err := scenario.ParsePart(source.Path, source.Text)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("%.6000s", source.Text)
		}
	})
	return plan{source, sc}
}

// plan imports the model with one person for each 10 m².
func (b *builder) plan(t testing.TB) plan {
	t.Helper()
	return importPlan(t, []byte(b.text()), 10)
}

func areaOf(shape scenario.Shape) (area float64) {
	for _, rings := range shape {
		for k, ring := range rings {
			twice := 0.0
			for i := 2; i < len(ring); i++ {
				twice += r2.Cross(r2.Sub(ring[i-1], ring[0]), r2.Sub(ring[i], ring[0]))
			}
			area += math.Copysign(twice/2, 0.5-float64(k))
		}
	}
	return area
}

// roomArea returns that of the rooms within 0.15 m of a height.
func (p plan) roomArea(z float64) (area float64) {
	for _, room := range p.Rooms {
		if math.Abs(room.Z-z) < 0.15 {
			area += areaOf(room.Shape)
		}
	}
	return area
}

// floorArea is roomArea less the obstacles, which must not overlap.
func (p plan) floorArea(z float64) float64 {
	area := p.roomArea(z)
	for _, obstacle := range p.Obstacles {
		if math.Abs(obstacle.Z-z) < 0.15 {
			area -= areaOf(obstacle.Shape)
		}
	}
	return area
}

func (p plan) people() (count int) {
	for _, crowd := range p.Crowds {
		count += *crowd.Count
	}
	return count
}

func widthOf(line scenario.Points) float64 { return r2.Norm(r2.Sub(line[0], line[1])) }

// hasWidths checks those of the doors and of the open exits, each from the narrowest up.
func (p plan) hasWidths(t *testing.T, doors, exits []float64) {
	t.Helper()
	var got [2][]float64
	for _, door := range p.Doors {
		got[0] = append(got[0], widthOf(door.Line))
	}
	for _, exit := range p.Exits {
		if !exit.Closed {
			got[1] = append(got[1], widthOf(exit.Line))
		}
	}
	for k, want := range [][]float64{doors, exits} {
		slices.Sort(got[k])
		if !slices.EqualFunc(got[k], want, func(a, b float64) bool { return math.Abs(a-b) <= 0.03 }) {
			t.Errorf("the %s are %.3f m wide, want %g", []string{"doors", "exits"}[k], got[k], want)
		}
	}
}

func (p plan) says(t *testing.T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(p.Text, part) {
			t.Errorf("the scenario does not say %q", part)
		}
	}
}

// hasNoDoubts checks that no note asks the user to check anything.
func (p plan) hasNoDoubts(t *testing.T) {
	t.Helper()
	if strings.Contains(p.Text, "check: ") {
		t.Error("there is a serious note")
	}
}
