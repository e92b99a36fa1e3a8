package surface

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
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
			b.problems.Add(b.scenario.Origin, "rooms", "the floor at z = %g cannot be meshed: %v", level.Z, err)
			return
		}
		b.reportCrossings(i, crossings)
		level.locator.Triangulation = t
		b.collectTriangles(level, covers, roomAreas)
		level.collectWalls(d, covers)
		level.locator = newLocator(t, level.Bounds)
		for _, c := range covers {
			for _, room := range c.rooms {
				hasFloor[room] = hasFloor[room] || c.floor()
			}
		}
	}
	if len(b.problems) > 0 {
		return
	}
	for i, room := range b.scenario.Rooms {
		if !hasFloor[i] {
			b.problems.Add(room.Origin, "shape", "room `%s` has no floor: its points lie on a line, or obstacles cover it", room.Name)
		}
	}
}

func (b *builder) reportCrossings(level int, crossings []cdt.Crossing) {
	const message = "the outline of %s `%s` crosses itself at %s; list its points in order round it"
	for _, crossing := range crossings {
		where := b.Describe(level, toMetres(crossing.At))
		switch s := b.drawings[level].strokes[crossing.Label]; s.kind {
		case roomOutline:
			room := b.scenario.Rooms[s.owner]
			b.problems.Add(room.Origin, "shape", message, "room", room.Name, where)
		case obstacleOutline:
			obstacle := b.scenario.Obstacles[s.owner]
			b.problems.Add(obstacle.Origin, "shape", message, "obstacle", obstacle.Name, where)
		default:
		}
	}
}

// collectTriangles keeps the triangles of floor. A room drawn within another takes its floor from it.
func (b *builder) collectTriangles(level *Level, covers []*cover, roomAreas []float64) {
	level.Bounds = plane.EmptyBox()
	level.floorIndex = make([]int32, len(covers))
	overlaps := map[[2]int]float64{}
	for i, c := range covers {
		triangle := level.locator.triangle(int32(i))
		triangle.Room = -1
		if len(c.rooms) > 0 {
			triangle.Room = slices.MinFunc(c.rooms, func(a, b int) int { return cmp.Compare(roomAreas[a], roomAreas[b]) })
		}
		for _, other := range c.rooms {
			if other != triangle.Room {
				overlaps[[2]int{triangle.Room, other}] += triangle.Area()
			}
		}
		level.floorIndex[i] = -1
		if c.floor() {
			level.floorIndex[i] = int32(len(level.Triangles))
			level.Triangles = append(level.Triangles, triangle)
			for _, p := range triangle.Corners {
				level.Bounds = plane.Include(level.Bounds, p)
			}
		}
	}
	for _, pair := range slices.SortedFunc(maps.Keys(overlaps), func(a, b [2]int) int { return slices.Compare(a[:], b[:]) }) {
		if area := overlaps[pair]; area > slightOverlap && area < roomAreas[pair[0]]-slightOverlap {
			small, large := b.scenario.Rooms[pair[0]], b.scenario.Rooms[pair[1]]
			b.Warnings.Add(small.Origin, "shape", "rooms `%s` and `%s` overlap by %.2f m², and the edges of both are walls there", small.Name, large.Name, area)
		}
	}
}

// collectWalls lists the edges that bound the floor, joining those that continue each other in a straight line.
func (l *Level) collectWalls(d *drawing, covers []*cover) {
	t := l.locator
	var pieces []Wall
	for e := range int32(len(t.From)) {
		if t.Labels[e] == nil || !covers[e/3].floor() {
			continue
		}
		left, right := covers[e/3], covers[t.Twin[e]/3]
		a, b := t.Ends(e)
		backwards := a.X > b.X || a.X == b.X && a.Y > b.Y
		if gate, ok := d.barrier(t.Labels[e], left, right); ok && (!right.floor() || !backwards) {
			pieces = append(pieces, Wall{Segment: plane.Segment{A: toMetres(a), B: toMetres(b)}, Gate: gate, twoSided: right.floor()})
		}
	}
	slices.SortFunc(pieces, func(a, b Wall) int { return cmp.Or(comparePoints(a.A, b.A), comparePoints(a.B, b.B)) })
	meeting := wallsByEnd(pieces)
	continuation := func(w Wall, at r2.Vec) (Wall, bool) {
		if len(meeting[at]) != 2 {
			return w, false
		}
		first, second := pieces[meeting[at][0]], pieces[meeting[at][1]]
		if first.B != at {
			first, second = second, first
		}
		return second, first.B == second.A && first.Gate == second.Gate && first.twoSided == second.twoSided &&
			between(toUnits(first.A), toUnits(at), toUnits(second.B))
	}
	for _, wall := range pieces {
		if _, joined := continuation(wall, wall.A); joined {
			continue
		}
		for next, ok := continuation(wall, wall.B); ok; next, ok = continuation(wall, wall.B) {
			wall.B = next.B
		}
		l.Walls = append(l.Walls, wall)
	}
	l.hangDoors()
}

// hangDoors moves each free end of a door on to the jamb that rounding has parted it from, leaving no chink.
func (l *Level) hangDoors() {
	const chink = 1e-3 // m
	meeting := wallsByEnd(l.Walls)
	for i := range l.Walls {
		for _, end := range [2]*r2.Vec{&l.Walls[i].A, &l.Walls[i].B} {
			if l.Walls[i].Gate == NoGate || len(meeting[*end]) > 1 {
				continue
			}
			free, nearest := *end, chink
			for _, w := range l.Walls {
				if math.Abs(w.A.X-free.X) > chink && math.Abs(w.B.X-free.X) > chink {
					continue
				}
				for _, jamb := range [2]r2.Vec{w.A, w.B} {
					if distance := plane.Distance(free, jamb); w.Gate == NoGate && distance < nearest {
						*end, nearest = jamb, distance
					}
				}
			}
		}
	}
}

func comparePoints(a, b r2.Vec) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

func wallsByEnd(walls []Wall) map[r2.Vec][]int {
	meeting := map[r2.Vec][]int{}
	for i, w := range walls {
		meeting[w.A] = append(meeting[w.A], i)
		meeting[w.B] = append(meeting[w.B], i)
	}
	return meeting
}
