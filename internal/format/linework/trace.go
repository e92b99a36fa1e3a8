// Package linework finds the rooms, doors and stairs in the lines of an architect's plan. Lengths are metres.
package linework

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Sheet is the lines of one storey, by what their layers hold.
type Sheet struct {
	Z                                               float64
	Walls, Windows, Doors, Openings, Paving, Stairs [][]r2.Vec
	Solids                                          plane.Region
	Exits                                           [][]r2.Vec // that are drawn as such, and are added by the caller
	HasExits                                        bool       // on this storey or another, so that no other door is one
	Unread                                          [][]r2.Vec // of the layers that have no role
	Occupied                                        []r2.Vec   // points that must be floor
	Labels                                          []Label

	Storey *floorplan.Storey // what Trace found
}

// Label is a text that may name a room. Of several, the one with the highest rank does.
type Label struct {
	Text string
	At   r2.Vec
	Rank float64
}

// What lies at a point, besides the rooms from 0 up.
const outside, solid = -1, -2

// division is the plan cut into rooms and solids.
type division struct {
	faces     []draft.Face
	finder    *draft.Finder
	isRoom    []bool
	looseEnds []plane.Segment
}

func (v *division) at(p r2.Vec) int {
	face := v.finder.At(p)
	if face >= 0 && !v.isRoom[face] {
		return solid
	}
	return face
}

func (v *division) region(rooms bool) (region plane.Region) {
	for k, face := range v.faces {
		if v.isRoom[k] == rooms {
			region = append(region, face.Rings)
		}
	}
	return region
}

type tracer struct {
	*draft.Draft
	*Sheet
	solids   *draft.Finder
	paved    *draft.Finder // nil unless paving marks the floor
	walls    [][]r2.Vec
	panes    lines // of the layers of windows, and of those that have doors too
	openings []*opening
}

// divide cuts the plan along some walls. A narrow face is the inside of a wall, unless one of the points lies in it.
func (t *tracer) divide(walls [][]r2.Vec, entered []r2.Vec) *division {
	const leastArea, leastWidth, thickest = 0.5, 0.33, 1.0 // m²; m; m
	v := &division{}
	v.faces, v.looseEnds = t.Faces(walls, t.Exits)
	var region plane.Region
	for _, face := range v.faces {
		region = append(region, face.Rings)
	}
	v.finder, v.isRoom = draft.NewFinder(region), make([]bool, len(region))
	for _, p := range slices.Concat(entered, t.Occupied) {
		if face := v.finder.At(p); face >= 0 {
			v.isRoom[face] = true
		}
	}
	for k, rings := range region {
		if width := draft.MeanWidth(rings); width < leastWidth || region[k:k+1].Area() < leastArea || width < thickest && !v.isRoom[k] {
			v.isRoom[k] = false
			continue
		}
		within := plane.PointIn(rings)
		v.isRoom[k] = t.solids.At(within) < 0 && (t.paved == nil || t.paved.At(within) >= 0)
	}
	return v
}

func beside(line plane.Segment, toLeft float64) r2.Vec {
	return plane.Along(line.At(0.5), plane.Left(line.Direction()), toLeft)
}

// Trace finds the storey that a sheet shows.
func Trace(d *draft.Draft, s *Sheet) {
	t := &tracer{Draft: d, Sheet: s, solids: draft.NewFinder(s.Solids), walls: slices.Concat(s.Walls, outlinesOf(d.Joined(s.Solids)))}
	t.findOpenings()
	v := t.settle()
	if mouths := t.mouths(v); mouths != nil {
		for _, o := range t.openings {
			o.isOpen = false
		}
		t.openings = append(t.openings, mouths...)
		v = t.settle()
	}
	if paved := t.paving(); d.Minus(paved, v.region(true)).Area() > v.region(true).Area()/2+1 {
		d.Warn("the walls leave most of the paving in the open, so the floor is what is paved, %.0f m² with its walls", paved.Area())
		t.paved, t.walls = draft.NewFinder(paved), append(t.walls, outlinesOf(paved)...)
		for _, o := range t.openings {
			o.isOpen = o.filling == bare
		}
		v = t.settle()
	}
	s.Storey = &floorplan.Storey{Z: s.Z, IsOutside: func(p r2.Vec) bool { return v.at(p) == outside }}
	t.addRooms(v)
	t.addDoors(v)
}

func (t *tracer) findOpenings() {
	symbols, windows := t.symbols(), newLines(segmentsOf(t.Windows))
	var entered []r2.Vec
	for _, swing := range symbols.swings {
		entered = append(entered, plane.Segment{A: swing.hinge, B: swing.bow}.At(0.7))
	}
	v := t.divide(t.walls, entered)
	if more := caps(v.looseEnds); more != nil {
		t.walls = append(t.walls, more...)
		v = t.divide(t.walls, entered)
	}
	solids := t.Joined(v.region(false))
	walls := newLines(append(segmentsOf(t.walls), solids.Edges()...))
	t.panes = newLines(slices.Concat(windows.all, symbols.openings.all))
	gaps := findGaps(jambsOf(solids, v.looseEnds), walls, t.panes)
	short := slices.DeleteFunc(slices.Clone(gaps), func(o *opening) bool { return !o.facing && o.line.Length() > widestDoor })
	bounds := newLines(slices.Concat(walls.all, windows.all))
	all := slices.Concat(gaps, fill(gaps, symbols.shutLeaves(bounds, linesOf(short)), symbols, windows))
	t.openings = distinct(append(all, plainDoors(symbols.doors, bounds, all)...), newLines(segmentsOf(t.Exits)))
	within := map[int32]bool{}
	for _, o := range t.openings {
		for at, pane := range t.panes.near(o.line, thickestWall) {
			within[at] = within[at] || o.filling != bare && o.line.Distance(pane.At(0.5)) < o.thickness/2+0.15
		}
	}
	t.panes = t.panes.without(within)
}

// sides returns what lies to the left and right of an opening. One that is no gap may be drawn on the face of a thick wall.
func (v *division) sides(o *opening) (sides [2]int) {
	const step, deepest = 0.12, 0.75 // m
	for side, sign := range [2]float64{1, -1} {
		sides[side] = v.at(beside(o.line, sign*(o.thickness/2+step)))
		for depth := 2 * step; !o.isFound && sides[side] == solid && depth < deepest; depth += step {
			sides[side] = v.at(beside(o.line, sign*depth))
		}
	}
	return sides
}

// settle closes all openings, and opens again those that divide nothing.
func (t *tracer) settle() (v *division) {
	const rounds = 4
	for round := range rounds {
		walls := slices.Concat(t.walls, draft.JoinLines(polylinesOf(t.panes.all)))
		var entered []r2.Vec
		for _, o := range t.openings {
			if o.isOpen {
				continue
			}
			depth := o.thickness/2 + 0.2
			if !o.isFound {
				depth = 0.65
			}
			if walls = append(walls, o.plug()...); o.filling != glazed && o.line.Length() >= narrowestDoor && (o.filling != either || o.line.Length() <= widestDoor) {
				entered = append(entered, beside(o.line, depth), beside(o.line, -depth))
			}
		}
		if v = t.divide(walls, entered); round == rounds-1 || !t.reopen(v) {
			break
		}
	}
	return v
}

func (t *tracer) reopen(v *division) (any bool) {
	for _, o := range t.openings {
		if o.isOpen || o.filling == glazed || o.filling == either {
			continue
		}
		sides := v.sides(o)
		low, high, length := min(sides[0], sides[1]), max(sides[0], sides[1]), o.line.Length()
		o.isOpen = low == high && low != solid || low == solid && high >= 0 && o.isFound || low >= 0 && o.filling == bare && (length > widestDoor || length < narrowestDoor)
		any = any || o.isOpen
	}
	return any
}

// paving returns the tiles of a floor's pattern, without the large faces between them, such as pools and lawns.
func (t *tracer) paving() (paved plane.Region) {
	const widest = 2 // times the usual tile; a pattern is left out under furniture
	if t.Paving == nil {
		return nil
	}
	faces, _ := t.Faces(slices.Concat(t.Paving, t.walls, polylinesOf(t.panes.all)), nil)
	var areas []float64
	for _, face := range faces {
		if paved = append(paved, face.Rings); draft.MeanWidth(face.Rings) > 0.12 {
			areas = append(areas, plane.Region{face.Rings}.Area())
		}
	}
	if slices.Sort(areas); areas == nil {
		return nil
	}
	return t.Joined(slices.DeleteFunc(paved, func(rings []plane.Ring) bool {
		return draft.MeanWidth(rings) > max(1, widest*math.Sqrt(areas[len(areas)/2]))
	}))
}

func (t *tracer) addRooms(v *division) {
	labels := map[int]Label{}
	for _, label := range t.Labels {
		if face := v.at(label.At); face >= 0 && label.Rank > labels[face].Rank {
			labels[face] = label
		}
	}
	for k, face := range v.faces {
		if !v.isRoom[k] {
			continue
		}
		t.Storey.Rooms = append(t.Storey.Rooms, floorplan.Room{Name: cmp.Or(labels[k].Text, "floor"), Shape: plane.Region{face.Rings}, Tenancy: draft.Tenancy{Use: labels[k].Text}})
		t.Storey.Lines = append(t.Storey.Lines, draft.JoinLines(face.Slits)...)
	}
}

func (t *tracer) addDoors(v *division) {
	unread := newLines(segmentsOf(t.Unread))
	for _, o := range t.openings {
		sides, length, where := v.sides(o), o.line.Length(), floorplan.Place(o.line.At(0.5), t.Z)
		low, high := min(sides[0], sides[1]), max(sides[0], sides[1])
		door := floorplan.Door{External: low == outside, Doubtful: t.HasExits}
		switch {
		case o.filling == drawn && !o.isFound && low >= 0:
		case o.filling <= drawn && (high < 0 || low == solid):
			t.List(draft.Dropped, "doors that lead to no floor", "%s", where)
			continue
		case o.isOpen && o.filling <= drawn:
			t.List(draft.Assumed, "doors with the same room on both sides, which are open floor", "%s", where)
			continue
		case o.isOpen || o.filling == glazed || high < 0 || low == solid || length < narrowestDoor:
			continue
		case o.filling == either && (low == outside || low == high || length > widestDoor):
			t.List(draft.Assumed, "openings with no swing that are taken as windows, although they may be sliding doors", "%.1f m at %s", length, where)
			continue
		case o.filling == bare && low == outside:
			if door.Doubtful = door.Doubtful || unread.cover(o.line, o.thickness/2-0.01) > 0.7; !door.Doubtful {
				t.List(draft.Serious, "gaps in the outer walls with no door drawn, which are taken as exits", "%.1f m at %s", length, where)
			}
		}
		if o.doors == nil {
			o.doors = []plane.Segment{o.line}
		}
		for _, door.Line = range o.doors {
			t.Storey.Doors = append(t.Storey.Doors, door)
		}
	}
}
