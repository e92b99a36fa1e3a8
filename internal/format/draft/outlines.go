package draft

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

const (
	unitsPerMetre = 10_000
	MaxExtent     = 20_000 // m, as for a scenario
)

// snappedLines are lines on a grid of 0.1 mm, each with its position in the list as its label.
type snappedLines struct {
	origin   r2.Vec
	segments []cdt.Segment
}

// Bounds returns the box round some lines.
func Bounds(lines [][]r2.Vec) r2.Box {
	box := plane.EmptyBox()
	for _, line := range lines {
		for _, p := range line {
			box = plane.Include(box, p)
		}
	}
	return box
}

// Extent returns the longer side of a box, or 0 if it is empty.
func Extent(box r2.Box) float64 { return max(0, box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) }

func closedLine(ring []r2.Vec) []r2.Vec { return slices.Concat(ring, ring[:min(1, len(ring))]) }

// snap returns nil for lines that span too much.
func (d *Draft) snap(lines [][]r2.Vec) *snappedLines {
	box := Bounds(lines)
	if !(Extent(box) <= MaxExtent) {
		d.Fail("the plan spans %.0f × %.0f m, and the limit is %d m; if it is not in metres, give its --unit", box.Size().X, box.Size().Y, MaxExtent)
		return nil
	}
	s := &snappedLines{origin: r2.Vec{X: math.Floor(box.Min.X), Y: math.Floor(box.Min.Y)}}
	for label, line := range lines {
		for i := 1; i < len(line); i++ {
			s.segments = append(s.segments, cdt.Segment{A: s.toUnits(line[i-1]), B: s.toUnits(line[i]), Label: int32(label)})
		}
	}
	return s
}

func (s *snappedLines) toUnits(p r2.Vec) cdt.Point {
	return cdt.Point{X: int64(math.Round((p.X - s.origin.X) * unitsPerMetre)), Y: int64(math.Round((p.Y - s.origin.Y) * unitsPerMetre))}
}

func (s *snappedLines) toMetres(points ...cdt.Point) (line []r2.Vec) {
	for _, p := range points {
		line = append(line, plane.Along(s.origin, r2.Vec{X: float64(p.X), Y: float64(p.Y)}, 1.0/unitsPerMetre))
	}
	return line
}

func (s *snappedLines) polygon(piece cdt.Piece) (rings []plane.Ring) {
	for _, ring := range piece.Rings {
		rings = append(rings, s.toMetres(ring...))
	}
	return rings
}

// overlay is snapped lines with the faces that they bound.
type overlay struct {
	*snappedLines
	*cdt.Triangulation
	crossings []cdt.Crossing
	faceOf    []int32
	within    [][]int32
}

// overlay returns nil if there are no lines, or they cannot be meshed.
func (d *Draft) overlay(s *snappedLines, areOutlines bool) *overlay {
	if s == nil {
		return nil
	}
	o := &overlay{snappedLines: s}
	var err error
	if o.Triangulation, o.crossings, err = cdt.New(s.segments); err == nil {
		o.faceOf, o.within, err = o.Faces(func(int32) bool { return areOutlines })
	}
	if !d.Check(err) {
		return nil
	}
	return o
}

// region joins the faces that are kept, going by the outlines that each lies within.
func (o *overlay) region(keep func(within []int32) bool) (region plane.Region) {
	kept := make([]bool, len(o.within))
	for face, within := range o.within {
		kept[face] = len(within) > 0 && keep(within)
	}
	for _, piece := range o.Pieces(func(triangle int32) bool { return kept[o.faceOf[triangle]] }, func(int32) bool { return false }) {
		region = append(region, o.polygon(piece))
	}
	return region
}

// overlayRings numbers all rings in turn, and returns for each the number of its polygon's outer ring.
func (d *Draft) overlayRings(region plane.Region) (o *overlay, outer []int32) {
	var lines [][]r2.Vec
	for _, rings := range region {
		outer = append(outer, slices.Repeat([]int32{int32(len(lines))}, len(rings))...)
		for _, ring := range rings {
			lines = append(lines, closedLine(ring))
		}
	}
	return d.overlay(d.snap(lines), true), outer
}

func (d *Draft) noteCrossings(o *overlay) {
	if o.crossings != nil {
		d.Note("an outline crosses itself, as at %s; what it goes round an odd number of times is taken as inside", Format(o.toMetres(o.crossings[0].At)[0]))
	}
}

// Union joins polygons that touch or overlap.
func (d *Draft) Union(region plane.Region) plane.Region {
	o, outer := d.overlayRings(region)
	if o == nil {
		return nil
	}
	d.noteCrossings(o)
	return o.region(func(within []int32) bool {
		return len(surface.Enclosing(within, func(ring int32) int32 { return outer[ring] })) > 0
	})
}

// Repair returns a polygon as it is, unless its outline crosses itself or encloses nothing.
func (d *Draft) Repair(rings []plane.Ring) plane.Region {
	const thinnest = 1e-3 // m; rounding may make a thinner one cross itself
	if ring := rings[0]; len(rings) == 1 && len(ring) == 4 && math.Abs(ring.SignedArea()) > 1e-4 {
		isClear := func(k int) bool {
			edge, across := ring.Edge(k), ring.Edge((k+2)%4)
			return !edge.Crosses(across) && min(edge.Distance(across.A), edge.Distance(across.B)) > thinnest
		}
		if isClear(0) && isClear(1) && isClear(2) && isClear(3) {
			return plane.Region{rings}
		}
	}
	return d.Union(plane.Region{rings})
}

// nested joins bare rings, of which each that lies wholly within another of its group is a hole in that.
func (d *Draft) nested(rings plane.Region, group []int) plane.Region {
	o, _ := d.overlayRings(rings)
	if o == nil {
		return nil
	}
	d.noteCrossings(o)
	around := make([][]int32, len(rings))
	faces := make([]int, len(rings))
	for _, within := range o.within {
		for _, ring := range within {
			faces[ring]++
			if faces[ring] == 1 {
				around[ring] = slices.Clone(within)
			}
			around[ring] = slices.DeleteFunc(around[ring], func(other int32) bool { _, found := slices.BinarySearch(within, other); return !found })
		}
	}
	depth := make([]int, len(rings))
	for ring, others := range around {
		var sizes []int // a ring that is drawn twice counts once
		for _, other := range others {
			if faces[other] > faces[ring] && group[other] == group[ring] {
				sizes = append(sizes, faces[other])
			} else if faces[other] > faces[ring] && group[ring] != 0 && group[other] == 0 {
				d.Note("a ring of a block lies within the walkable area, and is taken as floor too; to make it solid, put it on a layer of obstacles")
			}
		}
		depth[ring] = len(slices.Compact(slices.Sorted(slices.Values(sizes))))
		if depth[ring]%2 == 1 {
			d.Note("a ring within the walkable area is taken as a hole in it")
		}
	}
	return o.region(func(within []int32) bool {
		return slices.ContainsFunc(within, func(ring int32) bool {
			return depth[ring]%2 == 0 && !slices.ContainsFunc(within, func(other int32) bool { return group[other] == group[ring] && depth[other] > depth[ring] })
		})
	})
}

// Rectangle returns a box as a polygon.
func Rectangle(box r2.Box) plane.Region {
	return plane.Region{{{box.Min, {X: box.Max.X, Y: box.Min.Y}, box.Max, {X: box.Min.X, Y: box.Max.Y}}}}
}

// Disc returns a circle as a polygon.
func Disc(centre r2.Vec, radius float64) plane.Region {
	const corners = 32
	var ring plane.Ring
	for k := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / corners)
		ring = append(ring, plane.Along(centre, r2.Vec{X: cos, Y: sin}, radius))
	}
	return plane.Region{{ring}}
}

// OpenRing drops the last point if it repeats the first.
func OpenRing(ring []r2.Vec) []r2.Vec {
	if len(ring) > 1 && plane.Distance(ring[0], ring[len(ring)-1]) < 1e-6 {
		return ring[:len(ring)-1]
	}
	return ring
}
