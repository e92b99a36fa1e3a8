package route

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/minheap"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// passage is a doorway taken in one direction: twice its index, plus 1 from its right. An exit has the even one.
type passage int32

const noPassage passage = -1

func (p passage) doorway() int32 { return int32(p / 2) }

// option is a way out of a room, or a part of the goal within it.
type option struct {
	targets []navmesh.Target
	passage passage // noPassage for an area
	into    int32   // the next room; NoRoom where the goal is reached
	beyond  float64 // the shortest way from there to the goal, m
	tied    float64 // the least beyond of this room's options that is within 10 % of it

	next *option // on that shortest way
	hop  float64 // length of the way to next, m

	// If that way comes back through this room: by what it leaves again, and how far it runs within the room.
	again       *option
	againLength float64
}

// signposts gives for each room the options from which one goal can be reached.
type signposts [][]*option

// newSignposts builds the door graph for a goal, and finds the shortest way from every door by Dijkstra's method.
func (g *guide) newSignposts(goal *crowd.Goal, ways *navmesh.Ways) signposts {
	posts := make(signposts, len(g.Layout.Rooms))
	var all []*option
	var rooms []int32 // by option
	var open minheap.Heap
	add := func(room int32, o *option) {
		posts[room], all, rooms = append(posts[room], o), append(all, o), append(rooms, room)
	}
	for _, place := range goal.Places {
		g.addEnds(place, goal.Radius, add)
	}
	ends, leadingInto := len(all), make([][]int32, len(posts))
	for index, d := range g.Layout.Doorways {
		for from, side := range [2]float64{1, -1} {
			if d.Divides() && d.OneWay != -side && (d.Gate == navmesh.NoGate || g.Open[d.Gate]) && navmesh.Fits(goal.Radius, d.Width) {
				into := d.Rooms[1-from]
				leadingInto[into] = append(leadingInto[into], int32(len(all)))
				add(d.Rooms[from], &option{targets: []navmesh.Target{navmesh.Through(d.Level, d.Segment, side, goal.Radius)},
					passage: passage(2*index + from), into: into, beyond: math.Inf(1)})
			}
		}
	}
	open.Reset(len(all))
	for end := range ends {
		open.Offer(int32(end), 0)
	}
	for s := &g.searches[0].Search; open.Len() > 0; {
		index, _ := open.Pop()
		onward := all[index]
		for _, before := range leadingInto[rooms[index]] {
			if o := all[before]; o.beyond > onward.beyond && o.passage != onward.passage^1 {
				s.From(ways, o.targets[0].Level, o.targets[0].Beyond())
				if hop := s.To(onward.targets); hop+onward.beyond < o.beyond {
					o.next, o.hop, o.beyond = onward, hop, hop+onward.beyond
					open.Offer(before, float32(o.beyond))
				}
			}
		}
	}
	for room := range posts {
		posts[room] = slices.DeleteFunc(posts[room], func(o *option) bool { return math.IsInf(o.beyond, 1) })
		noteReturnsAndTies(int32(room), posts[room])
	}
	return posts
}

// addEnds adds an option for each room in which a place can be reached.
func (g *guide) addEnds(place *navmesh.Place, radius float64, add func(room int32, o *option)) {
	byRoom := map[int32]*option{}
	for _, target := range g.targets(place, radius) {
		room := g.Layout.RoomOf(target)
		if room == navmesh.NoRoom {
			continue
		}
		if byRoom[room] == nil {
			byRoom[room] = &option{passage: noPassage, into: navmesh.NoRoom}
			if place.Gate != navmesh.NoGate {
				byRoom[room].passage = passage(2 * (int(place.Gate) - len(g.Mesh.Doors)))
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
			if o.again == nil && other.beyond >= (1-tie)*o.beyond {
				o.tied = min(o.tied, other.beyond)
			}
		}
	}
}
