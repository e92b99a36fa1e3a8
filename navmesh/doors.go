package navmesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// Lengths in metres.
const (
	thickestWall = 1.0   // that a door can be cut through
	doorSlack    = 0.15  // by which a door may miss the wall it is meant for
	doorOverlap  = 0.005 // by which a doorway reaches into its rooms
)

// drawDoors cuts a doorway for each door that lies along a wall. Any other door must span a passage.
func (b *builder) drawDoors() {
	for i, spec := range b.plan.Doors {
		door := surface.Line{Segment: b.Segment(spec.Line), Name: spec.Name}
		var ok bool
		if door.Level, ok = b.locate(b.door(i), spec.Z, door.Bounds()); !ok {
			continue
		}
		nearby, d := b.roomsNear(door.Segment, spec.Z), &b.drawings[door.Level]
		switch wall := wallAcross(door.Segment, 0.5, nearby); {
		case wall.found && math.IsInf(wall.to-wall.from, 0):
			b.faults.add(b.door(i), "line", "door `%s` does not join two rooms: there is no floor within %g m on one side of %s; a way out belongs under `exits`",
				door.Name, thickestWall, b.Describe(door.Level, door.At(0.5)))
		case wall.found:
			door.Segment = d.cutDoorway(i, door.Segment, wall, nearby)
		default:
			door.Segment = b.spanPassage(i, door, d)
		}
		d.addLine(doorLine, i, door.A, door.B)
		b.Doors = append(b.Doors, door)
	}
}

// thickness is where a wall begins and ends, measured to the left of a door.
type thickness struct {
	from, to float64
	found    bool
}

// wallAcross looks across the door at one point of it for the wall that it stands in or beside.
func wallAcross(door plane.Segment, fraction float64, rooms plane.Region) thickness {
	const reach, sameFace = thickestWall + doorSlack, 0.02
	p, left := door.At(fraction), plane.Left(door.Direction())
	probe := plane.Segment{A: plane.Along(p, left, -reach), B: plane.Along(p, left, reach)}
	faces := []float64{math.Inf(-1), math.Inf(1)}
	for _, edge := range rooms.Edges() {
		if t, ok := probe.Crossing(edge); ok {
			faces = append(faces, (2*t-1)*reach)
		}
	}
	slices.Sort(faces)
	var walls []thickness
	for i := 1; i < len(faces); i++ {
		from, to := faces[i-1], faces[i]
		middle := plane.Along(p, left, (max(from, -reach)+min(to, reach))/2)
		if to-from > sameFace && rooms.Contains(middle) {
			from = to // floor: only the face that ends it is wall
		}
		if last := len(walls) - 1; last >= 0 && walls[last].to == from {
			walls[last].to = to
		} else if !math.IsInf(from, 1) {
			walls = append(walls, thickness{from, to, true})
		}
	}
	var nearest thickness
	nearestMiss := doorSlack
	for _, wall := range walls {
		if miss := max(wall.from, -wall.to); miss <= nearestMiss {
			nearest, nearestMiss = wall, miss
		}
	}
	if nearest.to-nearest.from > thickestWall+sameFace {
		nearest.to = math.Inf(1)
	}
	return nearest
}

// cutDoorway draws the floor that joins the rooms, and returns the door moved onto the wall.
func (d *drawing) cutDoorway(index int, door plane.Segment, middle thickness, rooms plane.Region) plane.Segment {
	left := plane.Left(door.Direction())
	from, to := middle.from, middle.to
	shifts := [2]float64{}
	for end, fraction := range [2]float64{0.02, 0.98} {
		wall := wallAcross(door, fraction, rooms)
		if !wall.found || math.IsInf(wall.to-wall.from, 0) {
			wall = middle
		}
		from, to = min(from, wall.from), max(to, wall.to)
		shifts[end] = plane.Clamp(0, wall.from, wall.to)
	}
	overlap := doorOverlap + 0.03*math.Abs(shifts[0]-shifts[1]) // the probes stop short of a skewed door's ends
	from, to = from-overlap, to+overlap
	d.addRegion(doorwayOutline, index, plane.Region{{{
		plane.Along(door.A, left, from), plane.Along(door.B, left, from), plane.Along(door.B, left, to), plane.Along(door.A, left, to),
	}}})
	return plane.Segment{A: plane.Along(door.A, left, shifts[0]), B: plane.Along(door.B, left, shifts[1])}
}

// spanPassage returns a door within one room, with its ends moved on to the walls they nearly reach.
func (b *builder) spanPassage(index int, door surface.Line, d *drawing) plane.Segment {
	ends := [2]r2.Vec{door.A, door.B}
	for i, end := range ends {
		nearest, distance := end, math.Inf(1)
		stub := plane.Segment{A: door.At(0.5), B: end}
		box := plane.Pad(stub.Bounds(), doorSlack)
		low, high := surface.ToUnits(box.Min), surface.ToUnits(box.Max)
		for _, s := range d.segments {
			if max(s.A.X, s.B.X) < low.X || min(s.A.X, s.B.X) > high.X || max(s.A.Y, s.B.Y) < low.Y || min(s.A.Y, s.B.Y) > high.Y || d.strokes[s.Label].kind == doorwayOutline {
				continue
			}
			wall := plane.Segment{A: surface.ToMetres(s.A), B: surface.ToMetres(s.B)}
			if stub.Crosses(wall) {
				nearest, distance = end, 0
			} else if q := wall.Closest(end); plane.Distance(q, end) < distance {
				nearest, distance = q, plane.Distance(q, end)
			}
		}
		if distance > doorSlack {
			b.faults.add(b.door(index), "line", "door `%s` ends in open floor at %s; draw it along the wall between two rooms, from jamb to jamb",
				door.Name, b.Describe(door.Level, end))
			break
		}
		ends[i] = nearest
	}
	return plane.Segment{A: ends[0], B: ends[1]}
}

// checkDoors gives one-way doors their direction, and reports doors of which nothing is left to walk through.
func (b *builder) checkDoors() {
	open := make([]float64, len(b.Doors))
	for _, level := range b.Levels {
		for _, w := range level.Walls {
			if w.Gate != surface.NoGate {
				open[w.Gate] += w.Length()
			}
		}
	}
	for i, spec := range b.plan.Doors {
		if spec.OneWay != nil {
			b.directDoor(i)
		}
		if open[i] == 0 {
			b.warnings.add(b.door(i), "line", "door `%s` is covered by an obstacle or another door, so nobody passes it; doors do not cut obstacles", spec.Name)
		}
	}
}

func (b *builder) directDoor(i int) {
	door, spec := &b.Doors[i], b.plan.Doors[i]
	level, left := b.Levels[door.Level], plane.Left(door.Direction())
	leadsTo := func(side float64) bool {
		if spec.OneWay.Point != nil {
			return side*door.Side(b.Local(*spec.OneWay.Point)) > surface.Beside*door.Length()
		}
		for depth := 0.02; depth < thickestWall+doorSlack; depth += 0.02 {
			if t, ok := level.Locate(plane.Along(door.At(0.5), left, side*depth)); ok && level.Triangles[t].Room >= 0 {
				return b.plan.Rooms[level.Triangles[t].Room].Name == spec.OneWay.Room
			}
		}
		return false
	}
	door.OneWay = 1
	if leadsTo(1) {
		door.OneWay = -1
	}
	if leadsTo(1) == leadsTo(-1) {
		b.faults.add(b.door(i), "one_way", "`one_way` of door `%s` must name the room on one side of it only, or give a point [x, y] on that side", door.Name)
	}
}
