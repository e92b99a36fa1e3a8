package importer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	unitsPerMetre = 10_000
	maxExtent     = 20_000 // m, as for a scenario
)

// sheet is lines on a grid of 0.1 mm, each with its position in the list as its label.
type sheet struct {
	origin   r2.Vec
	segments []cdt.Segment
}

func boundsOf(lines [][]r2.Vec) r2.Box {
	box := plane.EmptyBox()
	for _, line := range lines {
		for _, p := range line {
			box = plane.Include(box, p)
		}
	}
	return box
}

func extentOf(box r2.Box) float64 { return max(0, box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) }

func closedLine(ring []r2.Vec) []r2.Vec { return slices.Concat(ring, ring[:min(1, len(ring))]) }

// newSheet returns nil for lines that span too much.
func (d *draft) newSheet(lines [][]r2.Vec) *sheet {
	box := boundsOf(lines)
	if !(extentOf(box) <= maxExtent) {
		d.fail("the plan spans %.0f × %.0f m, and the limit is %d m; if it is not in metres, give its --unit", box.Size().X, box.Size().Y, maxExtent)
		return nil
	}
	s := &sheet{origin: r2.Vec{X: math.Floor(box.Min.X), Y: math.Floor(box.Min.Y)}}
	for label, line := range lines {
		for i := 1; i < len(line); i++ {
			s.segments = append(s.segments, cdt.Segment{A: s.toUnits(line[i-1]), B: s.toUnits(line[i]), Label: int32(label)})
		}
	}
	return s
}

func (s *sheet) toUnits(p r2.Vec) cdt.Point {
	return cdt.Point{X: int64(math.Round((p.X - s.origin.X) * unitsPerMetre)), Y: int64(math.Round((p.Y - s.origin.Y) * unitsPerMetre))}
}

func (s *sheet) toMetres(points ...cdt.Point) (line []r2.Vec) {
	for _, p := range points {
		line = append(line, plane.Along(s.origin, r2.Vec{X: float64(p.X), Y: float64(p.Y)}, 1.0/unitsPerMetre))
	}
	return line
}

func (s *sheet) polygon(piece cdt.Piece) (rings []plane.Ring) {
	for _, ring := range piece.Rings {
		rings = append(rings, s.toMetres(ring...))
	}
	return rings
}

// overlay is a sheet divided into faces.
type overlay struct {
	*sheet
	*cdt.Triangulation
	crossings []cdt.Crossing
	faceOf    []int32
	within    [][]int32
}

// overlay returns nil if there is no sheet, or it cannot be meshed.
func (d *draft) overlay(s *sheet, areOutlines bool) *overlay {
	if s == nil {
		return nil
	}
	o := &overlay{sheet: s}
	var err error
	if o.Triangulation, o.crossings, err = cdt.New(s.segments); err == nil {
		o.faceOf, o.within, err = o.Faces(func(int32) bool { return areOutlines })
	}
	if !d.check(err) {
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
func (d *draft) overlayRings(region plane.Region) (o *overlay, outer []int32) {
	var lines [][]r2.Vec
	for _, rings := range region {
		outer = append(outer, slices.Repeat([]int32{int32(len(lines))}, len(rings))...)
		for _, ring := range rings {
			lines = append(lines, closedLine(ring))
		}
	}
	if o = d.overlay(d.newSheet(lines), true); o != nil && o.crossings != nil {
		d.note("an outline crosses itself, as at %s; what it goes round an odd number of times is taken as inside", format(o.toMetres(o.crossings[0].At)[0]))
	}
	return o, outer
}

// union joins polygons that touch or overlap.
func (d *draft) union(region plane.Region) plane.Region {
	o, outer := d.overlayRings(region)
	if o == nil {
		return nil
	}
	return o.region(func(within []int32) bool {
		for i, ring := range within {
			if outer[ring] == ring && (i+1 == len(within) || outer[within[i+1]] != ring) {
				return true
			}
		}
		return false
	})
}

// tidy returns a polygon as it is, unless its outline crosses itself or encloses nothing.
func (d *draft) tidy(rings []plane.Ring) plane.Region {
	if ring := rings[0]; len(rings) == 1 && len(ring) == 4 && math.Abs(ring.SignedArea()) > 1e-4 && !ring.Edge(0).Crosses(ring.Edge(2)) && !ring.Edge(1).Crosses(ring.Edge(3)) {
		return plane.Region{rings}
	}
	return d.union(plane.Region{rings})
}

// nested joins bare rings, of which each that lies wholly within another of its family is a hole in that.
func (d *draft) nested(rings plane.Region, family []int) plane.Region {
	o, _ := d.overlayRings(rings)
	if o == nil {
		return nil
	}
	around, faces := make([][]int32, len(rings)), make([]int, len(rings))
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
			if faces[other] > faces[ring] && family[other] == family[ring] {
				sizes = append(sizes, faces[other])
			} else if faces[other] > faces[ring] && family[ring] != 0 && family[other] == 0 {
				d.note("a ring of a block lies within the walkable area, and is taken as floor too; to make it solid, put it on a layer of obstacles")
			}
		}
		depth[ring] = len(slices.Compact(slices.Sorted(slices.Values(sizes))))
		if depth[ring]%2 == 1 {
			d.note("a ring within the walkable area is taken as a hole in it")
		}
	}
	return o.region(func(within []int32) bool {
		return slices.ContainsFunc(within, func(ring int32) bool {
			return depth[ring]%2 == 0 && !slices.ContainsFunc(within, func(other int32) bool { return family[other] == family[ring] && depth[other] > depth[ring] })
		})
	})
}

func rectangle(box r2.Box) plane.Region {
	return plane.Region{{{box.Min, {X: box.Max.X, Y: box.Min.Y}, box.Max, {X: box.Min.X, Y: box.Max.Y}}}}
}

func disc(centre r2.Vec, radius float64) plane.Region {
	const corners = 32
	var ring plane.Ring
	for k := range corners {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / corners)
		ring = append(ring, plane.Along(centre, r2.Vec{X: cos, Y: sin}, radius))
	}
	return plane.Region{{ring}}
}

func withoutLast(ring []r2.Vec) []r2.Vec {
	if len(ring) > 1 && plane.Distance(ring[0], ring[len(ring)-1]) < 1e-6 {
		return ring[:len(ring)-1]
	}
	return ring
}
