package navmesh

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

// Plan is a building. Only Rooms are required. Names appear in messages.
type Plan struct {
	Rooms     []Room
	Obstacles []Obstacle
	Doors     []Door
	Barriers  []Barrier
	Stairs    []Stair
	Exits     []Exit
	Areas     []Area
}

// Shape is a set of polygons, each an outer ring followed by its holes. Rings may wind either way.
type Shape [][][]r2.Vec

// Rectangle returns the shape between two opposite corners.
func Rectangle(x0, y0, x1, y1 float64) Shape {
	return Shape{{{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}}}
}

// Room is walkable floor at height Z. A room that is drawn within another takes its floor from it.
type Room struct {
	Name  string
	Z     float64
	Shape Shape
}

// Obstacle is a solid Shape, or a wall of no thickness along a Line of two or more points.
type Obstacle struct {
	Name  string
	Z     float64
	Shape Shape
	Line  []r2.Vec
}

// Door is an opening along the wall between two rooms, which may be up to 1 m thick,
// or a line from wall to wall within one room.
type Door struct {
	Name   string
	Z      float64
	Line   [2]r2.Vec
	OneWay *Side // that people may pass into; nil for both
}

// Side names one side of a door: by a Point on that side or, if that is nil, by the Room there.
type Side struct {
	Room  string
	Point *r2.Vec
}

// Barrier is a wall along a line of two or more points, which a simulation may take away and put back.
// To paths, fields and crowds it stands.
type Barrier struct {
	Name string
	Z    float64
	Line []r2.Vec
}

// Stair is one flight or ramp between two rooms. A landing is a small room.
type Stair struct {
	Name     string
	Kind     string      // what messages call it; "stair" if empty
	From, To [2]r2.Vec   // the edges at which it meets the rooms
	Via      [][2]r2.Vec // lines across one that winds, in order from From; it rises evenly along their middles
	Z        float64     // the height of From
	Rise     float64     // of To above From; negative if it lies below
	OneWay   bool        // it is taken towards To only
}

// run returns the length in plan along the middles of the edges.
func (s *Stair) run() (length float64) {
	last := s.From
	for _, line := range append(slices.Clone(s.Via), s.To) {
		length += r2.Norm(r2.Sub(r2.Add(last[0], last[1]), r2.Add(line[0], line[1]))) / 2
		last = line
	}
	return length
}

// Exit is where people leave: a Shape or, if that is nil, a Line. A line along a wall opens that wall,
// and so does a shape that lies against a wall and reaches at most 1 m into the floor.
type Exit struct {
	Name  string
	Z     float64
	Line  [2]r2.Vec
	Shape Shape

	Absorbs bool // the Shape opens no wall, if there is room to stand in it: people leave on entering it from any side
}

// Area is a named part of the floor, to which a field can lead.
type Area struct {
	Name  string
	Z     float64
	Shape Shape
}
