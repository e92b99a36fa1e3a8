package fim

import (
	"math"
	"math/bits"
	"unsafe"

	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

const (
	side   = tiles.TileSide
	stride = 2 * side
	// roundings is more units in the last place than Arrival can be short of the later of its two neighbours.
	roundings = 8

	// Sets of nodes are bits, with four rows in a word.
	westColumn, eastColumn = 0x0001_0001_0001_0001, 0x8000_8000_8000_8000
	southRow, northRow     = 0xffff, 0xffff << 48
	firstColour            = 0xaaaa_5555_aaaa_5555
)

// framed is a tile within its neighbours' borders. Times are not negative, so their bits sort as they do.
type framed [1024]uint32

func place(node int) int { return node + node&^(side-1) + stride + 1 }

// borders gives by tiles.Side the first node along it, the step to the next, the step out of the frame,
// and the step to the node that it faces in the neighbour.
var borders = [4]struct{ first, along, out, across int }{
	{0, side, -1, side - 1}, {side - 1, side, 1, 1 - side}, {0, 1, -stride, (side - 1) * side}, {(side - 1) * side, 1, stride, (1 - side) * side},
}

// relaxScalar is the kernel for processors without vector code. It skips the nodes of which no neighbour
// has fallen below them since their last update, which could not lower them.
func relaxScalar(v *visit) {
	f := (*framed)(unsafe.Pointer(v.scratch))
	for node := 0; node < tiles.TileNodes; node += side {
		*(*[side]float32)(v.scratch[place(node):]) = [side]float32(v.times[node:])
	}
	var stale [6]uint64 // with a spare word at each end
	for s, b := range borders {
		for node := b.first; node < b.first+side*b.along; node += b.along {
			outside := math.Float32bits(v.around[s][uint8(node+b.across)])
			f[(place(node)+b.out)&1023] = outside
			stale[1+node>>6&3] |= later(f[place(node)&1023], outside-roundings) & finite(outside) & (1 << (node & 63))
		}
	}
	for word := 1; word <= 4 && v.lowered; word++ {
		stale[word] = math.MaxUint64
	}
	for colour := uint64(firstColour); stale[1]|stale[2]|stale[3]|stale[4] != 0; colour = ^colour {
		for word := 1; word <= 4; word++ {
			if todo := stale[word] & colour; todo != 0 {
				west, east, south, north := f.update(v.cost, 64*(word-1), todo)
				stale[word] = stale[word]&^colour | west&^westColumn>>1 | east&^eastColumn<<1 | south>>side | north<<side
				stale[word-1] |= south << 48
				stale[word+1] |= north >> 48
			}
		}
	}
	for s, b := range borders {
		lowest := math.Float32bits(tiles.Infinity)
		for node := b.first; node < b.first+side*b.along; node += b.along {
			time, before := f[place(node)&1023], min(math.Float32bits(v.times[uint8(node)]), f[(place(node)+b.out)&1023])
			lowest = min(lowest, time|^uint32(later(before, time)))
		}
		v.lowest[s] = math.Float32frombits(lowest)
	}
	for node := 0; node < tiles.TileNodes; node += side {
		*(*[side]float32)(v.times[node:]) = [side]float32(v.scratch[place(node):])
	}
}

// later is all ones if a > b, else 0. The two must be less than 2³¹ apart.
func later(a, b uint32) uint64 { return uint64(int64(int32(b-a)) >> 63) }

func finite(time uint32) uint64 { return later(math.Float32bits(tiles.Infinity), time) }

// update lowers some nodes of one colour, and returns by side those that have fallen below the neighbour there.
func (f *framed) update(cost *tile, first int, todo uint64) (toWest, toEast, toSouth, toNorth uint64) {
	for ; todo != 0; todo &= todo - 1 {
		node := int(uint8(first + bits.TrailingZeros64(todo)))
		around := (*[2*stride + 1]uint32)(f[(place(node)-stride)&511:])
		south, west, old, east, north := around[0], around[stride-1], around[stride], around[stride+1], around[2*stride]
		a, b := min(west, east), min(south, north)
		updated := min(old, math.Float32bits(tiles.Ordered(math.Float32frombits(min(a, b)), math.Float32frombits(max(a, b)), cost[node]))) // a NaN's bits are above Infinity's
		around[stride] = updated
		bit := todo & -todo & later(old, updated)
		updated -= roundings
		toWest, toEast, toSouth, toNorth = toWest|bit&later(west, updated), toEast|bit&later(east, updated), toSouth|bit&later(south, updated), toNorth|bit&later(north, updated)
	}
	return toWest, toEast, toSouth, toNorth
}
