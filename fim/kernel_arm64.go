package fim

import (
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
)

// sweepNEON lowers the nodes of one colour of a tile in place, and reports whether any fell.
//
//go:noescape
func sweepNEON(v *visit, colour int) (fell bool)

func relaxNEON(v *visit) {
	before := (*tile)(v.scratch[:])
	*before = *v.times
	for fell := true; fell; fell = sweepNEON(v, 1) { // if the second colour stands, so does the first
		sweepNEON(v, 0)
	}
	for s, b := range borders {
		v.lowest[s] = tiles.Infinity
		for node := b.first; node < b.first+side*b.along; node += b.along {
			if time := v.times[uint8(node)]; time < before[uint8(node)] && time < v.around[s][uint8(node+b.across)] {
				v.lowest[s] = min(v.lowest[s], time)
			}
		}
	}
}

func kernel(level simd.Level) func(*visit) {
	if level == simd.NEON {
		return relaxNEON
	}
	return relaxScalar
}
