package route

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	// A solve reaches this much farther than the latest walker is expected to be, m, and is redone if they prove
	// to be in the outer half. The lattice smears a delay sideways, so it must be generous.
	focusMargin        = 12.0
	stampsWorthSharing = 1000

	// Somebody whose heading has less than this cosine with the shortest way is on another one.
	anotherWay = 0.5
)

// lastSolve is what is kept of one goal's last solve.
type lastSolve struct {
	field  tiles.Field
	digest uint64  // a hash of the people and walkers that it was solved for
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

	goal      int32
	goalField *goalField
	field     tiles.Field // that of goalField, or the same with tolls
	tolled    bool
	pool      *parallel.Pool // nil while the threads work on different goals
	meanSpeed float64
	focus     tiles.Focus
	factors   []float32     // by person: what they multiply the slowness by
	users     []flightUsers // by flight
	readers   []reader      // by worker of the pool

	stampers, parity int // how many threads stamp, and whether they are on the even or the odd bands

	weigh, stamp, read parallel.Task
}

func newFieldSolver(r *potential, worker int) *fieldSolver {
	f := &fieldSolver{potential: r, worker: worker, workspace: &r.Atlas.workspaces[worker], readers: make([]reader, r.Pool.Workers())}
	f.weigh, f.stamp, f.read = f.weighPeople, f.stampBands, f.readTimes
	return f
}

// setGoal chooses the goal to solve for, puts all the floor in focus, and returns the distance of its farthest walker.
func (f *fieldSolver) setGoal(goal int32, pool *parallel.Pool) (farthest float64) {
	f.goal, f.goalField, f.pool, f.meanSpeed = goal, f.Atlas.goalField(goal), pool, 0
	f.field, f.tolled = f.goalField.Field, false
	if f.dynamic != nil {
		f.field, f.tolled = f.dynamic.fieldOf(goal)
	}
	box := plane.EmptyBox()
	for _, i := range f.walkers[goal] {
		f.meanSpeed += f.Speed[i]
		if !plane.InBox(box, f.Position[i]) {
			box = plane.Include(box, f.Position[i])
		}
		if left := f.Remaining[i]; left > farthest && !math.IsInf(left, 1) {
			farthest = left
		}
	}
	f.meanSpeed /= float64(len(f.walkers[goal]))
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
		stamps, digest := f.weighAll()
		if last.field == f.goalField.Field && last.digest == digest {
			return
		}
		if len(walkers) == 1 && !f.tolled && f.overlookStragglers(walkers[0], stamps) == whole.OneIf(f.factors[walkers[0]] != 1) {
			f.quickest[walkers[0]], *last = quickestWay{goal: goal}, lastSolve{}
			f.solved(f.goalField.distances.Values, f.goalField.Cost())
			return
		}
		f.solve(stamps)
		for k := range f.readers {
			f.readers[k].latest = 0
		}
		pool.For(len(walkers), peoplePerChunk, f.read)
		latest := 0.0
		for k := range f.readers {
			latest = max(latest, f.readers[k].latest)
		}
		if latest <= f.focus.Bound-focusMargin/2 || math.IsInf(f.focus.Bound, 1) {
			*last = lastSolve{f.goalField.Field, digest, max(0, latest-farthest)}
			f.noteWhole(&f.wholeSolves[goal])
			f.solved(f.times.Values, f.cost.Values)
			return
		}
		f.focus.Bound, last.field = latest+focusMargin, nil
	}
}

// overlookStragglers takes the stamps off the few who are far from a lone walker, under `dynamic`: they will be elsewhere by the time
// that the walker gets there. It returns how many stamps are left.
func (f *fieldSolver) overlookStragglers(walker int32, stamps int) int {
	const few = 10
	for i := 0; f.dynamic != nil && stamps <= few+1 && i < len(f.factors); i++ {
		if f.factors[i] != 1 && plane.Distance(f.Position[walker], f.Position[i]) > companyReach {
			f.factors[i] = 1
			stamps--
		}
	}
	return stamps
}

// solved lets the strategy `dynamic` see a field while its memory still holds it.
func (f *fieldSolver) solved(times, cost tiles.Values) {
	if f.dynamic != nil && f.dynamic.surveying {
		f.dynamic.proposals[f.worker].propose(f.goal, times, cost, f.pool)
	}
}

// weighAll sets the factors. It returns how many leave a stamp, and a digest of those and of the walkers (FNV-1a, by words).
func (f *fieldSolver) weighAll() (stamps int, digest uint64) {
	const prime = 1099511628211
	f.factors = crowd.Resize(f.factors, f.Len())
	for k := range f.readers {
		f.readers[k].oncoming = f.readers[k].oncoming[:0]
	}
	f.pool.For(f.Len(), 2*peoplePerChunk, f.weigh)
	for i, factor := range f.factors {
		if factor != 1 {
			stamps, digest = stamps+1, ((digest^wordOf(f.Position[i]))*prime^uint64(math.Float32bits(factor)))*prime
		}
	}
	for _, i := range f.walkers[f.goal] {
		digest = (digest ^ uint64(f.ID[i])) * prime
		if f.factors[i] == 1 { // they read the field where they are, stamp or not
			digest = (digest ^ wordOf(f.Position[i])) * prime
		}
	}
	return stamps, digest
}

func wordOf(p r2.Vec) uint64 {
	return uint64(math.Float32bits(float32(p.X)))<<32 | uint64(math.Float32bits(float32(p.Y)))
}

// weighPeople gives each person their factor. That of somebody bound elsewhere depends on the goal's way where they are.
func (f *fieldSolver) weighPeople(worker, start, end int) {
	r, field := &f.readers[worker], f.goalField
	for start < end {
		others := r.people[:0]
		for ; start < end && len(others) < tiles.AtOnce; start++ {
			i := start
			f.factors[i] = 1
			switch {
			case f.steers(i) && f.Goal[i] == f.goal:
				way := f.shortest[i]
				if f.dynamic != nil && r2.Dot(f.Heading[i], way) < anotherWay {
					way = f.Heading[i]
				}
				f.factors[i] = float32(1 + f.addedSlowness(i, way, f.meanSpeed))
			case f.State[i] == crowd.Outside || f.outOfFocus(i):
			case f.State[i] == crowd.Standing && f.Velocity[i] == r2.Vec{}:
				f.factors[i] = float32(1 + f.g)
			default:
				others = append(others, int32(i))
			}
		}
		if len(others) > 0 {
			field.ReadAll(field.distances.Values, others, f.Level, f.Position, &r.Readings)
		}
		for k, i := range others {
			f.factors[i] = float32(1 + f.addedSlowness(int(i), r.Direction(k), f.meanSpeed))
			if f.comesAgainst(int(i), r.Direction(k)) {
				r.oncoming = append(r.oncoming, oncomer{i, r2.Scale(-1, r.Direction(k))})
			}
		}
	}
}

func (f *fieldSolver) outOfFocus(i int) bool {
	p, distances := f.Position[i], f.goalField.distances.Values
	node := f.goalField.NodeNear(int(f.Level[i]), p)
	if f.focus.Only != nil && !f.dynamic.surveying && !f.focus.Only[node/tiles.TileNodes] { // a survey measures other ways too
		return true
	}
	distance := float64(distances.At(node))
	if distance > math.MaxFloat32 && distances[node/tiles.TileNodes] != tiles.Unreached { // the nearest node may be in a wall
		distance = 0
	}
	return f.focus.Beyond(r2.Box{Min: p, Max: p}, distance)
}

func (f *fieldSolver) solve(stamps int) {
	field := f.goalField
	f.cost.Copy(field.Cost())
	f.stampers = 1
	if stamps > stampsWorthSharing && f.pool.Workers() > 1 {
		f.stampers = f.pool.Workers()
	}
	for f.parity = 0; f.parity < min(2, f.stampers); f.parity++ {
		f.pool.For(f.stampers, 1, f.stamp)
	}
	f.stampLanes()
	f.lookAhead()
	hints := tiles.Hints{Focus: &f.focus, Pool: f.pool}
	if field.part != nil && !f.tolled && !math.IsInf(f.focus.Bound, 1) {
		f.known = field.unchanged(f.cost.Values, f.known)
		hints.Known = f.known
	}
	field.Discount(&f.cost)
	f.field.SolveWith(f.solver, &f.cost, &f.times, hints)
	f.solves++
}

// stampBands shares the plan out in bands higher than a tile and a stamp. Stamps in those that are done at once share no tile.
func (f *fieldSolver) stampBands(_, start, end int) {
	bandsPerMetre := 1 / (2*f.footprint*surface.MaxRadius + (tiles.TileSide+1)*f.field.Spacing())
	for i, factor := range f.factors {
		if band := int(f.Position[i].Y*bandsPerMetre + 1); f.stampers > 1 && (band&1 != f.parity || uint32(band>>1)%uint32(f.stampers)-uint32(start) >= uint32(end-start)) {
			continue
		}
		if factor != 1 {
			f.goalField.Stamp(&f.cost, int(f.Level[i]), f.Position[i], f.footprint*f.Radius[i], factor)
		}
	}
}

func (f *fieldSolver) readTimes(worker, start, end int) {
	r, perSpacing := &f.readers[worker], 1/f.field.Spacing()
	for people := range slices.Chunk(f.walkers[f.goal][start:end], tiles.AtOnce) {
		f.field.ReadAll(f.times.Values, people, f.Level, f.Position, &r.Readings)
		for k, i := range people {
			time, way := r.Time[k], &f.quickest[i]
			if time > r.latest && f.Remaining[i] < math.MaxFloat64 {
				r.latest = time
			}
			// Nobody is in their own way: take off the most that their own footprint can add.
			own := float64(f.factors[i]-1) * (f.footprint*f.Radius[i]*perSpacing + 1) * float64(r.Cost[k])
			way.direction, way.share, way.goal = r.Direction(k), f.p*plane.Clamp((time-f.Remaining[i]-own)*(1/fullDelay), 0, 1), f.goal
			if f.dynamic != nil {
				way.share = f.dynamic.followsField(int(i), way, f.meanSpeed)
			}
		}
	}
}
