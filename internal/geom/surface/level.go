package surface

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Level is all the floor at one height, or one flight. Levels may overlap in plan and do not affect each other.
type Level struct {
	Z         float64 // of a flight: that of its lower end
	Flight    *Flight // nil for a floor
	Bounds    r2.Box
	Triangles []Triangle
	Walls     []Wall
	Corners   []r2.Vec        // where a wall juts into the floor
	Gaps      []plane.Segment // the narrowest places between walls, up to MaxGap

	locator    locator
	floorIndex []int32 // by triangle of the locator: its index in Triangles, or −1
	wallIndex  wallIndex
}

// SetFloor gives a level the triangles for which room says that they are floor, and to which room they belong.
func (l *Level) SetFloor(t *cdt.Triangulation, room func(triangle int) (index int, isFloor bool)) {
	l.Bounds, l.floorIndex = plane.EmptyBox(), make([]int32, len(t.From)/3)
	for i := range l.floorIndex {
		index, isFloor := room(i)
		if !isFloor {
			l.floorIndex[i] = -1
			continue
		}
		triangle := TriangleOf(t, int32(i))
		triangle.Room = index
		l.floorIndex[i] = int32(len(l.Triangles))
		l.Triangles = append(l.Triangles, triangle)
		for _, p := range triangle.Corners {
			l.Bounds = plane.Include(l.Bounds, p)
		}
	}
	l.locator = newLocator(t, l.Bounds)
}

// Triangle is a piece of floor.
type Triangle struct {
	Corners [3]r2.Vec // anticlockwise
	Room    int       // index in the plan, or −1 within the thickness of a doorway
}

// Area returns the triangle's area, m².
func (t Triangle) Area() float64 { return plane.Ring(t.Corners[:]).SignedArea() }

// Centre returns the mean of its corners.
func (t Triangle) Centre() r2.Vec {
	return r2.Scale(1.0/3, r2.Add(r2.Add(t.Corners[0], t.Corners[1]), t.Corners[2]))
}

// Area returns the area of the floor, m².
func (l *Level) Area() float64 {
	sum := 0.0
	for _, t := range l.Triangles {
		sum += t.Area()
	}
	return sum
}

// cells divides a box into squares.
type cells struct {
	origin        r2.Vec
	size, perSize float64
	columns, rows int
}

// newCells uses the wanted size of square unless that would make more than about the given number.
func newCells(box r2.Box, wanted float64, most int) cells {
	if box.Min.X > box.Max.X {
		box = r2.Box{}
	}
	extent := box.Size()
	size := max(wanted, math.Sqrt(extent.X*extent.Y/float64(most)))
	return cells{box.Min, size, 1 / size, int(extent.X/size) + 1, int(extent.Y/size) + 1}
}

// at returns the square that holds p, or the nearest one.
func (c *cells) at(p r2.Vec) int {
	return min(max(int((p.Y-c.origin.Y)*c.perSize), 0), c.rows-1)*c.columns + min(max(int((p.X-c.origin.X)*c.perSize), 0), c.columns-1)
}

func (c *cells) centre(column, row int) r2.Vec {
	return r2.Vec{X: c.origin.X + (float64(column)+0.5)*c.size, Y: c.origin.Y + (float64(row)+0.5)*c.size}
}

// Locate returns the index of the triangle that holds p, or false where there is no floor.
func (l *Level) Locate(p r2.Vec) (triangle int, ok bool) {
	if !plane.InBox(l.Bounds, p) {
		return -1, false
	}
	found := l.floorIndex[l.locator.triangleAt(p)]
	return int(found), found >= 0
}

// OnFloor reports whether p is in a triangle of floor.
func (l *Level) OnFloor(p r2.Vec) bool {
	_, ok := l.Locate(p)
	return ok
}

// MeetsFloor reports whether some of s lies on the floor or along its edge.
func (l *Level) MeetsFloor(s plane.Segment) bool {
	const samples = 200
	for i := range samples {
		if l.meetsFloorAt(s, (float64(i)+0.5)/samples) {
			return true
		}
	}
	return false
}

func (l *Level) meetsFloorAt(s plane.Segment, fraction float64) bool {
	p, across := s.At(fraction), plane.Left(s.Direction())
	return l.OnFloor(plane.Along(p, across, Beside)) || l.OnFloor(plane.Along(p, across, -Beside))
}
