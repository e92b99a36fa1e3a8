package route

import (
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// leastToll is the wait below which a doorway takes no toll, s.
const leastToll = 1.0

// tolledField is one goal's field with its tolls.
type tolledField struct {
	*goalCourses
	base         tiles.Field // the atlas's, from which the two below were made
	version      int         // how often that has changed
	tolled, free tiles.Tolled
	distances    tiles.Values
	nearest      []ends // of the distance field, by worker
	tolls        []tiles.Toll
	onward       map[surface.Passage]*queues.Course   // where the field last led from each passage
	ends         map[surface.Passage][]surface.Target // of the goal's exits; NoPassage has those of its areas
}

// tail is the person who will wait longest, of those whose next passage is some one.
type tail struct{ arrival, wait float64 } // s from now; s

// fieldOf returns the field to solve for a goal, and whether it has any toll.
func (r *dynamic) fieldOf(goal int32) (field tiles.Field, tolled bool) {
	base := r.Atlas.goalFields[goal].Field
	if int(goal) >= len(r.goals) || r.goals[goal].base != base {
		return base, false
	}
	return r.goals[goal].tolled, len(r.goals[goal].tolls) > 0
}

func (r *dynamic) prepare(goal int) *tolledField {
	r.goals = crowd.Resize(r.goals, len(r.Goals))
	g, field := &r.goals[goal], r.Atlas.goalField(int32(goal))
	if g.base == field.Field {
		return g
	}
	if g.goalCourses == nil {
		g.goalCourses, g.onward = newGoalCourses(r.Layout), map[surface.Passage]*queues.Course{}
	}
	g.base, g.tolled, g.free, g.distances = field.Field, field.Tolled(), field.Tolled(), field.distances.Values
	g.version++
	g.nearest = nil
	g.ends = map[surface.Passage][]surface.Target{}
	radius := r.Goals[goal].Radius
	for _, place := range r.Goals[goal].Places {
		p := surface.NoPassage
		if place.Gate != surface.NoGate {
			p = surface.Passage(2 * (int(place.Gate) - len(r.Mesh.Doors)))
		}
		g.ends[p] = append(g.ends[p], r.guide.targets(place, radius)...)
	}
	return g
}

func (r *dynamic) noteTail(t queues.Trip, wait float64) {
	if t.Course != nil && t.Course.Passage != surface.NoPassage && wait > r.tails[t.Course.Passage].wait {
		r.tails[t.Course.Passage] = tail{t.Length / t.Speed, wait}
	}
}

// chargeTolls sets each active goal's tolls so that, from each busy passage on, they sum to the wait of its tail.
// Queues in a row are so not counted twice: whoever has waited at the first finds the second shorter.
func (r *dynamic) chargeTolls() {
	for goal := range r.lastSolves {
		r.lastSolves[goal].field = nil
	}
	for _, goal := range r.active {
		g := r.prepare(goal)
		var speed, weight, heeding float64
		for _, i := range r.walkers[goal] {
			if r.WaitWeight[i] > 0 {
				speed += r.Speed[i]
				weight += r.WaitWeight[i]
				heeding++
			}
		}
		g.tolls = g.tolls[:0]
		if heeding > 0 {
			r.listTolls(g, speed/heeding, weight/heeding)
		}
		g.tolled.Charge(g.tolls)
	}
}

func (r *dynamic) listTolls(g *tolledField, speed, weight float64) {
	sums := map[*queues.Course]float64{}
	var waitFrom func(c *queues.Course) float64
	waitFrom = func(c *queues.Course) float64 {
		if c == nil || c.Passage == surface.NoPassage {
			return 0
		}
		if sum, ok := sums[c]; ok {
			return sum
		}
		onward := waitFrom(c.Onward)
		wait := r.forecast.Wait(c, r.tails[c.Passage].arrival, speed)
		sums[c] = onward
		if wait-onward > leastToll {
			sums[c] = wait
		}
		return sums[c]
	}
	for _, doorway := range r.forecast.Busy() {
		var toll tiles.Toll
		for side := range 2 {
			p := surface.Passage(2*int(doorway) + side)
			c := g.onward[p]
			if int(doorway) < len(r.Mesh.Exits) && side == 1 || c == nil {
				continue
			}
			if cost := float32((waitFrom(c) - waitFrom(c.Onward)) * speed * weight); cost > toll.Cost {
				toll = tiles.Toll{Passage: p, Cost: cost}
			}
		}
		if toll.Cost > 0 {
			g.tolls = append(g.tolls, toll)
		}
	}
}
