package surface

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Ways is a plan prepared for finding shortest paths, for one size of body and one state of the gates.
// Gaps that are too narrow are barriers in its triangulation, so any path through it has room for the body.
type Ways struct {
	levels  []*partition
	turnOf  [][]int32 // by level and edge: the turn at its start, or −1
	turns   []turn
	portals []portal
}

// turn is a place where a taut string can bend: a corner that the floor wraps round, or the far side of a portal.
type turn struct {
	standpoint        // just off the corner
	at         r2.Vec // the corner
	flanks     [2]r2.Vec
	next       []int32 // the turns in sight that a string from here can wrap round
}

// standpoint is a point with its place in a partition.
type standpoint struct {
	point    r2.Vec
	level    int
	triangle int32
}

// portal is a barrier that may be passed one way.
type portal struct {
	Target
	part int32
	turn int32 // behind it
}

// NewWays treats walls, exits, the ends of flights and the doors that are not open as barriers, and the given doorways too.
// One-way doors are passed in their own direction only.
func (m *Mesh) NewWays(radius float64, open Passable, doorways []Doorway) *Ways {
	w := &Ways{}
	for index, level := range m.Levels {
		var barriers []plane.Segment
		for _, wall := range level.Walls {
			if !m.IsDoor(wall.Gate) || m.IsFlightEnd(wall.Gate) || open.Blocks(&wall) || m.Doors[wall.Gate].OneWay != 0 {
				barriers = append(barriers, wall.Segment)
			}
		}
		for _, gap := range level.TooNarrow(radius) {
			barriers = append(barriers, Sealed(gap))
		}
		for _, d := range doorways {
			if d.Level == index && d.Flight == nil {
				barriers = append(barriers, Sealed(d.Segment))
			}
		}
		w.levels = append(w.levels, newPartition(level, barriers))
		w.findTurns(index, level)
	}
	var cones []cone
	for index := range w.levels {
		w.linkTurns(index, &cones)
	}
	pieces := m.doorPieces()
	for index, door := range m.Doors {
		for _, span := range door.spans(pieces[index]) {
			if door.OneWay != 0 && open[index] && !slices.ContainsFunc(doorways, func(d Doorway) bool { return d.Gate == Gate(index) }) {
				w.addPortal(Through(door.Level, span, door.OneWay, radius), &cones)
			}
		}
	}
	return w
}

func (w *Ways) stand(level int, p r2.Vec) standpoint {
	return standpoint{p, level, w.levels[level].triangleAt(p)}
}

// wedge calls visit for the edges that leave a vertex, from a blocked one anticlockwise up to the next.
// It returns the far end of that next one.
func (p *partition) wedge(first int32, visit func(e int32)) cdt.Point {
	for e := first; ; {
		visit(e)
		arriving := cdt.Next(cdt.Next(e))
		if p.blocked(arriving) {
			return p.Points[p.From[arriving]]
		}
		e = p.Twin[arriving]
	}
}

func (w *Ways) findTurns(index int, level *Level) {
	const nudge = 2e-3 // m
	p := w.levels[index]
	turnOf := slices.Repeat([]int32{-1}, len(p.From))
	for first := range int32(len(p.From)) {
		if p.Labels[first] == nil {
			continue
		}
		corner, before := p.Ends(first)
		after := p.wedge(first, func(int32) {})
		if cdt.Orient(corner, before, after) >= 0 && before != after {
			continue
		}
		t := turn{at: ToMetres(corner), flanks: [2]r2.Vec{ToMetres(before), ToMetres(after)}}
		a, b := plane.Unit(r2.Sub(t.flanks[0], t.at)), plane.Unit(r2.Sub(t.flanks[1], t.at))
		outwards := plane.Unit(r2.Sub(plane.Left(r2.Sub(a, b)), r2.Add(a, b)))
		t.standpoint = w.stand(index, plane.Along(t.at, outwards, nudge))
		if level.OnFloor(t.point) {
			p.wedge(first, func(e int32) { turnOf[e] = int32(len(w.turns)) })
			w.turns = append(w.turns, t)
		}
	}
	w.turnOf = append(w.turnOf, turnOf)
}

func (w *Ways) linkTurns(index int, cones *[]cone) {
	p := w.levels[index]
	var seen []int32
	for e, from := range w.turnOf[index] {
		if from < 0 {
			continue
		}
		t, opposite := &w.turns[from], cdt.Next(int32(e))
		*cones = append(*cones, p.coneThrough(opposite))
		seen = p.look(p.Points[p.From[e]], cones, append(seen[:0], opposite, cdt.Next(opposite)))
		for _, to := range w.wrappable(index, t.at, seen) {
			if t.wraps(w.turns[to].at) {
				t.next = append(t.next, to)
			}
		}
	}
}

// wraps reports whether a string from p would wrap round the corner, and not run into it.
func (t *turn) wraps(p r2.Vec) bool {
	line := plane.Segment{A: p, B: t.at}
	return line.Side(t.flanks[0])*line.Side(t.flanks[1]) >= -1e-6
}

// wrappable turns edges that a look from p has seen into the turns at their starts. It overwrites them.
func (w *Ways) wrappable(level int, p r2.Vec, seen []int32) []int32 {
	turns := seen[:0]
	for _, e := range seen {
		if t := w.turnOf[level][e]; t >= 0 && w.turns[t].wraps(p) {
			turns = append(turns, t)
		}
	}
	return turns
}

func (w *Ways) turnsFrom(s standpoint, cones *[]cone, memory []int32) []int32 {
	if s.triangle == cdt.None {
		return memory[:0]
	}
	return w.wrappable(s.level, s.point, w.levels[s.level].lookFrom(s.triangle, ToUnits(s.point), cones, memory[:0]))
}

func (w *Ways) addPortal(door Target, cones *[]cone) {
	behind := w.stand(door.Level, door.Beyond())
	w.portals = append(w.portals, portal{door, w.levels[door.Level].partAt(door.near(behind.point)), int32(len(w.turns))})
	w.turns = append(w.turns, turn{standpoint: behind, at: behind.point, next: w.turnsFrom(behind, cones, nil)})
}

func (w *Ways) sees(from standpoint, to r2.Vec) bool {
	return w.levels[from.level].sees(from.triangle, ToUnits(from.point), ToUnits(to))
}

// Leads reports whether somebody at p can still walk straight to the next point of a path.
func (w *Ways) Leads(level int, p r2.Vec, path *Path) bool {
	to := path.End.near(p)
	if len(path.Bends) > 0 {
		to = path.Bends[len(path.Bends)-1].standpoint
	}
	return w.sees(w.stand(level, p), to)
}
