package route

import (
	"slices"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/model/queues"
)

// The time between two surveys of where the fields lead, that on a large plan, and that for people who are far from their next doorway, s.
const courseInterval, largeInterval, farInterval = 0.5, 1.0, 2.0

// dynamic is the dynamic potential with the wait at each doorway as a toll in the field.
//
// One field cannot hold a wait that differs from person to person, so its tolls are the waits of those at the back.
// Everybody keeps a course: the doorways that they mean to pass. Where the field leads elsewhere, they take its
// course only if that is quicker for them, and otherwise keep to their own until the field agrees again.
type dynamic struct {
	*potential
	guide    *guide
	forecast *queues.Forecast
	hasLoops bool // there is more than one way between some two rooms

	goals        []tolledField // by goal
	walks        []walk        // by person
	bearings     []bearing     // by person
	unsettled    [][]int32     // by worker
	tracers      []tracer      // by worker
	proposals    []*proposal   // by worker
	surveying    bool
	surveys      int
	surveyed     int  // the step of the last one
	allDue       bool // this update solves every field
	solvedAll    int  // the step of the last that did
	wholeDue     bool // it solves all the floor in focus, and surveys it
	solvedWhole  int  // the step of the last that did
	farDue       bool // its survey takes in those who are far from their next doorway
	surveyedFar  int  // the step of the last that did
	smokeVersion int  // the atlas's, at the last solve

	crowding   []float32 // by person: from 0 on open floor to 1 in a crowd
	neighbours crowd.Neighbours
	near       []crowd.Neighbour

	trips              []queues.Trip   // by person
	strangers          []queues.Course // by passage: the course of somebody whose own is not known
	tails              []tail          // by passage
	offers             []offer
	gains              []float64 // by person
	steer, weighOffers func()
}

// NewDynamic returns the router that takes the quickest way, with the queues that are about to form.
func NewDynamic(b Brief) Router {
	r := &dynamic{potential: newPotential(b), guide: newGuide(b, joiningDoorways(b.Layout)), hasLoops: hasLoops(b.Layout)}
	r.dynamic = r
	r.footprint = wideFootprint
	r.forecast = queues.NewForecast(queues.NewFlows(b.World, b.Settings), b.Atlas.smokeAt)
	r.tracers, r.tails = make([]tracer, b.Pool.Workers()), make([]tail, 2*len(b.Layout.Bottlenecks))
	for worker := range r.tracers {
		r.proposals = append(r.proposals, newProposal(r, worker))
	}
	r.weighOffers = r.forWalkers(r.weighOffer)
	for p := range r.tails {
		r.strangers = append(r.strangers, queues.Course{Passage: surface.Passage(p)})
	}
	crowd.Attach(&b.People, &r.walks)
	crowd.Attach(&b.People, &r.crowding)
	crowd.Attach(&b.People, &r.bearings)
	r.unsettled = make([][]int32, b.Pool.Workers())
	steering := r.steerWalkers
	r.steer = func() { r.Pool.For(r.Len(), peoplePerVectorChunk/2, steering) }
	return r
}

func joiningDoorways(layout *surface.Layout) []surface.Doorway {
	return slices.DeleteFunc(slices.Clone(layout.Bottlenecks), func(d surface.Doorway) bool { return !d.Joins() })
}

func hasLoops(layout *surface.Layout) bool {
	joined := make([]int32, len(layout.Rooms)) // by room: one more than a room that it is joined to, or 0
	root := func(room int32) int32 {
		for joined[room] != 0 {
			room = joined[room] - 1
		}
		return room
	}
	for _, d := range joiningDoorways(layout) {
		a, b := root(d.Rooms[0]), root(d.Rooms[1])
		if a == b {
			return true
		}
		joined[max(a, b)] = min(a, b) + 1
	}
	return false
}

func (r *dynamic) Route() {
	r.findShortest()
	if r.Steps%r.interval == 0 || r.changes != r.Changes {
		r.schedule()
		r.noteCrowding()
		if r.wholeDue && r.hasChoice() {
			r.survey()
		} else {
			r.solveAll()
		}
	}
	if r.surveys == 0 { // nobody has a course
		r.potential.steer()
	} else {
		r.steer()
	}
}

// schedule settles what is due in this update.
func (r *dynamic) schedule() {
	fresh := r.Steps == 0 || r.changes != r.Changes || r.smokeVersion != r.Atlas.smokeVersion
	due := func(last *int, is bool) bool {
		if is {
			*last = r.Steps
		}
		return is
	}
	r.allDue = due(&r.solvedAll, fresh || r.Steps-r.solvedAll >= r.stepsIn(courseInterval))
	r.wholeDue = due(&r.solvedWhole, r.allDue && (fresh || !r.mayNarrow() || r.Steps-r.solvedWhole >= r.stepsIn(largeInterval)))
	r.farDue = due(&r.surveyedFar, r.wholeDue && (r.Steps == 0 || r.Steps-r.surveyedFar >= r.stepsIn(farInterval)))
	r.changes, r.smokeVersion = r.Changes, r.Atlas.smokeVersion
}

// hasChoice reports whether anybody could avoid a doorway, or has been doing so.
func (r *dynamic) hasChoice() bool {
	return r.hasLoops || r.surveys > 0 || slices.ContainsFunc(r.active, func(goal int) bool { return len(r.Goals[goal].Places) > 1 })
}

// survey sets the tolls, solves the fields, and lets people change course. When many do, as when a crowd sets off, it goes on until few do.
func (r *dynamic) survey() {
	const many, mostRounds = 0.02, 8
	r.guide.update()
	r.learnFlows(float64(r.Steps-r.surveyed) * r.TimeStep)
	r.surveyed, r.surveying = r.Steps, true
	for round := range mostRounds {
		r.surveys++
		r.chargeTolls()
		r.solveAll()
		newcomers := r.foresee()
		if changed := r.review(); float64(changed+newcomers) <= many*float64(r.Len())+1 || round > 1 && changed == 0 {
			break
		}
	}
	r.surveying = false
	for i := range r.bearings {
		r.bearings[i].settled = false
	}
}
