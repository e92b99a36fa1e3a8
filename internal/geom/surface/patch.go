package surface

import (
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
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
	if !plane.BoxesMeet(bounds, l.Bounds) || max(-bounds.Min.X, -bounds.Min.Y, bounds.Max.X, bounds.Max.Y) > cdt.MaxCoordinate/unitsPerMetre-1 {
		return patch
	}
	var segments []cdt.Segment
	var outerOf []int32 // by label: the outer ring of that ring's polygon
	for _, rings := range region {
		outer := int32(len(outerOf))
		for _, ring := range rings {
			for k := range ring {
				edge := ring.Edge(k)
				segments = append(segments, cdt.Segment{A: ToUnits(edge.A), B: ToUnits(edge.B), Label: int32(len(outerOf))})
			}
			outerOf = append(outerOf, outer)
		}
	}
	for k, i := range l.WallsIn(bounds) {
		if w := &l.Walls[i]; !w.TwoSided {
			segments = append(segments, cdt.Segment{A: ToUnits(w.A), B: ToUnits(w.B), Label: int32(len(outerOf) + k)})
		}
	}
	t, _, err := cdt.New(segments)
	if err != nil {
		return patch
	}
	faceOf, within, _ := t.Faces(func(label int32) bool { return int(label) < len(outerOf) }) // on a fault there are none
	for i, face := range faceOf {
		triangle := TriangleOf(t, int32(i))
		if under, ok := l.Locate(triangle.Centre()); ok && len(Enclosing(within[face], func(ring int32) int32 { return outerOf[ring] })) > 0 {
			triangle.Room = l.Triangles[under].Room
			patch.areaUpTo = append(patch.areaUpTo, patch.Area()+triangle.Area())
			patch.Triangles = append(patch.Triangles, triangle)
		}
	}
	return patch
}

// Pieces returns, as convex rings, the floor that can be walked to from p without leaving a convex, anticlockwise cell.
// From a point that is not on the floor it returns all the floor in the cell.
func (l *Layout) Pieces(level int, p r2.Vec, cell plane.Ring) []plane.Ring {
	mesh, walls := l.levels[level], l.mesh.Levels[level].Walls
	var pieces []plane.Ring
	keep := func(corners [3]r2.Vec) {
		if piece := cell.Within(corners); len(piece) > 2 {
			pieces = append(pieces, piece)
		}
	}
	if l.RoomAt(level, p) == NoRoom {
		l.EachTriangle(level, func(_ int32, corners [3]r2.Vec) { keep(corners) })
		return pieces
	}
	solid := func(label int32) bool { return int(label) < len(walls) && !walls[label].IsDoorway() }
	reached := []int32{mesh.triangleAt(p)}
	for next := 0; next < len(reached); next++ {
		corners := mesh.triangle(reached[next]).Corners
		keep(corners)
		for k := range int32(3) {
			e := 3*reached[next] + k
			if twin := mesh.Twin[e]; twin != cdt.None && !slices.ContainsFunc(mesh.Labels[e], solid) &&
				!slices.Contains(reached, twin/3) && cell.Meets(plane.Ring(corners[:]).Edge(int(k))) {
				reached = append(reached, twin/3)
			}
		}
	}
	return pieces
}

// Enclosing takes the rings round a point, in rising order, and returns the outer rings whose polygons hold it.
// The holes of a polygon follow its outer ring.
func Enclosing(rings []int32, outerOf func(ring int32) int32) (outers []int32) {
	for i, ring := range rings {
		inHole := i+1 < len(rings) && outerOf(rings[i+1]) == ring
		if outerOf(ring) == ring && !inHole {
			outers = append(outers, ring)
		}
	}
	return outers
}
