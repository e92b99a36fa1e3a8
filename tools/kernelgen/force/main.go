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
	mostSeen, levelShift, far           = 512, 22, 1000
	claimBit, negotiatingGap            = 1 << 21, 0.8
	passingRoom, keepRight, sharpestTan = 1.5, 0.1, 2.75
	slowSpeed, usualSpeed, hurriedSpeed = 1.2, 1.34, 1.5
	rushing, calmest, tiny              = 4, -0.4, 1e-6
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

var packings Mem

// numbers holds the constants that the kernels use. They are declared after the code, which a declaration would end.
var numbers []float32

func number(value float32) Mem {
	name := func(value float32) string { return fmt.Sprintf("number%08x", math.Float32bits(value)) }
	if !slices.ContainsFunc(numbers, func(known float32) bool { return name(known) == name(value) }) {
		numbers = append(numbers, value)
	}
	return NewDataAddr(NewStaticSymbol(name(value)), 0)
}

func bitsOf(bits uint32) Mem { return number(math.Float32frombits(bits)) }

func main() {
	packings = GLOBL("packings", RODATA|NOPTR) // by mask: a byte for each lane that is set
	for mask := range uint(1 << Lanes) {
		var packing uint64
		for rest, k := mask, 0; rest != 0; rest, k = rest&(rest-1), k+1 {
			packing |= uint64(bits.TrailingZeros(rest)) << (8 * k)
		}
		DATA(8*int(mask), U64(packing))
	}
	for lanes := range Lanes + 1 { // and then, by a count of lanes, their mask
		DATA(8<<Lanes+lanes, U8(1<<lanes-1))
	}
	gather()
	hide()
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
	marked, table reg.GPVirtual // how many pairs are marked; the packings
}

func begin(kernel string) batch {
	b := batch{Begin(kernel, "batch"), GP64(), GP64()}
	LEAQ(packings, b.table)
	return b
}

// mark lists some of walker k's pairs, from one on.
func (b batch) mark(k, pair reg.GPVirtual, lanes Vector) {
	mask, first, marks := GP64(), GP64(), YMM()
	VMOVMSKPS(lanes, mask.As32())
	MOVQ(k, first)
	SHLQ(U8(16), first)
	ADDQ(pair, first)
	VMOVD(first.As32(), marks.AsX())
	VPBROADCASTD(marks.AsX(), marks)
	VPMOVZXBD(Mem{Base: b.table}.Idx(mask, 8), lanes)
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

// eachVector emits a body for the pairs in hand, and their walker.
func (b batch) eachVector(body func(k, pair reg.GPVirtual)) {
	pair := b.integer(b.Field("from"))
	XORQ(b.marked, b.marked)
	loop("Vector", pair, Lanes, b.Field("to"), func() {
		k := GP64()
		MOVQ(pair, k)
		SHRQ(U8(3), k)
		MOVBQZX(b.Field("owners").Idx(k, 1), k)
		body(k, pair)
	})
	MOVL(b.marked.As32(), b.Field("markedCount"))
}

// sumsOf returns where a walker's sums lie.
func (b batch) sumsOf(k reg.Register) Mem {
	at := GP64()
	IMUL3Q(U32(sums*4*Lanes), k, at)
	return b.Field("sums").Idx(at, 1)
}

func dot(ax, ay Vector, bx, by Op) Vector { return Add(Mul(ax, bx), Mul(ay, by)) }

func cross(ax, ay Vector, bx, by Op) Vector { return Sub(Mul(ax, by), Mul(ay, bx)) }

func length(x, y Vector) Vector { return Most(Root(dot(x, y, x, y)), number(tiny)) }
