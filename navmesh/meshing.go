package navmesh

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
)

// slightOverlap is the area, m², up to which two rooms overlap only because their shared wall was rounded.
const slightOverlap = 0.05

func (b *builder) meshLevels() {
	roomAreas := make([]float64, len(b.rooms))
	for i, region := range b.rooms {
		roomAreas[i] = region.Area()
	}
	hasFloor := make([]bool, len(b.rooms))
	for i, level := range b.Levels {
		d := &b.drawings[i]
		var covers []*cover
		t, crossings, err := cdt.New(d.segments)
		if err == nil {
			covers, err = d.covers(t)
		}
		if err != nil {
			b.faults.add(wholePlan, "rooms", "the floor at z = %g cannot be meshed: %v", level.Z, err)
			return
		}
		b.reportCrossings(i, crossings)
		b.collectTriangles(level, t, covers, roomAreas)
		level.Walls = d.walls(t, covers)
		hangDoors(level)
		for _, c := range covers {
			for _, room := range c.rooms {
				hasFloor[room] = hasFloor[room] || c.floor()
			}
		}
	}
	if len(b.faults) > 0 {
		return
	}
	for i, room := range b.plan.Rooms {
		if !hasFloor[i] {
			b.faults.add(b.room(i), "shape", "room `%s` has no floor: its points lie on a line, or obstacles cover it", room.Name)
		}
	}
}

func (b *builder) reportCrossings(level int, crossings []cdt.Crossing) {
	const message = "the outline of %s `%s` crosses itself at %s; list its points in order round it"
	for _, crossing := range crossings {
		where := b.Describe(level, surface.ToMetres(crossing.At))
		switch s := b.drawings[level].strokes[crossing.Label]; s.kind {
		case roomOutline:
			room := b.plan.Rooms[s.owner]
			b.faults.add(b.room(s.owner), "shape", message, "room", room.Name, where)
		case obstacleOutline:
			obstacle := b.plan.Obstacles[s.owner]
			b.faults.add(b.obstacle(s.owner), "shape", message, "obstacle", obstacle.Name, where)
		default:
		}
	}
}

// collectTriangles keeps the triangles of floor. A room drawn within another takes its floor from it.
func (b *builder) collectTriangles(level *surface.Level, t *cdt.Triangulation, covers []*cover, roomAreas []float64) {
	overlaps := map[[2]int]float64{}
	level.SetFloor(t, func(triangle int) (room int, isFloor bool) {
		c := covers[triangle]
		if len(c.rooms) == 0 {
			return -1, c.floor()
		}
		room = slices.MinFunc(c.rooms, func(a, b int) int { return cmp.Compare(roomAreas[a], roomAreas[b]) })
		for _, other := range c.rooms {
			if other != room {
				overlaps[[2]int{room, other}] += surface.TriangleOf(t, int32(triangle)).Area()
			}
		}
		return room, c.floor()
	})
	for _, pair := range slices.SortedFunc(maps.Keys(overlaps), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		if area := overlaps[pair]; area > slightOverlap && area < roomAreas[pair[0]]-slightOverlap {
			small, large := b.room(pair[0]), b.room(pair[1])
			b.warnings.add(small, "shape", "rooms `%s` and `%s` overlap by %.2f m², and the edges of both are walls there", small.name, large.name, area)
		}
	}
}

// walls lists the edges that bound the floor, joining those that continue each other in a straight line.
func (d *drawing) walls(t *cdt.Triangulation, covers []*cover) (walls []surface.Wall) {
	var pieces []surface.Wall
	for e := range int32(len(t.From)) {
		if t.Labels[e] == nil || !covers[e/3].floor() {
			continue
		}
		left, right := covers[e/3], covers[t.Twin[e]/3]
		a, b := t.Ends(e)
		backwards := a.X > b.X || a.X == b.X && a.Y > b.Y
		if gate, ok := d.barrier(t.Labels[e], left, right); ok && (!right.floor() || !backwards) {
			pieces = append(pieces, surface.Wall{Segment: plane.Segment{A: surface.ToMetres(a), B: surface.ToMetres(b)}, Gate: gate, TwoSided: right.floor()})
		}
	}
	slices.SortFunc(pieces, func(a, b surface.Wall) int {
		return cmp.Or(surface.ComparePoints(a.A, b.A), surface.ComparePoints(a.B, b.B))
	})
	meeting := surface.WallsByEnd(pieces)
	continuation := func(w surface.Wall, at r2.Vec) (surface.Wall, bool) {
		if len(meeting[at]) != 2 {
			return w, false
		}
		first, second := pieces[meeting[at][0]], pieces[meeting[at][1]]
		if first.B != at {
			first, second = second, first
		}
		return second, first.B == second.A && first.Gate == second.Gate && first.TwoSided == second.TwoSided &&
			surface.Between(surface.ToUnits(first.A), surface.ToUnits(at), surface.ToUnits(second.B))
	}
	for _, wall := range pieces {
		if _, joined := continuation(wall, wall.A); joined {
			continue
		}
		for next, ok := continuation(wall, wall.B); ok; next, ok = continuation(wall, wall.B) {
			wall.B = next.B
		}
		walls = append(walls, wall)
	}
	return walls
}

// hangDoors moves each free end of a door on to the jamb that rounding has parted it from, leaving no chink.
func hangDoors(l *surface.Level) {
	const chink = 1e-3 // m
	meeting := surface.WallsByEnd(l.Walls)
	for i := range l.Walls {
		for _, end := range [2]*r2.Vec{&l.Walls[i].A, &l.Walls[i].B} {
			if l.Walls[i].Gate == surface.NoGate || len(meeting[*end]) > 1 {
				continue
			}
			free, nearest := *end, chink
			for _, w := range l.Walls {
				if math.Abs(w.A.X-free.X) > chink && math.Abs(w.B.X-free.X) > chink {
					continue
				}
				for _, jamb := range [2]r2.Vec{w.A, w.B} {
					if distance := plane.Distance(free, jamb); w.Gate == surface.NoGate && distance < nearest {
						*end, nearest = jamb, distance
					}
				}
			}
		}
	}
	l.Walls = slices.DeleteFunc(l.Walls, func(w surface.Wall) bool { return w.A == w.B })
}
