package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Paths are sampled at this step, and this far from a corner, where the lattice charges nothing for it; m.
const sampleStep, cornerRoom = 0.4, 0.35

// smokeOn returns the metres that smoke adds to a path of some length from p. Nodes in walls are left out.
func (a *Atlas) smokeOn(level int32, p r2.Vec, path *surface.Path, length float64) float64 {
	if a.smokeCost == nil || math.IsInf(length, 1) {
		return 0
	}
	var sum, samples float64
	path.Sample(p, sampleStep, cornerRoom, func(q r2.Vec) {
		if node := a.lattice.NodeNear(int(level), q); a.lattice.IsFloor(node) {
			sum += float64(a.smokeCost.At(node))
			samples++
		}
	})
	if samples == 0 {
		return 0
	}
	return length * (sum/samples - 1)
}

// smokeAt returns the metres that one metre counts as in front of a passage.
func (a *Atlas) smokeAt(p surface.Passage) float64 {
	if a.smokeCost == nil {
		return 1
	}
	const before = 0.4 // m
	d, most := &a.world.Layout.Bottlenecks[p.Doorway()], 1.0
	for side := range 2 { // an exit has its floor on either side
		if side == p.Side() || d.Exit != nil {
			front := plane.Along(d.At(0.5), plane.Left(d.Direction()), before*float64(1-2*side))
			most = max(most, float64(a.smokeCost.At(a.lattice.NodeNear(d.LevelOn(side), front))))
		}
	}
	return most
}

// lengthAndSmoke searches from a point for some targets, and returns the length of the way and the metres that smoke adds to it.
func (g *guide) lengthAndSmoke(s *search, level int32, from r2.Vec, targets []surface.Target) (length, smoke float64) {
	length = s.To(targets)
	if g.Atlas.smokeCost == nil || math.IsInf(length, 1) {
		return length, 0
	}
	s.Trace(&s.path)
	return length, g.Atlas.smokeOn(level, from, &s.path, length)
}

// noticedSmoke is the least that smoke must add to a way for people to act on it, m.
const noticedSmoke = 1.0

// lookAtSmoke measures the smoke on person i's way. The distance field goes round smoke, so they follow that if it leads to their door.
func (r *doors) lookAtSmoke(worker, i int) {
	c := &r.choices[i]
	c.smoke, c.goesRound = 0, false
	if c.option == nil || r.Atlas.smokeCost == nil {
		return
	}
	c.smoke = r.Atlas.smokeOn(r.Level[i], r.Position[i], &r.trips[i].Path, c.local)
	if c.smoke < noticedSmoke {
		return
	}
	t, field := &r.tracers[worker], r.Atlas.goalFields[r.Goal[i]]
	t.begin(nil, r.traceable[r.Goal[i]].Tolled, field.distances.Values, field.Cost())
	if round := t.from(r.Level[i], r.Position[i]); round.passage == c.passage && round.length < tiles.Infinity {
		c.smoke, c.goesRound = plane.Clamp(float64(round.length)-c.local, 0, c.smoke), true
	}
}

// traceable is a goal's distance field in the form that a tracer follows.
type traceable struct {
	tiles.Tolled
	base tiles.Field
}

// prepareSmoke makes the fields traceable that walkers may follow round smoke.
func (r *doors) prepareSmoke() {
	if r.Atlas.smokeCost == nil {
		return
	}
	r.traceable = crowd.Resize(r.traceable, len(r.Goals))
	for goal, field := range r.Atlas.goalFields {
		if field.Field != nil && field.Field != r.traceable[goal].base {
			r.traceable[goal] = traceable{field.Tolled(), field.Field}
		}
	}
}

// smokeWorsened reports whether smoke has made person i's way so much worse that they think again.
func (r *doors) smokeWorsened(i int) bool {
	const noticed = 1.1
	c := &r.choices[i]
	cost := c.local + c.smoke + c.beyond
	worsened := cost > noticed*c.leastCost
	if worsened || cost < c.leastCost {
		c.leastCost = cost
	}
	return worsened
}

func (r *doors) meetsSmoke(worker, i int, o *option) bool {
	return r.smokeTo(worker, i, o)+o.smokeNext >= noticedSmoke
}

// smokeTo returns the metres that smoke adds to person i's way to an option.
func (r *doors) smokeTo(worker, i int, o *option) float64 {
	if r.Atlas.smokeCost == nil {
		return 0
	}
	_, smoke := r.lengthAndSmoke(r.searchFrom(worker, i), r.Level[i], r.Position[i], o.targets)
	return smoke
}

// smokier reports whether one option takes person i through more smoke than another.
func (r *doors) smokier(worker, i int, o, other *option) bool {
	return r.smokeTo(worker, i, o)+o.smokeBeyond >= r.smokeTo(worker, i, other)+other.smokeBeyond+noticedSmoke
}
