package floorplan

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

const (
	thickestWall = 0.95 // that the mesh cuts a doorway through
	narrowest    = 0.4  // of an opening that is kept
)

// joint is a door or an exit that has found its rooms.
type joint struct {
	Door
	isExit, closed bool
	comment        string
}

// crossing is what lies to the right and the left of a door, at one point of it.
type crossing struct {
	rooms    [2]int
	from, to float64 // where the wall begins and ends, to the left of the door; ±Inf if no room follows
}

// cross looks across a door for the wall that it stands in. If there is none, from is greater than to.
func (s *storey) cross(p, left r2.Vec, edges []plane.Segment) crossing {
	const reach, slack = 1.6, 0.35
	probe := plane.Segment{A: plane.Along(p, left, -reach), B: plane.Along(p, left, reach)}
	faces := []float64{-reach, reach}
	for _, edge := range edges {
		if t, ok := probe.Crossing(edge); ok {
			faces = append(faces, (2*t-1)*reach)
		}
	}
	slices.Sort(faces)
	here := s.roomAt(p)
	best, least := crossing{[2]int{here, here}, 1, -1}, slack
	last := crossing{rooms: [2]int{noRoom, noRoom}, from: math.Inf(-1)}
	consider := func(room int, to float64) {
		last.rooms[1], last.to = room, to
		if miss := max(last.from, -last.to); miss < least && (last.rooms[0] != room || last.to-last.from > 1e-3) {
			best, least = last, miss
		}
	}
	for k := 1; k < len(faces); k++ {
		if room := s.roomAt(plane.Along(p, left, (faces[k-1]+faces[k])/2)); room != noRoom && faces[k]-faces[k-1] > 0.02 {
			if k > 1 {
				consider(room, faces[k-1])
			}
			last = crossing{rooms: [2]int{room, noRoom}, from: faces[k]}
		}
	}
	if last.from < reach {
		consider(noRoom, math.Inf(1))
	}
	return s.shortOfSolids(best, p, left)
}

// shortOfSolids drops a room that lies behind another wall.
func (s *storey) shortOfSolids(c crossing, p, left r2.Vec) crossing {
	const clear = 0.06 // of the door's own line
	for side, depth := range [2]float64{c.from, c.to} {
		if c.from > c.to || c.rooms[side] == noRoom || math.Abs(depth) < 3*clear || depth*float64(2*side-1) < 0 {
			continue
		}
		sign := math.Copysign(1, depth)
		if s.blocks(plane.Segment{A: plane.Along(p, left, sign*clear), B: plane.Along(p, left, depth-sign*clear)}) {
			c.rooms[side] = noRoom
		}
	}
	return c
}

// longestRun returns the longest part of a line over which a test gives one value, other than the zero one.
func longestRun[T comparable](line plane.Segment, test func(p r2.Vec) T) (run plane.Segment, value T) {
	var none T
	eachRun(line, test, func(part plane.Segment, v T) {
		if v != none && part.Length() > run.Length() {
			run, value = part, v
		}
	})
	return run, value
}

// eachRun splits a line where a test changes its value.
func eachRun[T comparable](line plane.Segment, test func(p r2.Vec) T, visit func(part plane.Segment, value T)) {
	const step, mostSamples = 0.025, 2000
	samples := min(mostSamples, math.Ceil(line.Length()/step))
	start, value := 0.0, test(line.At(0.5/samples))
	for k := 1.0; k < samples; k++ {
		if next := test(line.At((k + 0.5) / samples)); next != value {
			visit(plane.Segment{A: line.At(start / samples), B: line.At(k / samples)}, value)
			start, value = k, next
		}
	}
	visit(plane.Segment{A: line.At(start / samples), B: line.B}, value)
}

func (b *builder) hangDoors(s *storey) {
	for _, door := range s.Doors {
		if door.Line.Length() < 0.01 {
			continue
		}
		left, edges := plane.Left(door.Line.Direction()), s.floors.Near(plane.Pad(door.Line.Bounds(), 2)).Edges()
		edges = slices.DeleteFunc(edges, func(e plane.Segment) bool { return !plane.BoxesMeet(e.Bounds(), plane.Pad(door.Line.Bounds(), 2)) })
		sides := func(p r2.Vec) (int, crossing) { // how many have a room
			c := s.cross(p, left, edges)
			return min(1, c.rooms[0]+1) + min(1, c.rooms[1]+1), c
		}
		line, _ := longestRun(door.Line, func(p r2.Vec) bool { count, _ := sides(p); return count == 2 })
		if line.Length() < max(narrowest, door.Line.Length()/3) {
			line, _ = longestRun(door.Line, func(p r2.Vec) bool { count, _ := sides(p); return count == 1 })
		}
		if line.Length() < narrowest {
			b.List(draft.Dropped, "doors that are at no room, or under 0.4 m wide", "`%.60s` %s", door.Name, Place(door.Line.At(0.5), s.Z))
			continue
		}
		_, c := sides(line.At(0.5))
		if spare := line.Length() - door.Clear; door.Clear > 0 && spare > 0 && c.from <= c.to {
			line = line.Shortened(spare/2, spare/2)
		}
		door.Line = line
		if min(c.rooms[0], c.rooms[1]) == noRoom {
			b.hangOuterDoor(s, door, c)
		} else {
			b.hangInnerDoor(s, door, c)
		}
	}
}

func shifted(line plane.Segment, toLeft float64) plane.Segment {
	left := plane.Left(line.Direction())
	return plane.Segment{A: plane.Along(line.A, left, toLeft), B: plane.Along(line.B, left, toLeft)}
}

func (b *builder) hangInnerDoor(s *storey, door Door, c crossing) {
	s.Rooms[c.rooms[0]].reached, s.Rooms[c.rooms[1]].reached = true, true
	if c.to-c.from > thickestWall { // the reveal becomes part of one room
		room := &s.Rooms[c.rooms[0]]
		room.Shape, c.from = b.Joined(room.Shape, draft.Strip(door.Line, c.from-0.05, c.to-thickestWall/2)), c.to-thickestWall/2
	}
	if c.from <= c.to {
		door.Line = shifted(door.Line, (c.from+c.to)/2)
	}
	s.doors = append(s.doors, joint{Door: door})
}

func (b *builder) hangOuterDoor(s *storey, door Door, c crossing) {
	room, face, outwards := c.rooms[0], c.from, 1.0
	if room == noRoom {
		room, face, outwards = c.rooms[1], c.to, -1
	}
	middle, left := door.Line.At(0.5), plane.Left(door.Line.Direction())
	outside := s.IsOutside == nil || door.External || door.Exit ||
		slices.ContainsFunc([]float64{0.5, 0.8}, func(depth float64) bool { return s.IsOutside(plane.Along(middle, left, outwards*depth)) })
	door.Line = shifted(door.Line, face)
	switch where := Place(middle, s.Z); {
	case !outside || s.Rooms[room].Outdoor && !door.Exit:
		b.List(draft.Serious, "doors that lead to no floor, and are left out", "`%.60s` %s", door.Name, where)
	case door.Doubtful:
		b.List(draft.Serious, "openings to the outside that may be no way out, and are exits with `closed: true`", "%s", where)
		s.doors = append(s.doors, joint{Door: door, isExit: true, closed: true})
	case s.Ground || door.Exit:
		s.doors = append(s.doors, joint{Door: door, isExit: true})
	default:
		b.List(draft.Serious, "doors to the outside that are not at ground level, and are exits with `closed: true`", "`%.60s` %s", door.Name, where)
		s.doors = append(s.doors, joint{Door: door, isExit: true, closed: true})
	}
}

// openSides joins the rooms that touch with nothing between them. A landing is open to whatever it touches.
func (b *builder) openSides(s *storey) {
	const touching, widestGap, widestThreshold, parallel = 0.06, 0.4, 2.5, -0.998 // m; m; m; a cosine
	taken := draft.NewFinder(s.taken)
	for k := range s.Rooms {
		room := &s.Rooms[k]
		for _, edge := range room.Shape.Edges() {
			if edge.Length() < narrowest {
				continue
			}
			box := plane.Pad(edge.Bounds(), widestGap)
			for _, polygon := range s.floors.Indices(box) {
				other := &s.Rooms[s.roomOf[polygon]]
				if s.roomOf[polygon] <= k || !s.OpenSides && !room.isOpenTo(other) {
					continue
				}
				for _, facing := range (plane.Region{s.floors.Polygon(polygon)}).Edges() {
					if !plane.BoxesMeet(box, facing.Bounds()) || r2.Dot(facing.Direction(), edge.Direction()) > parallel {
						continue
					}
					shared := plane.Segment{A: edge.Closest(facing.B), B: edge.Closest(facing.A)}
					gap := facing.Distance(shared.At(0.5))
					if shared.Length() < narrowest || gap > widestGap || edge.Side(facing.Closest(shared.At(0.5))) > 0.01*edge.Length() {
						continue
					}
					eachRun(shared, func(p r2.Vec) bool { return s.isOpen(p, plane.Left(edge.Direction()), gap, taken) }, func(part plane.Segment, open bool) {
						// A long gap with nothing in it is more likely a wall that the file lacks.
						if open && part.Length() >= narrowest && (gap <= touching || part.Length() <= widestThreshold) {
							room.reached, other.reached = room.reached || !other.Outdoor, other.reached || !room.Outdoor
							s.doors = append(s.doors, joint{Door: Door{Name: "opening", Line: shifted(part, -gap/2)}, comment: "no wall between the rooms"})
						}
					})
				}
			}
		}
	}
}

func (r *Room) isOpenTo(other *Room) bool {
	return r.isLanding || other.isLanding || r.Within || other.Within || r.Open && other.Open
}

// isOpen reports whether one can walk out of a room at a point of its edge, and over a gap.
func (s *storey) isOpen(p, inwards r2.Vec, gap float64, taken *draft.Finder) bool {
	const step = 0.1
	way := plane.Segment{A: plane.Along(p, inwards, step), B: plane.Along(p, inwards, -gap-step)}
	return !s.blocks(way) && max(s.voids.At(way.A), s.voids.At(way.B), taken.At(way.A), taken.At(way.B)) < 0
}

func (b *builder) writeDoors(s *storey) {
	for _, j := range s.doors {
		section, name := "doors", cmp.Or(j.Name, "door")
		if j.isExit {
			section, name = "exits", cmp.Or(j.Name, "exit")
		}
		it := b.Named(name, s.Z).With("line", j.Line).Unless(false, "closed", j.closed).And(j.Keys)
		if j.comment == "" {
			b.AddDerived(section, it.Commented("%.2f m", j.Line.Length()))
		} else {
			b.AddDerived(section, it.Commented("%.2f m, %s", j.Line.Length(), j.comment))
		}
	}
}
