package route

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

const (
	// A solve reaches this much farther than the latest walker is expected to be, m, and is redone if they prove
	// to be in the outer half. The lattice smears a delay sideways, so it must be generous.
	focusMargin = 12.0
	// With more nodes than this for each stamp, rubbing them out is quicker than copying the floor anew.
	nodesPerStamp      = 200
	stampsWorthSharing = 1000
	nodesPerChunk      = 1 << 16
)

// outlook is what is kept of one goal's last solve.
type outlook struct {
	field  *grid.Field
	digest uint64  // of what went into it
	delay  float64 // of the latest walker, over the distance of the farthest, m
}

// easel is where one worker solves travel-time fields, one goal at a time.
type easel struct {
	*dynamic
	solver      grid.Solver
	cost, times []float32
	clean       *grid.Terrain // that the cost is a copy of; nil if it is stamped
	hazes       int           // of the atlas, at that time
	solves      int

	goal      int32
	chart     *chart
	pool      *parallel.Pool // nil while the threads work on different goals
	meanSpeed float64
	focus     grid.Focus
	factors   []float32 // by person: what they multiply the slowness by
	latest    []float64 // by worker of the pool: the greatest time of a walker, in every eighth place

	hands, parity int // of stamping

	copyFloor, weigh, stamp, read parallel.Task
}

func newEasel(r *dynamic) *easel {
	e := &easel{dynamic: r, solver: NewSolver(r.Settings.Solver), latest: make([]float64, 8*r.Pool.Workers())}
	e.weigh, e.stamp, e.read = e.weighPeople, e.stampBands, e.readTimes
	e.copyFloor = func(_, start, end int) { copy(e.cost[start:end], e.chart.Cost[start:end]) }
	return e
}

// take turns the easel to a goal, with all the floor in focus, and returns the distance of its farthest walker.
func (e *easel) take(goal int32, pool *parallel.Pool) (farthest float64) {
	e.goal, e.chart, e.pool, e.meanSpeed = goal, e.Atlas.chart(goal), pool, 0
	box := plane.EmptyBox()
	for _, i := range e.walkers[goal] {
		e.meanSpeed += e.Speed[i]
		if !plane.InBox(box, e.Position[i]) {
			box = plane.Include(box, e.Position[i])
		}
		if left := e.Remaining[i]; left > farthest && !math.IsInf(left, 1) {
			farthest = left
		}
	}
	e.meanSpeed /= float64(len(e.walkers[goal]))
	e.focus = grid.Focus{Terrain: e.chart.Terrain, Walkers: box, Bound: math.Inf(1)}
	return farthest
}

// advise solves one goal's travel-time field as far as its walkers are, and reads it for them.
// It solves nothing for somebody alone, or if nothing has changed.
func (e *easel) advise(goal int32, pool *parallel.Pool) {
	farthest, last, walkers := e.take(goal, pool), &e.outlooks[goal], e.walkers[goal]
	for e.focus.Bound = farthest + last.delay + focusMargin; ; {
		stamps, digest := e.weighAll()
		if last.field == e.chart.Field && last.digest == digest {
			return
		}
		if len(walkers) == 1 && stamps == oneIf(e.factors[walkers[0]] != 1) {
			e.quickest[walkers[0]], *last = advice{goal: goal}, outlook{}
			return
		}
		e.solve(stamps)
		clear(e.latest)
		pool.For(len(walkers), peoplePerChunk, e.read)
		latest := 0.0
		for _, time := range e.latest {
			latest = max(latest, time)
		}
		if latest <= e.focus.Bound-focusMargin/2 || math.IsInf(e.focus.Bound, 1) {
			*last = outlook{e.chart.Field, digest, max(0, latest-farthest)}
			return
		}
		e.focus.Bound, last.field = latest+focusMargin, nil
	}
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// weighAll sets the factors. It returns how many leave a stamp, and a digest of those and of the walkers (FNV-1a, by words).
func (e *easel) weighAll() (stamps int, digest uint64) {
	const prime = 1099511628211
	e.factors = crowd.Resize(e.factors, e.Len())
	e.pool.For(e.Len(), 2*peoplePerChunk, e.weigh)
	for i, factor := range e.factors {
		if factor != 1 {
			stamps, digest = stamps+1, ((digest^wordOf(e.Position[i]))*prime^uint64(math.Float32bits(factor)))*prime
		}
	}
	for _, i := range e.walkers[e.goal] {
		digest = (digest ^ uint64(e.ID[i])) * prime
		if e.factors[i] == 1 { // they read the field where they are, stamp or not
			digest = (digest ^ wordOf(e.Position[i])) * prime
		}
	}
	return stamps, digest
}

func wordOf(p r2.Vec) uint64 {
	return uint64(math.Float32bits(float32(p.X)))<<32 | uint64(math.Float32bits(float32(p.Y)))
}

func (e *easel) weighPeople(_, start, end int) {
	for i := start; i < end; i++ {
		way, p := e.shortest[i], e.Position[i]
		e.factors[i] = 1
		if !e.steers(i) || e.Goal[i] != e.goal {
			distance := float64(e.chart.distances[e.chart.NodeNear(int(e.Level[i]), p)])
			if math.IsInf(distance, 1) { // the nearest node may be in a wall
				distance = 0
			}
			if e.State[i] == crowd.Outside || e.focus.Beyond(r2.Box{Min: p, Max: p}, distance) {
				continue
			}
			way = e.chart.directionAt(e.Level[i], p)
		}
		e.factors[i] = float32(1 + e.hindrance(i, way, e.meanSpeed))
	}
}

func (e *easel) solve(stamps int) {
	c := e.chart
	if e.times == nil {
		e.times = make([]float32, len(c.Cost))
	}
	if e.clean != c.Terrain || e.hazes != e.Atlas.hazes {
		e.cost = crowd.Resize(e.cost, len(c.Cost))
		e.pool.For(len(e.cost), nodesPerChunk, e.copyFloor)
	}
	c.Discount(e.cost)
	e.hands = 1
	if stamps > stampsWorthSharing && e.pool.Workers() > 1 {
		e.hands = e.pool.Workers()
	}
	for e.parity = 0; e.parity < min(2, e.hands); e.parity++ {
		e.pool.For(e.hands, 1, e.stamp)
	}
	c.SolveWith(e.solver, e.cost, e.times, &e.focus, e.pool)
	e.solves++
	e.clean = nil
	if len(e.cost) > nodesPerStamp*stamps {
		for i, factor := range e.factors {
			if factor != 1 {
				c.Erase(e.cost, int(e.Level[i]), e.Position[i], footprint*e.Radius[i])
			}
		}
		c.Undiscount(e.cost)
		e.clean, e.hazes = c.Terrain, e.Atlas.hazes
	}
}

// stampBands shares the plan out in bands wider than a stamp. Those that are done at once do not touch.
func (e *easel) stampBands(_, start, end int) {
	const bandsPerMetre = 0.25
	for i, factor := range e.factors {
		if band := int(e.Position[i].Y*bandsPerMetre + 1); e.hands > 1 && (band&1 != e.parity || uint32(band>>1)%uint32(e.hands)-uint32(start) >= uint32(end-start)) {
			continue
		}
		e.chart.Stamp(e.cost, int(e.Level[i]), e.Position[i], footprint*e.Radius[i], factor)
	}
}

func (e *easel) readTimes(worker, start, end int) {
	c, latest := e.chart, e.latest[8*worker]
	var s grid.Stencil
	for _, i := range e.walkers[e.goal][start:end] {
		c.Locate(&s, int(e.Level[i]), e.Position[i])
		time := s.Value(e.times)
		if time > latest && !math.IsInf(e.Remaining[i], 1) {
			latest = time
		}
		// Nobody is in their own way: take off the most that their own footprint can add.
		own := float64(e.factors[i]-1) * (footprint*e.Radius[i]/c.Spacing + 1) * s.Value(c.Cost)
		e.quickest[i] = advice{goal: e.goal}
		if delay := time - e.Remaining[i] - own; delay > 0 {
			e.quickest[i] = advice{c.Direction(&s, e.times), e.p * min(1, delay/fullDelay), e.goal}
		}
	}
	e.latest[8*worker] = latest
}
