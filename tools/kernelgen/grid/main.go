// Command grid writes package grid's assembly. Each kernel does what its scalar twin does, operation for operation.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

const rowBytes = 64

var columns, one, magnitude Mem

func main() {
	var numbers []uint32
	for column := range Lanes {
		numbers = append(numbers, math.Float32bits(float32(column)))
	}
	columns, one, magnitude = Table("columns", numbers...), Number("one", 1), Bits("magnitude", 1<<31-1)
	raise()
	raiseDiscs()
	Write()
}

// raise works on a row of eight nodes at a time.
func raise() {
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
}

// raiseDiscs does the same without the rectangle, for a list of discs.
func raiseDiscs() {
	const atOnce = 64
	d, item := Begin("raiseDiscsAVX2", "discs"), GP64()
	plains, costs, ones := d.Pointer("plain"), d.Pointer("cost"), Read(one)
	XORQ(item, item)
	Label("disc")
	part, k, tile, at, plain, cost, rows := GP64(), GP64(), GP64(), GP64(), GP64(), GP64(), GP32()
	MOVL(d.At("listed", item), part.As32())
	MOVL(d.At("nodes", part), tile.As32())
	MOVBLZX(d.At("nodes", part), at.As32())
	SHRL(U8(8), tile.As32())
	MOVQ(plains.Idx(tile, 8), plain)
	MOVQ(costs.Idx(tile, 8), cost)
	MOVQ(part, k)
	ANDQ(U8(atOnce-1), k)
	MOVL(d.Field("rows"), rows)
	dx, dy := Add(Broadcast(d.At("dx", part)), columns), Broadcast(d.At("dy", part))
	squared, radiusSquared, factor := Mul(dx, dx), Broadcast(d.At("radiusSquared", k)), Broadcast(d.At("factor", k))

	Label("row")
	row := Mem{Base: cost}.Idx(at, 4)
	VMOVUPS(Most(And(AtMost(Add(squared, Mul(dy, dy)), radiusSquared), Mul(factor, Mem{Base: plain}.Idx(at, 4))), row), row)
	VADDPS(ones, dy, dy)
	ADDQ(U8(rowBytes/4), at)
	DECL(rows)
	JNZ(LabelRef("row"))
	INCQ(item)
	CMPL(item.As32(), d.Field("count"))
	JLT(LabelRef("disc"))
	End()
}
