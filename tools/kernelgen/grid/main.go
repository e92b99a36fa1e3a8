// Command grid writes package grid's assembly. Each kernel does what its scalar twin does, operation for operation.
package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

func main() {
	raise()
	slopes()
	Write()
}

// raise works on a row of eight nodes at a time.
func raise() {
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
}

// slopes works on eight people at a time.
func slopes() {
	const smoothShare = 0.8
	minusOne, share, greatest := Number("minusOne", -1), Number("smoothShare", smoothShare), Number("greatest", math.MaxFloat32)
	c, k := Begin("slopesAVX2", "cells"), GP64()
	XORQ(k, k)
	Label("points")
	of := func(name string) Vector { return Read(c.At(name, k)) }
	southWest, southEast, northWest, northEast, east, north := of("southWest"), of("southEast"), of("northWest"), of("northEast"), of("east"), of("north")
	alongSouth, alongWest := Sub(southEast, southWest), Sub(northWest, southWest)
	x := Add(alongSouth, Mul(Sub(Sub(northEast, northWest), alongSouth), north))
	y := Add(alongWest, Mul(Sub(Sub(northEast, southEast), alongWest), east))
	VMOVUPS(Add(Mul(alongSouth, east), Mul(y, north)), c.At("rise", k))
	slope := Root(Add(Mul(x, x), Mul(y, y)))
	perSlope := Div(Read(minusOne), slope)
	VMOVUPS(Mul(x, perSlope), c.Pointer("directionX").Idx(k, 4))
	VMOVUPS(Mul(y, perSlope), c.Pointer("directionY").Idx(k, 4))
	rising, falling, least := Sub(southWest, northEast), Sub(northWest, southEast), Mul(Read(share), c.Pointer("cost").Idx(k, 4))
	least = Mul(least, least)
	c.Mark("smooth", k, And(Less(Add(least, least), Add(Mul(rising, rising), Mul(falling, falling))), And(Less(Cleared(), slope), Less(slope, greatest))))
	ADDQ(U8(Lanes), k)
	CMPL(k.As32(), c.Field("count"))
	JLT(LabelRef("points"))
	End()
}
