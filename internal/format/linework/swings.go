package linework

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// The widths of a door's leaf, m.
const NarrowestLeaf, WidestLeaf = 0.55, 1.6

// Swing is the arc of a door's symbol.
type Swing struct {
	hinge r2.Vec
	tips  [2]r2.Vec // of the leaf: one shut and one open
	bow   r2.Vec    // the middle of the arc
}

// Radius returns the width of the leaf.
func (s Swing) Radius() float64 { return plane.Distance(s.hinge, s.tips[0]) }

func (s Swing) leaf(k int) plane.Segment { return plane.Segment{A: s.hinge, B: s.tips[k]} }

// Swings finds the arcs in some lines of any unit, also those that are drawn as chords or as a part of a longer line.
func Swings(polylines [][]r2.Vec) (swings []Swing) {
	const leastTurn, mostTurn, uneven = 0.01, 0.55, 1.6 // radians from chord to chord; ratio of their lengths
	for _, line := range polylines {
		turnAt := func(k int) float64 {
			a, b := r2.Sub(line[k], line[k-1]), r2.Sub(line[k+1], line[k])
			if turn := math.Atan2(r2.Cross(a, b), r2.Dot(a, b)); math.Abs(turn) > leastTurn && math.Abs(turn) < mostTurn && math.Abs(math.Log(r2.Norm(a)/r2.Norm(b))) < math.Log(uneven) {
				return turn
			}
			return 0
		}
		for start := 0; start+2 < len(line); start++ {
			end := start + 1
			for end+1 < len(line) && turnAt(end)*turnAt(start+1) > 0 {
				end++
			}
			if end-start >= 3 || end-start == 2 && len(line) == 3 {
				swings = append(swings, fitSwing(line[start:end+1])...)
			}
			start = end - 1
		}
	}
	return swings
}

// fitSwing returns the swing that some points lie on, if they do.
func fitSwing(arc []r2.Vec) []Swing {
	const slack, quarterAndMore, half = 0.03, 2.1, 3.3 // share of the radius; radians
	a, m, b := arc[0], arc[len(arc)/2], arc[len(arc)-1]
	u, v := r2.Sub(m, a), r2.Sub(b, a)
	hinge := r2.Add(a, r2.Scale(0.5/r2.Cross(u, v), r2.Sub(r2.Scale(r2.Norm2(v), plane.Left(u)), r2.Scale(r2.Norm2(u), plane.Left(v)))))
	radius, length := plane.Distance(hinge, a), 0.0
	for k, p := range arc[1:] {
		if length += plane.Distance(p, arc[k]); !(math.Abs(plane.Distance(p, hinge)-radius) < slack*radius) {
			return nil
		}
	}
	switch sweep := length / radius; {
	case sweep < 0.25 || sweep > half:
		return nil
	case sweep > quarterAndMore: // a door that swings both ways is shut in the middle
		shut := plane.Along(hinge, plane.Left(plane.Unit(v)), math.Copysign(radius, r2.Cross(v, u)))
		return []Swing{{hinge, [2]r2.Vec{shut, shut}, m}}
	}
	return []Swing{{hinge, [2]r2.Vec{a, b}, m}}
}

// holds reports whether a point is within the symbol.
func (s Swing) holds(p r2.Vec) bool {
	const slack = 0.13 // m
	way, middle := r2.Sub(p, s.hinge), plane.Unit(r2.Sub(s.bow, s.hinge))
	widest := min(r2.Dot(middle, s.leaf(0).Direction()), r2.Dot(middle, s.leaf(1).Direction()))
	if s.tips[0] == s.tips[1] {
		widest = -0.15
	}
	if min(r2.Norm(way), plane.Distance(p, s.tips[0]), plane.Distance(p, s.tips[1])) < 2*slack { // the frame
		return true
	}
	return r2.Norm(way) <= s.Radius()+slack && (r2.Dot(plane.Unit(way), middle) >= widest || min(s.leaf(0).Distance(p), s.leaf(1).Distance(p)) <= slack)
}

// symbols are the doors and windows of a sheet.
type symbols struct {
	swings          []Swing
	leaves          [][2]float64 // by swing: the length of the lines towards each tip, in leaves
	doors, openings lines        // the rest of those layers
}

func (s *Sheet) symbols() (found symbols) {
	found.doors, found.openings = newLines(segmentsOf(s.Doors)), newLines(segmentsOf(s.Openings))
	found.swings = slices.DeleteFunc(Swings(joinChords(slices.Concat(s.Doors, s.Openings))), func(s Swing) bool { return s.Radius() < NarrowestLeaf || s.Radius() > WidestLeaf })
	found.leaves = make([][2]float64, len(found.swings))
	for _, rest := range []*lines{&found.doors, &found.openings} {
		taken := map[int32]bool{}
		for k, swing := range found.swings {
			for at, line := range rest.near(point(swing.hinge), swing.Radius()+0.2) {
				taken[at] = taken[at] || swing.holds(line.A) && swing.holds(line.B)
				for tip := range 2 {
					if leaf := swing.leaf(tip); areParallel(line, leaf) && leaf.Distance(line.At(0.5)) < 0.08 {
						found.leaves[k][tip] += min(1, line.Length()/swing.Radius())
					}
				}
			}
		}
		*rest = rest.without(taken)
	}
	return found
}

// joinChords links the short lines, of which an exploded arc is made.
func joinChords(polylines [][]r2.Vec) (joined [][]r2.Vec) {
	const longestChord = 0.45 // m
	var chords [][]r2.Vec
	for _, line := range polylines {
		if len(line) == 2 && plane.Distance(line[0], line[1]) < longestChord {
			chords = append(chords, line)
		} else {
			joined = append(joined, line)
		}
	}
	return append(joined, draft.JoinLines(chords)...)
}

// shutLeaves returns each door as it lies when shut, and a double door as one.
func (s symbols) shutLeaves(walls, gaps lines) []plane.Segment {
	const touching = 0.2 // m
	var tips []plane.Segment
	for _, swing := range s.swings {
		tips = append(tips, swing.leaf(0), swing.leaf(1))
	}
	all := newLines(tips)
	var shut []plane.Segment
	for k, swing := range s.swings {
		var scores [2]int
		for tip := range 2 {
			leaf := swing.leaf(tip)
			isClear := !walls.reach(leaf.At(0.5), touching)
			if s.leaves[k][tip] > 0.6 && s.leaves[k][1-tip] < 0.6 { // the leaf is drawn open
				scores[tip] -= 4
			} else if s.leaves[k][tip] > s.leaves[k][1-tip]+0.6 {
				scores[tip]--
			}
			if walls.reach(leaf.B, touching) {
				scores[tip] += 1 + 2*whole.OneIf(isClear)
			}
			if gaps.cover(leaf, 0.35) > 0.7 && isClear {
				scores[tip] += 3
			}
			for _, other := range all.near(point(leaf.B), touching) {
				if plane.Distance(other.B, leaf.B) < touching && r2.Dot(other.Direction(), leaf.Direction()) < -0.95 {
					scores[tip] += 3
					break
				}
			}
		}
		shut = append(shut, swing.leaf(max(0, cmp.Compare(scores[1], scores[0]))))
	}
	return merged(shut, touching)
}

// merged joins the lines that lie on each other, or of which the ends B meet.
func merged(segments []plane.Segment, touching float64) (joined []plane.Segment) {
	all, used := newLines(segments), map[int32]bool{}
	for k, line := range segments {
		if used[int32(k)] {
			continue
		}
		ends := []r2.Vec{line.A, line.B}
		for at, other := range all.near(line, touching) {
			meets := plane.Distance(other.B, line.B) < touching || line.Distance(other.At(0.5)) < touching
			if int(at) > k && !used[at] && meets && areParallel(line, other) {
				used[at] = true
				for _, p := range []r2.Vec{other.A, other.B} {
					ends = append(ends, plane.Along(line.A, line.Direction(), r2.Dot(r2.Sub(p, line.A), line.Direction())))
				}
			}
		}
		joined = append(joined, draft.Span(ends))
	}
	return joined
}

// SwingDoors returns the doors that are drawn with a swing, and a test of whether a line is a part of their symbols.
func SwingDoors(s *Sheet) (doors []plane.Segment, isSymbol func(line []r2.Vec) bool) {
	found := s.symbols()
	return found.shutLeaves(newLines(segmentsOf(s.Walls)), newLines(nil)), func(line []r2.Vec) bool {
		return len(line) > 1 && !slices.ContainsFunc(segmentsOf([][]r2.Vec{line}), func(part plane.Segment) bool { return found.doors.reach(part.At(0.5), 1e-6) })
	}
}
