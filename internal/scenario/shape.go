package scenario

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/wkt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// maxCoordinate leaves room for any map projection, and keeps micrometres exact in a float64.
const maxCoordinate = 1e8

// Points is a list of [x, y] pairs.
type Points []r2.Vec

// maxPoints is the most that a scenario's shapes, lines and people may have together.
const maxPoints = 1_000_000

// spend counts some points, and reports whether they are within the limit.
func (d *decoder) spend(at *node, points int) bool {
	if d.points <= maxPoints && d.points+points > maxPoints {
		d.problems.at(at, "with this, the scenario is beyond the limit of %d points", maxPoints)
	}
	d.points += points
	return d.points <= maxPoints
}

func (ps *Points) decode(d *decoder, n *node, f field) { ps.decodePairs(d, n, f, "m", "m") }

func (ps *Points) decodePairs(d *decoder, n *node, f field, unitOfX, unitOfY string) {
	if !d.expect(n, listNode, f.key, "a list of [x, y] points") || !d.spend(n, len(n.values)) {
		return
	}
	items := n.values
	if len(items) == 2 && items[0].kind == scalarNode { // a lone point
		items = []*node{n}
	}
	x := field{key: f.key, low: -maxCoordinate, high: maxCoordinate, unit: unitOfX}
	y := x
	y.unit = unitOfY
	for _, item := range items {
		if item.kind != listNode || len(item.values) != 2 {
			d.problems.at(item, "a point of `%s` must be [x, y], not %s; a height goes in `z`", f.key, item.describe())
			return
		}
		*ps = append(*ps, r2.Vec{X: d.number(item.values[0], x), Y: d.number(item.values[1], y)})
	}
}

// Side is one side of a door, given as the name of the room there or as a point.
type Side struct {
	Room  string
	Point Points
}

func (s *Side) decode(d *decoder, n *node, f field) {
	if n.kind == scalarNode {
		s.Room = n.text
		return
	}
	s.Point.decode(d, n, f)
	if len(s.Point) != 1 {
		d.problems.at(n, "`%s` must be the name of a room or one point [x, y]", f.key)
	}
}

// Shape is a set of polygons, each an outer ring followed by its holes. Rings may wind either way.
// In a file it is a list of points, WKT text, {file: plan.wkt} or {circle: [x, y, radius]}.
type Shape [][]Points

type shapeKeys struct {
	File   string    `key:"file"`
	Circle []float64 `key:"circle" unit:"m" range:"-1e8,1e8"`
}

func (s *Shape) decode(d *decoder, n *node, f field) {
	before := len(d.problems)
	if d.points > maxPoints {
		return
	}
	var err error
	switch n.kind {
	case listNode:
		var ring Points
		ring.decode(d, n, f)
		*s = Shape{{ring}}
	case mapNode:
		var keys shapeKeys
		d.structure(n, reflect.ValueOf(&keys).Elem(), f.key)
		if len(d.problems) == before {
			*s, err = keys.shape(d, n)
		}
	default:
		*s, err = d.parseWKT(n, n.text)
	}
	if err == nil && len(d.problems) == before {
		err = s.check()
	}
	if err != nil {
		d.problems.at(n, "`%s`: %v", f.key, err)
	}
}

func (k shapeKeys) shape(d *decoder, n *node) (Shape, error) {
	switch {
	case (k.File == "") == (k.Circle == nil):
		return nil, errors.New("give either `file` or `circle`")
	case k.File != "":
		return d.readWKT(n, k.File)
	case len(k.Circle) != 3 || k.Circle[2] <= 0:
		return nil, errors.New("a circle is [x, y, radius], with a radius above 0")
	}
	d.spend(n, circleCorners)
	return circle(r2.Vec{X: k.Circle[0], Y: k.Circle[1]}, k.Circle[2]), nil
}

const circleCorners = 32

func circle(centre r2.Vec, radius float64) Shape {
	ring := make(Points, circleCorners)
	for i := range ring {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / circleCorners)
		ring[i] = r2.Vec{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	return Shape{{ring}}
}

func (d *decoder) readWKT(n *node, name string) (Shape, error) {
	path := d.pathTo(name)
	text, err := d.read(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	shape, err := d.parseWKT(n, text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return shape, nil
}

func (d *decoder) parseWKT(n *node, text string) (Shape, error) {
	if !d.spend(n, strings.Count(text, ",")) {
		return nil, errors.New("it has too many points")
	}
	geometry, _, err := wkt.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("expected WKT such as POLYGON ((0 0, 4 0, 4 3, 0 0)), a list of points or {file: …}: %w", err)
	}
	var shape Shape
	for _, part := range geometry.Dump() {
		if part.IsEmpty() {
			continue
		}
		polygon, ok := part.AsPolygon()
		if !ok {
			return nil, fmt.Errorf("the WKT holds a %s, but a shape is made of polygons only", part.Type())
		}
		var rings []Points
		for _, sequence := range polygon.Coordinates() {
			ring := make(Points, sequence.Length())
			for i := range ring {
				ring[i] = r2.Vec(sequence.GetXY(i))
			}
			rings = append(rings, ring)
		}
		shape = append(shape, rings)
	}
	return shape, nil
}

func (s Shape) check() error {
	if len(s) == 0 {
		return errors.New("there is no polygon in it")
	}
	for _, rings := range s {
		for _, ring := range rings {
			if len(ring) < 3 {
				return fmt.Errorf("an outline needs at least 3 points, and this has %d", len(ring))
			}
			for _, p := range ring {
				if !(math.Abs(p.X) <= maxCoordinate && math.Abs(p.Y) <= maxCoordinate) {
					return fmt.Errorf("the point (%g, %g) is beyond the limit of %g m", p.X, p.Y, maxCoordinate)
				}
			}
		}
	}
	return nil
}

// wkt returns the shape as a MULTIPOLYGON that reads back to the same numbers.
func (s Shape) wkt() string {
	polygons := make([]geom.Polygon, len(s))
	for i, rings := range s {
		lines := make([]geom.LineString, len(rings))
		for j, ring := range rings {
			var coordinates []float64
			for _, p := range ring {
				coordinates = append(coordinates, p.X, p.Y)
			}
			lines[j] = geom.NewLineString(geom.NewSequence(coordinates, geom.DimXY))
		}
		polygons[i] = geom.NewPolygon(lines)
	}
	return geom.NewMultiPolygon(polygons).AsText()
}

// Region returns the shape for geometry. It shares the points.
func (s Shape) Region() plane.Region {
	region := make(plane.Region, len(s))
	for i, rings := range s {
		for _, ring := range rings {
			region[i] = append(region[i], plane.Ring(ring))
		}
	}
	return region
}
