package fim

import (
	"math/bits"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// rounds holds the active tiles of a large problem. A round visits those that are near the front and earlier than
// all their neighbours. No two of these touch, so they can be visited at once.
type rounds struct {
	keys   []float32 // by tile; Infinity unless it is active
	active []uint64  // a bit for each tile
	listed []int32
	batch  []turn
}

type turn struct {
	tile   int32
	lowest [4]float32
}

func (r *rounds) reset(count int) {
	if len(r.keys) != count { // a finished solve leaves none active
		r.keys, r.active = make([]float32, count), make([]uint64, (count+63)/64)
		tiles.Fill(r.keys, tiles.Infinity)
	}
}

func (r *rounds) offer(tile int32, key float32) {
	if key < r.keys[tile] {
		r.keys[tile] = key
		r.active[tile/64] |= 1 << (tile % 64)
	}
}

func (r *rounds) drop(tile int32) {
	r.keys[tile] = tiles.Infinity
	r.active[tile/64] &^= 1 << (tile % 64)
}

// next picks the tiles of a round, in order of index, from those up to band behind the earliest.
// It returns false when none is active.
func (r *rounds) next(p *tiles.Problem, band float32) bool {
	r.listed, r.batch = r.listed[:0], r.batch[:0]
	earliest := tiles.Infinity
	for word, marks := range r.active {
		for ; marks != 0; marks &= marks - 1 {
			tile := int32(64*word + bits.TrailingZeros64(marks))
			r.listed = append(r.listed, tile)
			if r.keys[tile] < earliest {
				earliest = r.keys[tile]
			}
		}
	}
	for _, tile := range r.listed {
		key, around := r.keys[tile], &p.Tiling[tile] // tiles to the west and south have lower indices, and win a tie
		if key <= earliest+band && key < r.keys[around[tiles.West]] && key < r.keys[around[tiles.South]] && key <= r.keys[around[tiles.East]] && key <= r.keys[around[tiles.North]] {
			r.batch = append(r.batch, turn{tile: tile})
		}
	}
	kept := r.batch[:0]
	for _, t := range r.batch {
		if !p.Focus.Excludes(t.tile, r.keys[t.tile]) {
			kept = append(kept, t)
		}
		r.drop(t.tile)
	}
	r.batch = kept
	return len(r.listed) > 0
}

func (s *Solver) solveInRounds() {
	const tilesInBand, tilesPerChunk = 3, 2
	p, r := s.problem, &s.rounds
	band := tiles.Infinity
	for _, seed := range p.Seeds {
		for _, node := range p.Tiling.Around(seed.Node) {
			if cost := p.Cost.At(node); cost > 0 {
				band = min(band, tilesInBand*tiles.TileSide*cost)
			}
		}
	}
	for len(s.visits) < p.Pool.Workers() {
		s.visits = append(s.visits, newVisit())
	}
	for r.next(p, band) {
		p.Pool.For(len(r.batch), tilesPerChunk, s.visitBatch)
		for k := range r.batch {
			s.spread(r.batch[k].tile, &r.batch[k].lowest)
		}
	}
}
