package surface

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// locator finds the triangle that holds a point.
type locator struct {
	*cdt.Triangulation
	cells  cells
	starts []int32 // by cell: a triangle to start walking from
}

func newLocator(t *cdt.Triangulation, bounds r2.Box) locator {
	l := locator{Triangulation: t, cells: newCells(bounds, 0.5, len(t.From))}
	near := int32(0)
	for row := range l.cells.rows {
		if row > 0 {
			near = l.starts[(row-1)*l.cells.columns]
		}
		for column := range l.cells.columns {
			if found := t.Locate(ToUnits(l.cells.centre(column, row)), near); found != cdt.None {
				near = found
			}
			l.starts = append(l.starts, near)
		}
	}
	return l
}

// triangleAt returns cdt.None for a point beyond the triangulation.
func (l *locator) triangleAt(p r2.Vec) int32 { return l.Locate(ToUnits(p), l.starts[l.cells.at(p)]) }

func (l *locator) triangle(index int32) Triangle { return TriangleOf(l.Triangulation, index) }

// TriangleOf returns one triangle of a triangulation, in metres.
func TriangleOf(t *cdt.Triangulation, index int32) (triangle Triangle) {
	for corner := range triangle.Corners {
		triangle.Corners[corner] = ToMetres(t.Points[t.From[3*int(index)+corner]])
	}
	return triangle
}

// partition is a level triangulated anew, with some lines as barriers, and split into the parts that they enclose.
type partition struct {
	locator
	partOf []int32 // by triangle
	parts  int32
}

// newPartition cannot fail on lines of a plan that was meshed; if it does, the result has no floor.
func newPartition(level *Level, barriers []plane.Segment) *partition {
	segments := make([]cdt.Segment, len(barriers))
	for i, s := range barriers {
		segments[i] = cdt.Segment{A: ToUnits(s.A), B: ToUnits(s.B), Label: int32(i)}
	}
	t, _, err := cdt.New(segments)
	if err != nil {
		t, _, _ = cdt.New(nil)
	}
	p := &partition{locator: newLocator(t, level.Bounds), partOf: make([]int32, len(t.From)/3)}
	for seed := range p.partOf {
		if p.partOf[seed] != 0 {
			continue
		}
		p.parts++
		p.partOf[seed] = p.parts
		for todo := []int32{int32(seed)}; len(todo) > 0; {
			first := 3 * todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			for e := first; e < first+3; e++ {
				if !p.blocked(e) && p.partOf[t.Twin[e]/3] == 0 {
					p.partOf[t.Twin[e]/3], todo = p.parts, append(todo, t.Twin[e]/3)
				}
			}
		}
	}
	return p
}

func (p *partition) blocked(e int32) bool { return p.Labels[e] != nil || p.Twin[e] == cdt.None }

// partAt returns a number from 1, or 0 beyond the triangulation.
func (p *partition) partAt(q r2.Vec) int32 {
	if t := p.triangleAt(q); t != cdt.None {
		return p.partOf[t]
	}
	return 0
}

// Sealed lengthens a line that ends on walls, so that rounding leaves no chink.
func Sealed(s plane.Segment) plane.Segment {
	const overlap = 5e-4 // m
	return plane.Segment{A: plane.Along(s.A, s.Direction(), -overlap), B: plane.Along(s.B, s.Direction(), overlap)}
}

// sees walks the triangles from a point, which is in the given one, and reports whether it meets no barrier.
func (p *partition) sees(triangle int32, from, to cdt.Point) bool {
	for triangle != cdt.None {
		leaving, beyond := int32(cdt.None), false
		for e := 3 * triangle; e < 3*triangle+3; e++ {
			if a, b := p.Ends(e); cdt.Orient(a, b, to) < 0 {
				beyond = true
				if cdt.Orient(from, to, a) <= 0 && cdt.Orient(from, to, b) >= 0 && (leaving == cdt.None || p.blocked(leaving)) {
					leaving = e
				}
			}
		}
		if leaving == cdt.None || p.blocked(leaving) {
			return !beyond
		}
		triangle = p.Twin[leaving] / 3
	}
	return false
}

// cone is the directions between two points, as seen through an edge.
type cone struct {
	edge        int32
	right, left cdt.Point
}

func (p *partition) coneThrough(e int32) cone {
	right, left := p.Ends(e)
	return cone{e, right, left}
}

// look widens cones from triangle to triangle (Bungiu et al. 2014, "Efficient Computation of Visibility Polygons"),
// and appends, for each vertex in sight, the edge that leaves it on the side from which it is seen.
func (p *partition) look(eye cdt.Point, cones *[]cone, seen []int32) []int32 {
	stack := *cones
	for len(stack) > 0 {
		c := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if p.blocked(c.edge) {
			continue
		}
		rightEdge := cdt.Next(p.Twin[c.edge])
		leftEdge := cdt.Next(rightEdge)
		apex := p.Points[p.From[leftEdge]]
		pastRight, pastLeft := cdt.Orient(eye, c.right, apex), cdt.Orient(eye, c.left, apex)
		if pastRight >= 0 && pastLeft <= 0 {
			seen = append(seen, leftEdge)
		}
		switch {
		case pastRight <= 0:
			stack = append(stack, cone{leftEdge, c.right, c.left})
		case pastLeft >= 0:
			stack = append(stack, cone{rightEdge, c.right, c.left})
		default:
			stack = append(stack, cone{rightEdge, c.right, apex}, cone{leftEdge, apex, c.left})
		}
	}
	*cones = stack
	return seen
}

// lookFrom is look from a point within a triangle.
func (p *partition) lookFrom(triangle int32, eye cdt.Point, cones *[]cone, seen []int32) []int32 {
	for e := 3 * triangle; e < 3*triangle+3; e++ {
		seen, *cones = append(seen, e), append(*cones, p.coneThrough(e))
	}
	return p.look(eye, cones, seen)
}
