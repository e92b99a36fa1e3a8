package fim

import (
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/base/whole"
)

// asleep is the bits of Infinity. Times are not negative, so their bits sort as they do.
const asleep = 0x7f800000

// frontier holds the active tiles. They are few, so scans without branches serve better than a heap.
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

func (f *frontier) earliest() float32 {
	least := uint32(asleep)
	for _, tile := range f.active {
		least = min(least, f.keys[tile])
	}
	return math.Float32frombits(least)
}
