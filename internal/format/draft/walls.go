package draft

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Face is a space between lines, with the walls that stand free in it.
type Face struct {
	Rings []plane.Ring
	Slits [][]r2.Vec
}

// Faces returns the spaces that loose walls enclose, and the last segments of the walls that end in the open, B outwards.
// Openings close an outline without being walls.
func (d *Draft) Faces(walls, openings [][]r2.Vec) (faces []Face, looseEnds []plane.Segment) {
	if len(walls) == 0 || d.Failed() {
		return nil, nil
	}
	s := d.snap(slices.Concat(walls, openings))
	if s == nil {
		return nil, nil
	}
	s.segments = append(s.segments, s.bridges(d.Gap)...)
	o := d.overlay(s, false)
	if o == nil {
		return nil, nil
	}
	isWall := func(e int32) bool {
		return slices.ContainsFunc(o.Labels[e], func(label int32) bool { return int(label) < len(walls) })
	}
	for _, piece := range o.Pieces(func(triangle int32) bool { return o.faceOf[triangle] != 0 }, isWall) {
		face := Face{Rings: s.polygon(piece)}
		for _, slit := range piece.Slits {
			face.Slits = append(face.Slits, s.toMetres(slit[:]...))
		}
		faces = append(faces, face)
	}
	degree := map[int32]int{}
	for e, labels := range o.Labels {
		degree[o.From[e]] += min(1, len(labels))
	}
	for e := range int32(len(o.Labels)) {
		if degree[o.From[e]] == 1 && isWall(e) {
			end, before := o.Ends(e)
			looseEnds = append(looseEnds, plane.Segment{A: s.toMetres(before)[0], B: s.toMetres(end)[0]})
		}
	}
	return faces, looseEnds
}

// enclose returns the faces that are wide enough to be floor, and the walls that stand free in them.
func (d *Draft) enclose(walls, openings [][]r2.Vec) (spaces plane.Region, free [][]r2.Vec) {
	const leastArea, leastWidth = 1.0, 0.4 // m², m
	faces, _ := d.Faces(walls, openings)
	for _, face := range faces {
		if area := (plane.Region{face.Rings}).Area(); area >= leastArea && MeanWidth(face.Rings) >= leastWidth {
			spaces, free = append(spaces, face.Rings), append(free, face.Slits...)
		} else if area > 0.05 {
			d.Note("an enclosed space under %g m² or %g m wide is taken as solid", leastArea, leastWidth)
		}
	}
	return spaces, JoinLines(free)
}

// bridges returns the segments that close gaps: from each corner to the nearest point of the few nearest other lines.
// A bridge counts as part of the later line, so that one to an opening is no wall.
func (s *snappedLines) bridges(gap float64) (found []cdt.Segment) {
	const mostEach, mostLookedAt, fine = 4, 2000, unitsPerMetre / 25
	made := map[[4]int64]int{}
	lines := make([]plane.Segment, len(s.segments))
	cells := map[[2]int][]int32{}
	asFloat := func(p cdt.Point) r2.Vec { return r2.Vec{X: float64(p.X), Y: float64(p.Y)} }
	reach, total := gap*unitsPerMetre, 0.0
	for i, segment := range s.segments {
		lines[i] = plane.Segment{A: asFloat(segment.A), B: asFloat(segment.B)}
		total += lines[i].Length()
	}
	size := max(2*reach, total/float64(len(lines)+1)/4)
	for i, line := range lines {
		line.Cells(size, size/2+reach, func(column, row int) { cells[[2]int{column, row}] = append(cells[[2]int{column, row}], int32(i)) })
	}
	type candidate struct {
		label    int32
		at       r2.Vec
		distance float64
	}
	bridge := func(corner cdt.Point, own int32, itsOtherEnd *cdt.Point) {
		p := asFloat(corner)
		near := []candidate{}
		cell := cells[[2]int{int(math.Round(p.X / size)), int(math.Round(p.Y / size))}]
		for _, i := range cell[:min(len(cell), mostLookedAt)] {
			c := candidate{s.segments[i].Label, lines[i].Closest(p), lines[i].Distance(p)}
			if c.distance > reach || c.label == own || len(near) == mostEach && c.distance >= near[mostEach-1].distance {
				continue
			}
			if at := slices.IndexFunc(near, func(other candidate) bool { return other.label == c.label }); at < 0 {
				near = append(near, c)
			} else if c.distance < near[at].distance {
				near[at] = c
			}
			slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.distance, b.distance) })
			near = near[:min(len(near), mostEach)]
		}
		for _, c := range near {
			// Fine detail would give a web of bridges that all do the same.
			link := [4]int64{corner.X / fine, corner.Y / fine, int64(c.at.X) / fine, int64(c.at.Y) / fine}
			if made[link] >= 2 && c.distance > fine {
				continue
			}
			made[link]++
			found = append(found, cdt.Segment{A: corner, B: cdt.Point{X: int64(math.Round(c.at.X)), Y: int64(math.Round(c.at.Y))}, Label: max(own, c.label)})
		}
		if itsOtherEnd != nil && plane.Distance(p, asFloat(*itsOtherEnd)) <= reach {
			found = append(found, cdt.Segment{A: corner, B: *itsOtherEnd, Label: own})
		}
	}
	first := 0
	for i, segment := range s.segments {
		bridge(segment.A, segment.Label, nil)
		if i+1 == len(s.segments) || s.segments[i+1].Label != segment.Label {
			bridge(segment.B, segment.Label, &s.segments[first].A)
			first = i + 1
		}
	}
	return found
}

// JoinLines links lines that end within about a millimetre of each other.
func JoinLines(lines [][]r2.Vec) (chains [][]r2.Vec) {
	cell := func(p r2.Vec) [2]int64 { return [2]int64{int64(math.Round(p.X * 1000)), int64(math.Round(p.Y * 1000))} }
	ends := map[[2]int64][]int{}
	used := make([]bool, len(lines))
	for i, line := range lines {
		for _, end := range []r2.Vec{line[0], line[len(line)-1]} {
			ends[cell(end)] = append(ends[cell(end)], i)
		}
	}
	for i, line := range lines {
		if used[i] {
			continue
		}
		used[i] = true
		chain := slices.Clone(line)
		for range 2 {
			slices.Reverse(chain)
			for at := cell(chain[len(chain)-1]); len(ends[at]) > 0; at = cell(chain[len(chain)-1]) {
				next := ends[at][0]
				ends[at] = ends[at][1:]
				if used[next] {
					continue
				}
				more := slices.Clone(lines[next])
				used[next] = true
				if cell(more[0]) != at {
					slices.Reverse(more)
				}
				chain = append(chain, more[1:]...)
			}
		}
		chains = append(chains, straightened(chain))
	}
	return chains
}

// straightened drops the points of a line that lie on the way between their neighbours.
func straightened(line []r2.Vec) []r2.Vec {
	kept := line[:1:1]
	for i := 1; i < len(line); i++ {
		if i+1 == len(line) || (plane.Segment{A: kept[len(kept)-1], B: line[i+1]}).Distance(line[i]) > 1e-6 {
			kept = append(kept, line[i])
		}
	}
	return kept
}

// Simplified drops the points of a line that lie within some distance of the rest (Douglas and Peucker 1973).
func Simplified(line []r2.Vec, tolerance float64) []r2.Vec {
	const longestStretch = 256 // which bounds the work for each point
	if len(line) < 3 {
		return line
	}
	at, farthest := len(line)/2, tolerance
	for k := 1; k < len(line)-1 && len(line) <= longestStretch; k++ {
		if off := (plane.Segment{A: line[0], B: line[len(line)-1]}).Distance(line[k]); off > farthest {
			at, farthest = k, off
		}
	}
	if farthest == tolerance && len(line) <= longestStretch {
		return []r2.Vec{line[0], line[len(line)-1]}
	}
	return slices.Concat(Simplified(line[:at+1], tolerance), Simplified(line[at:], tolerance)[1:])
}
