package surface

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// NoRoom is where there is no floor.
const NoRoom int32 = -1

// Layout is a plan as rooms joined by doorways: what the door-based strategies see.
// Its rooms are what walls and doorways enclose, whatever the scenario calls a room.
type Layout struct {
	Rooms    []Room
	Doorways []Doorway // one for each exit, in their order; then the Doors but for barriers; then those found
	// Bottlenecks are the Doorways, and after them the narrows that can be walked round within a room.
	Bottlenecks []Doorway

	mesh   *Mesh
	levels []*partition
	roomOf [][]int32 // by level and part
}

// Room is a piece of floor that can be left only by its doorways.
type Room struct {
	Level    int
	Area     float64 // m²
	Walls    float64 // their length, m
	Doorways []int32
	Inside   r2.Vec // a point well within it
	Drawn    int    // the scenario's room at that point, or −1
}

// Doorway is a door, an exit or the end of a flight.
type Doorway struct {
	Line             // of an exit: its first edge
	Width   float64  // m; +Inf for an exit that is a shape
	Gate    Gate     // NoGate for one that was found
	MaxFlow float64  // people/s; +Inf if there is no limit
	Design  float64  // the same under design flows, for this doorway alone; 0 if there is none
	Exit    *Place   // nil for a door
	Rooms   [2]int32 // to the left and right of a door
}

// Passage is a doorway taken in one direction: twice its index, plus 1 from its right. An exit has the even one.
type Passage int32

// NoPassage stands for a way that leads through no doorway.
const NoPassage Passage = -1

// Doorway returns its index in Layout.Bottlenecks.
func (p Passage) Doorway() int32 { return int32(p / 2) }

// Side returns where it is entered from: the left (0) or the right (1).
func (p Passage) Side() int { return int(p & 1) }

// Back returns the same doorway in the other direction.
func (p Passage) Back() Passage { return p ^ 1 }

// NewLayout splits the floor at its doors and at the doorways that it finds in the walls.
func NewLayout(m *Mesh, finding Finding) *Layout {
	l := &Layout{mesh: m}
	for i := range m.Exits {
		exit := &m.Exits[i]
		d := Doorway{Line: Line{Segment: exit.Edges[0], Name: exit.Name, Level: exit.Level}, Gate: exit.Gate, MaxFlow: m.MaxFlow[exit.Gate], Exit: exit, Rooms: [2]int32{NoRoom, NoRoom}}
		d.Width = math.Inf(1)
		if exit.Region == nil {
			d.Width = clearWidth(exit.Edges)
		}
		l.Doorways = append(l.Doorways, d)
	}
	pieces := m.doorPieces()
	for i, door := range m.Doors {
		for _, span := range door.spans(pieces[i]) {
			door.Segment = span
			if !door.Barrier {
				l.Doorways = append(l.Doorways, Doorway{Line: door, Width: span.Length(), Gate: Gate(i), MaxFlow: m.MaxFlow[i]})
			}
		}
	}
	found, taken := 0, map[string]bool{}
	for _, d := range l.Doorways {
		taken[d.Name] = true
	}
	var narrows []Doorway
	seams := l.seams(finding)
	for index, level := range m.Levels {
		var chords, gaps, limits []plane.Segment
		if finding.Doorways && level.Flight == nil {
			chords, gaps = level.findDoorways(likeDoors)
		}
		if finding.Limits && level.Flight == nil {
			limits = level.findLimits(chords)
			gaps = slices.DeleteFunc(gaps, func(gap plane.Segment) bool { return slices.Contains(limits, gap) })
		}
		for _, chord := range slices.Concat(chords, limits) {
			found++
			l.Doorways = append(l.Doorways, Doorway{Line: Line{Segment: chord, Name: freeName(found, taken), Level: index}, Width: chord.Length(), Gate: NoGate, MaxFlow: math.Inf(1)})
		}
		l.addRooms(index, level.partition(chords, seams))
		for _, gap := range gaps {
			room := l.RoomAt(index, gap.At(0.5))
			narrows = append(narrows, Doorway{Line: Line{Segment: gap, Level: index}, Width: gap.Length(), Gate: NoGate, MaxFlow: math.Inf(1), Rooms: [2]int32{room, room}})
		}
	}
	l.joinRooms()
	l.Bottlenecks = slices.Concat(l.Doorways, narrows)
	l.Doorways = l.Bottlenecks[:len(l.Doorways):len(l.Doorways)]
	return l
}

// clearWidth sums the edges of an opening. Where rooms overlap by a rounding error, its wall is there twice, and counts once.
func clearWidth(edges []plane.Segment) (width float64) {
	const sameWall = 0.1 // m
	for k, edge := range edges {
		own := edge.Length()
		for _, earlier := range edges[:k] {
			shared := plane.Segment{A: edge.Closest(earlier.A), B: edge.Closest(earlier.B)}
			if earlier.Distance(shared.At(0.5)) <= sameWall && math.Abs(r2.Dot(earlier.Direction(), edge.Direction())) > 0.99 {
				own -= shared.Length()
			}
		}
		width += max(0, own)
	}
	return width
}

// seams returns the doors that only cut a room in two across its whole width.
func (l *Layout) seams(finding Finding) (seams []Gate) {
	open := l.mesh.OpenGates()
	for _, d := range l.Doorways {
		whole := d.Exit == nil && d.Flight == nil && d.Width > l.mesh.Doors[d.Gate].Length()-0.01
		if whole && finding.Stays != nil && finding.Stays(int(d.Gate)) && !l.mesh.Levels[d.Level].opensOut(d.Segment, slightest.opensOut, open) {
			seams = append(seams, d.Gate)
		}
	}
	return seams
}

func freeName(number int, taken map[string]bool) string {
	name := fmt.Sprintf("doorway-%d", number)
	for taken[name] {
		name += "-found"
	}
	return name
}

// doorPieces returns the walls of each door.
func (m *Mesh) doorPieces() [][]plane.Segment {
	pieces := make([][]plane.Segment, len(m.Doors))
	for _, level := range m.Levels {
		for _, w := range level.Walls {
			if w.Gate != NoGate && int(w.Gate) < len(pieces) {
				pieces[w.Gate] = append(pieces[w.Gate], w.Segment)
			}
		}
	}
	return pieces
}

// spans joins the pieces of a door that no obstacle covers, in the door's direction.
func (door Line) spans(pieces []plane.Segment) (spans []plane.Segment) {
	if door.Flight != nil {
		return []plane.Segment{door.Segment}
	}
	along := func(p r2.Vec) float64 { return r2.Dot(p, door.Direction()) }
	for i, piece := range pieces {
		if along(piece.B) < along(piece.A) {
			pieces[i] = plane.Segment{A: piece.B, B: piece.A}
		}
	}
	slices.SortFunc(pieces, func(a, b plane.Segment) int { return cmp.Compare(along(a.A), along(b.A)) })
	for _, piece := range pieces {
		if last := len(spans) - 1; last >= 0 && spans[last].B == piece.A {
			spans[last].B = piece.B
		} else {
			spans = append(spans, piece)
		}
	}
	return spans
}

// partition splits a level at its walls, its gates but for the seams, and some more lines.
func (l *Level) partition(chords []plane.Segment, seams []Gate) *partition {
	var barriers []plane.Segment
	for _, w := range l.Walls {
		if w.Barrier || slices.Contains(seams, w.Gate) { // divides no room, but keeps its number
			w.B = w.A
		}
		barriers = append(barriers, w.Segment)
	}
	for _, chord := range chords {
		barriers = append(barriers, Sealed(chord))
	}
	return newPartition(l, barriers)
}

// floorAreas returns the area of each part, or 0 for one that is not floor.
func (l *Level) floorAreas(p *partition) []float64 {
	areas, floor := make([]float64, p.parts+1), make([]float64, p.parts+1)
	for index, part := range p.partOf {
		t := p.triangle(int32(index))
		areas[part] += t.Area()
		if l.OnFloor(t.Centre()) {
			floor[part] += t.Area()
		}
	}
	for part := range areas {
		if floor[part] < areas[part]/2 { // rounding moves slivers across walls
			areas[part] = 0
		}
	}
	return areas
}

func (l *Layout) addRooms(index int, p *partition) {
	level := l.mesh.Levels[index]
	roomOf := slices.Repeat([]int32{NoRoom}, int(p.parts)+1)
	for part, area := range level.floorAreas(p) {
		if area > 0 {
			roomOf[part], l.Rooms = int32(len(l.Rooms)), append(l.Rooms, Room{Level: index, Area: area})
		}
	}
	for e, labels := range p.Labels {
		if room := roomOf[p.partOf[e/3]]; room != NoRoom && labels != nil && int(labels[0]) < len(level.Walls) && level.Walls[labels[0]].Gate == NoGate {
			a, b := p.Ends(int32(e))
			l.Rooms[room].Walls += plane.Distance(ToMetres(a), ToMetres(b))
		}
	}
	l.levels, l.roomOf = append(l.levels, p), append(l.roomOf, roomOf)
	largest := map[int32]float64{}
	l.EachTriangle(index, func(room int32, corners [3]r2.Vec) {
		t := Triangle{Corners: corners}
		if under, ok := level.Locate(t.Centre()); ok && t.Area() > largest[room] {
			largest[room], l.Rooms[room].Inside, l.Rooms[room].Drawn = t.Area(), t.Centre(), level.Triangles[under].Room
		}
	})
}

// EachTriangle visits triangles that together make up the rooms of a level.
func (l *Layout) EachTriangle(level int, visit func(room int32, corners [3]r2.Vec)) {
	for index, part := range l.levels[level].partOf {
		if room := l.roomOf[level][part]; room != NoRoom {
			visit(room, l.levels[level].triangle(int32(index)).Corners)
		}
	}
}

func (l *Layout) joinRooms() {
	join := func(room int32, doorway int) {
		if room != NoRoom && !slices.Contains(l.Rooms[room].Doorways, int32(doorway)) {
			l.Rooms[room].Doorways = append(l.Rooms[room].Doorways, int32(doorway))
		}
	}
	for i := range l.Doorways {
		d := &l.Doorways[i]
		if d.Exit != nil {
			for _, t := range l.Targets(d.Exit, 0.1) {
				join(l.RoomOf(t), i)
			}
			continue
		}
		for side, p := range sidesOf(d.Segment) {
			d.Rooms[side] = l.RoomAt(d.LevelOn(side), p)
			join(d.Rooms[side], i)
		}
	}
}

// sidesOf returns the points just to the left and right of a line's middle.
func sidesOf(s plane.Segment) [2]r2.Vec {
	left := plane.Left(s.Direction())
	return [2]r2.Vec{plane.Along(s.At(0.5), left, Beside), plane.Along(s.At(0.5), left, -Beside)}
}

// RoomAt returns the room that holds a point.
func (l *Layout) RoomAt(level int, p r2.Vec) int32 { return l.roomOf[level][l.levels[level].partAt(p)] }

// Divides reports whether d is a door between two different rooms.
func (d *Doorway) Divides() bool {
	return d.Rooms[0] != d.Rooms[1] && d.Joins()
}

// Joins reports whether d is a door with floor on both sides, which may be of one room.
func (d *Doorway) Joins() bool { return min(d.Rooms[0], d.Rooms[1]) != NoRoom }

// Through returns the target for passing a door from its left (0) or right (1).
func (d *Doorway) Through(from int, radius float64) Target {
	return Through(d.LevelOn(from), d.Segment, float64(1-2*from), radius)
}

// Box returns the smallest box that holds the doorway.
func (d *Doorway) Box() r2.Box {
	if d.Exit != nil {
		return d.Exit.Bounds
	}
	return d.Bounds()
}

// Nearest returns the point of the doorway that is closest to p, and its distance.
func (d *Doorway) Nearest(p r2.Vec) (r2.Vec, float64) {
	if d.Exit != nil {
		return plane.Nearest(d.Exit.Edges, p)
	}
	return d.Closest(p), d.Distance(p)
}

// Limit returns the most that the doorway lets through, in people a second, or +Inf.
func (d *Doorway) Limit() float64 { return min(d.MaxFlow, cmp.Or(d.Design, math.Inf(1))) }
