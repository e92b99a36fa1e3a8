package importer

import (
	"cmp"
	"math"
	"slices"

	"github.com/peterstace/simplefeatures/geom"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// feature is a geometry of a GIS file, with what is known of it.
type feature struct {
	figure
	geometry geom.Geometry
	hasZ     bool // among its properties
}

// The reference systems that are not in metres on the ground.
var (
	inDegrees   = []int{4326, 4258, 4269, 4283}
	webMercator = []int{3857, 900913}
)

// addFeatures projects them if their reference system, or else their size, says that they are in degrees.
func addFeatures(d *draft, features []feature, srid int, degreesByDefault bool) {
	const widest, smallest = 0.5, 0.1 // degrees that a plan may span; metres that it must
	box := plane.EmptyBox()
	for _, f := range features {
		for points, i := f.geometry.DumpCoordinates(), 0; i < points.Length(); i++ {
			if p := points.Get(i); !(math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) < 1e13) {
				d.fail("the point (%g, %g, %g) is no place on a plan", p.X, p.Y, p.Z)
				return
			}
			box = plane.Include(box, r2.Vec(points.GetXY(i)))
		}
	}
	unit := cmp.Or(d.Unit, 1)
	place := func(p r2.Vec) r2.Vec { return r2.Scale(unit, p) }
	onGlobe := max(-box.Min.X, box.Max.X) <= 180 && max(-box.Min.Y, box.Max.Y) <= 90
	switch {
	case d.Unit != 0 || box.Min.X > box.Max.X:
	case slices.Contains(webMercator, srid):
		project := projection(d, fromMercator(box.Center()))
		place = func(p r2.Vec) r2.Vec { return project(fromMercator(p)) }
	case onGlobe && extentOf(box) < widest && (slices.Contains(inDegrees, srid) || srid == 0 && (degreesByDefault || extentOf(box) < smallest)):
		place = projection(d, box.Center())
	case degreesByDefault || srid != 0:
		d.note("the coordinates are not those of a site in longitude and latitude, and are taken as metres; --unit changes that")
	}
	hasFloor := slices.ContainsFunc(features, func(f feature) bool {
		return f.geometry.IsPolygon() && slices.Contains([]string{"", walkable, "rooms"}, f.role)
	})
	var figures []*figure
	for _, f := range features {
		if f.role == "" && f.geometry.IsPolygon() {
			f.role = walkable
		} else if f.role == "" && f.geometry.IsLineString() && !hasFloor {
			f.role = walls
		}
		if f.role == "" || f.geometry.IsEmpty() {
			d.skip("a %s with no role, or no points, %s", f.geometry.Type(), f.where)
		} else if lay(d, &f, place, unit) {
			figures = append(figures, &f.figure)
		}
	}
	settleHeights(figures)
	d.assemble(figures, false)
}

// lay gives a feature its points, and reports whether it is level. A sloping polygon is added as a flight.
func lay(d *draft, f *feature, place func(r2.Vec) r2.Vec, unit float64) bool {
	const level = 0.1 // m
	sequences := []geom.Sequence{f.geometry.DumpCoordinates()}
	if polygon, ok := f.geometry.AsPolygon(); ok {
		sequences = polygon.Coordinates()
	}
	var corners []r3.Vec
	low, high := math.Inf(1), math.Inf(-1)
	for _, points := range sequences {
		f.line = nil
		for i := range points.Length() {
			p := place(r2.Vec(points.GetXY(i)))
			z := points.Get(i).Z * unit
			f.line = append(f.line, p)
			corners = append(corners, r3.Vec{X: p.X, Y: p.Y, Z: z})
			low = min(low, z)
			high = max(high, z)
		}
		if f.geometry.IsPolygon() {
			f.rings = append(f.rings, withoutLast(f.line))
			f.line = nil
		}
	}
	if !f.hasZ {
		f.z = low
	}
	if sloping := high-low > level; f.role == "stairs" || sloping && f.role == walkable {
		kind := item{}
		if f.role == walkable {
			kind = kind.with("kind", "ramp")
		}
		if d.addFlight(corners, cmp.Or(f.name, "flight"), kind.and(f.keys)) {
			return false
		}
		if f.role == "stairs" {
			d.skip("a stair that is no polygon with a level edge at its foot and at its head, %s", f.where)
			return false
		}
	}
	if high-low > level && !f.hasZ {
		d.skip("the slope of an uneven figure %s", f.where)
		f.z = math.NaN()
	}
	return true
}

// settleHeights puts each figure on the floor that is nearest to it in height, where floors within 0.1 m are one.
func settleHeights(figures []*figure) {
	const level, reach = 0.1, 1.0 // m
	isFloor := func(f *figure) bool { return f.role == walkable || f.role == "rooms" || f.role == walls }
	var floors []float64
	for _, f := range figures {
		if isFloor(f) && !math.IsNaN(f.z) {
			floors = append(floors, f.z)
		}
	}
	slices.Sort(floors)
	if floors = slices.CompactFunc(floors, func(a, b float64) bool { return math.Abs(a-b) < level }); floors == nil {
		floors = []float64{0}
	}
	for _, f := range figures {
		above, _ := slices.BinarySearch(floors, f.z)
		near := floors[max(0, above-1):min(len(floors), above+1)]
		closest := slices.MinFunc(near, func(a, b float64) int { return cmp.Compare(math.Abs(a-f.z), math.Abs(b-f.z)) })
		if len(floors) == 1 || !(math.Abs(closest-f.z) > reach) {
			f.z = closest
		}
	}
}
