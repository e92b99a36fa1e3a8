package route

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// NewStatic returns the router that follows the distance field, whoever else is on the way.
func NewStatic(b Brief) Router {
	return eachStep(b.shortestWays(new(walkerLists), &b.Heading))
}

// Steered is NewStatic, after which a function may change the headings of the walkers, whose indices it is given.
type Steered struct {
	Brief
	steer        func(walkers []int)
	findShortest func()
	walkers      []int
	shortest     []r2.Vec // by person, at the last glance
	chosen       []r2.Vec
}

// NewSteered returns one.
func NewSteered(b Brief, steer func(walkers []int)) *Steered {
	r := &Steered{Brief: b, steer: steer}
	crowd.Attach(&b.People, &r.shortest)
	r.findShortest = r.shortestWays(new(walkerLists), &r.shortest)
	return r
}

// Route implements Router.
func (r *Steered) Route() {
	r.findShortest()
	r.walkers = r.walkers[:0]
	for i := range r.Len() {
		if r.steers(i) {
			r.Heading[i] = r.shortest[i]
		}
		if r.steers(i) && !r.Driven[i] {
			r.walkers = append(r.walkers, i)
		}
	}
	r.steer(r.walkers)
}

// Consult calls the function in a step between two glances, since it is promised every step. People keep to what it said at the last.
func (r *Steered) Consult() {
	r.chosen = append(r.chosen[:0], r.Heading...)
	r.walkers = slices.DeleteFunc(r.walkers, func(i int) bool { return !r.steers(i) })
	for _, i := range r.walkers {
		r.Heading[i] = r.shortest[i]
	}
	r.steer(r.walkers)
	copy(r.Heading, r.chosen)
}
