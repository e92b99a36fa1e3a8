package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/parallel"
	"github.com/wayfield-sim/wayfield/internal/plane"
)

const (
	footprint = 1.5 // body radii within which a person slows the field
	// fullDelay is the delay by others, m, from which a walker follows the travel-time field alone.
	fullDelay = 0.2
)

// dynamic is the dynamic potential of Kretz et al. 2011, "Quickest Paths in Simulations of Pedestrians".
type dynamic struct {
	Brief
	g, h, p  float64
	turn     r2.Vec // cosine and sine of the most a heading turns in a step
	interval int    // steps between fields
	changes  int

	shortest []r2.Vec // by person
	quickest []advice // by person
	walkers  [][]int32
	active   []int // the goals that somebody is walking to

	findShortest, steer func()
	findQuickest        parallel.Task
}

// advice is what the last travel-time field said to one walker.
type advice struct {
	direction r2.Vec
	share     float64 // of direction in the heading, against the shortest way
	goal      int32
}

// NewDynamic returns the router that takes the quickest way through the crowd as it now is.
func NewDynamic(b Brief) Router {
	s := b.Settings
	r := &dynamic{Brief: b, g: s.G, h: s.H, p: s.P, interval: b.stepsIn(s.FieldInterval)}
	r.turn.Y, r.turn.X = math.Sincos(min(s.TurnLimit*s.TimeStep, 180) * math.Pi / 180)
	crowd.Attach(&r.People, &r.shortest)
	crowd.Attach(&r.People, &r.quickest)
	r.findShortest = r.forWalkers(func(_, i int) { r.shortest[i] = r.Atlas.lead(i) })
	r.steer = r.forWalkers(func(_, i int) { r.Heading[i] = r.heading(i) })
	r.findQuickest = func(worker, start, end int) {
		for _, goal := range r.active[start:end] {
			r.advise(worker, int32(goal))
		}
	}
	return r
}

func (r *dynamic) Route() {
	r.findShortest()
	if r.Steps%r.interval == 0 || r.changes != r.Changes {
		r.changes = r.Changes
		r.sortWalkers()
		r.Pool.For(len(r.active), 1, r.findQuickest)
	}
	r.steer()
}

func (r *dynamic) sortWalkers() {
	r.walkers, r.active = crowd.Resize(r.walkers, len(r.Goals)), r.active[:0]
	for goal := range r.walkers {
		r.walkers[goal] = r.walkers[goal][:0]
	}
	for i, goal := range r.Goal {
		if !r.steers(i) {
			continue
		}
		if len(r.walkers[goal]) == 0 {
			r.active = append(r.active, int(goal))
		}
		r.walkers[goal] = append(r.walkers[goal], int32(i))
	}
}

// Times returns a goal's field for the crowd as it now is. It changes nobody's route.
func (r *dynamic) Times(goal int32) []float32 {
	if r.sortWalkers(); len(r.walkers[goal]) == 0 {
		return r.Atlas.Distances(goal)
	}
	times, _ := r.solve(0, goal)
	return times
}

func (r *dynamic) solve(worker int, goal int32) (times []float32, meanSpeed float64) {
	c, scratch := &r.Atlas.charts[goal], &r.Atlas.workspaces[worker]
	if scratch.times == nil {
		scratch.times = make([]float32, len(c.Cost))
	}
	for _, i := range r.walkers[goal] {
		meanSpeed += r.Speed[i]
	}
	meanSpeed /= float64(len(r.walkers[goal]))

	cost := c.CopyCost(&scratch.cost)
	for i, state := range r.State {
		if state == crowd.Outside {
			continue
		}
		way := r.shortest[i]
		if !r.steers(i) || r.Goal[i] != goal {
			way = r.Atlas.Direction(goal, r.Level[i], r.Position[i])
		}
		c.Stamp(cost, int(r.Level[i]), r.Position[i], footprint*r.Radius[i], float32(1+r.hindrance(i, way, meanSpeed)))
	}
	c.SolveWith(scratch.solver, cost, scratch.times)
	return scratch.times, meanSpeed
}

// advise solves one goal's travel-time field and reads it for everybody bound there.
func (r *dynamic) advise(worker int, goal int32) {
	c := &r.Atlas.charts[goal]
	times, meanSpeed := r.solve(worker, goal)
	var s grid.Stencil
	for _, i := range r.walkers[goal] {
		c.Locate(&s, int(r.Level[i]), r.Position[i])
		// Nobody is in their own way: take off the most that their own footprint can add.
		own := r.hindrance(int(i), r.shortest[i], meanSpeed) * (footprint*r.Radius[i]/c.Spacing + 1) * s.Value(c.Cost)
		r.quickest[i] = advice{goal: goal}
		if delay := s.Value(times) - s.Value(c.distances) - own; delay > 0 {
			r.quickest[i] = advice{c.Direction(&s, times), r.p * min(1, delay/fullDelay), goal}
		}
	}
}

// hindrance is what person i adds to the slowness under them (eq. 5), for those who go the given way.
func (r *dynamic) hindrance(i int, way r2.Vec, meanSpeed float64) float64 {
	return max(0, r.g*(1-r.h*r2.Dot(r.Velocity[i], way)/meanSpeed))
}

// heading mixes the quickest and the shortest direction (eq. 10) and applies the turn limit (section 5.1).
// A turn starts from the shortest direction if that is nearer: the limit must not slow a turn that walls demand.
func (r *dynamic) heading(i int) r2.Vec {
	shortest, a := r.shortest[i], &r.quickest[i]
	if a.share == 0 || a.goal != r.Goal[i] {
		return shortest
	}
	wanted := plane.Unit(plane.Along(r2.Scale(1-a.share, shortest), a.direction, a.share))
	if wanted == (r2.Vec{}) {
		return shortest
	}
	from := r.Heading[i]
	if from == (r2.Vec{}) || r2.Dot(shortest, wanted) > r2.Dot(from, wanted) {
		from = shortest
	}
	if from == (r2.Vec{}) || r2.Dot(from, wanted) >= r.turn.X {
		return wanted
	}
	return plane.Unit(plane.Along(r2.Scale(r.turn.X, from), plane.Left(from), math.Copysign(r.turn.Y, r2.Cross(from, wanted))))
}
