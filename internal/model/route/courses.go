package route

import (
	"maps"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// propose traces where a goal's field leads each of its walkers, and measures that way and their own.
func (r *dynamic) propose(worker int, goal int32, times, cost tiles.Values) {
	g, t := &r.goals[goal], &r.tracers[worker]
	floor := g.tolled.Cost()

	t.begin(g.goalCourses, g.tolled, times, cost)
	for _, i := range r.walkers[goal] {
		r.keepUp(int(i))
		w, s := &r.walks[i], t.from(r.Level[i], r.Position[i])
		w.proposed, w.leadsTo = r.tripAlong(t, int(i), s), s.passage
		if w.Course != nil && (!r.startsIn(s.passage, r.Room[i]) || s.length == tiles.Infinity) { // on a threshold, the nearest node may be past it
			w.leadsTo = unknown
			w.proposed = queues.Trip{}
		}
	}
	for _, doorway := range r.forecast.Busy() {
		t.course(surface.Passage(2 * doorway))
		t.course(surface.Passage(2*doorway + 1))
	}
	clear(g.onward)
	maps.Copy(g.onward, t.courses)

	t.begin(g.goalCourses, g.free, g.distances, cost)
	for _, i := range r.walkers[goal] {
		if !r.Driven[i] {
			r.measureOwnWay(worker, int(i))
		}
	}
	for _, i := range r.walkers[goal] {
		g.measure(r.walks[i].Course, r.surveys, floor, cost)
		g.measure(r.walks[i].proposed.Course, r.surveys, floor, cost)
	}
	for _, c := range g.onward {
		g.measure(c, r.surveys, floor, cost)
	}
}

// tripAlong returns person i's trip over a stretch and on down the tracer's field.
func (r *dynamic) tripAlong(t *tracer, i int, s stretch) queues.Trip {
	if s.length == tiles.Infinity || !r.startsIn(s.passage, r.Room[i]) {
		return queues.Trip{}
	}
	trip := queues.Trip{Course: t.course(s.passage), Length: float64(s.length), Cost: slowed(float64(s.length), float64(s.cost)), Speed: r.Speed[i]}
	if s.passage != surface.NoPassage {
		trip.Length = r.lengthTo(i, s.passage, trip.Length)
	}
	return trip
}

// lengthTo takes the weaving out of a traced length, so that places in a queue go by distance.
func (r *dynamic) lengthTo(i int, p surface.Passage, traced float64) float64 {
	const weaving = 1.2
	_, straight := r.Layout.Bottlenecks[p.Doorway()].Nearest(r.Position[i])
	if traced < weaving*straight+r.Atlas.lattice.Spacing() {
		return straight
	}
	return max(straight, traced-(weaving-1)*straight)
}

// measureOwnWay sets how far person i is from their next doorway. Somebody without a course gets the shortest.
func (r *dynamic) measureOwnWay(worker, i int) {
	w, t := &r.walks[i], &r.tracers[worker]
	g := &r.goals[w.goal]
	if w.version != g.version && (r.WaitWeight[i] == 0 || !r.isOpen(w.Course)) {
		w.Course = nil
	}
	w.version, w.shortest = g.version, false
	node := t.nodeAt(r.Level[i], r.Position[i], w.Course == nil)
	nearest := t.passageFrom(node, g.nearest)
	w.diverted, w.atHand = nearest != w.leadsTo, queues.Trip{}
	if w.Course != nil && nearest != w.Course.Passage && nearest != surface.NoPassage && plane.Length(r.Velocity[i]) < crowd.JamSpeed {
		if _, straight := r.Layout.Bottlenecks[nearest.Doorway()].Nearest(r.Position[i]); straight < stepsAway {
			w.atHand = r.tripAlong(t, i, t.fromNode(node))
			w.atHand.Length, w.atHand.Cost = straight, straight
		}
	}
	if w.Course != nil && w.proposed.Course != nil && w.leadsTo == w.Course.Passage {
		w.Length, w.Cost = w.proposed.Length, w.proposed.Cost
		return
	}
	var shortest queues.Trip
	if w.Course == nil || nearest == w.Course.Passage {
		shortest = r.tripAlong(t, i, t.fromNode(node))
	}
	switch {
	case w.Course == nil:
		*w = walk{at: w.at, Trip: shortest, proposed: w.proposed, leadsTo: w.leadsTo, shortest: true, goal: w.goal, room: r.Room[i], version: w.version, cameBy: unknown, since: r.Time(), fresh: true, diverted: w.diverted}
	case shortest.Course != nil:
		w.Length, w.Cost, w.shortest = shortest.Length, shortest.Cost, true
	default:
		w.planned = false
		if !r.planPath(worker, i) {
			w.Course = nil
			return
		}
		path, spacing := &r.guide.trips[i], t.field.Spacing()
		w.Length = path.length * r.Atlas.meanAlong(t.field.Cost(), spacing, r.Level[i], r.Position[i], &path.Path) / spacing
		w.Cost = slowed(w.Length, path.length*r.Atlas.meanAlong(t.cost, spacing, r.Level[i], r.Position[i], &path.Path)/spacing)
		if w.Course.Passage != surface.NoPassage {
			w.Length = r.lengthTo(i, w.Course.Passage, w.Length)
		}
	}
}

func (r *dynamic) isOpen(course *queues.Course) bool {
	for c := range course.Doorways() {
		d := &r.Layout.Bottlenecks[c.Passage.Doorway()]
		leavesFlight := d.Flight != nil && c.Passage.Side() == 1
		if d.Gate != surface.NoGate && !r.Open[d.Gate] && !leavesFlight {
			return false
		}
	}
	return true
}
