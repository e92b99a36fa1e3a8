package route

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/base/minheap"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// option is a way out of a room, or a part of the goal within it.
type option struct {
	targets []surface.Target
	passage surface.Passage // surface.NoPassage for an area
	room    int32
	into    int32   // the next room; NoRoom where the goal is reached
	beyond  float64 // the shortest way from there to the goal, m
	tied    float64 // the least beyond of this room's options that is within 10 % of it

	level    int     // of the next room
	slowness float64 // metres that each metre there counts as
	climbs   bool    // the next room is a flight

	next *option // on that shortest way
	hop  float64 // length of the way to next, m

	smokeNext, smokeBeyond float64 // the parts of hop and of beyond that are due to smoke, m

	// If that way comes back through this room: by what it leaves again, and how far it runs within the room.
	again       *option
	againLength float64
}

// doorGraph gives for each room the options from which one goal can be reached.
type doorGraph struct {
	byRoom [][]*option

	all         []*option // those that end at the goal come first
	ends        int
	leadingInto [][]int32 // by room: indices in all
	byPassage   map[surface.Passage]*option
	ways        *surface.Ways
}

// newDoorGraph builds the door graph for a goal. With wholeLevels, each level is one room, whose doors are the ends of flights.
func (g *guide) newDoorGraph(goal *crowd.Goal, ways *surface.Ways, wholeLevels bool) *doorGraph {
	p := &doorGraph{leadingInto: make([][]int32, max(len(g.Layout.Rooms), len(g.Mesh.Levels))), byPassage: map[surface.Passage]*option{}, ways: ways}
	roomOf := func(room int32) int32 {
		if wholeLevels {
			return int32(g.Layout.Rooms[room].Level)
		}
		return room
	}
	for _, place := range goal.Places {
		g.addEnds(place, goal.Radius, func(room int32, o *option) { o.room, p.all = roomOf(room), append(p.all, o) })
	}
	p.ends = len(p.all)
	for index := range g.Layout.Doorways {
		d := &g.Layout.Doorways[index]
		for from := range 2 {
			if slowness := g.slownessBeyond(d, from, goal); !math.IsInf(slowness, 1) && (!wholeLevels || d.Flight != nil) {
				o := &option{targets: []surface.Target{d.Through(from, goal.Radius)}, passage: surface.Passage(2*index + from),
					room: roomOf(d.Rooms[from]), into: roomOf(d.Rooms[1-from]), level: d.LevelOn(1 - from), slowness: slowness, climbs: d.Flight != nil && from == 0}
				p.leadingInto[o.into], p.all, p.byPassage[o.passage] = append(p.leadingInto[o.into], int32(len(p.all))), append(p.all, o), o
			}
		}
	}
	g.measure(p, !wholeLevels)
	return p
}

// slownessBeyond returns how many metres each metre counts as in the room behind a doorway, or +Inf if it cannot be passed.
func (g *guide) slownessBeyond(d *surface.Doorway, from int, goal *crowd.Goal) float64 {
	switch {
	case !d.Divides() || d.OneWay == float64(2*from-1) || !surface.Fits(goal.Radius, d.Width):
	case d.Flight != nil && from == 1, d.Gate == surface.NoGate:
		return 1
	case !g.Open[d.Gate]:
	case d.Flight != nil:
		return goal.Slowness[d.Flight.Index][d.Flight.End(d.Gate)]
	default:
		return 1
	}
	return math.Inf(1)
}

// measure finds the shortest way from every option by Dijkstra's method, and lists those worth taking.
func (g *guide) measure(p *doorGraph, heedsSmoke bool) {
	var open minheap.Heap
	open.Reset(len(p.all))
	for index, o := range p.all {
		o.again = nil
		if index < p.ends {
			open.Offer(int32(index), 0)
		} else {
			o.beyond = math.Inf(1)
		}
	}
	for s := &g.searches[0]; open.Len() > 0; {
		index, _ := open.Pop()
		onward := p.all[index]
		for _, before := range p.leadingInto[onward.room] {
			if o := p.all[before]; o.beyond > onward.beyond && o.passage != onward.passage^1 {
				s.From(p.ways, o.level, o.targets[0].Beyond())
				length, smoke := g.lengthAndSmoke(s, int32(o.level), o.targets[0].Beyond(), onward.targets)
				if !heedsSmoke {
					smoke = 0
				}
				hop := o.slowness * (length + smoke)
				if hop+onward.beyond < o.beyond {
					o.next, o.hop, o.beyond = onward, hop, hop+onward.beyond
					o.smokeNext, o.smokeBeyond = o.slowness*smoke, o.slowness*smoke+onward.smokeBeyond
					open.Offer(before, float32(o.beyond))
				}
			}
		}
	}
	p.byRoom = make([][]*option, len(p.leadingInto))
	for _, o := range p.all {
		if !math.IsInf(o.beyond, 1) && !p.leadsAway(o) {
			p.byRoom[o.room] = append(p.byRoom[o.room], o)
		}
	}
	for room, options := range p.byRoom {
		noteReturnsAndTies(int32(room), options)
	}
}

// leadsAway reports whether an option is a flight from whose far end the shortest way is back along it.
// Nobody climbs a tower to get out of it.
func (p *doorGraph) leadsAway(o *option) bool {
	if !o.climbs {
		return false
	}
	back := p.byPassage[o.next.passage^1]
	return back != nil && back.beyond < o.next.beyond
}

// addEnds adds an option for each room in which a place can be reached.
func (g *guide) addEnds(place *surface.Place, radius float64, add func(room int32, o *option)) {
	byRoom := map[int32]*option{}
	for _, target := range g.targets(place, radius) {
		room := g.Layout.RoomOf(target)
		if room == surface.NoRoom {
			continue
		}
		if byRoom[room] == nil {
			byRoom[room] = &option{passage: surface.NoPassage, into: surface.NoRoom}
			if place.Gate != surface.NoGate {
				byRoom[room].passage = surface.Passage(2 * (int(place.Gate) - len(g.Mesh.Doors)))
			}
			add(room, byRoom[room])
		}
		byRoom[room].targets = append(byRoom[room].targets, target)
	}
}

func noteReturnsAndTies(room int32, options []*option) {
	const tie = 0.1
	for _, o := range options {
		for step := o; step.next != nil && o.again == nil; step = step.next {
			if step.into == room {
				o.again, o.againLength = step.next, step.hop
			}
		}
		o.tied = o.beyond
		for _, other := range options {
			if o.again == nil && o.smokeBeyond < other.smokeBeyond+noticedSmoke && other.beyond >= (1-tie)*o.beyond {
				o.tied = min(o.tied, other.beyond)
			}
		}
	}
}
