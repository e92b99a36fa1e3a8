// Command force writes package force's assembly. Each kernel does what the Go function of the same name does, operation for operation.
package main

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

// These are package force's.
const (
	batchSize, mostSeen, levelShift, far = 32, 512, 22, 1000
	claimBit, negotiatingGap             = 1 << 21, 0.8
	passingRoom, keepRight, sharpestTan  = 1.5, 0.1, 2.75
	slowSpeed, usualSpeed, hurriedSpeed  = 1.2, 1.34, 1.5
	rushing, calmest, tiny               = 4, -0.4, 1e-6
)

// The sums.
const (
	sumAside = iota
	sumBack
	sumCrowding
	sumPressure
	sumBusy
	sums
)

var laneNumbers, packings Mem

// numbers holds the constants that the kernels use. They are declared after the code, which a declaration would end.
var numbers []float32

func number(value float32) Mem {
	name := func(value float32) string { return fmt.Sprintf("number%08x", math.Float32bits(value)) }
	if !slices.ContainsFunc(numbers, func(known float32) bool { return name(known) == name(value) }) {
		numbers = append(numbers, value)
	}
	return NewDataAddr(NewStaticSymbol(name(value)), 0)
}

func main() {
	laneNumbers = Table("laneNumbers", 0, 1, 2, 3, 4, 5, 6, 7)
	packings = GLOBL("packings", RODATA|NOPTR) // by mask: a byte for each lane that is set
	for mask := range uint(1 << Lanes) {
		var packing uint64
		for rest, k := mask, 0; rest != 0; rest, k = rest&(rest-1), k+1 {
			packing |= uint64(bits.TrailingZeros(rest)) << (8 * k)
		}
		DATA(8*int(mask), U64(packing))
	}
	gather()
	feel()
	turn()
	headway()
	for _, value := range numbers {
		Number(number(value).Symbol.Name, value)
	}
	Write()
}

// batch addresses the struct of that name.
type batch struct {
	Arguments
	marked reg.GPVirtual // how many pairs are
}

// mark lists some of walker k's pairs, from one on.
func (b batch) mark(k, pair reg.GPVirtual, lanes Vector) {
	mask, first, table, marks := GP64(), GP64(), GP64(), YMM()
	VMOVMSKPS(lanes, mask.As32())
	MOVQ(k, first)
	SHLQ(U8(16), first)
	ADDQ(pair, first)
	VMOVD(first.As32(), marks.AsX())
	VPBROADCASTD(marks.AsX(), marks)
	LEAQ(packings, table)
	VPMOVZXBD(Mem{Base: table}.Idx(mask, 8), lanes)
	VPADDD(lanes, marks, marks)
	VMOVUPS(marks, b.At("marked", b.marked))
	POPCNTQ(mask, mask)
	ADDQ(mask, b.marked)
}

func (b batch) integer(at Mem) reg.GPVirtual {
	value := GP64()
	MOVLQSX(at, value)
	return value
}

// loop emits a body for the values of a register below an end.
func loop(name string, value reg.GPVirtual, step uint8, end Op, body func()) {
	JMP(LabelRef("more" + name))
	Label("each" + name)
	body()
	ADDQ(U8(step), value)
	Label("more" + name)
	CMPL(value.As32(), end)
	JLT(LabelRef("each" + name))
}

func (b batch) eachWalker(body func(k reg.GPVirtual)) {
	k := b.integer(b.Field("from"))
	XORQ(b.marked, b.marked)
	loop("Walker", k, 1, b.Field("to"), func() { body(k) })
	MOVL(b.marked.As32(), b.Field("markedCount"))
}

func (b batch) eachVector(k reg.GPVirtual, body func(pair reg.GPVirtual)) {
	pair := b.integer(b.At("first", k))
	loop("Vector", pair, Lanes, b.At("end", k), func() { body(pair) })
}

// lanesBelow returns the lanes that are left from an index up to an end.
func lanesBelow(index reg.GPVirtual, end Op) Vector {
	left, spread := GP32(), YMM()
	MOVL(end, left)
	SUBL(index.As32(), left)
	VMOVD(left, spread.AsX())
	VPBROADCASTD(spread.AsX(), spread)
	return Above(spread, laneNumbers)
}

// sum returns where one of a walker's sums lies.
func (b batch) sum(s int, k reg.Register) Mem {
	at := GP64()
	MOVQ(k, at)
	SHLQ(U8(5), at)
	return b.Field("sums").Offset(s*batchSize*4*Lanes).Idx(at, 1)
}

func dot(ax, ay Vector, bx, by Op) Vector { return Add(Mul(ax, bx), Mul(ay, by)) }

func cross(ax, ay Vector, bx, by Op) Vector { return Sub(Mul(ax, by), Mul(ay, bx)) }

func length(x, y Vector) Vector { return Most(Root(dot(x, y, x, y)), number(tiny)) }
