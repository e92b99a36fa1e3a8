package route

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// stretch is the way from a node to the next doorway, or to the goal.
type stretch struct {
	passage      surface.Passage
	length, cost float32 // m of free walking, on the empty floor and through the crowd; Infinity if there is no way
	pass         uint32  // of the tracer, in which it was found
}

// tracer follows a field downhill, to see through which doorways it leads. Each worker has its own.
type tracer struct {
	*goalCourses
	field       tiles.Tolled
	times, cost tiles.Values
	pass        uint32
	known       []*[tiles.TileNodes]stretch // by tile: ways soon merge, so each node is followed once
	stencil     tiles.Stencil
	trail       []footstep
	courses     map[surface.Passage]*queues.Course // from there on, in this pass
}

type footstep struct {
	node int32
	tiles.Step
}

// goalCourses holds each course to one goal once, so that equal courses are the same pointer.
type goalCourses struct {
	layout *surface.Layout
	all    map[queues.Course]*queues.Course // by Passage and Onward
	trails map[*queues.Course]*trail
}

// trail is the way from a course's first passage to its second, as it was last traced.
type trail struct {
	steps    []footstep
	measured int // the survey in which the course's Length and Cost were last set
}

func newGoalCourses(layout *surface.Layout) *goalCourses {
	return &goalCourses{layout, map[queues.Course]*queues.Course{}, map[*queues.Course]*trail{}}
}

// begin starts on a field that was solved with some cost.
func (t *tracer) begin(courses *goalCourses, field tiles.Tolled, times, cost tiles.Values) {
	t.goalCourses, t.field, t.times, t.cost = courses, field, times, cost
	t.pass++
	if t.known == nil {
		t.known, t.courses = make([]*[tiles.TileNodes]stretch, len(field.Tiling())), map[surface.Passage]*queues.Course{}
	}
	clear(t.courses)
}

func (t *tracer) at(node int32) *stretch {
	tile := &t.known[node/tiles.TileNodes]
	if *tile == nil {
		*tile = new([tiles.TileNodes]stretch)
	}
	return &(*tile)[node%tiles.TileNodes]
}

func (f *footstep) over(cost tiles.Values) float32 {
	return f.Fixed + float32(f.Advance*cost.At(f.node))
}

// nodeAt returns the corner of a point's cell from which to trace, or 0. That is the nearest one, or else the lowest:
// the nearest may lie on the ridge between two ways.
func (t *tracer) nodeAt(level int32, p r2.Vec, lowest bool) int32 {
	s := &t.stencil
	t.field.Locate(s, int(level), p)
	best := 0
	for k, weight := range s.Weights {
		if !lowest && weight > s.Weights[best] || lowest && weight > 0 && (s.Weights[best] == 0 || t.times.At(s.Nodes[k]) < t.times.At(s.Nodes[best])) {
			best = k
		}
	}
	if s.Weights[best] == 0 {
		return 0
	}
	return s.Nodes[best]
}

// from returns the stretch from a point.
func (t *tracer) from(level int32, p r2.Vec) stretch { return t.fromNode(t.nodeAt(level, p, false)) }

// ends holds, by tile and node, three more than the passage that a field leads to from there, or 0 if that is not yet known.
type ends []*[tiles.TileNodes]surface.Passage

func (e ends) at(node int32) *surface.Passage {
	if e[node/tiles.TileNodes] == nil {
		e[node/tiles.TileNodes] = new([tiles.TileNodes]surface.Passage)
	}
	return &e[node/tiles.TileNodes][node%tiles.TileNodes]
}

// passageFrom returns only the passage of the stretch from a node. For a field that does not change, that need be traced only once.
func (t *tracer) passageFrom(node int32, known ends) surface.Passage {
	const offset = 3
	end := *known.at(node)
	for t.trail = t.trail[:0]; end == 0; {
		step := t.field.Descend(t.times, node)
		t.trail, node = append(t.trail, footstep{node, step}), step.To
		if end = step.Passage + offset; step.To != 0 && step.Passage == surface.NoPassage {
			end = *known.at(node)
		}
	}
	for k := range t.trail {
		*known.at(t.trail[k].node) = end
	}
	return end - offset
}

func (t *tracer) fromNode(node int32) stretch {
	if node == 0 {
		return stretch{passage: surface.NoPassage, length: tiles.Infinity, cost: tiles.Infinity}
	}
	rest := stretch{pass: t.pass}
	for t.trail = t.trail[:0]; ; {
		if known := t.at(node); known.pass == t.pass {
			rest = *known
			break
		}
		step := t.field.Descend(t.times, node)
		t.trail = append(t.trail, footstep{node, step})
		if step.To == 0 || step.Passage != surface.NoPassage {
			rest.passage = step.Passage
			break
		}
		node = step.To
	}
	floor := t.field.Cost()
	for k := range slices.Backward(t.trail) {
		f := &t.trail[k]
		rest.length += f.over(floor)
		rest.cost += f.over(t.cost)
		*t.at(f.node) = rest
	}
	return rest
}

// course returns the field's way from a passage on, or nil if it has none or leads straight back.
func (t *tracer) course(p surface.Passage) *queues.Course {
	if c, ok := t.courses[p]; ok {
		return c
	}
	t.courses[p] = nil // until it is known, so that a circle ends
	if p == surface.NoPassage || t.layout.Bottlenecks[p.Doorway()].Exit != nil {
		t.courses[p] = t.intern(p, nil)
		return t.courses[p]
	}
	start := len(t.trail)
	defer func() { t.trail = t.trail[:start] }()
	step := tiles.Step{To: t.field.Beyond(p), Passage: surface.NoPassage}
	if step.To == 0 {
		return nil
	}
	for step.To != 0 && step.Passage == surface.NoPassage {
		node := step.To
		step = t.field.Descend(t.times, node)
		t.trail = append(t.trail, footstep{node, step})
	}
	if step.Fixed == tiles.Infinity || step.Passage == p.Back() {
		return nil
	}
	onward := t.course(step.Passage)
	if onward == nil {
		return nil
	}
	c := t.intern(p, onward)
	t.trails[c].steps = append(t.trails[c].steps[:0], t.trail[start:]...)
	t.trails[c].measured = 0
	t.courses[p] = c
	return c
}

func (g *goalCourses) intern(p surface.Passage, onward *queues.Course) *queues.Course {
	key := queues.Course{Passage: p, Onward: onward}
	if g.all[key] == nil {
		c := key
		if onward != nil && p.Side() == 0 {
			if f := g.layout.Bottlenecks[p.Doorway()].Flight; f != nil && f.Belt > 0 && f.Riser > 0 {
				c.Ride = math.Hypot(f.Run, f.Rise) / f.Belt
			}
		}
		g.all[key], g.trails[&c] = &c, &trail{}
	}
	return g.all[key]
}

// measure brings the lengths and costs along a course up to date, once in each survey.
func (g *goalCourses) measure(course *queues.Course, survey int, floor, cost tiles.Values) {
	for c := course; c != nil; c = c.Onward {
		trail := g.trails[c]
		if trail.measured == survey {
			return
		}
		trail.measured, c.Length, c.Cost = survey, 0, 0
		for k := range trail.steps {
			c.Length += float64(trail.steps[k].over(floor))
			c.Cost += float64(trail.steps[k].over(cost))
		}
		c.Cost = slowed(c.Length, c.Cost)
	}
}

// slowed returns the metres of free walking that a way takes, from its length and its cost in the field.
// Footprints are weighted to steer people, and overstate by how much a moving crowd slows them.
func slowed(length, cost float64) float64 {
	const felt = 0.5
	if math.IsInf(length, 1) {
		return length
	}
	return length + felt*(cost-length)
}
