// Command fim writes package fim's assembly. It is in a module of its own,
// so that building Wayfield does not need avo.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

const (
	side     = 16
	rowBytes = 4 * side
	lessThan = U8(0x11) // the predicate of VCMPPS; false for NaN
)

// The order of tiles.Side.
const (
	west = iota
	east
	south
	north
)

// visit mirrors the struct of that name in package fim.
type visit struct {
	times, cost, scratch Mem
	around               [4]Mem
	lowest               Mem
}

func begin(name string) visit {
	TEXT(name, NOSPLIT, "func(v *byte)")
	base := Mem{Base: Load(Param("v"), GP64())}
	pointer := func(index int) Mem {
		r := GP64()
		MOVQ(base.Offset(8*index), r)
		return Mem{Base: r}
	}
	return visit{
		times: pointer(0), cost: pointer(1),
		around:  [4]Mem{pointer(2), pointer(3), pointer(4), pointer(5)},
		scratch: pointer(6), lowest: base.Offset(56),
	}
}

// beside returns the node that faces a row's west or east end.
func (v visit) beside(s, row int) Mem {
	if s == west {
		return v.around[west].Offset(row*rowBytes + rowBytes - 4)
	}
	return v.around[east].Offset(row * rowBytes)
}

// beyond returns the row that faces the south or north border.
func (v visit) beyond(s int) Mem {
	if s == south {
		return v.around[south].Offset((side - 1) * rowBytes)
	}
	return v.around[north]
}

// interleave emits the stages of some updates, each stage so many updates behind the first.
// Together they are tiles.Arrival. Halving is exact, so the fused multiply-add in the last rounds as the scalar code does.
func interleave(updates int, lags []int, stages ...func(n int)) {
	for beat := range updates + lags[len(lags)-1] {
		for stage := len(stages) - 1; stage >= 0; stage-- {
			if n := beat - lags[stage]; n >= 0 && n < updates {
				stages[stage](n)
			}
		}
	}
}

// storeCost keeps a vector of costs, and twice their squares.
func storeCost(cost reg.VecVirtual, at, twiceSquareAt Mem) {
	VMOVUPS(cost, at)
	VMULPS(cost, cost, cost)
	VADDPS(cost, cost, cost)
	VMOVUPS(cost, twiceSquareAt)
}

// storeLeast writes the least of eight lanes.
func storeLeast(lanes reg.VecVirtual, to Mem) {
	least, other := XMM(), XMM()
	VEXTRACTF128(U8(1), lanes, other)
	VMINPS(lanes.AsX(), other, least)
	for _, shuffle := range []U8{0b01001110, 0b10110001} {
		VPERMILPS(shuffle, least, other)
		VMINPS(least, other, least)
	}
	VMOVSS(least, to)
}

func main() {
	half := vec.Table("half", math.Float32bits(0.5))
	infinity := vec.Table("infinity", math.Float32bits(float32(math.Inf(1))))
	avx2(half, infinity)
	avx512(half, infinity)
	Generate()
}
