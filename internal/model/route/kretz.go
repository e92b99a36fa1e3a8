package route

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

const (
	footprint = 1.5 // body radii within which a person slows the field
	// fullDelay is the delay by others, m, from which a walker follows the travel-time field alone.
	fullDelay = 0.2
)

// potential is the dynamic potential of Kretz et al. 2011, "Quickest Paths in Simulations of Pedestrians".
type potential struct {
	Brief
	g, h, p   float64
	footprint float64
	turn      r2.Vec // cosine and sine of the most a heading turns from one glance to the next
	interval  int    // steps between fields
	changes   int

	shortest []r2.Vec      // by person
	quickest []quickestWay // by person
	walkerLists
	lastSolves   []lastSolve    // by goal
	wholeSolves  []wholeSolve   // by goal
	fieldSolvers []*fieldSolver // by worker

	dynamic *dynamic // nil for the paper's model

	findShortest, steer func()
	findQuickest        parallel.Task
}

// quickestWay is the direction that the last travel-time field gave one walker.
type quickestWay struct {
	direction r2.Vec
	share     float64 // of direction in the heading, against the shortest way
	goal      int32
}

// NewKretz returns the router that takes the quickest way through the crowd as it now is.
func NewKretz(b Brief) Router { return newPotential(b) }

func newPotential(b Brief) *potential {
	s := b.Settings
	r := &potential{Brief: b, footprint: footprint, g: s.G, h: s.H, p: s.P, interval: b.stepsIn(*cmp.Or(s.FieldInterval, new(scenario.UsualFieldInterval)))}
	r.turn.Y, r.turn.X = math.Sincos(min(s.TurnLimit*b.GlanceTime(), 180) * math.Pi / 180)
	crowd.Attach(&r.People, &r.shortest)
	crowd.Attach(&r.People, &r.quickest)
	r.findShortest = r.shortestWays(&r.walkerLists, &r.shortest)
	steering := func(_, start, end int) { r.followFieldEach(start, end) }
	r.steer = func() { r.Pool.For(r.Len(), peoplePerVectorChunk, steering) }
	r.findQuickest = func(worker, start, end int) {
		for _, goal := range r.active[start:end] {
			r.fieldSolvers[worker].update(int32(goal), nil)
		}
	}
	for worker := range r.Pool.Workers() {
		r.fieldSolvers = append(r.fieldSolvers, newFieldSolver(r, worker))
	}
	return r
}

func (r *potential) Route() {
	r.findShortest()
	if r.Steps%r.interval == 0 || r.changes != r.Changes {
		r.changes = r.Changes
		r.solveAll()
	}
	r.steer()
}

// solveAll solves each active goal's field, and reads it for the walkers.
func (r *potential) solveAll() {
	r.lastSolves, r.wholeSolves = crowd.Resize(r.lastSolves, len(r.Goals)), crowd.Resize(r.wholeSolves, len(r.Goals))
	if len(r.active) >= r.Pool.Workers() && (len(r.active) >= 3*r.Pool.Workers() || len(r.Atlas.lattice.Tiling()) < tiles.LeastForRounds) {
		r.Pool.For(len(r.active), 1, r.findQuickest)
	} else { // too few to keep the threads busy
		for _, goal := range r.active {
			r.fieldSolvers[0].update(int32(goal), r.Pool)
		}
	}
}

// Times returns a goal's field over all the floor, for the crowd as it now is. It changes nobody's route.
func (r *potential) Times(goal int32) tiles.Values {
	r.sort(&r.Brief)
	r.NoteWalls()
	if len(r.walkers[goal]) == 0 {
		return r.Atlas.Distances(goal)
	}
	f := r.fieldSolvers[0]
	f.setGoal(goal, r.Pool)
	f.weighAll()
	f.solve()
	return f.times.Values
}

// Solves returns how many travel-time fields have been solved.
func (r *potential) Solves() (count int) {
	for _, f := range r.fieldSolvers {
		count += f.solves
	}
	return count
}

// addedSlowness is what person i adds to the slowness under them (eq. 5), for those who go the given way.
func (r *potential) addedSlowness(i int, way r2.Vec, meanSpeed float64) float64 {
	return plane.Clamp(r.g*(1-r.h*r2.Dot(r.Velocity[i], way)/meanSpeed), 0, math.MaxFloat64)
}

//wayfield:vector
func (r *potential) followField(i int) {
	if r.steers(i) {
		r.Heading[i] = r.heading(i)
	}
}

// heading mixes the quickest and the shortest direction (eq. 10) and applies the turn limit (section 5.1).
// A turn starts from the shortest direction if that is nearer: the limit must not slow a turn that walls demand.
func (r *potential) heading(i int) r2.Vec {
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
