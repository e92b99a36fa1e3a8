package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// party is people who set off together, make the same choices and wait for each other.
type party struct {
	leader  int // an id
	name    string
	size    int
	unready int
	exit    int // or −1

	// Of those who walk to the same place as the first who walks, in this step:
	destination int
	tail        int     // the index of the one with the longest way left, or −1
	slowest     float64 // desired speed, m/s
}

// formParties shares the people of a crowd among parties.
func (s *Simulation) formParties(index int, people []Person) {
	c, room := &s.scenario.Crowds[index], 0
	for k := range people {
		person, at := &people[k], len(s.parties)-1
		switch {
		case c.Party != "":
			at = slices.IndexFunc(s.parties, func(p party) bool { return p.name == c.Party })
		case c.Together == nil:
			return
		case room == 0:
			at, room = -1, int(math.Round(c.Together.Quantile(s.draw(person.ID, random.Party))))
			if min(room, len(people)-k) == 1 {
				room = 0
				continue
			}
		}
		room--
		if at < 0 {
			at, s.parties = len(s.parties), append(s.parties, party{leader: person.ID, name: c.Party, exit: -1})
		}
		person.Party = at + 1
		s.parties[at].size++
		s.parties[at].unready++
	}
}

// gathered marks person i as ready to set off, and reports whether all their party are.
func (s *Simulation) gathered(i int) bool {
	number := s.record(i).Party
	if number == 0 {
		return true
	}
	p := &s.parties[number-1]
	p.unready, s.agents[i].ready = p.unready-oneIf(!s.agents[i].ready), true
	return p.unready == 0
}

// shareExit gives person i their party's exit. If it has none that they can reach, theirs or the nearest becomes it.
func (s *Simulation) shareExit(i int, exits []int) {
	a, p := &s.agents[i], &s.parties[s.record(i).Party-1]
	if slices.Contains(exits, p.exit) && !math.IsInf(s.distanceTo(i, s.destination([]int{p.exit})), 1) {
		a.exit = p.exit
		return
	}
	least := math.Inf(1)
	if a.exit < 0 {
		for _, exit := range exits {
			if distance := s.distanceTo(i, s.destination([]int{exit})); distance < least {
				a.exit, least = exit, distance
			}
		}
	}
	p.exit = a.exit
}

// keepTogether slows those who are ahead of the last of their party, and draws those beside them closer.
// In a narrow place they keep the pace of the slowest: any less would hold up the very people they wait for.
func (s *Simulation) keepTogether() {
	const comfortable, leastShare, pull = 1.0, 0.2, 0.3 // m; of the slowest's speed; a tangent
	if len(s.parties) == 0 {
		return
	}
	w := s.world
	for k := range s.parties {
		s.parties[k].tail = -1
	}
	walking := func(i int) *party {
		if number := s.record(i).Party; number > 0 && w.State[i] == crowd.Walking && w.Remaining[i] < math.MaxFloat32 {
			if p := &s.parties[number-1]; p.tail < 0 || p.destination == s.agents[i].destination {
				return p
			}
		}
		return nil
	}
	for i := range s.agents {
		if p := walking(i); p != nil && p.tail < 0 {
			p.destination, p.tail, p.slowest = s.agents[i].destination, i, w.Speed[i]
		} else if p != nil {
			p.slowest = min(p.slowest, w.Speed[i])
			if w.Remaining[i] > w.Remaining[p.tail] {
				p.tail = i
			}
		}
	}
	for i := range s.agents {
		p := walking(i)
		if p == nil || p.tail == i {
			continue
		}
		lead := w.Remaining[p.tail] - w.Remaining[i]
		share := max(leastShare, 1+(comfortable-lead)/2)
		if !s.mayBePassed(i) {
			share = max(share, 1)
		}
		share = min(1, p.slowest/w.Speed[i]*share)
		w.Wish[i] = w.Carried[i] + max(0, w.Wish[i]-w.Carried[i])*share
		left := plane.Left(w.Heading[i])
		aside := r2.Dot(left, r2.Sub(w.Position[p.tail], w.Position[i]))
		if math.Abs(aside) > comfortable && w.Level[i] == w.Level[p.tail] && s.clearOfWalls(w.Level[i], w.Position[i], comfortable) && s.sees(i, w.Position[p.tail]) {
			w.Heading[i] = plane.Unit(plane.Along(w.Heading[i], left, math.Copysign(pull, aside)))
		}
	}
}

// mayBePassed reports whether there is room for others to walk by on one side of person i.
func (s *Simulation) mayBePassed(i int) bool {
	const room = 1.2 // m
	w := s.world
	left := plane.Left(w.Heading[i])
	return w.Mesh.Levels[w.Level[i]].Flight == nil && (s.sees(i, plane.Along(w.Position[i], left, room)) || s.sees(i, plane.Along(w.Position[i], left, -room)))
}
