package route

import (
	"maps"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// proposal is the work of propose on one goal. What is traced for each walker alone is shared among the threads.
// Courses are common to all, and are made on one.
type proposal struct {
	*dynamic
	worker  int // whose tracer makes the courses; the pool's workers count from it
	goal    *tolledField
	walkers []int32
	traces  []trace // by walker
	astray  []int32 // those whom neither field leads along their course

	traceQuickest, traceShortest, measurePaths parallel.Task
}

// trace is where a field leads one walker.
type trace struct {
	stretch
	atHand float64 // m to the doorway of that stretch, if they are held up beside it and it is not theirs; else +Inf
}

func newProposal(r *dynamic, worker int) *proposal {
	p := &proposal{dynamic: r, worker: worker}
	p.traceQuickest = p.forEach(&p.walkers, func(worker, k, i int) {
		p.traces[k].stretch = r.tracers[worker].from(r.Level[i], r.Position[i])
	})
	p.traceShortest = p.forEach(&p.walkers, func(worker, k, i int) { p.traces[k] = p.traceOwnWay(worker, i) })
	p.measurePaths = p.forEach(&p.astray, func(worker, _, i int) { p.measurePath(worker, i) })
	return p
}

func (p *proposal) forEach(people *[]int32, do func(worker, k, i int)) parallel.Task {
	return func(worker, start, end int) {
		for k := start; k < end; k++ {
			do(p.worker+worker, k, int((*people)[k]))
		}
	}
}

// propose traces where a goal's field leads each of its walkers, and measures that way and their own.
func (p *proposal) propose(goal int32, times, cost tiles.Values, pool *parallel.Pool) {
	const walkersPerChunk = 256
	g, tracers := &p.goals[goal], p.tracers[p.worker:][:pool.Workers()]
	t, floor := &tracers[0], g.tolled.Cost()
	p.goal, p.walkers, p.astray = g, p.walkers[:0], p.astray[:0]
	for _, i := range p.potential.walkers[goal] {
		if !p.walksOn(int(i)) {
			p.walkers = append(p.walkers, i)
		}
	}
	p.traces = crowd.Resize(p.traces, len(p.walkers))

	for k := range tracers {
		tracers[k].begin(g.goalCourses, g.tolled, times, cost)
	}
	pool.For(len(p.walkers), walkersPerChunk, p.traceQuickest)
	for k, i := range p.walkers {
		w, s := &p.walks[i], p.traces[k].stretch
		w.proposed, w.leadsTo = p.tripAlong(t, int(i), s), s.passage
		if w.Course != nil && (!p.startsIn(s.passage, p.Room[i]) || s.length == tiles.Infinity) { // on a threshold, the nearest node may be past it
			w.leadsTo = unknown
			w.proposed = queues.Trip{}
		}
	}
	for _, doorway := range p.forecast.Busy() {
		t.course(surface.Passage(2 * doorway))
		t.course(surface.Passage(2*doorway + 1))
	}
	clear(g.onward)
	maps.Copy(g.onward, t.courses)

	for k := range tracers {
		tracers[k].begin(g.goalCourses, g.free, g.distances, cost)
	}
	for len(g.nearest) < len(tracers) {
		g.nearest = append(g.nearest, make(ends, len(g.distances)))
	}
	pool.For(len(p.walkers), walkersPerChunk, p.traceShortest)
	for k, i := range p.walkers {
		if !p.Driven[i] {
			p.measureOwnWay(t, int(i), p.traces[k])
		}
	}
	pool.For(len(p.astray), walkersPerChunk/8, p.measurePaths)
	for _, i := range p.potential.walkers[goal] {
		g.measure(p.walks[i].Course, p.surveys, floor, cost)
		g.measure(p.walks[i].proposed.Course, p.surveys, floor, cost)
	}
	for _, c := range g.onward {
		g.measure(c, p.surveys, floor, cost)
	}
}

// walksOn reports whether person i is so far from their next doorway that they think again only once a farInterval.
// It then takes what they have walked off their trip.
func (p *proposal) walksOn(i int) bool {
	const far = 30.0 // m
	p.keepUp(i)
	w := &p.walks[i]
	moved := r2.Sub(p.Position[i], w.measuredAt)
	w.measuredAt = p.Position[i]
	if p.farDue || w.Course == nil || w.Length < far || w.version != p.goal.version || w.leadsTo == unknown {
		return false
	}
	walked := r2.Dot(moved, p.Heading[i])
	w.Length, w.Cost, w.proposed = w.Length-walked, w.Cost-walked, queues.Trip{}
	return true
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

// agrees reports whether the travel-time field leads somebody to their own next doorway.
func (w *walk) agrees() bool {
	return w.Course != nil && w.proposed.Course != nil && w.leadsTo == w.Course.Passage
}

// traceOwnWay drops person i's course if it no longer holds, and returns where the distance field leads them.
// The length of that way is found only if they may take it.
func (p *proposal) traceOwnWay(worker, i int) trace {
	w, t, found := &p.walks[i], &p.tracers[worker], trace{atHand: math.Inf(1)}
	if p.Driven[i] {
		return found
	}
	if w.version != p.goal.version && (p.WaitWeight[i] == 0 || !p.isOpen(w.Course)) {
		w.Course = nil
	}
	node := t.nodeAt(p.Level[i], p.Position[i], w.Course == nil)
	found.passage = t.passageFrom(node, p.goal.nearest[worker-p.worker])
	if w.Course != nil && found.passage != w.Course.Passage && found.passage != surface.NoPassage && plane.Length(p.Velocity[i]) < crowd.JamSpeed {
		if _, straight := p.Layout.Bottlenecks[found.passage.Doorway()].Nearest(p.Position[i]); straight < stepsAway {
			found.atHand = straight
		}
	}
	if w.Course == nil || found.atHand < stepsAway || found.passage == w.Course.Passage && !w.agrees() {
		found.stretch = t.fromNode(node)
	}
	return found
}

// measureOwnWay sets how far person i is from their next doorway. Somebody without a course gets the shortest.
func (p *proposal) measureOwnWay(t *tracer, i int, found trace) {
	w := &p.walks[i]
	w.version, w.shortest, p.bearings[i].diverted, w.atHand = p.goal.version, false, found.passage != w.leadsTo, queues.Trip{}
	if found.atHand < stepsAway {
		w.atHand = p.tripAlong(t, i, found.stretch)
		w.atHand.Length, w.atHand.Cost = found.atHand, found.atHand
	}
	if w.agrees() {
		w.Length, w.Cost = w.proposed.Length, w.proposed.Cost
		return
	}
	var shortest queues.Trip
	if w.Course == nil || found.passage == w.Course.Passage {
		shortest = p.tripAlong(t, i, found.stretch)
	}
	switch {
	case w.Course == nil:
		*w = walk{at: w.at, measuredAt: w.measuredAt, Trip: shortest, proposed: w.proposed, leadsTo: w.leadsTo, shortest: true, goal: w.goal, room: p.Room[i], version: w.version, cameBy: unknown, since: p.Time(), fresh: true}
	case shortest.Course != nil:
		w.Length, w.Cost, w.shortest = shortest.Length, shortest.Cost, true
	default:
		p.astray = append(p.astray, int32(i))
	}
}

// measurePath is measureOwnWay along a path over the mesh.
func (p *proposal) measurePath(worker, i int) {
	w, t := &p.walks[i], &p.tracers[worker]
	w.planned = false
	if !p.planPath(worker, i) {
		w.Course = nil
		return
	}
	path, spacing := &p.guide.trips[i], t.field.Spacing()
	empty, crowded := meansAlong(t.field, t.cost, p.Level[i], p.Position[i], &path.Path, path.length)
	w.Length = path.length * empty / spacing
	w.Cost = slowed(w.Length, path.length*crowded/spacing)
	if w.Course.Passage != surface.NoPassage {
		w.Length = p.lengthTo(i, w.Course.Passage, w.Length)
	}
}

// meansAlong returns the mean cost of the nodes along a path of some length from p, on the empty floor and with stamps.
func meansAlong(terrain tiles.Terrain, stamped tiles.Values, level int32, p r2.Vec, path *surface.Path, length float64) (empty, crowded float64) {
	const mostSamples = 100
	floor, samples := terrain.Cost(), 0.0
	path.Sample(p, max(sampleStep, length/mostSamples), cornerRoom, func(q r2.Vec) {
		if node := terrain.NodeNear(int(level), q); floor.At(node) < tiles.Infinity {
			empty, crowded, samples = empty+float64(floor.At(node)), crowded+float64(stamped.At(node)), samples+1
		}
	})
	if samples == 0 {
		return terrain.Spacing(), terrain.Spacing()
	}
	return empty / samples, crowded / samples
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
