// Package queues foresees the wait at each doorway, from who is bound where and what each doorway carries.
package queues

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const (
	specificFlow  = 2.1  // people/(m·s) that a level doorway is first taken to carry
	escalatorFlow = 1.4  // the same of an escalator
	priorTime     = 8.0  // s of watching a queue that this first guess is worth
	priorPeople   = 16.0 // or the time in which so many pass, if that is less
	memory        = 60.0 // s in which what was seen fades to 1/e
	unlimited     = 1e3  // people/s, for an exit that absorbs
	leastFlow     = 0.02 // people/s; a blocked doorway will not stay so for ever
)

// Flows estimates what each doorway carries while people queue at it. It starts from the width, and learns by watching.
type Flows struct {
	world    *crowd.World
	doorways []*tally // the two ends of a flight share one
	tallies  []*tally // each once
	exits    tally    // all together, in units of their first guesses: nothing beyond an exit holds people up
	counted  []int    // by doorway: World.Passed at the last look
	pressing []float64
}

// tally is a first guess at a flow, and what has been seen since.
type tally struct {
	guess, flow, most float64 // people/s
	people, time      float64 // who passed while there was a queue, and for how long there was, s
}

// NewFlows takes SFPE's flows as the first guess on steps, and everywhere if the mover is SFPE's.
func NewFlows(w *crowd.World, settings scenario.Settings) *Flows {
	count := len(w.Layout.Bottlenecks)
	f := &Flows{world: w, counted: make([]int, count), pressing: make([]float64, count)}
	flights := map[*surface.Flight]*tally{}
	for index := range w.Layout.Bottlenecks {
		d := &w.Layout.Bottlenecks[index]
		t := flights[d.Flight]
		if t == nil {
			t = &tally{guess: min(firstGuess(w.Layout, d, settings), unlimited), most: d.Limit()}
			f.tallies = append(f.tallies, t)
		}
		if d.Flight != nil {
			flights[d.Flight] = t
		}
		f.doorways = append(f.doorways, t)
	}
	f.Update(0)
	return f
}

func firstGuess(layout *surface.Layout, d *surface.Doorway, settings scenario.Settings) float64 {
	switch stepped := d.Flight != nil && d.Flight.Riser > 0; {
	case stepped && d.Flight.Belt > 0 && settings.Movement != "sfpe":
		return escalatorFlow * d.Width
	case stepped || settings.Movement == "sfpe":
		return sfpe.Capacity(d, settings.SFPE.BoundaryLayer)
	case d.Exit != nil && d.Exit.Region != nil:
		return specificFlow * openEdges(layout, d.Exit)
	}
	return specificFlow * d.Width
}

// openEdges returns the length of a shape's outline that people can walk up to, m.
func openEdges(layout *surface.Layout, place *surface.Place) (length float64) {
	const radius = 0.2
	for _, t := range layout.Targets(place, radius) {
		length += t.Line.Length()
	}
	return length + 2*radius
}

// Of returns the flow of a doorway, people/s.
func (f *Flows) Of(doorway int32) float64 { return f.doorways[doorway].flow }

// Queued reports whether a queue has lately stood at a doorway for long enough to show its flow.
func (f *Flows) Queued(doorway int32) bool {
	const long = 3.0 // s
	return f.doorways[doorway].time > long
}

// Note takes in a walker who has some metres left to a passage. People on a flight are slow without queueing, so only its way in counts.
func (f *Flows) Note(i int, p surface.Passage, left float64) {
	const near, slowed = 1.5, 0.6 // m; share of the speed that they want
	w, doorway := f.world, p.Doorway()
	if w.Layout.Bottlenecks[doorway].Flight != nil && p.Side() == 1 {
		return
	}
	if w.Held[i] > 0 {
		f.pressing[doorway] = math.Inf(1)
	} else if left < near && plane.Length(w.Velocity[i]) < slowed*w.Wish[i] {
		f.pressing[doorway]++
	}
}

// Update learns from the walkers noted and from those who have passed, over some seconds.
func (f *Flows) Update(seconds float64) {
	const queuePerMetre, leastQueue = 1.5, 2
	w, kept := f.world, math.Exp(-seconds/memory)
	f.exits.people *= kept
	f.exits.time *= kept
	for _, t := range f.tallies {
		t.people *= kept
		t.time *= kept
	}
	for index, t := range f.doorways {
		d := &w.Layout.Bottlenecks[index]
		width := min(d.Width, t.guess/specificFlow)
		rated := t.most < t.guess && d.MaxFlow == t.most // a gate that people shun would seem slow, and be shunned the more
		if f.pressing[index] >= max(leastQueue, queuePerMetre*width) && (d.Gate == surface.NoGate || w.Open[d.Gate]) {
			passed := float64(w.Passed[index] - f.counted[index])
			if rated {
				passed = t.most * seconds
			}
			t.people += passed
			t.time += seconds
			if d.Exit != nil && math.IsInf(d.Limit(), 1) && t.guess < unlimited {
				f.exits.people += passed / t.guess
				f.exits.time += seconds
			}
		}
		f.counted[index], f.pressing[index] = w.Passed[index], 0
	}
	shared := (priorTime + f.exits.people) / (priorTime + f.exits.time)
	for _, t := range f.tallies {
		guess := min(shared*t.guess, t.most)
		worth := min(priorTime, priorPeople/guess) // s
		t.flow = min(t.most, max(leastFlow, (worth*guess+t.people)/(worth+t.time)))
	}
}
