package navmesh

import (
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/cdt"
	"github.com/wayfield-sim/wayfield/internal/plane"
)

// Patch is the floor within some region.
type Patch struct {
	Triangles []Triangle
	areaUpTo  []float64
}

// Area returns the patch's area, m².
func (p *Patch) Area() float64 {
	if len(p.areaUpTo) == 0 {
		return 0
	}
	return p.areaUpTo[len(p.areaUpTo)-1]
}

// Point turns three uniform numbers between 0 and 1 into a point spread evenly over the patch.
func (p *Patch) Point(pick, u, v float64) r2.Vec {
	c := p.Triangles[sort.SearchFloat64s(p.areaUpTo, pick*p.Area())].Corners
	if u+v > 1 {
		u, v = 1-u, 1-v
	}
	return plane.Along(plane.Along(c[0], r2.Sub(c[1], c[0]), u), r2.Sub(c[2], c[0]), v)
}

// FloorIn returns the part of the region that is floor.
func (l *Level) FloorIn(region plane.Region) *Patch {
	patch := &Patch{}
	bounds := region.Bounds()
	overlapsRegion := func(box r2.Box) bool {
		return box.Min.X <= bounds.Max.X && box.Max.X >= bounds.Min.X && box.Min.Y <= bounds.Max.Y && box.Max.Y >= bounds.Min.Y
	}
	if !overlapsRegion(l.Bounds) || max(-bounds.Min.X, -bounds.Min.Y, bounds.Max.X, bounds.Max.Y) > cdt.MaxCoordinate/unitsPerMetre-1 {
		return patch
	}
	var d drawing
	d.addRegion(roomOutline, 0, region)
	for _, w := range l.Walls {
		if !w.twoSided && overlapsRegion(w.Bounds()) {
			d.addLine(obstacleLine, 0, w.A, w.B)
		}
	}
	t, _, err := cdt.New(d.segments)
	if err != nil {
		return patch
	}
	for i, c := range d.covers(t) {
		triangle := (&locator{Triangulation: t}).triangle(int32(i))
		if under, ok := l.Locate(triangle.centre()); ok && c.floor() {
			triangle.Room = l.Triangles[under].Room
			patch.areaUpTo = append(patch.areaUpTo, patch.Area()+triangle.Area())
			patch.Triangles = append(patch.Triangles, triangle)
		}
	}
	return patch
}
