// Package floorplan turns a building as architects describe it into rooms, doors, exits and flights that fit together.
// The readers of IFC, drawings, FDS input and indoor maps fill in a [Building]. Lengths are metres.
package floorplan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// SameStorey is the difference in height up to which floors are taken as one: a threshold, or a single step.
const SameStorey = 0.22

// Building is storeys and the flights between them.
type Building struct {
	Storeys  []*Storey
	Flights  []Flight
	Landings []Landing
}

// Storey is all that lies at one height.
type Storey struct {
	Z      float64
	Ground bool // doors to the outside are exits
	Rooms  []Room
	Solids plane.Region // walls and columns, without their doorways
	Voids  []Void
	Lines  [][]r2.Vec // walls of no thickness
	Doors  []Door

	// OpenSides says that rooms which touch are open to each other, unless a solid stands between. Otherwise only doors join them.
	OpenSides bool
	// IsOutside tells the open air from a part of the building that has no floor. If it is nil, all that is no room is outside.
	IsOutside func(p r2.Vec) bool
}

// Room is floor with a name.
type Room struct {
	Name  string
	Shape plane.Region
	draft.Tenancy
	Open    bool // it has no wall towards other open rooms
	Within  bool // it has no wall at all, since it lies in another room
	Outdoor bool // it is kept only above or below the ground, and if a door or flight leads to it

	reached, isLanding bool
}

// Void is a part of a room on which nobody can walk. It gives way to the floor that a flight needs at its ends.
type Void struct {
	What  string
	Shape plane.Region
}

// Door is an opening in a wall.
type Door struct {
	Name     string
	Line     plane.Segment // from jamb to jamb, anywhere within the wall
	Clear    float64       // its clear width; 0 for the whole line
	External bool          // the file says that it leads outside
	Exit     bool          // the file says that it is a way out, on whatever storey
	Doubtful bool          // it may be no way out, and is closed if it leads outside
	Keys     draft.Item
}

// builder is a building being fitted together.
type builder struct {
	*draft.Draft
	storeys []*storey
	flights []*Flight
}

// storey is a Storey with its indices.
type storey struct {
	*Storey
	floors   *draft.Finder
	roomOf   []int // by polygon of floors
	barriers *draft.Finder
	voids    *draft.Finder
	taken    plane.Region // by the flights that end on it
	doors    []joint
}

// Add writes a building into a draft.
func Add(d *draft.Draft, building Building) {
	b := &builder{Draft: d}
	for _, s := range building.Storeys {
		b.storeys = append(b.storeys, &storey{Storey: s})
	}
	b.addLandings(building.Landings)
	for _, s := range b.storeys {
		s.Z = math.Round(s.Z*1000) / 1000
		s.Rooms = slices.DeleteFunc(s.Rooms, func(r Room) bool { return r.Outdoor && s.Ground })
		b.separateRooms(s)
		s.index()
	}
	b.fitFlights(building.Flights)
	slices.SortStableFunc(b.storeys, func(a, b *storey) int { return cmp.Compare(a.Z, b.Z) })
	for _, s := range b.storeys {
		s.index()
		b.hangDoors(s)
		b.openSides(s)
		b.write(s)
	}
	b.writeFlights()
	if !d.Has("rooms") && !d.Failed() {
		d.Fail("there is no floor in it")
	}
}

func (s *storey) index() {
	var floors, voids plane.Region
	s.roomOf = s.roomOf[:0]
	for k, room := range s.Rooms {
		floors, s.roomOf = append(floors, room.Shape...), append(s.roomOf, slices.Repeat([]int{k}, len(room.Shape))...)
	}
	for _, void := range s.Voids {
		voids = append(voids, void.Shape...)
	}
	barriers := slices.Clone(s.Solids)
	for _, door := range s.Doors {
		barriers = append(barriers, draft.Strip(door.Line, -0.02, 0.02)...)
	}
	for _, line := range s.Lines {
		barriers = append(barriers, draft.Margin(Segments(line), 0.01)...)
	}
	s.floors, s.voids, s.barriers = draft.NewFinder(floors), draft.NewFinder(voids), draft.NewFinder(barriers)
}

// Segments returns those of a polyline.
func Segments(line []r2.Vec) (segments []plane.Segment) {
	for k := 1; k < len(line); k++ {
		segments = append(segments, plane.Segment{A: line[k-1], B: line[k]})
	}
	return segments
}

const noRoom = -1

func (s *storey) roomAt(p r2.Vec) int {
	if k := s.floors.At(p); k >= 0 {
		return s.roomOf[k]
	}
	return noRoom
}

// blocks reports whether a barrier lies on a short line.
func (s *storey) blocks(line plane.Segment) bool {
	for _, rings := range s.barriers.Near(line.Bounds()) {
		if (plane.Region{rings}).Contains(line.A) {
			return true
		}
		for _, ring := range rings {
			for k := range ring {
				if line.Crosses(ring.Edge(k)) {
					return true
				}
			}
		}
	}
	return false
}

// separateRooms takes each room out of the larger ones that it overlaps.
func (b *builder) separateRooms(s *storey) {
	const smallest = 0.1 // m²
	s.index()
	areas := make([]float64, len(s.Rooms))
	for k, room := range s.Rooms {
		areas[k] = room.Shape.Area()
	}
	shapes := make([]plane.Region, len(s.Rooms))
	for k, room := range s.Rooms {
		var smaller plane.Region
		for _, polygon := range s.floors.Indices(plane.Pad(room.Shape.Bounds(), -1e-3)) {
			if other := s.roomOf[polygon]; other != k && cmp.Or(cmp.Compare(areas[other], areas[k]), k-other) < 0 {
				smaller = append(smaller, s.floors.Polygon(polygon))
			}
		}
		shapes[k] = slices.DeleteFunc(b.Minus(b.Joined(room.Shape), smaller), func(rings []plane.Ring) bool {
			return plane.Region{rings}.Area() < smallest || draft.MeanWidth(rings) < 0.05
		})
	}
	for k := range shapes {
		s.Rooms[k].Shape = shapes[k]
	}
	s.Rooms = slices.DeleteFunc(s.Rooms, func(r Room) bool { return len(r.Shape) == 0 })
}

// Place returns a point and a height as messages give them.
func Place(p r2.Vec, z float64) string {
	return fmt.Sprintf("(%.1f, %.1f, z = %.4g)", p.X, p.Y, math.Round(z*100)/100+0)
}

func (b *builder) write(s *storey) {
	var floor plane.Region
	for _, room := range s.Rooms {
		if (room.Outdoor || room.isLanding) && !room.reached || len(room.Shape) == 0 {
			continue
		}
		it := b.Named(cmp.Or(room.Name, "room"), s.Z)
		if room.Outdoor {
			room.Use = "outdoor"
		}
		b.Let(it.Name(), room.Tenancy)
		b.AddDerived("rooms", it.With("shape", room.Shape))
		b.writeSolids(s, room.Shape)
		floor = append(floor, room.Shape...)
	}
	if floor == nil {
		return
	}
	level, floors := draft.Item{}.Unless(0.0, "z", s.Z), draft.NewFinder(floor)
	for _, void := range s.Voids {
		if b.Common(void.Shape, floors.Near(void.Shape.Bounds())).Area() > 0.01 {
			b.AddDerived("obstacles", level.With("shape", void.Shape).Commented("%s", void.What))
		}
	}
	for _, line := range s.Lines {
		if floors.Indices(draft.Bounds([][]r2.Vec{line})) != nil {
			b.AddDerived("obstacles", level.With("line", line))
		}
	}
	b.writeDoors(s)
}

// writeSolids adds what stands within a room, but not the slivers by which its walls reach into it.
func (b *builder) writeSolids(s *storey, room plane.Region) {
	const sliver = 0.03
	edges := room.Edges()
	solids := slices.DeleteFunc(s.barriers.Indices(plane.Pad(room.Bounds(), -sliver)), func(k int32) bool { return int(k) >= len(s.Solids) })
	var near plane.Region
	for _, k := range solids {
		near = append(near, s.Solids[k])
	}
	for _, rings := range b.Common(room, near) {
		standsOut := func(e plane.Segment) bool {
			_, corner := plane.Nearest(edges, e.A)
			_, middle := plane.Nearest(edges, e.At(0.5))
			return max(corner, middle) > sliver
		}
		if solid := (plane.Region{rings}); slices.ContainsFunc(solid.Edges(), standsOut) {
			b.AddDerived("obstacles", draft.Item{}.Unless(0.0, "z", s.Z).With("shape", solid).Commented("wall or column"))
		}
	}
}
