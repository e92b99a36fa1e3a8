package fim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/prefetch"
	"github.com/wayfield-sim/wayfield/internal/base/whole"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// round is the tiles that are near the front and earlier than all their neighbours.
// No two of these touch, so they can be visited at once.
type round struct {
	tiles  []int32
	lowest [][4]float32
}

// nextRound takes its tiles from those up to band behind the earliest.
func (s *Solver) nextRound(band float32) {
	f, p := &s.frontier, s.problem
	latest, keys, chosen := math.Float32bits(f.earliest()+band), f.keys, slices.Grow(s.round.tiles[:0], len(f.active))[:len(f.active)]
	count := 0
	for k, tile := range f.active {
		key, around := keys[tile], &p.Tiling[tile] // tiles to the west and south have lower indices, and win a tie
		chosen[count], f.active[k-count] = tile, tile
		count += whole.OneIf(key < min(keys[around[tiles.West]], keys[around[tiles.South]], min(latest, keys[around[tiles.East]], keys[around[tiles.North]])+1))
	}
	f.active, s.round.tiles = f.active[:len(f.active)-count], chosen[:0]
	if len(p.Links) > 0 || s.large && p.Pool.Workers() > 1 { // only links make the order matter, but threads keep to their own memory by it
		slices.Sort(chosen[:count])
	}
	for _, tile := range chosen[:count] {
		if !p.Focus.Excludes(tile, math.Float32frombits(keys[tile])) {
			s.round.tiles = append(s.round.tiles, tile)
		}
		keys[tile] = asleep
	}
	s.round.lowest = slices.Grow(s.round.lowest[:0], count)[:count]
}

func (s *Solver) solveInRounds() {
	const seedsHeeded, tilesPerChunk = 32, 1
	p, r, pool := s.problem, &s.round, s.problem.Pool
	if s.large = len(p.Tiling) >= tiles.LeastForRounds; !s.large {
		pool = nil
	}
	band := tiles.Infinity // the time to cross a tile; with a wider one, more are visited twice
	for k := 0; k < len(p.Seeds) && (k < seedsHeeded || band == tiles.Infinity); k++ {
		for _, node := range p.Tiling.Around(p.Seeds[k].Node) {
			if cost := p.Cost.At(node); cost > 0 {
				band = min(band, tiles.TileSide*cost)
			}
		}
	}
	for len(s.visits) < p.Pool.Workers() {
		s.visits = append(s.visits, newVisit())
	}
	for len(s.frontier.active) > 0 {
		s.nextRound(band)
		pool.For(len(r.tiles), tilesPerChunk, s.visitRound)
		for k, tile := range r.tiles {
			s.spread(tile, &r.lowest[k])
		}
	}
}

// visitTiles visits some of a round's. A large problem outgrows the cache, so it asks early for the tiles that they wake.
func (s *Solver) visitTiles(worker, start, end int) {
	p := s.problem
	for k := start; k < end; k++ {
		tile := s.round.tiles[k]
		s.round.lowest[k] = *s.visit(s.visits[worker], tile)
		for side, neighbour := range p.Tiling[tile] {
			if s.large && s.round.lowest[k][side] < tiles.Infinity && s.times.Values[neighbour] == tiles.Unreached && s.frontier.keys[neighbour] == asleep && p.Focus.MayHold(neighbour) {
				prefetch.Value(p.Cost[neighbour])
				s.times.Prefetch(neighbour)
			}
		}
	}
}
