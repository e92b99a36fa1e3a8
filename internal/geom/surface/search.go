package surface

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/minheap"
	"github.com/wayfield-sim/wayfield/internal/geom/cdt"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// Path is a string pulled taut from a walker to a target, or to the first one-way door on the way there.
type Path struct {
	Bends []Bend // the last comes first
	End   Target
	Rest  float64 // from End to the target, m
}

// Bend is a corner that a path wraps round.
type Bend struct {
	Corner r2.Vec
	Side   float64 // +1 if it is on the walker's left, else −1
	Rest   float64 // from here to the target, m

	standpoint r2.Vec
}

// Search finds shortest paths by A* (Hart et al. 1968). It steps from corner to corner through the triangles,
// so the string is taut as it goes. Pulling it afterwards would keep whichever side of each obstacle
// a search from edge to edge had guessed. One Search serves one goroutine; the zero value is ready.
type Search struct {
	ways    *Ways
	start   standpoint
	inSight []int32
	looked  bool
	cones   []cone

	open    minheap.Heap
	visits  []visit // by turn
	attempt uint32
	targets []Target
	best    ending
}

type visit struct {
	length  float64
	from    int32 // a turn, or −1 for the start
	portal  int32 // by which it was reached, or −1
	attempt uint32
}

type ending struct {
	length       float64
	turn, target int32
}

// From sets where the next paths start.
func (s *Search) From(ways *Ways, level int, p r2.Vec) {
	s.ways, s.start, s.looked = ways, ways.stand(level, p), false
	if len(s.visits) < len(ways.turns) {
		s.visits = make([]visit, len(ways.turns))
	}
}

// To returns the length of the shortest path to any of the targets, with its Rest, or +Inf.
func (s *Search) To(targets []Target) float64 {
	s.attempt++
	s.targets, s.best = targets, ending{length: math.Inf(1)}
	s.open.Reset(len(s.ways.turns))
	if s.start.triangle == cdt.None {
		return s.best.length
	}
	s.expand(-1, s.start, s.start.point, 0)
	if s.best.length <= s.straight(s.start.point)+1e-9 {
		return s.best.length
	}
	if !s.looked {
		s.inSight, s.looked = s.ways.turnsFrom(s.start, &s.cones, s.inSight), true
	}
	for _, next := range s.inSight {
		s.offer(next, visit{plane.Distance(s.start.point, s.ways.turns[next].at), -1, -1, s.attempt})
	}
	for s.open.Len() > 0 {
		index, estimate := s.open.Pop()
		if float64(estimate) >= s.best.length {
			break
		}
		t, length := &s.ways.turns[index], s.visits[index].length
		s.expand(index, t.standpoint, t.at, length)
		for _, next := range t.next {
			s.offer(next, visit{length + plane.Distance(t.at, s.ways.turns[next].at), index, -1, s.attempt})
		}
	}
	return s.best.length
}

func (s *Search) straight(p r2.Vec) float64 {
	least := math.Inf(1)
	for i := range s.targets {
		least = min(least, s.targets[i].Line.Distance(p)+s.targets[i].Rest)
	}
	return least
}

func (s *Search) offer(turn int32, v visit) {
	if old := &s.visits[turn]; old.attempt != s.attempt || v.length < old.length-1e-6 {
		*old = v
		s.open.Offer(turn, float32(v.length+s.straight(s.ways.turns[turn].at)))
	}
}

// expand tries the targets and portals that are in sight from the standpoint beside a point.
func (s *Search) expand(turn int32, from standpoint, at r2.Vec, length float64) {
	for i := range s.targets {
		t := &s.targets[i]
		if total := length + t.Line.Distance(at) + t.Rest; total < s.best.length && t.Level == from.level && s.ways.sees(from, t.near(from.point)) {
			s.best = ending{total, turn, int32(i)}
		}
	}
	for i := range s.ways.portals {
		p := &s.ways.portals[i]
		if near := p.near(from.point); p.Level == from.level && p.part == s.ways.levels[from.level].partOf[from.triangle] && s.ways.sees(from, near) {
			s.offer(p.turn, visit{length + plane.Distance(at, near) + plane.Distance(near, s.ways.turns[p.turn].at), turn, int32(i), s.attempt})
		}
	}
}

// Trace writes the path that the last call of To found.
func (s *Search) Trace(path *Path) {
	*path = Path{Bends: path.Bends[:0], End: s.targets[s.best.target], Rest: s.targets[s.best.target].Rest}
	for index := s.best.turn; index >= 0; index = s.visits[index].from {
		t, v := &s.ways.turns[index], &s.visits[index]
		if v.portal >= 0 {
			*path = Path{Bends: path.Bends[:0], End: s.ways.portals[v.portal].Target, Rest: s.best.length - v.length}
			continue
		}
		before := s.start.point
		if v.from >= 0 {
			before = s.ways.turns[v.from].at
		}
		chord := plane.Segment{A: before, B: path.after(t.at)}
		side := chord.Side(t.at) - chord.Side(t.point) // by where the floor is: a string may only graze the corner
		path.Bends = append(path.Bends, Bend{t.at, math.Copysign(1, side), s.best.length - v.length, t.point})
	}
}

// Sample visits points about a step apart along the path from p, as a body walks it that keeps some room at the corners.
func (p *Path) Sample(from r2.Vec, step, room float64, visit func(r2.Vec)) {
	for k := len(p.Bends); k >= 0; k-- {
		stretch := plane.Segment{A: from, B: p.End.Line.Closest(from)}
		if k > 0 {
			bend := &p.Bends[k-1]
			stretch.B = plane.Along(bend.Corner, plane.Unit(r2.Sub(bend.standpoint, bend.Corner)), room)
		}
		samples := math.Round(stretch.Length() / step)
		for n := 0.5; n < samples; n++ {
			visit(stretch.At(n / samples))
		}
		from = stretch.B
	}
}

// after returns the point that follows a corner which is about to be added.
func (p *Path) after(corner r2.Vec) r2.Vec {
	if len(p.Bends) == 0 {
		return p.End.near(corner)
	}
	return p.Bends[len(p.Bends)-1].Corner
}
