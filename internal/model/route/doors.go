package route

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/random"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// surveyInterval is the time between two counts of the queues, s.
const surveyInterval = 0.2

// doors routes from room to room. A policy says which door each person takes.
type doors struct {
	*guide
	policy       policy
	graphs       []*doorGraph // by goal
	choices      []choice     // by person
	surveySteps  int
	smokeVersion int
	smokeMoved   bool // in this step
	steer        func()
	tracers      []tracer    // by worker
	traceable    []traceable // by goal
}

type policy interface {
	// survey looks at the whole crowd, before anybody reviews their choice.
	survey()
	// choose picks for somebody who has entered a room or has lost their way, or returns nil.
	choose(worker, i int) *option
	// review returns a better option than person i's, or nil. It is called after each survey.
	review(worker, i int) *option
}

// choice is one person's option, and what they remember.
type choice struct {
	*option
	room      int32
	local     float64 // way left to the option, m
	smoke     float64 // what smoke adds to that, m
	goesRound bool    // that smoke, down the distance field
	leastCost float64 // the least that the whole way has cost since they chose it, m
	walked    float64 // in this room, m
	visited   []int32 // the rooms before this one
	asked     bool    // a stranger who has gone in a circle has asked the way
	random    random.Stream
}

func newDoors(b Brief, p policy) *doors {
	r := &doors{guide: newGuide(b, dividingDoorways(b.Layout)), policy: p, tracers: make([]tracer, b.Pool.Workers()), surveySteps: b.stepsIn(surveyInterval)}
	crowd.Attach(&b.People, &r.choices)
	r.steer = b.forWalkers(r.steerWalker)
	return r
}

func (r *doors) Route() {
	r.graphs = r.graphs[:r.update()]
	for goal := len(r.graphs); goal < len(r.Goals); goal++ {
		r.graphs = append(r.graphs, r.newDoorGraph(&r.Goals[goal], r.ways[goal], false))
	}
	r.smokeMoved, r.smokeVersion = r.smokeVersion != r.Atlas.smokeVersion, r.Atlas.smokeVersion
	if r.smokeMoved {
		for _, graph := range r.graphs {
			r.measure(graph, true)
		}
	}
	r.prepareSmoke()
	if r.Steps%r.surveySteps == 0 {
		r.policy.survey()
	}
	r.steer()
}

func (r *doors) steerWalker(worker, i int) {
	c := &r.choices[i]
	if c.random == 0 {
		c.random = random.New(r.Seed, int(r.ID[i]), random.Route)
	}
	afresh := r.outdated(i)
	if afresh {
		c.visited, c.asked = c.visited[:0], false
	} else if c.room != r.Room[i] {
		c.enter(r.Room[i])
	}
	if r.smokeMoved && !afresh || c.smoke > 0 && r.Steps%r.surveySteps == 0 {
		r.lookAtSmoke(worker, i)
	}
	switch {
	case afresh || c.room != r.Room[i]:
		c.option, c.room, c.walked = nil, r.Room[i], 0
		r.headFor(worker, i, r.policy.choose(worker, i))
	case r.smokeMoved && c.option != nil && r.smokeWorsened(i):
		r.headFor(worker, i, r.policy.choose(worker, i))
	case r.strayed(i):
		r.headFor(worker, i, c.option)
		if c.option == nil {
			r.headFor(worker, i, r.policy.choose(worker, i))
		}
	case r.Steps%r.surveySteps == 0 && c.option != nil:
		if better := r.policy.review(worker, i); better != nil && better != c.option {
			r.headFor(worker, i, better)
		}
	}
	r.follow(i)
	if c.option != nil {
		c.local = r.Remaining[i]
		if c.goesRound {
			r.Heading[i] = r.Atlas.shortestWay(i)
		}
		r.Remaining[i] = c.local + c.beyond
	}
	c.walked += plane.Length(r.Velocity[i]) * r.GlanceTime()
}

// enter remembers the room that is left. Somebody pushed through another door than theirs may go back.
func (c *choice) enter(room int32) {
	if c.option != nil && c.into == room {
		c.visited = append(c.visited, c.room)
	} else if last := len(c.visited) - 1; last >= 0 && c.visited[last] == room {
		c.visited = c.visited[:last]
	}
}

// headFor plans person i's path to an option. It becomes their choice only if there is a path.
func (r *doors) headFor(worker, i int, o *option) {
	c := &r.choices[i]
	before := c.option
	c.option, r.trips[i].found = nil, false
	if o != nil {
		r.plan(r.searchFrom(worker, i), i, o.targets)
	}
	if r.trips[i].found {
		c.option, c.local = o, r.trips[i].length
	}
	r.lookAtSmoke(worker, i)
	if c.option != nil && c.option != before {
		c.leastCost = c.local + c.smoke + c.beyond
	}
}

func (r *doors) options(i int) []*option {
	if r.Room[i] == surface.NoRoom {
		return nil
	}
	return r.graphs[r.Goal[i]].byRoom[r.Room[i]]
}

// onward reports whether an option leads to no room that person i has been in.
func (r *doors) onward(i int, o *option) bool { return !slices.Contains(r.choices[i].visited, o.into) }

// wayCost weighs an option, given the length of the way to it and the metres that smoke adds to that.
type wayCost func(o *option, length, smoke float64) float64

// cheapest returns the option of least cost, or nil if none has a finite one.
// Cost must not fall as the length of the way to the option grows: most options are ruled out as the crow flies.
func (r *doors) cheapest(worker, i int, cost wayCost) *option {
	var best *option
	var s *search
	c, least := &r.choices[i], math.Inf(1)
	if c.option != nil && r.trips[i].found {
		// The smoke ahead changes with every step, so people overlook a share of that on their own way.
		const overlooked = 0.3
		best, least = c.option, cost(c.option, c.local, (1-overlooked)*c.smoke)
	}
	for _, o := range r.options(i) {
		straight := math.Inf(1)
		for k := range o.targets {
			straight = min(straight, o.targets[k].Line.Distance(r.Position[i]))
		}
		if o == c.option || cost(o, straight, 0) >= least {
			continue
		}
		if s == nil {
			s = r.searchFrom(worker, i)
		}
		length, smoke := r.lengthAndSmoke(s, r.Level[i], r.Position[i], o.targets)
		if total := cost(o, length, smoke); total < least {
			best, least = o, total
		}
	}
	if math.IsInf(least, 1) {
		return nil
	}
	return best
}

// cheapestOnward is cheapest among the options that lead to no room already visited. Somebody who has none
// forgets where they have been: still barred from those rooms, they would take long ways round them.
func (r *doors) cheapestOnward(worker, i int, cost wayCost) *option {
	costOnward := func(o *option, length, smoke float64) float64 {
		if math.IsInf(length, 1) || !r.onward(i, o) {
			return math.Inf(1)
		}
		return cost(o, length, smoke)
	}
	if o := r.cheapest(worker, i, costOnward); o != nil {
		return o
	}
	r.choices[i].visited = r.choices[i].visited[:0]
	return r.cheapest(worker, i, costOnward)
}
