// Package parties keeps people together who came together.
package parties

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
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
	goal        int32   // the first one's, in whose field all their ways are measured
	front       float64 // the shortest way that one of them has left, m
	slowest     int     // the index of the one with the least desired speed
	pace        float64 // at which that one wishes to walk where they are, m/s
	present     int     // of all, those who are under way
}

// Parties is all the parties of a run. Each Person holds the number of theirs.
type Parties struct {
	*roster.Roster
	parties []party
	ready   map[int32]bool // by id: would set off, if all their party were
	wayLeft []float64      // by index, m
}

// New returns a list without parties.
func New(people *roster.Roster) *Parties { return &Parties{Roster: people, ready: map[int32]bool{}} }

// Leader returns the id of the first of somebody's party, and its size. Somebody alone leads themselves.
func (p *Parties) Leader(person *roster.Person) (id, size int) {
	if person.Party == 0 {
		return person.ID, 1
	}
	return p.parties[person.Party-1].leader, p.parties[person.Party-1].size
}

// Form shares the people of a crowd among parties.
func (p *Parties) Form(index int, people []roster.Person) {
	c, room := &p.Scenario.Crowds[index], 0
	for k := range people {
		person, at := &people[k], len(p.parties)-1
		switch {
		case c.Party != "":
			at = slices.IndexFunc(p.parties, func(own party) bool { return own.name == c.Party })
		case c.Together == nil:
			return
		case room == 0:
			at, room = -1, int(math.Round(c.Together.Quantile(p.Draw(person.ID, random.Party))))
			if min(room, len(people)-k) == 1 {
				room = 0
				continue
			}
		}
		room--
		if at < 0 {
			at, p.parties = len(p.parties), append(p.parties, party{leader: person.ID, name: c.Party, exit: -1})
		}
		person.Party = at + 1
		p.parties[at].size++
		p.parties[at].unready++
	}
}

// Gathered marks person i as ready to set off, and reports whether all their party are.
func (p *Parties) Gathered(i int) bool {
	number := p.Record(i).Party
	if number == 0 {
		return true
	}
	own := &p.parties[number-1]
	if !p.ready[p.ID[i]] {
		p.ready[p.ID[i]] = true
		own.unready--
	}
	return own.unready == 0
}

// ShareExit gives person i their party's exit. If it has none that they can reach, theirs or the nearest becomes it.
func (p *Parties) ShareExit(i int, exits []int) {
	a, own := &p.Occupants[i], &p.parties[p.Record(i).Party-1]
	if slices.Contains(exits, own.exit) && !math.IsInf(p.DistanceTo(i, p.Book.Destination([]int{own.exit})), 1) {
		a.Exit = own.exit
		return
	}
	least := math.Inf(1)
	if a.Exit < 0 {
		for _, exit := range exits {
			if distance := p.DistanceTo(i, p.Book.Destination([]int{exit})); distance < least {
				a.Exit, least = exit, distance
			}
		}
	}
	own.exit = a.Exit
}

// KeepTogether slows those who are ahead of the last of their party, and draws those beside them closer.
// In a narrow place they keep the pace of the slowest: any less would hold up the very people they wait for.
func (p *Parties) KeepTogether() {
	const comfortable, leastShare, pull = 1.0, 0.2, 0.3 // m; of the slowest's speed; a tangent
	if len(p.parties) == 0 {
		return
	}
	w := p.World
	for k := range p.parties {
		p.parties[k].tail, p.parties[k].front, p.parties[k].present = -1, math.Inf(1), 0
	}
	walking := func(i int) *party {
		if number := p.Record(i).Party; number > 0 && w.State[i] == crowd.Walking && w.Remaining[i] < math.MaxFloat32 {
			if own := &p.parties[number-1]; own.tail < 0 || own.destination == p.Occupants[i].Destination {
				return own
			}
		}
		return nil
	}
	p.wayLeft = append(p.wayLeft[:0], w.Remaining...)
	for i := range p.Occupants {
		if own := walking(i); own != nil && own.tail < 0 {
			own.destination, own.goal, own.tail, own.slowest, own.pace = p.Occupants[i].Destination, w.Goal[i], i, i, w.Wish[i]-w.Carried[i]
		} else if own != nil {
			p.measureIn(own.goal, i)
			if w.Speed[i] < w.Speed[own.slowest] {
				own.slowest, own.pace = i, w.Wish[i]-w.Carried[i]
			}
			if p.wayLeft[i] > p.wayLeft[own.tail] {
				own.tail = i
			}
		}
		if number := p.Record(i).Party; number > 0 && w.State[i] != crowd.Standing {
			p.parties[number-1].front = min(p.parties[number-1].front, p.wayLeft[i])
			p.parties[number-1].present++
		}
	}
	for i := range p.Occupants {
		own := walking(i)
		w.Trailing[i] = own != nil && (p.wayLeft[i] > own.front || own.present < own.size)
		if own == nil || own.tail == i {
			continue
		}
		lead := p.wayLeft[own.tail] - p.wayLeft[i]
		share := max(leastShare, 2-lead/comfortable)
		if !p.mayBePassed(i) {
			share = max(share, 1)
		}
		walk := max(0, w.Wish[i]-w.Carried[i])
		pace := walk * w.Speed[own.slowest] / w.Speed[i]
		if w.Level[i] == w.Level[own.slowest] && w.Mesh.Levels[w.Level[i]].Flight != nil { // speeds on steps are not in proportion to those on the level
			pace = own.pace
		}
		w.Wish[i] = w.Carried[i] + min(walk, pace*share)
		left := plane.Left(w.Heading[i])
		aside := r2.Dot(left, r2.Sub(w.Position[own.tail], w.Position[i]))
		if math.Abs(aside) > comfortable && w.Level[i] == w.Level[own.tail] && p.ClearOfWalls(w.Level[i], w.Position[i], comfortable) && p.Sees(i, w.Position[own.tail]) {
			w.Heading[i] = plane.Unit(plane.Along(w.Heading[i], left, math.Copysign(pull, aside)))
		}
	}
}

// measureIn takes the way that person i has left from another's field. Their own counts a flight by their own pace, and so does not compare.
func (p *Parties) measureIn(goal int32, i int) {
	if goal == p.Goal[i] {
		return
	}
	if distance := p.Atlas.Distance(goal, p.Level[i], p.Position[i]); distance < math.MaxFloat32 {
		p.wayLeft[i] = distance
	}
}

// mayBePassed reports whether there is room for others to walk by on one side of person i.
func (p *Parties) mayBePassed(i int) bool {
	const room = 1.2 // m
	w := p.World
	left := plane.Left(w.Heading[i])
	return w.Mesh.Levels[w.Level[i]].Flight == nil && (p.Sees(i, plane.Along(w.Position[i], left, room)) || p.Sees(i, plane.Along(w.Position[i], left, -room)))
}
