package route

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

const (
	// A solve reaches this much farther than the latest walker is expected to be, m, and is redone if they prove
	// to be in the outer half. The lattice smears a delay sideways, so it must be generous.
	focusMargin = 12.0
)

// lastSolve is what is kept of one goal's last solve.
type lastSolve struct {
	field  tiles.Field
	sample r2.Vec  // where its first walker was
	digest uint64  // a hash of the people and walkers that it was solved for; 0 if that walker had moved
	delay  float64 // the greatest time of a walker, less the greatest distance, m
}

// fieldSolver solves travel-time fields, one goal at a time. Each worker has its own.
// It stamps each person on the cost: it multiplies the slowness of the nodes under them by their factor.
type fieldSolver struct {
	*potential
	*workspace // the atlas's, which solves nothing meanwhile
	worker     int
	known      tiles.Values
	solves     int

	goal       int32
	goalField  *goalField
	field      tiles.Field // that of goalField, or the same with tolls
	tolled     bool
	pool       *parallel.Pool // nil while the threads work on different goals
	meanSpeed  float64
	perSpacing float64 // 1/m
	focus      tiles.Focus
	factors    []float32     // by person: what they multiply the slowness by
	stamped    []int32       // those whose factor is not 1
	unmarked   []int32       // the walkers beyond the tiles that are solved
	users      []flightUsers // by flight
	readers    []reader      // by worker of the pool

	parity int // whether the threads stamp the even or the odd bands

	weigh, stamp, read parallel.Task
}

func newFieldSolver(r *potential, worker int) *fieldSolver {
	f := &fieldSolver{potential: r, worker: worker, perSpacing: 1 / r.Atlas.lattice.Spacing(), workspace: &r.Atlas.workspaces[worker], readers: make([]reader, r.Pool.Workers())}
	f.weigh, f.stamp, f.read = f.weighPeople, f.stampBands, f.readTimes
	for k := range f.readers {
		f.readers[k].fieldSolver = f
	}
	return f
}

// setGoal chooses the goal to solve for, puts all the floor in focus, and returns the distance of its farthest walker.
func (f *fieldSolver) setGoal(goal int32, pool *parallel.Pool) (farthest float64) {
	f.goal, f.goalField, f.pool = goal, f.Atlas.goalField(goal), pool
	f.field, f.tolled = f.goalField.Field, false
	if f.dynamic != nil {
		f.field, f.tolled = f.dynamic.fieldOf(goal)
	}
	box, sum := plane.EmptyBox(), 0.0
	speeds, positions, remaining := f.Speed, f.Position, f.Remaining
	for _, i := range f.walkers[goal] {
		sum += speeds[i]
		if !plane.InBox(box, positions[i]) {
			box = plane.Include(box, positions[i])
		}
		if left := remaining[i]; left > farthest && left < math.MaxFloat64 {
			farthest = left
		}
	}
	f.meanSpeed = sum / float64(len(f.walkers[goal]))
	f.focus = f.goalField.FocusOn(box)
	return farthest
}

// update solves one goal's travel-time field as far as its walkers are, and reads it for them.
// It solves nothing for somebody alone, or if nothing has changed.
func (f *fieldSolver) update(goal int32, pool *parallel.Pool) {
	if f.dynamic != nil && !f.dynamic.isDue(goal) {
		return
	}
	farthest, last, walkers := f.setGoal(goal, pool), &f.lastSolves[goal], f.walkers[goal]
	f.focus.Only = f.narrow(&f.wholeSolves[goal])
	for f.focus.Bound = farthest + last.delay + focusMargin; ; {
		f.weighAll()
		sample, digest := f.Position[walkers[0]], uint64(0)
		if sample == last.sample {
			digest = f.digest()
		}
		if last.field == f.goalField.Field && last.digest == digest && digest != 0 {
			return
		}
		if len(walkers) == 1 && !f.tolled && f.overlookStragglers(walkers[0]) == whole.OneIf(f.factors[walkers[0]] != 1) {
			f.quickest[walkers[0]], *last = quickestWay{goal: goal}, lastSolve{}
			f.solved(f.goalField.distances.Values, f.goalField.Cost())
			return
		}
		f.solve()
		for k := range f.readers {
			f.readers[k].latest = 0
		}
		pool.For(len(walkers), 2*peoplePerChunk, f.read)
		latest := 0.0
		for k := range f.readers {
			latest = max(latest, f.readers[k].latest)
		}
		if latest <= f.focus.Bound-focusMargin/2 || math.IsInf(f.focus.Bound, 1) {
			*last = lastSolve{f.goalField.Field, sample, digest, max(0, latest-farthest)}
			f.noteWhole(&f.wholeSolves[goal])
			f.solved(f.times.Values, f.cost.Values)
			return
		}
		f.focus.Bound, last.field = latest+focusMargin, nil
	}
}

// overlookStragglers takes the stamps off the few who are far from a lone walker, under `dynamic`: they will be elsewhere by the time
// that the walker gets there. It returns how many stamps are left.
func (f *fieldSolver) overlookStragglers(walker int32) int {
	const few = 10
	if f.dynamic != nil && len(f.stamped) <= few+1 {
		for _, i := range f.stamped {
			if plane.Distance(f.Position[walker], f.Position[i]) > companyReach {
				f.factors[i] = 1
			}
		}
		f.stamped = f.leavesStampEach(0, f.Len(), f.stamped[:0])
	}
	return len(f.stamped)
}

// solved lets the strategy `dynamic` see a field while its memory still holds it.
func (f *fieldSolver) solved(times, cost tiles.Values) {
	if f.dynamic != nil && f.dynamic.surveying {
		f.dynamic.proposals[f.worker].propose(f.goal, times, cost, f.pool)
	}
}

func (f *fieldSolver) solve() {
	field := f.goalField
	f.cost.Copy(field.Floor())
	f.stampAll()
	f.stampLanes()
	f.lookAhead()
	hints := tiles.Hints{Focus: &f.focus, Pool: f.pool}
	if field.part != nil && !f.tolled && !math.IsInf(f.focus.Bound, 1) {
		f.known = field.unchanged(f.cost.Values, f.known)
		hints.Known = f.known
	}
	f.field.SolveWith(f.solver, &f.cost, &f.times, hints)
	f.solves++
}

func (f *fieldSolver) readTimes(worker, start, end int) {
	r := &f.readers[worker]
	for r.walking = range slices.Chunk(f.walkers[f.goal][start:end], tiles.AtOnce) {
		f.field.ReadAll(f.times.Values, r.walking, f.Level, f.Position, &r.Readings)
		if f.dynamic != nil {
			r.takeAsDynamicEach(0, len(r.walking))
		} else {
			r.takeEach(0, len(r.walking))
		}
		for k, time := range r.Time[:len(r.walking)] {
			if time > r.latest && f.Remaining[r.walking[k]] < math.MaxFloat64 {
				r.latest = time
			}
		}
	}
}

// take gives a walker the way that was read for them.
//
//wayfield:vector
func (r *reader) take(k int) {
	i := r.walking[k]
	// Nobody is in their own way: take off the most that their own footprint can add.
	own := float64(r.factors[i]-1) * (r.footprint*r.Radius[i]*r.perSpacing + 1) * float64(r.Cost[k])
	r.quickest[i] = quickestWay{r.Direction(k), r.p * plane.Clamp((r.Time[k]-r.Remaining[i]-own)*(1/fullDelay), 0, 1), r.goal}
}

//wayfield:vector
func (r *reader) takeAsDynamic(k int) {
	r.take(k)
	i := r.walking[k]
	r.quickest[i].share = r.dynamic.followsField(i, &r.quickest[i], r.meanSpeed)
}
