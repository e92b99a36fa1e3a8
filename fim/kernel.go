package fim

import (
	"math"
	"math/bits"

	"github.com/wayfield-sim/wayfield/grid"
)

// relaxScalar is the kernel for processors without vector code. It skips the nodes whose neighbours
// have not changed since their last update, which would give the same value again.
func relaxScalar(v *visit) {
	const side, stride = grid.TileSide, 32
	// The tile within a frame of its neighbours' borders. Times are not negative, so their bits sort as they do.
	var framed [1024]uint32
	facing := func(s grid.Side, i int) (inside, outside int) {
		switch s {
		case grid.West:
			return i * side, i*side + side - 1
		case grid.East:
			return i*side + side - 1, i * side
		case grid.South:
			return i, (side-1)*side + i
		default:
			return (side-1)*side + i, i
		}
	}
	place := func(node int) int { return (node/side+1)*stride + node%side + 1 }
	for node, time := range v.times {
		framed[place(node)] = math.Float32bits(time)
	}
	for s, step := range [4]int{-1, 1, -stride, stride} {
		for i := range side {
			inside, outside := facing(grid.Side(s), i)
			framed[place(inside)+step] = math.Float32bits(v.around[s][outside])
		}
	}

	var stale [side + 2]uint32 // by framed row: a bit for each framed column
	for row := range stale {
		stale[row] = math.MaxUint32
	}
	for changed := true; changed; {
		for colour := range 2 {
			changed = false
			for row := 1; row <= side; row++ {
				ofColour := uint32(0xaaaa) << ((row + 1 + colour) & 1)
				todo, fallen := stale[row]&ofColour, uint32(0)
				stale[row] &^= ofColour
				for ; todo != 0; todo &= todo - 1 {
					column := bits.TrailingZeros32(todo)
					at := row*stride + column
					a := min(framed[(at-1)&1023], framed[(at+1)&1023])
					b := min(framed[(at-stride)&1023], framed[(at+stride)&1023])
					low, high := min(a, b), max(a, b)
					time := grid.Arrival(math.Float32frombits(low), math.Float32frombits(high), v.cost[((row-1)*side+column-1)&255])
					old, updated := framed[at&1023], math.Float32bits(time) // a NaN's bits are above Infinity's
					framed[at&1023] = min(old, updated)
					fallen |= uint32((uint64(updated)-uint64(old))>>63) << (column & 31)
				}
				stale[row-1] |= fallen
				stale[row] |= fallen<<1 | fallen>>1
				stale[row+1] |= fallen
				changed = changed || fallen != 0
			}
		}
	}

	for s := range v.lowest {
		v.lowest[s] = grid.Infinity
		for i := range side {
			inside, outside := facing(grid.Side(s), i)
			if time := math.Float32frombits(framed[place(inside)]); time < v.times[inside] && time < v.around[s][outside] {
				v.lowest[s] = min(v.lowest[s], time)
			}
		}
	}
	for node := range v.times {
		v.times[node] = math.Float32frombits(framed[place(node)])
	}
}
