package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func gather() {
	s := begin("gatherAVX2")
	slot, end, count, span, table := GP64(), GP64(), GP64(), GP64(), GP64()
	var columns [6]Mem
	for c := range columns {
		base := GP64()
		MOVQ(s.field("from").Offset(8*c), base)
		columns[c] = Mem{Base: base}.Idx(slot, 4)
	}
	x, y, shiftX, shiftY, reach, own, level := s.spread("x"), s.spread("y"), s.spread("shiftX"), s.spread("shiftY"), s.spread("reachSquared"), s.spread("tag"), YMM()
	VPSRLD(U8(levelShift), own, level)
	LEAQ(packings, table)
	XORQ(count, count)
	XORQ(span, span)
	JMP(LabelRef("more"))

	Label("span")
	MOVLQSX(s.field("spans").Idx(span, 8), slot)
	MOVLQSX(s.field("spans").Offset(4).Idx(span, 8), end)
	Label("bodies")
	left, theirLevel, mask, packing := GP64(), YMM(), GP64(), YMM()
	MOVQ(end, left)
	SUBQ(slot, left)
	remaining := YMM()
	VMOVQ(left, remaining.AsX())
	VPBROADCASTD(remaining.AsX(), remaining)
	dx, dy, tags := sub(load(columns[0]), x), sub(load(columns[1]), y), load(columns[5])
	ex, ey := sub(dx, shiftX), sub(dy, shiftY)
	VPSRLD(U8(levelShift), tags, theirLevel)
	seen := and(compare(lessThan, add(mul(ex, ex), mul(ey, ey)), reach), andNot(equal(tags, own), and(equal(theirLevel, level), above(remaining, laneNumbers))))
	VMOVMSKPS(seen, mask.As32())
	VPMOVZXBD(Mem{Base: table}.Idx(mask, 8), packing)
	for c, name := range []string{"dx", "dy", "radius", "paceX", "paceY", "tags"} {
		packed := YMM()
		VPERMPS([]Op{dx, dy, columns[2], columns[3], columns[4], tags}[c], packing, packed)
		VMOVUPS(packed, s.at(name, count))
	}
	POPCNTQ(mask, mask)
	ADDQ(mask, count)
	ADDQ(U8(lanes), slot)
	CMPQ(slot, end)
	JLT(LabelRef("bodies"))
	INCQ(span)
	Label("more")
	CMPL(span.As32(), s.field("spanCount"))
	JLT(LabelRef("span"))

	MOVL(count.As32(), s.field("count"))
	VZEROUPPER()
	RET()
}

func feel() {
	s := begin("feelAVX2")
	var sums [6]vector // aside, sidestep, back, crowding, pressure, busy
	for i := range sums {
		sums[i] = cleared()
	}
	s.eachVector(func(k reg.Register) {
		dx, dy, left, hidden := load(s.at("dx", k)), load(s.at("dy", k)), GP32(), YMM()
		MOVL(k.(reg.GPVirtual).As32(), left)
		SUBL(s.field("count"), left)
		VMOVD(left, hidden.AsX())
		VPBROADCASTD(hidden.AsX(), hidden)
		VPADDD(laneNumbers, hidden, hidden)
		VPCMPGTD(constant("allBits", 1<<32-1), hidden, hidden) // the lanes beyond the count

		wall, walls := GP64(), GP64()
		XORQ(wall, wall)
		MOVLQSX(s.field("wallCount"), walls)
		SHLQ(U8(2), walls)
		JMP(LabelRef("moreWalls"))
		Label("wall")
		end := func(i int) vector { return broadcast(s.field("walls").Offset(4*i).Idx(wall, 4)) }
		toA, toB := sub(mul(end(0), dy), mul(end(1), dx)), sub(mul(end(2), dy), mul(end(3), dx))
		behind := compare(lessEqual, sub(mul(end(0), end(3)), mul(end(1), end(2))), sub(toA, toB))
		VORPS(and(behind, and(compare(lessEqual, cleared(), toA), compare(lessEqual, toB, zero))), hidden, hidden)
		ADDQ(U8(4), wall)
		Label("moreWalls")
		CMPQ(wall, walls)
		JLT(LabelRef("wall"))

		distance := YMM()
		VSQRTPS(add(mul(dx, dx), mul(dy, dy)), distance)
		VBLENDVPS(hidden, far, most(distance, tiny), distance)
		together := add(s.spread("own"), s.at("radius", k))
		perDistance, gap, spread := div(load(one), distance), sub(distance, together), div(distance, together)
		towardsX, towardsY := mul(dx, perDistance), mul(dy, perDistance)
		VMOVUPS(towardsX, s.at("towardsX", k))
		VMOVUPS(towardsY, s.at("towardsY", k))
		VMOVUPS(gap, s.at("gap", k))
		VMOVUPS(spread, s.at("spread", k))
		s.mark("touches", k, compare(lessThan, gap, s.spread("touchGap")))

		ahead := add(mul(towardsX, s.spread("wayX")), mul(towardsY, s.spread("wayY")))
		beside := sub(mul(s.spread("wayX"), towardsY), mul(s.spread("wayY"), towardsX))
		offset := mul(beside, spread)
		near := least(sub(mul(gap, s.spread("perRange")), one), zero)
		push := mul(mul(near, near), add(mul(s.spread("front"), ahead), s.spread("rear")))
		VSUBPS(mul(push, beside), sums[0], sums[0])
		VADDPS(mul(push, ahead), sums[2], sums[2])
		VSUBPS(near, sums[3], sums[3])
		VADDPS(mul(near, ahead), sums[4], sums[4])

		inView := least(sub(mul(gap, s.spread("perHorizon")), one), zero)
		VSUBPS(mul(inView, most(ahead, zero)), sums[5], sums[5])
		pace := add(mul(s.spread("wayX"), s.at("paceX", k)), mul(s.spread("wayY"), s.at("paceY", k)))
		slower := least(sub(most(mul(pace, s.spread("perWish")), minusOne), one), zero)
		inPath := least(sub(mul(andNot(load(sign), offset), s.spread("perPassing")), one), zero)
		step := xor(mul(mul(inView, slower), inPath), and(compare(lessThan, offset, s.spread("keepRight")), sign))
		VADDPS(andNot(compare(lessThan, ahead, zero), step), sums[1], sums[1])
	})
	for i, sum := range sums {
		total, other := XMM(), XMM()
		VEXTRACTF128(U8(1), sum, other)
		VADDPS(sum.AsX(), other, total)
		for _, shuffle := range []U8{0b01001110, 0b10110001} {
			VPERMILPS(shuffle, total, other)
			VADDPS(total, other, total)
		}
		VMOVSS(total, s.field("sums").Offset(4*i))
	}
	VZEROUPPER()
	RET()
}

func headway() {
	s := begin("headwayAVX2")
	x, y, perLane, haste, standoff, perTimeGap, wish := s.spread("wayX"), s.spread("wayY"), s.spread("perLane"), s.spread("haste"), s.spread("standoff"), s.spread("perTimeGap"), s.spread("wish")
	s.eachVector(func(k reg.Register) {
		offset := mul(mul(sub(mul(x, s.at("towardsY", k)), mul(y, s.at("towardsX", k))), s.at("spread", k)), perLane)
		offset = mul(offset, offset)
		allowed := add(mul(sub(mul(haste, s.at("gap", k)), standoff), perTimeGap), mul(mul(wish, offset), offset))
		VMOVUPS(allowed, s.at("allowed", k))
		s.mark("limits", k, compare(lessThan, allowed, wish))
	})
	VZEROUPPER()
	RET()
}
