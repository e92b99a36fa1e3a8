package cdt

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Segment is a line that the triangulation must have among its edges.
type Segment struct {
	A, B  Point
	Label int32
}

// Crossing is a place where two segments with the same label pass through each other.
type Crossing struct {
	Label int32
	At    Point
}

func (s Segment) float() plane.Segment {
	return plane.Segment{A: r2.Vec{X: float64(s.A.X), Y: float64(s.A.Y)}, B: r2.Vec{X: float64(s.B.X), Y: float64(s.B.Y)}}
}

// snapRound splits segments so that they meet only at their ends (Hobby 1999): ends and crossings make
// their unit squares "hot", and a segment is bent through the centre of each hot square it enters.
func snapRound(segments []Segment) (pieces []Segment, selfCrossings []Crossing, err error) {
	// Lines that all cross or overlap would take time and memory by the square of their number.
	mostCrossings, mostPieces := 100_000+2*len(segments), 500_000+6*len(segments)
	crossings := 0
	total := 0.0
	for _, s := range segments {
		total += s.float().Length()
	}
	cellSize := max(16, total/float64(len(segments)+1))
	forCells := func(s Segment, visit func(cell [2]int)) {
		s.float().Cells(cellSize, cellSize/2+2, func(i, j int) { visit([2]int{i, j}) })
	}
	hot := map[[2]int][]Point{}
	seen := map[Point]bool{}
	heat := func(p Point) {
		if !seen[p] {
			seen[p] = true
			cell := [2]int{int(float64(p.X)/cellSize+0.5+MaxCoordinate) - MaxCoordinate, int(float64(p.Y)/cellSize+0.5+MaxCoordinate) - MaxCoordinate}
			hot[cell] = append(hot[cell], p)
		}
	}

	occupants := map[[2]int][]int32{}
	lastMet := make([]int, len(segments))
	for i, s := range segments {
		heat(s.A)
		heat(s.B)
		forCells(s, func(cell [2]int) {
			for _, j := range occupants[cell] {
				if other := segments[j]; lastMet[j] != i && crosses(s.A, s.B, other.A, other.B) {
					at := crossingPoint(s.A, s.B, other.A, other.B)
					crossings++
					heat(at)
					if s.Label == other.Label {
						selfCrossings = append(selfCrossings, Crossing{s.Label, at})
					}
				}
				lastMet[j] = i
			}
			occupants[cell] = append(occupants[cell], int32(i))
		})
		if crossings > mostCrossings {
			return nil, nil, fmt.Errorf("its lines cross each other more often than the limit of %d times", mostCrossings)
		}
	}

	var route []Point
	for _, s := range segments {
		route = route[:0]
		forCells(s, func(cell [2]int) {
			for _, p := range hot[cell] {
				if s.entersSquare(p) {
					route = append(route, p)
				}
			}
		})
		slices.SortFunc(route, func(p, q Point) int { return cmp.Compare(ahead(s.A, s.B, p), ahead(s.A, s.B, q)) })
		for i := 1; i < len(route); i++ {
			pieces = append(pieces, Segment{route[i-1], route[i], s.Label})
		}
		if len(pieces) > mostPieces {
			return nil, nil, fmt.Errorf("its lines overlap so much that they fall into more than the limit of %d pieces", mostPieces)
		}
	}
	return pieces, selfCrossings, nil
}

// entersSquare reports whether s meets the unit square round p, which owns its lower and left sides.
func (s Segment) entersSquare(p Point) bool {
	if p.X < min(s.A.X, s.B.X) || p.X > max(s.A.X, s.B.X) || p.Y < min(s.A.Y, s.B.Y) || p.Y > max(s.A.Y, s.B.Y) {
		return false
	}
	dx, dy := s.B.X-s.A.X, s.B.Y-s.A.Y
	centre := 2 * Orient(s.A, s.B, p)
	left := 0
	for _, offset := range [4]int64{dx - dy, dx + dy, -dx - dy, -dx + dy} {
		if cmp.Or(centre+offset, dy, -dx) > 0 { // a corner on the line counts as moved down and left
			left++
		}
	}
	return left > 0 && left < 4
}
