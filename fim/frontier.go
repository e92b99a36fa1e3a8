package fim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
)

// asleep is the bits of Infinity. Times are not negative, so their bits sort as they do.
const asleep = 0x7f800000

// frontier holds the active tiles. They are so few that a scan without branches finds the earliest sooner than a heap does.
type frontier struct {
	keys   []uint32 // by tile: the bits of the time at which it was woken, or asleep
	active []int32
}

func (f *frontier) reset(count int) {
	if len(f.keys) != count { // a finished solve leaves none active
		f.keys, f.active = slices.Repeat([]uint32{asleep}, count), make([]int32, 0, count+1)
	}
}

// wake does nothing for tile 0, or at Infinity.
func (f *frontier) wake(tile int32, time float32) {
	key, old, count := max(math.Float32bits(time), asleep*uint32(whole.OneIf(tile == 0))), f.keys[tile], len(f.active)
	f.keys[tile], f.active[:count+1][count] = min(key, old), tile
	f.active = f.active[:count+whole.OneIf(old == asleep)&whole.OneIf(key < old)]
}

// earliest returns the least key, and where its tile is among the active ones.
func (f *frontier) earliest() (time float32, at int) {
	least := uint64(math.MaxUint64)
	for k, tile := range f.active {
		least = min(least, uint64(f.keys[tile])<<32|uint64(k))
	}
	return math.Float32frombits(uint32(least >> 32)), int(uint32(least))
}

// solveInOrder visits the earliest tile, again and again.
func (s *Solver) solveInOrder() {
	for f := &s.frontier; len(f.active) > 0; {
		time, at := f.earliest()
		tile, last := f.active[at], len(f.active)-1
		f.active[at], f.keys[tile] = f.active[last], asleep
		if f.active = f.active[:last]; !s.problem.Focus.Excludes(tile, time) {
			s.spread(tile, s.visit(s.visits[0], tile))
		}
	}
}
