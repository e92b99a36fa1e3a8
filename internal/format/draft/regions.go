package draft

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// combine overlays two regions, whose own polygons may overlap, and keeps the parts that pass a test.
func (d *Draft) combine(a, b plane.Region, keep func(inA, inB bool) bool) plane.Region {
	if len(a)+len(b) == 0 || d.Failed() {
		return nil
	}
	o, outer := d.overlayRings(slices.Concat(a, b))
	if o == nil {
		return nil
	}
	firstOfB := 0
	for _, rings := range a {
		firstOfB += len(rings)
	}
	return o.region(func(within []int32) bool {
		in := surface.Enclosing(within, func(ring int32) int32 { return outer[ring] })
		return len(in) > 0 && keep(int(slices.Min(in)) < firstOfB, int(slices.Max(in)) >= firstOfB)
	})
}

// Joined is Union without a note on outlines that cross themselves.
func (d *Draft) Joined(regions ...plane.Region) plane.Region {
	return d.combine(slices.Concat(regions...), nil, func(inA, _ bool) bool { return inA })
}

// Minus returns the part of a that is not in b. If they are far apart, that is a as it is.
func (d *Draft) Minus(a, b plane.Region) plane.Region {
	if b = Near(b, a.Bounds()); b == nil {
		return a
	}
	return d.combine(a, b, func(inA, inB bool) bool { return inA && !inB })
}

// Common returns what lies in both.
func (d *Draft) Common(a, b plane.Region) plane.Region {
	if b = Near(b, a.Bounds()); b == nil {
		return nil
	}
	return d.combine(a, b, func(inA, inB bool) bool { return inA && inB })
}

// EvenOdd returns what lies within an odd number of some rings.
func (d *Draft) EvenOdd(rings []plane.Ring) plane.Region {
	if len(rings) == 0 {
		return nil
	}
	o, _ := d.overlayRings(plane.Region{rings})
	if o == nil {
		return nil
	}
	return o.region(func(within []int32) bool { return len(within)%2 == 1 })
}

// Near returns the polygons whose boxes meet a box.
func Near(region plane.Region, box r2.Box) (near plane.Region) {
	for _, rings := range region {
		if plane.BoxesMeet(plane.Region{rings[:1]}.Bounds(), box) {
			near = append(near, rings)
		}
	}
	return near
}

// Strip returns the rectangle along a line, from one distance to its left to another.
func Strip(line plane.Segment, from, to float64) plane.Region {
	left := plane.Left(line.Direction())
	return plane.Region{{{plane.Along(line.A, left, from), plane.Along(line.B, left, from), plane.Along(line.B, left, to), plane.Along(line.A, left, to)}}}
}

// Margin returns rectangles that cover all within about some distance of some lines.
func Margin(lines []plane.Segment, distance float64) (strips plane.Region) {
	for _, line := range lines {
		if line.Length() > 0 {
			strips = append(strips, Strip(line.Shortened(-distance, -distance), -distance, distance)...)
		}
	}
	return strips
}

// Thick returns a region without its parts that are narrower than some width.
func (d *Draft) Thick(region plane.Region, width float64) (thick plane.Region) {
	for _, rings := range region {
		polygon := plane.Region{rings}
		if polygon.Area() < width*width {
			continue
		}
		core := d.Minus(polygon, Margin(polygon.Edges(), width/2))
		thick = append(thick, d.Common(polygon, slices.Concat(core, Margin(core.Edges(), width/2+2e-3)))...)
	}
	return thick
}

// MeanWidth returns twice a polygon's area over its perimeter: the width of a long strip, and half the side of a square.
func MeanWidth(rings []plane.Ring) float64 {
	perimeter := 0.0
	for _, edge := range (plane.Region{rings}).Edges() {
		perimeter += edge.Length()
	}
	return 2 * plane.Region{rings}.Area() / perimeter
}

// Rectangular returns the two middle lines of the smallest rectangle round some points, the longer first.
func Rectangular(points []r2.Vec) (long, short plane.Segment) {
	const mostTried = 200 // directions
	least := math.Inf(1)
	for k := range min(len(points), mostTried) {
		along := plane.Unit(r2.Sub(points[(k+1)%len(points)], points[k]))
		if along == (r2.Vec{}) {
			continue
		}
		box := plane.EmptyBox()
		for _, p := range points {
			box = plane.Include(box, r2.Vec{X: r2.Dot(r2.Sub(p, points[0]), along), Y: r2.Cross(along, r2.Sub(p, points[0]))})
		}
		if size, middle := box.Size(), box.Center(); size.X*size.Y < least-1e-9 {
			at := func(x, y float64) r2.Vec { return plane.Along(plane.Along(points[0], along, x), plane.Left(along), y) }
			least = size.X * size.Y
			long, short = plane.Segment{A: at(box.Min.X, middle.Y), B: at(box.Max.X, middle.Y)}, plane.Segment{A: at(middle.X, box.Min.Y), B: at(middle.X, box.Max.Y)}
			if size.Y > size.X {
				long, short = short, long
			}
		}
	}
	return long, short
}

// Finder says which of many polygons are at a place.
type Finder struct {
	polygons plane.Region
	boxes    []r2.Box
	index    *plane.Index
}

// NewFinder indexes the polygons of a region.
func NewFinder(region plane.Region) *Finder {
	f := &Finder{polygons: region}
	for _, rings := range region {
		f.boxes = append(f.boxes, plane.Region{rings[:1]}.Bounds())
	}
	f.index = plane.NewIndex(f.boxes)
	return f
}

// At returns the first polygon that holds a point, or −1.
func (f *Finder) At(p r2.Vec) int {
	for _, k := range f.index.At(p) {
		if plane.InBox(f.boxes[k], p) && f.polygons[k:k+1].Contains(p) {
			return int(k)
		}
	}
	return -1
}

// Indices returns those of the polygons whose boxes meet a box.
func (f *Finder) Indices(box r2.Box) []int32 {
	return slices.DeleteFunc(f.index.Within(box), func(k int32) bool { return !plane.BoxesMeet(f.boxes[k], box) })
}

// Near returns those polygons.
func (f *Finder) Near(box r2.Box) (near plane.Region) {
	for _, k := range f.Indices(box) {
		near = append(near, f.polygons[k])
	}
	return near
}

// Polygon returns one by its index.
func (f *Finder) Polygon(k int32) []plane.Ring { return f.polygons[k] }
