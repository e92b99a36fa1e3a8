package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

func gather() {
	b := begin("gatherAVX2")
	k, pair, packed, cells, table := GP64(), GP64(), b.Pointer("packed"), b.Pointer("cells"), b.table
	columnBytes := GP64()
	MOVQ(b.Field("columnBytes"), columnBytes)
	XORQ(k, k)
	XORQ(pair, pair)
	loop("Walker", k, 1, b.Field("count"), func() {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		x, y, shiftX, shiftY, reach := of("x"), of("y"), of("shiftX"), of("shiftY"), of("reachSquared")
		// Flipping the sign makes an unsigned comparison of a signed one.
		own, least, beyond := Xor(of("tag"), bitsOf(1<<31)), Read(bitsOf(1<<31)), Read(bitsOf(1<<31|1<<levelShift))
		owner, full := YMM(), GP64()
		VMOVD(k.As32(), owner.AsX())
		VPBROADCASTB(owner.AsX(), owner)
		MOVL(pair.As32(), b.At("first", k))
		MOVQ(pair, full)
		SHRQ(U8(3), full)
		for offset := 0; offset < mostSeen/Lanes; offset += 32 {
			VMOVUPS(owner, b.Field("owners").Offset(offset).Idx(full, 1))
		}
		LEAQ(Mem{Base: pair, Disp: mostSeen}, full)
		row := b.integer(b.At("bottom", k))
		loop("Row", row, 1, b.At("top", k), func() {
			slot, left := GP64(), GP64()
			MOVL(row.As32(), slot.As32())
			ANDL(b.Field("rowMask"), slot.As32())
			IMULL(b.Field("cellsInRow"), slot.As32())
			MOVL(b.At("right", k), left.As32())
			ADDL(slot.As32(), left.As32())
			ADDL(b.At("left", k), slot.As32())
			MOVL(cells.Idx(left, 4), left.As32())
			MOVL(cells.Idx(slot, 4), slot.As32())
			SUBQ(slot, left)
			LEAQ(packed.Idx(slot, 4), slot)

			Label("slots") // an empty row is done once too, which spares a branch
			fourth, mask, packing := GP64(), GP64(), YMM()
			LEAQ(Mem{Base: slot}.Idx(columnBytes, 2), fourth)
			ADDQ(columnBytes, fourth)
			column := func(c int) Mem {
				first := Mem{Base: []reg.Register{slot, fourth}[c/3]}
				if c%3 == 0 {
					return first
				}
				return first.Idx(columnBytes, uint8(c%3))
			}
			dx, dy, tags := Sub(Read(column(0)), x), Sub(Read(column(1)), y), Read(column(5))
			ex, ey, differences := Sub(dx, shiftX), Sub(dy, shiftY), Xor(tags, own)
			VMOVMSKPS(And(Less(dot(ex, ey, ex, ey), reach), And(Above(differences, least), Above(beyond, differences))), mask.As32())
			lanes := GP64()
			MOVL(U32(Lanes), lanes.As32())
			CMPQ(left, lanes)
			CMOVQLT(left, lanes)
			ANDB(Mem{Base: table, Disp: 8 << Lanes}.Idx(lanes, 1), mask.As8())
			VPMOVZXBD(Mem{Base: table}.Idx(mask, 8), packing)
			for c, name := range []string{"dx", "dy", "radius", "paceX", "paceY", "tags"} {
				from, packed := []Op{dx, dy, nil, nil, nil, tags}[c], YMM()
				if from == nil {
					from = column(c)
				}
				VPERMPS(from, packing, packed)
				VMOVUPS(packed, b.At(name, pair))
			}
			POPCNTQ(mask, mask)
			ADDQ(mask, pair)
			CMPQ(pair, full)
			CMOVQGT(full, pair)
			ADDQ(U8(4*Lanes), slot)
			SUBQ(U8(Lanes), left)
			JGT(LabelRef("slots"))
		})
		MOVL(pair.As32(), b.At("end", k))
		VMOVUPS(Read(number(far)), b.At("dx", pair))
		ADDQ(U8(Lanes-1), pair)
		ANDQ(I8(-Lanes), pair)
	})
	MOVL(pair.As32(), b.Field("pairs"))
	End()
}

func hide() {
	const screenBytes = 20
	b, item := begin("hideAVX2"), GP64()
	XORQ(item, item)
	loop("Wall", item, 1, b.Field("wallCount"), func() {
		at := GP64()
		IMUL3Q(U8(screenBytes), item, at)
		part := func(n int) Mem { return b.Field("walls").Offset(4*n).Idx(at, 1) }
		ax, ay, bx, by, k := Broadcast(part(0)), Broadcast(part(1)), Broadcast(part(2)), Broadcast(part(3)), b.integer(part(4))
		span, pair := cross(ax, ay, bx, by), b.integer(b.At("first", k))
		loop("Vector", pair, Lanes, b.At("end", k), func() {
			dx, dy := Read(b.At("dx", pair)), Read(b.At("dy", pair))
			toA, toB := cross(ax, ay, dx, dy), cross(bx, by, dx, dy)
			VMOVUPS(Choose(And(AtMost(span, Sub(toA, toB)), And(AtMost(Cleared(), toA), AtMost(toB, number(0)))), number(far), dx), b.At("dx", pair))
		})
	})
	End()
}

func feel() {
	b := begin("feelAVX2")
	zero, one, sign := number(0), number(1), bitsOf(1<<31)
	b.eachVector(func(k, pair reg.GPVirtual) {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		own := b.sumsOf(k)
		sum := func(s int) Mem { return own.Offset(4 * Lanes * s) }
		dx, dy := Read(b.At("dx", pair)), Read(b.At("dy", pair))
		distance, together := length(dx, dy), Add(of("own"), b.At("radius", pair))
		perDistance, gap, spread := Div(Read(one), distance), Sub(distance, together), Div(distance, together)
		x, y := Mul(dx, perDistance), Mul(dy, perDistance)
		VMOVUPS(x, b.At("towardsX", pair))
		VMOVUPS(y, b.At("towardsY", pair))
		VMOVUPS(gap, b.At("gap", pair))
		VMOVUPS(spread, b.At("spread", pair))
		claims := And(Less(gap, number(negotiatingGap)), Above(And(Read(b.At("tags", pair)), bitsOf(claimBit)), zero))
		b.mark(k, pair, Or(Less(gap, of("touchGap")), claims))

		wayX, wayY := of("wayX"), of("wayY")
		ahead, beside := dot(x, y, wayX, wayY), cross(wayX, wayY, x, y)
		pace, offset := dot(wayX, wayY, b.At("paceX", pair), b.At("paceY", pair)), Mul(beside, spread)
		near := Least(Sub(Mul(gap, b.Spread("perRange")), one), zero)
		push := Mul(Mul(near, near), Add(Mul(b.Spread("front"), ahead), b.Spread("rear")))
		aside := Sub(Read(sum(sumAside)), Mul(Mul(push, beside), b.Spread("repulsion")))
		VMOVUPS(Add(Mul(push, ahead), sum(sumBack)), sum(sumBack))
		VMOVUPS(Sub(Read(sum(sumCrowding)), near), sum(sumCrowding))
		VMOVUPS(Add(Mul(near, ahead), sum(sumPressure)), sum(sumPressure))

		inView := Least(Sub(Mul(gap, of("perHorizon")), one), zero)
		VMOVUPS(Sub(Read(sum(sumBusy)), Mul(inView, Most(ahead, zero))), sum(sumBusy))
		slower := Least(Sub(Most(Mul(pace, of("perWish")), number(-1)), one), zero)
		inPath := Least(Sub(Mul(AndNot(Read(sign), offset), number(1/passingRoom)), one), zero)
		step := Xor(Mul(Mul(Mul(inView, slower), inPath), b.Spread("sidestep")), And(Less(offset, number(-keepRight)), sign))
		VMOVUPS(Add(aside, AndNot(Less(ahead, zero), step)), sum(sumAside))
	})
	End()
}

// totals adds up the lanes of one of the sums, for eight walkers.
func totals(at Mem) Vector {
	pairwise := func(a Vector, b Op) Vector {
		v := YMM()
		VHADDPS(b, a, v)
		return v
	}
	four := func(first int) Vector {
		vector := func(i int) Mem { return at.Offset((first + i) * sums * 4 * Lanes) }
		return pairwise(pairwise(Read(vector(0)), vector(1)), pairwise(Read(vector(2)), vector(3)))
	}
	first, second, low, high := four(0), four(4), YMM(), YMM()
	VPERM2F128(U8(0x20), second, first, low)
	VPERM2F128(U8(0x31), second, first, high)
	return Add(low, high)
}

func turn() {
	b := begin("turnAVX2")
	zero, one, k := number(0), number(1), GP64()
	XORQ(k, k)
	loop("Vector", k, Lanes, b.Field("count"), func() {
		of := func(name string) Vector { return Read(b.At(name, k)) }
		set := func(name string, v Vector) { VMOVUPS(v, b.At(name, k)) }
		sum := func(s int) Vector { return totals(b.sumsOf(k).Offset(4 * Lanes * s)) }
		aside := Mul(Add(sum(sumAside), Mul(Mul(of("sway"), Least(sum(sumCrowding), one)), Least(Mul(of("speed"), of("perWish")), one))), of("swerves"))

		toLeft, toRight := of("toLeft"), of("toRight")
		room := Choose(Less(Cleared(), aside), Add(toRight, one), Sub(Read(one), toLeft))
		aside = Most(Least(Add(Mul(aside, room), Mul(b.Spread("wall"), cross(toLeft, toRight, toRight, toLeft))), number(sharpestTan)), number(-sharpestTan))
		x, y := Sub(of("wayX"), Mul(aside, of("wayY"))), Add(of("wayY"), Mul(aside, of("wayX")))
		perLength := Div(Read(one), length(x, y))
		set("directionX", Mul(x, perLength))
		set("directionY", Mul(y, perLength))
		set("eased", Div(of("wish"), Add(Mul(b.Spread("caution"), sum(sumBusy)), one)))
		set("haste", Add(Mul(b.Spread("urge"), Most(sum(sumPressure), zero)), one))
		set("braking", Mul(Mul(b.Spread("brake"), sum(sumBack)), of("wish")))

		desired, narrowing := of("desired"), Mul(of("narrowing"), Sub(Read(one), of("onSteps")))
		timeGap := Choose(Less(Cleared(), of("onSteps")), b.Spread("stairGap"), b.Spread("timeGap"))
		hurry := Most(Least(Mul(Sub(desired, number(usualSpeed)), number(1/(hurriedSpeed-usualSpeed))), one), number(calmest))
		shrinking := Add(Mul(b.Spread("press"), Mul(narrowing, Most(Add(Mul(Mul(b.Spread("drive"), of("tightness")), hurry), one), zero))), one)
		merging := Mul(Mul(Mul(b.Spread("mergingGap"), narrowing), Most(Sub(Read(one), Mul(b.Spread("jostle"), hurry)), zero)), Least(Mul(desired, number(1/slowSpeed)), one))
		rush := Add(Mul(Mul(narrowing, Most(Least(Sub(Mul(desired, number(1/hurriedSpeed)), one), one), zero)), number(rushing)), one)
		perTimeGap := Div(shrinking, Mul(timeGap, rush))
		set("perTimeGap", perTimeGap)
		set("standoff", Add(Div(b.Spread("standing"), shrinking), merging))
		set("merging", Mul(merging, perTimeGap))
	})
	End()
}

func headway() {
	b := begin("headwayAVX2")
	b.eachVector(func(k, pair reg.GPVirtual) {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		directionX, directionY, eased := of("directionX"), of("directionY"), of("eased")
		x, y := Read(b.At("towardsX", pair)), Read(b.At("towardsY", pair))
		offset := Mul(Mul(cross(directionX, directionY, x, y), b.At("spread", pair)), b.Spread("perLane"))
		offset = Mul(offset, offset)
		allowed := Add(Mul(Sub(Mul(of("haste"), b.At("gap", pair)), of("standoff")), of("perTimeGap")), Mul(Mul(eased, offset), offset))
		VMOVUPS(allowed, b.At("allowed", pair))
		ahead := Less(b.Spread("behind"), Most(dot(directionX, directionY, x, y), dot(of("wayX"), of("wayY"), x, y)))
		b.mark(k, pair, And(Less(Cleared(), eased), And(Less(allowed, eased), ahead)))
	})
	End()
}
