package indoor

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/floorplan"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	usualDoor = 0.9  // m
	onWall    = 0.5  // how far from a wall a door may be mapped, m
	straight  = 0.04 // how far a wall may stray from a line, m
)

// walls are the straight runs of those of a level.
type walls struct {
	runs  []plane.Segment
	index *plane.Index
}

func newWalls(runs []plane.Segment) walls {
	boxes := make([]r2.Box, len(runs))
	for k, run := range runs {
		boxes[k] = run.Bounds()
	}
	return walls{runs, plane.NewIndex(boxes)}
}

func (w walls) near(box r2.Box) (near []plane.Segment) {
	for _, k := range w.index.Within(plane.Pad(box, onWall)) {
		near = append(near, w.runs[k])
	}
	return near
}

// sidesOf returns the straight runs round a polygon, which has its inside on their left.
func (m *Map) sidesOf(shape plane.Region) (sides []plane.Segment) {
	for _, rings := range m.Joined(shape) {
		for _, ring := range rings {
			// Starting at a corner keeps a door's node from splitting a wall.
			start := slices.Index(ring, slices.MaxFunc(ring, func(a, b r2.Vec) int { return cmp.Compare(plane.Distance(a, ring[0]), plane.Distance(b, ring[0])) }))
			sides = append(sides, floorplan.Segments(draft.Simplified(slices.Concat(ring[start:], ring[:start+1]), straight))...)
		}
	}
	return sides
}

func (m *Map) addDoors(l *level) {
	sides := make([][]plane.Segment, len(l.Rooms))
	for k, room := range l.Rooms {
		sides[k] = m.sidesOf(room.Shape)
	}
	runs := slices.Concat(sides...)
	for _, line := range l.Lines {
		runs = append(runs, floorplan.Segments(draft.Simplified(line, straight))...)
	}
	all := newWalls(runs)
	for _, f := range l.doors {
		m.addDoor(l, f, all)
	}
	var mapped []plane.Segment
	for _, door := range l.Doors {
		mapped = append(mapped, door.Line)
	}
	doors := newWalls(mapped)
	for k, room := range l.Rooms {
		isAt := func(door plane.Segment) bool {
			_, distance := plane.Nearest(sides[k], door.At(0.5))
			return distance < onWall/2
		}
		if !room.Open && !l.spaces[k].Tags.isLift() && !slices.ContainsFunc(doors.near(room.Shape.Bounds()), isAt) {
			m.assumeDoor(l, k, sides[k])
		}
	}
	m.cutDoorways(l, doors)
}

func (m *Map) addDoor(l *level, f *Feature, all walls) {
	const usualTurnstile = 0.6 // m
	t := f.Tags
	door := floorplan.Door{Name: f.name(""), Exit: t.isEntrance(), Doubtful: !t.isEntrance() && l.IsOutside == nil}
	if t.is("category", "automobile") || t.is("entrance", "garage") || t.is("access", "no") && !t.is("entrance", "emergency") && !t.says("exit") {
		door.Doubtful = true
	}
	if door.Line = draft.Span(f.Line); len(f.Line) > 1 {
		l.Doors = append(l.Doors, door)
		return
	}
	width := t.width()
	if width == 0 {
		width = map[bool]float64{true: usualTurnstile, false: usualDoor}[t.is("barrier", "turnstile full-height_turnstile")]
		m.Warn("doors and entrances with no `width` are taken as %g m wide", width)
	}
	p, least := f.Line[0], math.Inf(1)
	for _, run := range all.near(r2.Box{Min: p, Max: p}) {
		// Where walls meet, the one that has room for the door counts.
		middle := run.Shortened(min(width, run.Length())/2, min(width, run.Length())/2)
		if miss := middle.Distance(p) + max(0, width-run.Length()); run.Distance(p) < onWall && miss < least {
			centre := middle.A
			if run.Length() > width {
				centre = middle.Closest(p)
			}
			least, door.Line = miss, plane.Segment{A: plane.Along(centre, run.Direction(), -width/2), B: plane.Along(centre, run.Direction(), width/2)}
		}
	}
	if math.IsInf(least, 1) {
		m.List(draft.Serious, "doors and entrances that are on no mapped wall, and are left out", "`%.60s` %s", f.name("unnamed"), floorplan.Place(p, l.Z))
		return
	}
	l.Doors = append(l.Doors, door)
}

// assumeDoor gives a room that has none a door in the middle of its longest front on open floor. A stair gets it in its shortest.
func (m *Map) assumeDoor(l *level, room int, sides []plane.Segment) {
	const step, mostSteps = 0.1, 500 // m
	var best plane.Segment
	for _, side := range sides {
		outwards, count := r2.Scale(-1, plane.Left(side.Direction())), min(mostSteps, math.Ceil(side.Length()/step))
		isOpen := func(share, depth float64) bool {
			other := l.roomAt(plane.Along(side.At(share), outwards, depth))
			return other >= 0 && l.Rooms[other].Open
		}
		for start, k := 0.0, 0.0; k <= count && side.Length() > usualDoor; k++ {
			if share := (k + 0.5) / count; k < count && isOpen(share, 0.35) && isOpen(share, 0.7) && isOpen(share, 1.1) && l.roomAt(plane.Along(side.At(share), outwards, -0.3)) == room {
				continue
			}
			front := plane.Segment{A: side.At(start / count), B: side.At(k / count)}
			if start = k + 1; front.Length() > usualDoor && (best.Length() == 0 || front.Length() > best.Length() != l.spaces[room].Tags.isStair()) {
				best = front
			}
		}
	}
	if spare := (best.Length() - usualDoor) / 2; spare > 0 {
		m.Warn("a room with no door on the map gets one of %g m to the corridor, named `assumed door`", usualDoor)
		l.Doors = append(l.Doors, floorplan.Door{Name: "assumed door", Line: best.Shortened(spare, spare)})
	}
}

// cutDoorways opens the walls that are mapped as such, at their doors.
func (m *Map) cutDoorways(l *level, doors walls) {
	const parallel = 0.9 // a cosine
	var pieces [][]r2.Vec
	for _, line := range l.Lines {
		for _, run := range floorplan.Segments(draft.Simplified(line, straight)) {
			along := func(p r2.Vec) float64 {
				return plane.Clamp(r2.Dot(r2.Sub(p, run.A), run.Direction())/run.Length(), 0, 1)
			}
			gaps := [][2]float64{{1, 1}}
			for _, door := range doors.near(run.Bounds()) {
				if run.Distance(door.At(0.5)) < onWall && math.Abs(r2.Dot(door.Direction(), run.Direction())) > parallel {
					gaps = append(gaps, [2]float64{min(along(door.A), along(door.B)), max(along(door.A), along(door.B))})
				}
			}
			slices.SortFunc(gaps, func(a, b [2]float64) int { return cmp.Compare(a[0], b[0]) })
			from := 0.0
			for _, gap := range gaps {
				if (gap[0]-from)*run.Length() > straight {
					pieces = append(pieces, []r2.Vec{run.At(from), run.At(gap[0])})
				}
				from = max(from, gap[1])
			}
		}
	}
	l.Lines = draft.JoinLines(pieces)
	var solids plane.Region
	for _, rings := range l.Solids {
		var doorways plane.Region
		for _, door := range doors.near(plane.Region{rings}.Bounds()) {
			doorways = append(doorways, draft.Strip(door, -onWall, onWall)...)
		}
		solids = append(solids, m.Minus(plane.Region{rings}, doorways)...)
	}
	l.Solids = solids
}
