package route

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
)

// Somebody whose heading has less than this cosine with the shortest way is on another one.
const anotherWay = 0.5

// weighAll sets the factors, and lists who is stamped.
func (f *fieldSolver) weighAll() {
	f.factors = crowd.Resize(f.factors, f.Len())
	for k := range f.readers {
		f.readers[k].oncoming = f.readers[k].oncoming[:0]
	}
	f.pool.For(f.Len(), peoplePerVectorChunk, f.weigh)
	f.stamped = f.leavesStampEach(0, f.Len(), f.stamped[:0])
}

//wayfield:vector
func (f *fieldSolver) leavesStamp(i int) bool { return f.factors[i] != 1 }

// digest returns a hash of the stamps and the walkers (FNV-1a, by words).
func (f *fieldSolver) digest() (digest uint64) {
	const prime = 1099511628211
	for _, i := range f.stamped {
		digest = ((digest^wordOf(f.Position[i]))*prime ^ uint64(math.Float32bits(f.factors[i]))) * prime
	}
	for _, i := range f.walkers[f.goal] { // they read the field where they are, stamp or not
		digest = ((digest^uint64(f.ID[i]))*prime ^ wordOf(f.Position[i])) * prime
	}
	return digest
}

func wordOf(p r2.Vec) uint64 {
	return uint64(math.Float32bits(float32(p.X)))<<32 | uint64(math.Float32bits(float32(p.Y)))
}

// weighPeople gives each person their factor. That of somebody bound elsewhere depends on the goal's way where they are.
func (f *fieldSolver) weighPeople(worker, start, end int) {
	r, field := &f.readers[worker], f.goalField
	r.people = f.weighOwnEach(start, end, r.people[:0])
	r.spots = crowd.Resize(r.spots, len(r.people))
	for k, i := range r.people {
		r.spots[k] = spot{node: field.NodeNear(int(f.Level[i]), f.Position[i]), still: f.State[i] == crowd.Standing && f.Velocity[i] == r2.Vec{}}
	}
	for k := range r.spots { // by itself, so that the processor waits for many at once
		if s := &r.spots[k]; f.needsDistance(s) {
			s.distance = field.distances.At(s.node)
		}
	}
	moving := r.people[:0]
	for k, i := range r.people {
		switch s := &r.spots[k]; {
		case !f.focus.MayHold(s.node / tiles.TileNodes):
		case f.needsDistance(s) && f.isBeyond(f.Position[i], *s):
		case s.still:
			f.factors[i] = float32(1 + f.g)
		default:
			moving = append(moving, i)
		}
	}
	for others := range slices.Chunk(moving, tiles.AtOnce) {
		field.ReadAll(field.distances.Values, others, f.Level, f.Position, &r.Readings)
		for k, i := range others {
			f.factors[i] = float32(1 + f.addedSlowness(int(i), r.Direction(k), f.meanSpeed))
			if f.comesAgainst(int(i), r.Direction(k)) {
				r.oncoming = append(r.oncoming, oncomer{i, r2.Scale(-1, r.Direction(k))})
			}
		}
	}
}

// weighOwn gives the goal's walkers their factor, and others 1. It reports whether person i is one of those, and inside.
//
//wayfield:vector
func (f *fieldSolver) weighOwn(i int) bool {
	own, way := f.steers(i) && f.Goal[i] == f.goal, f.shortest[i]
	if f.dynamic != nil && r2.Dot(f.Heading[i], way) < anotherWay {
		way = f.Heading[i]
	}
	f.factors[i] = 1
	if own {
		f.factors[i] = float32(1 + f.addedSlowness(i, way, f.meanSpeed))
	}
	return !own && f.State[i] != crowd.Outside
}

// spot is the node nearest to somebody, and its distance from the goal.
type spot struct {
	node     int32
	distance float32
	still    bool // they stand there
}

// needsDistance is false for somebody who stands still where only some tiles are solved: their tile says enough.
func (f *fieldSolver) needsDistance(s *spot) bool { return !s.still || f.focus.Only == nil }

func (f *fieldSolver) isBeyond(p r2.Vec, s spot) bool {
	if s.distance > math.MaxFloat32 && f.goalField.distances.Values[s.node/tiles.TileNodes] != tiles.Unreached { // the node may be in a wall
		s.distance = 0
	}
	return f.focus.Beyond(r2.Box{Min: p, Max: p}, float64(s.distance))
}

func (f *fieldSolver) footprints() tiles.Footprints {
	return tiles.Footprints{Levels: f.Level, Points: f.Position, Radii: f.Radius, Clearances: f.Clearance, Factors: f.factors, Scale: f.footprint}
}

// stampAll shares a large crowd out in bands that are higher than a tile and a stamp. Stamps in those that are done at once share no tile.
func (f *fieldSolver) stampAll() {
	const worthSharing = 1000
	if len(f.stamped) < worthSharing || f.pool.Workers() == 1 {
		f.goalField.StampAll(&f.cost, f.stamped, f.footprints())
		return
	}
	for f.parity = range 2 {
		f.pool.For(f.pool.Workers(), 1, f.stamp)
	}
}

func (f *fieldSolver) stampBands(worker, start, end int) {
	r := &f.readers[worker]
	for share := start; share < end; share++ {
		r.share, r.shares = int32(share), int32(f.pool.Workers())
		r.people = r.isInBandEach(0, f.Len(), r.people[:0])
		f.goalField.StampAll(&f.cost, r.people, f.footprints())
	}
}

//wayfield:vector
func (r *reader) isInBand(i int) bool {
	band := int32(r.Position[i].Y/(2*r.footprint*surface.MaxRadius+(tiles.TileSide+1)/r.perSpacing) + 1)
	pair := band>>1 + r.Level[i]
	return r.leavesStamp(i) && int(band&1) == r.parity && pair-r.shares*int32(float32(pair)/float32(r.shares)) == r.share
}
