package route

import (
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// walk is one person's course, and how they are steered along it.
type walk struct {
	queues.Trip
	proposed   queues.Trip     // by the field; its Course may be nil
	atHand     queues.Trip     // by another doorway than theirs, if they are held up beside one
	leadsTo    surface.Passage // where the field leads them next
	shortest   bool            // the distance field leads them along their course
	planned    bool            // the guide has a path to its first passage
	at         r2.Vec          // where they were last seen
	measuredAt r2.Vec          // where they were at the last survey
	goal       int32
	room       int32
	version    int             // of the distance field, when the course was last held against it
	cameBy     surface.Passage // into this room
	since      float64         // when they came into it or set off, s
	fresh      bool            // the course is new in this survey
	changes    int             // of doorway, in this room
}

// bearing is the little of a walk that each glance needs.
type bearing struct {
	goal, room int32
	settled    bool // they follow the travel-time field until the next survey, as long as those two hold
	diverted   bool // the distance field leads to another doorway than the travel-time field
}

func (r *dynamic) steerWalkers(worker, start, end int) {
	r.unsettled[worker] = r.steerSettledEach(start, end, r.unsettled[worker][:0])
	for _, i := range r.unsettled[worker] {
		r.steerWalker(worker, int(i))
	}
}

// steerSettled reports whether person i is a walker whom it could not steer.
//
//wayfield:vector
func (r *dynamic) steerSettled(i int) bool {
	b := &r.bearings[i]
	settled := b.settled && b.goal == r.Goal[i] && b.room == r.Room[i] && !r.Driven[i]
	if settled {
		r.followField(i)
	}
	return !settled && r.steers(i)
}

func (r *dynamic) steerWalker(worker, i int) {
	w, b := &r.walks[i], &r.bearings[i]
	r.keepUp(i)
	b.settled = false
	switch {
	case w.Course == nil || w.leadsTo == w.Course.Passage:
		w.planned = false
		r.Heading[i] = r.heading(i)
		b.goal, b.room, b.settled = r.Goal[i], r.Room[i], w.Course == nil || !r.isWithinRoom(w.Course.Passage)
	case w.shortest || !r.planPath(worker, i):
		w.planned = false
		r.Heading[i] = r.shortest[i]
	default:
		remaining := r.Remaining[i]
		r.guide.follow(i)
		r.Remaining[i] = remaining
	}
}

// keepUp takes the doorway that person i has passed off their course. A course that they have left is dropped.
func (r *dynamic) keepUp(i int) {
	w := &r.walks[i]
	if w.goal != r.Goal[i] || r.Driven[i] {
		*w, r.bearings[i] = walk{goal: r.Goal[i]}, bearing{}
	}
	move := plane.Segment{A: w.at, B: r.Position[i]}
	w.at = move.B
	if w.Course == nil || w.room == r.Room[i] && !r.passesWithinRoom(w.Course.Passage, move) {
		return
	}
	before := *w
	*w = walk{at: w.at, goal: w.goal, room: r.Room[i], version: w.version, cameBy: before.Course.Passage, since: r.Time()}
	r.bearings[i] = bearing{diverted: true}
	if before.Course.Onward == nil || r.roomAfter(w.cameBy) != w.room {
		return
	}
	w.Trip = queues.Trip{Course: before.Course.Onward, Length: before.Course.Length, Cost: before.Course.Cost, Speed: before.Speed}
	w.leadsTo = unknown
	if c := before.proposed.Course; c != nil && c.Passage == w.cameBy {
		w.leadsTo = c.Onward.Passage
	}
}

// isWithinRoom reports whether a passage has the same room on both sides.
func (r *dynamic) isWithinRoom(p surface.Passage) bool {
	return p != surface.NoPassage && r.Layout.Bottlenecks[p.Doorway()].Exit == nil && !r.Layout.Bottlenecks[p.Doorway()].Divides()
}

// passesWithinRoom reports whether a move leads through such a one.
func (r *dynamic) passesWithinRoom(p surface.Passage, move plane.Segment) bool {
	if !r.isWithinRoom(p) {
		return false
	}
	d := &r.Layout.Bottlenecks[p.Doorway()]
	_, crosses := move.Crossing(d.Segment)
	return crosses && (d.Side(move.B) <= 0) == (p.Side() == 0)
}

// unknown is a passage that no course has.
const unknown surface.Passage = -2

func (r *dynamic) roomAfter(p surface.Passage) int32 {
	return r.Layout.Bottlenecks[p.Doorway()].Rooms[1-p.Side()]
}

// startsIn reports whether a passage can be taken from a room.
func (r *dynamic) startsIn(p surface.Passage, room int32) bool {
	if p == surface.NoPassage {
		return true
	}
	d := &r.Layout.Bottlenecks[p.Doorway()]
	return d.Exit != nil || d.Rooms[p.Side()] == room
}

// planPath gives person i a path to their next doorway unless they have a good one, and reports whether there is one.
func (r *dynamic) planPath(worker, i int) bool {
	w, g := &r.walks[i], r.guide
	if int(r.Goal[i]) >= len(g.ways) {
		return false
	}
	if g.outdated(i) || !w.planned || g.strayed(i) {
		w.planned = true
		g.plan(g.searchFrom(worker, i), i, r.targetsOf(worker, w.goal, w.Course.Passage))
	}
	return g.trips[i].found
}

// targetsOf returns the lines by which a goal's walkers reach a passage. The worker's next call reuses the memory.
func (r *dynamic) targetsOf(worker int, goal int32, p surface.Passage) []surface.Target {
	if ends, ok := r.goals[goal].ends[p]; ok || p == surface.NoPassage {
		return ends
	}
	door := &r.guide.searches[worker].door
	door[0] = r.Layout.Bottlenecks[p.Doorway()].Through(p.Side(), r.Goals[goal].Radius)
	return door[:]
}

// followsField returns the share of the field's direction in person i's heading, given the paper's.
// Somebody slower than the rest is held up less by them, and so swerves less. Two ways to different doorways cannot be mixed.
func (r *dynamic) followsField(i int32, way *quickestWay, meanSpeed float64) float64 {
	if r.bearings[i].diverted || r2.Dot(way.direction, r.shortest[i]) < 0 {
		return 1
	}
	pace := plane.Clamp(r.Speed[i]/meanSpeed, 0, 1)
	return way.share * pace * pace
}
