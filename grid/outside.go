package grid

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// search is the arguments of Outside.
type search struct {
	*lattice
	sheet  *tiles.Sheet // of the people in hand
	marked []bool
	margin float64
	people []int32
	points []r2.Vec
}

func (l *lattice) Outside(marked []bool, margin float64, people, levels []int32, points []r2.Vec, list []int32) []int32 {
	s, first := search{l, nil, marked, margin, people, points}, len(list)
	for start, end := 0, 0; start < len(people); start = end {
		end, s.sheet = endOfLevel(people, levels, start), &l.sheets[levels[people[start]]]
		list = s.isOutsideEach(start, end, list)
	}
	for at, k := range list[first:] {
		list[first+at] = people[k]
	}
	return list
}

//wayfield:vector
func (s *search) isOutside(k int) bool {
	p := s.points[s.people[k]]
	left, right, bottom, top := s.tileLine(p.X-s.margin), s.tileLine(p.X+s.margin), s.tileLine(p.Y-s.margin), s.tileLine(p.Y+s.margin)
	return !s.marked[s.sheet.Tile(left, bottom)] || !s.marked[s.sheet.Tile(right, bottom)] || !s.marked[s.sheet.Tile(left, top)] || !s.marked[s.sheet.Tile(right, top)]
}

// tileLine returns the column or row of the tile that holds the node nearest to a coordinate.
func (l *lattice) tileLine(x float64) int { return int(x*l.perMetre+0.5) >> 4 }
