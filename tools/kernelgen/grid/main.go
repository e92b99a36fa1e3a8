// Command grid writes package grid's assembly, which does what raiseScalar does, on a row of eight nodes at a time.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

func main() {
	const rowBytes = 64
	var numbers []uint32
	for column := range Lanes {
		numbers = append(numbers, math.Float32bits(float32(column)))
	}
	columns, one, magnitude := Table("columns", numbers...), Number("one", 1), Bits("magnitude", 1<<31-1)

	b := Begin("raiseAVX2", "brush")
	plain, cost, rows := b.Pointer("plain"), b.Pointer("cost"), GP32()
	MOVL(b.Field("rows"), rows)
	dx, dy, wayX, wayY := Add(b.Spread("dx"), columns), b.Spread("dy"), b.Spread("wayX"), b.Spread("wayY")
	squared, along, across := Mul(dx, dx), Mul(dx, wayX), Mul(dx, wayY)
	radiusSquared, length, width, factor := b.Spread("radiusSquared"), b.Spread("length"), b.Spread("width"), b.Spread("factor")

	Label("row")
	inDisc := AtMost(Add(squared, Mul(dy, dy)), radiusSquared)
	inRectangle := And(AtMost(And(Add(along, Mul(dy, wayY)), magnitude), length), AtMost(And(Sub(across, Mul(dy, wayX)), magnitude), width))
	VMOVUPS(Most(And(And(inDisc, inRectangle), Mul(factor, plain)), cost), cost)
	VADDPS(one, dy, dy)
	ADDQ(U8(rowBytes), plain.Base)
	ADDQ(U8(rowBytes), cost.Base)
	DECL(rows)
	JNZ(LabelRef("row"))
	End()
	Write()
}
