package gis

import (
	"cmp"
	_ "embed"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// UnknownSystem stands for a reference system that is named, but not by a code.
const UnknownSystem = -1

//go:embed systems.txt
var systems string

var webMercator = []int{3857, 3785, 900913, 102100, 102113}

// unitOf returns "metres", "feet", "degrees" or nothing for an EPSG code.
func unitOf(srid int) (unit string) {
	for line := range strings.Lines(systems) {
		if strings.HasPrefix(line, "#") {
			continue
		}
		for word := range strings.FieldsSeq(line) {
			from, to, _ := strings.Cut(word, "-")
			first, err := strconv.Atoi(from)
			if err != nil {
				unit = word
			} else if last, _ := strconv.Atoi(cmp.Or(to, from)); first <= srid && srid <= last {
				return unit
			}
		}
	}
	return ""
}

// Frame turns a file's coordinates into metres on the ground.
type Frame struct {
	Place func(r2.Vec) r2.Vec
	Unit  float64 // of heights, m
}

// FrameOf goes by --unit, or else the reference system, or else the size. It fails the draft if that leaves a doubt.
func FrameOf(d *draft.Draft, features []Feature, srid int, degreesByDefault bool) Frame {
	const widest, smallest = 0.5, 0.1 // degrees that a plan may span; metres that it must
	const foot = 0.3048               // m; the US survey foot differs by 2 in a million
	scaled := func(unit float64) Frame { return Frame{func(p r2.Vec) r2.Vec { return r2.Scale(unit, p) }, unit} }
	box := boundsOf(d, features)
	isSite := max(-box.Min.X, box.Max.X) <= 180 && max(-box.Min.Y, box.Max.Y) <= 90 && draft.Extent(box) < widest
	switch unit := unitOf(srid); {
	case d.Unit != 0 || box.Min.X > box.Max.X || unit == "metres":
	case slices.Contains(webMercator, srid):
		project := projection(d, fromMercator(box.Center()))
		return Frame{func(p r2.Vec) r2.Vec { return project(fromMercator(p)) }, 1}
	case unit == "feet":
		d.Note("EPSG:%d is in feet, which are turned into metres", srid)
		return scaled(foot)
	case isSite && (unit == "degrees" || srid == 0 && (degreesByDefault || draft.Extent(box) < smallest)):
		return Frame{projection(d, box.Center()), 1}
	case unit == "" && srid != 0:
		d.Fail("its coordinate system is not known to be in metres or feet on the ground; save it in longitude and latitude (EPSG:4326), or give its unit with --unit")
	case degreesByDefault || srid != 0:
		d.Note("the coordinates are not those of a site in longitude and latitude, and are taken as metres; --unit changes that")
	}
	return scaled(cmp.Or(d.Unit, 1))
}

func boundsOf(d *draft.Draft, features []Feature) r2.Box {
	box := plane.EmptyBox()
	for _, f := range features {
		for points, i := f.Geometry.DumpCoordinates(), 0; i < points.Length(); i++ {
			if p := points.Get(i); !(math.Abs(p.X)+math.Abs(p.Y)+math.Abs(p.Z) < 1e13) {
				d.Fail("the point (%g, %g, %g) is no place on a plan", p.X, p.Y, p.Z)
				return plane.EmptyBox()
			}
			box = plane.Include(box, r2.Vec(points.GetXY(i)))
		}
	}
	return box
}
