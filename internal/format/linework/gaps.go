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

// Lengths of a gap in a wall, m.
const (
	narrowestDoor = 0.5
	widestDoor    = 2.5 // of one within the building, or between a wall's end and another wall
	widestGap     = 6.0 // between two ends in an outer wall
	thickestWall  = 0.9
)

// jamb is where a wall ends.
type jamb struct {
	at, outwards r2.Vec
	thickness    float64
}

// filling is what is drawn in a gap. The surest come first.
type filling int

const (
	swung  filling = iota // a door with its swing
	drawn                 // something else of a layer of doors
	glazed                // a window
	either                // something of a layer that has both
	bare
)

// opening is a gap in a wall, or a door that is drawn where none was found.
type opening struct {
	line      plane.Segment // along the middle of the wall
	thickness float64
	facing    bool // a wall ends at each side
	filling   filling
	doors     []plane.Segment // if they are not the whole of it
	isFound   bool            // as a gap
	isOpen    bool            // it divides nothing, and is left as floor
}

// plug returns lines that close it.
func (o *opening) plug() [][]r2.Vec {
	if o.thickness == 0 {
		return [][]r2.Vec{{o.line.A, o.line.B}}
	}
	return outlinesOf(draft.Strip(o.line, -o.thickness/2, o.thickness/2))
}

// jambsOf returns the short edges of solids at which the outline turns back. Columns have none.
func jambsOf(solids plane.Region, looseEnds []plane.Segment) (jambs []jamb) {
	const square, smallestWall = 0.5, 1.0 // a sine; m
	for _, rings := range solids {
		for k := 0; k < len(rings) && draft.Extent(plane.Region{rings}.Bounds()) >= smallestWall; k++ {
			closed := draft.Simplified(outlinesOf(plane.Region{rings[k : k+1]})[0], 0.005)
			ring := plane.Ring(closed[1:])
			for at := range ring {
				before, edge, after := ring.Edge((at+len(ring)-1)%len(ring)), ring.Edge(at), ring.Edge((at+1)%len(ring))
				along := edge.Direction()
				if edge.Length() <= thickestWall && edge.Length() > 0.02 && r2.Cross(before.Direction(), along) > square && r2.Cross(along, after.Direction()) > square &&
					r2.Dot(before.Direction(), after.Direction()) < -0.9 {
					jambs = append(jambs, jamb{edge.At(0.5), before.Direction(), edge.Length()})
				}
			}
		}
	}
	for _, end := range looseEnds {
		jambs = append(jambs, jamb{end.B, end.Direction(), 0})
	}
	return jambs
}

// caps returns lines across the ends of the walls that are drawn as two lines with nothing between their ends.
func caps(looseEnds []plane.Segment) (found [][]r2.Vec) {
	const thickest = 0.6 // m; lines that are farther apart may be a passage
	ends := newLines(looseEnds)
	for k, end := range looseEnds {
		for at, other := range ends.near(point(end.B), thickest) {
			across := r2.Sub(other.B, end.B)
			if int(at) > k && r2.Norm(across) < thickest && r2.Dot(end.Direction(), other.Direction()) > 0.99 && math.Abs(r2.Dot(across, end.Direction())) < 0.05 {
				found = append(found, []r2.Vec{end.B, other.B})
			}
		}
	}
	return found
}

// ahead returns how far it is from a jamb to the first line in its way, if that is wanted.
func (j jamb) ahead(l lines, wanted func(plane.Segment) bool) float64 {
	half, least := max(j.thickness/2-0.015, 0.01), math.Inf(1)
	if j.thickness == 0 {
		half = 0.06
	}
	local := func(p r2.Vec) r2.Vec {
		return r2.Vec{X: r2.Dot(r2.Sub(p, j.at), j.outwards), Y: r2.Cross(j.outwards, r2.Sub(p, j.at))}
	}
	for _, s := range l.near(plane.Segment{A: j.at, B: plane.Along(j.at, j.outwards, widestGap)}, half) {
		a, b := local(s.A), local(s.B)
		if min(a.Y, b.Y) > half || max(a.Y, b.Y) < -half || !wanted(s) {
			continue
		}
		for _, ends := range [2][2]r2.Vec{{a, b}, {b, a}} {
			p, q := ends[0], ends[1]
			if y := plane.Clamp(p.Y, -half, half); y != p.Y {
				p.X += (q.X - p.X) * (y - p.Y) / (q.Y - p.Y)
			}
			if p.X > 0.05+j.thickness/4 {
				least = min(least, p.X)
			}
		}
	}
	return least
}

// findGaps looks ahead from each jamb. Panes that stand across the way end a gap as walls do.
func findGaps(jambs []jamb, walls, panes lines) (gaps []*opening) {
	var places []plane.Segment
	for _, j := range jambs {
		places = append(places, point(j.at))
	}
	others := newLines(places)
	for _, j := range jambs {
		way := plane.Segment{A: j.at, B: r2.Add(j.at, j.outwards)}
		length := min(j.ahead(walls, func(plane.Segment) bool { return true }), j.ahead(panes, func(s plane.Segment) bool { return s.Length() > 1 && !areParallel(s, way) }))
		if length > widestGap {
			continue
		}
		gap := &opening{line: plane.Segment{A: j.at, B: way.At(length)}, thickness: j.thickness, filling: bare, isFound: true}
		for at := range others.near(point(gap.line.B), 0.1+j.thickness/2) {
			gap.facing = gap.facing || r2.Dot(jambs[at].outwards, j.outwards) < -0.95
		}
		gaps = append(gaps, gap)
	}
	return gaps
}

func linesOf(openings []*opening) lines {
	var segments []plane.Segment
	for _, o := range openings {
		segments = append(segments, o.line)
	}
	return newLines(segments)
}

// fill finds what is drawn in each gap, and returns the doors that are in none.
func fill(gaps []*opening, leaves []plane.Segment, s symbols, windows lines) (others []*opening) {
	shut, inGap := newLines(leaves), map[int32]bool{}
	for _, gap := range gaps {
		reach := gap.thickness/2 + 0.12
		for at, leaf := range shut.near(gap.line, reach) {
			within := plane.Segment{A: gap.line.Closest(leaf.A), B: gap.line.Closest(leaf.B)}
			if areParallel(leaf, gap.line) && gap.line.Distance(leaf.At(0.5)) < reach && within.Length() > 0.7*leaf.Length() {
				gap.filling, gap.doors, inGap[at] = swung, append(gap.doors, within), true
			}
		}
		glass := windows.cover(gap.line, reach)
		switch {
		case gap.filling == swung:
		case glass < 0.8 && (s.doors.cover(gap.line, reach) > 0.3 || gap.line.Length() <= widestDoor && (s.doors.reach(gap.line.At(0.05), reach) || s.doors.reach(gap.line.At(0.95), reach))):
			gap.filling = drawn
		case glass > 0.3:
			gap.filling = glazed
		case s.openings.cover(gap.line, reach) > 0.3:
			gap.filling = either
		}
	}
	for k, leaf := range leaves {
		if !inGap[int32(k)] {
			others = append(others, &opening{line: leaf, filling: swung})
		}
	}
	return others
}

// plainDoors returns the lines of a layer of doors that run from wall to wall, or along one, away from all known openings.
func plainDoors(doors, walls lines, known []*opening) (found []*opening) {
	const touching = 0.3 // m
	taken := linesOf(slices.DeleteFunc(slices.Clone(known), func(o *opening) bool { return o.filling > drawn }))
	candidates := slices.DeleteFunc(slices.Clone(doors.all), func(line plane.Segment) bool {
		return line.Length() < narrowestDoor || !walls.reach(line.A, touching) || !walls.reach(line.B, touching) || taken.reach(line.A, touching) && taken.reach(line.B, touching) ||
			taken.reach(line.At(0.5), 2*touching)
	})
	for _, line := range merged(candidates, touching) {
		found = append(found, &opening{line: line, filling: drawn})
	}
	return found
}

// distinct keeps the surest of those that cross or lie on each other, and none that a drawn exit lies in.
func distinct(openings []*opening, exits lines) (kept []*opening) {
	openings = slices.DeleteFunc(openings, func(o *opening) bool {
		return o.filling == bare && !o.facing && o.line.Length() > widestDoor || exits.reach(o.line.At(0.5), o.thickness/2+0.25)
	})
	rank := func(o *opening) int { return 2*int(o.filling) + whole.OneIf(!o.facing) }
	slices.SortStableFunc(openings, func(a, b *opening) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(a.line.Length()+a.thickness/10, b.line.Length()+b.thickness/10))
	})
	all, taken := linesOf(openings), map[int32]bool{}
	for k, o := range openings {
		clashes := false
		for at, other := range all.near(o.line, thickestWall) {
			apart := (o.thickness+openings[at].thickness)/2 + 0.1
			clashes = clashes || taken[at] && (o.line.Shortened(0.05, 0.05).Crosses(other) || areParallel(o.line, other) && min(other.Distance(o.line.At(0.5)), o.line.Distance(other.At(0.5))) < apart)
		}
		if taken[int32(k)] = !clashes; !clashes {
			kept = append(kept, o)
		}
	}
	return kept
}

// mouths returns the narrows, from a corner to the wall across, through which the outside still reaches into a large space.
func (t *tracer) mouths(v *division) (found []*opening) {
	const widest, roomy = 2.0, 4 // m; times the square of the width
	outline := t.Joined(v.region(true), v.region(false))
	walls := newLines(append(outline.Edges(), slices.Concat(segmentsOf(t.walls), t.panes.all)...))
	var narrows []*opening
	for _, rings := range outline {
		for k, corner := range rings[0] {
			before, after := rings[0].Edge((k+len(rings[0])-1)%len(rings[0])).Direction(), rings[0].Edge(k).Direction()
			narrow := plane.Segment{A: corner, B: r2.Add(corner, r2.Vec{X: widest})}
			for _, wall := range walls.near(point(corner), widest) {
				across := plane.Segment{A: corner, B: wall.Closest(corner)}
				if r2.Cross(before, after) > 0.1 && across.Length() > t.Gap && across.Length() < narrow.Length() && r2.Dot(across.Direction(), before) > -0.01 && r2.Dot(across.Direction(), after) < 0.01 {
					narrow = across
				}
			}
			if narrow.Length() < widest-1e-6 && v.at(narrow.At(0.5)) == outside {
				narrows = append(narrows, &opening{line: narrow, filling: bare, isFound: true})
			}
		}
	}
	if narrows = distinct(narrows, newLines(segmentsOf(t.Exits))); narrows == nil {
		return nil
	}
	closed := t.divide(slices.Concat(outlinesOf(outline), t.walls, polylinesOf(t.panes.all), polylinesOf(linesOf(narrows).all), t.shutDoors()), nil)
	for _, o := range narrows {
		sides := closed.sides(o)
		if within := max(sides[0], sides[1]); within >= 0 && (plane.Region{closed.faces[within].Rings}).Area() > roomy*max(1, o.line.Length()*o.line.Length()) {
			found = append(found, o)
		}
	}
	return found
}

func (t *tracer) shutDoors() (plugs [][]r2.Vec) {
	for _, o := range t.openings {
		if o.filling != bare {
			plugs = append(plugs, o.plug()...)
		}
	}
	return plugs
}
