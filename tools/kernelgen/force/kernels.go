package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

func gather() {
	b := batch{Begin("gatherAVX2", "batch"), GP64()}
	k, pair, full := GP64(), GP64(), GP64()
	XORQ(k, k)
	XORQ(pair, pair)
	loop("Walker", k, 1, b.Field("count"), func() {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		x, y, shiftX, shiftY, reach, own, level := of("x"), of("y"), of("shiftX"), of("shiftY"), of("reachSquared"), of("tag"), YMM()
		VPSRLD(U8(levelShift), own, level)
		MOVL(pair.As32(), b.At("first", k))
		LEAQ(Mem{Base: pair, Disp: mostSeen}, full)
		row := b.integer(b.At("bottom", k))
		loop("Row", row, 1, b.At("top", k), func() {
			cell := func(column string) reg.GPVirtual {
				at := GP64()
				MOVL(row.As32(), at.As32())
				ANDL(b.Field("rowMask"), at.As32())
				IMULL(b.Field("cellsInRow"), at.As32())
				ADDL(b.At(column, k), at.As32())
				return b.integer(b.Pointer("cells").Idx(at, 4))
			}
			slot, end := cell("left"), cell("right")
			column := func(c int) Mem {
				base := GP64()
				MOVQ(b.Field("packed").Offset(8*c), base)
				return Mem{Base: base}.Idx(slot, 4)
			}
			Label("slots") // an empty row is done once too, which spares a branch
			dx, dy, tags := Sub(Read(column(0)), x), Sub(Read(column(1)), y), Read(column(5))
			ex, ey, theirLevel, mask, table, packing := Sub(dx, shiftX), Sub(dy, shiftY), YMM(), GP64(), GP64(), YMM()
			VPSRLD(U8(levelShift), tags, theirLevel)
			VMOVMSKPS(And(Less(dot(ex, ey, ex, ey), reach), AndNot(SameBits(tags, own), And(SameBits(theirLevel, level), lanesBelow(slot, end.As32())))), mask.As32())
			LEAQ(packings, table)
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
			ADDQ(U8(Lanes), slot)
			CMPQ(slot, end)
			JLT(LabelRef("slots"))
		})
		MOVL(pair.As32(), b.At("end", k))
		ADDQ(U8(Lanes-1), pair)
		ANDQ(I8(-Lanes), pair)
	})
	MOVL(pair.As32(), b.Field("pairs"))
	End()
}

func feel() {
	b := batch{Begin("feelAVX2", "batch"), GP64()}
	zero, one, sign := number(0), number(1), number(float32(math.Copysign(0, -1)))
	b.eachWalker(func(k reg.GPVirtual) {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		var sum [sums]Vector
		for s := range sum {
			sum[s] = Cleared()
		}
		b.eachVector(k, func(pair reg.GPVirtual) {
			// What lies beyond the end may be anything, so it is cleared and hidden.
			seen := lanesBelow(pair, b.At("end", k))
			dx, dy, wall := And(seen, b.At("dx", pair)), And(seen, b.At("dy", pair)), b.integer(b.At("firstWall", k))
			loop("Wall", wall, 1, b.At("endWall", k), func() {
				at := GP64()
				LEAQ(Mem{Base: wall, Index: wall, Scale: 1}, at)
				end := func(i int) Vector { return Broadcast(b.Field("walls").Offset(4*i).Idx(at, 8)) }
				toA, toB := cross(end(0), end(1), dx, dy), cross(end(2), end(3), dx, dy)
				behind := AtMost(cross(end(0), end(1), end(2), end(3)), Sub(toA, toB))
				VANDNPS(seen, And(behind, And(AtMost(Cleared(), toA), AtMost(toB, zero))), seen)
			})
			distance, together := Choose(seen, length(dx, dy), Read(number(far))), Add(of("own"), b.At("radius", pair))
			perDistance, gap, spread := Div(Read(one), distance), Sub(distance, together), Div(distance, together)
			x, y := Mul(dx, perDistance), Mul(dy, perDistance)
			VMOVUPS(x, b.At("towardsX", pair))
			VMOVUPS(y, b.At("towardsY", pair))
			VMOVUPS(gap, b.At("gap", pair))
			VMOVUPS(spread, b.At("spread", pair))
			claims := And(Less(gap, number(negotiatingGap)), Above(And(Read(b.At("tags", pair)), number(math.Float32frombits(claimBit))), zero))
			b.mark(k, pair, And(seen, Or(Less(gap, of("touchGap")), claims)))

			wayX, wayY := of("wayX"), of("wayY")
			ahead, beside := dot(x, y, wayX, wayY), cross(wayX, wayY, x, y)
			pace, offset := dot(wayX, wayY, b.At("paceX", pair), b.At("paceY", pair)), Mul(beside, spread)
			near := Least(Sub(Mul(gap, b.Spread("perRange")), one), zero)
			push := Mul(Mul(near, near), Add(Mul(b.Spread("front"), ahead), b.Spread("rear")))
			VSUBPS(Mul(Mul(push, beside), b.Spread("repulsion")), sum[sumAside], sum[sumAside])
			VADDPS(Mul(push, ahead), sum[sumBack], sum[sumBack])
			VSUBPS(near, sum[sumCrowding], sum[sumCrowding])
			VADDPS(Mul(near, ahead), sum[sumPressure], sum[sumPressure])

			inView := Least(Sub(Mul(gap, of("perHorizon")), one), zero)
			VSUBPS(Mul(inView, Most(ahead, zero)), sum[sumBusy], sum[sumBusy])
			slower := Least(Sub(Most(Mul(pace, of("perWish")), number(-1)), one), zero)
			inPath := Least(Sub(Mul(AndNot(Read(sign), offset), number(1/passingRoom)), one), zero)
			step := Xor(Mul(Mul(Mul(inView, slower), inPath), b.Spread("sidestep")), And(Less(offset, number(-keepRight)), sign))
			VADDPS(AndNot(Less(ahead, zero), step), sum[sumAside], sum[sumAside])
		})
		for s := range sum {
			VMOVUPS(sum[s], b.sum(s, k))
		}
	})
	End()
}

// totals adds up the lanes of eight vectors that lie one after the other.
func totals(at Mem) Vector {
	pairwise := func(a Vector, b Op) Vector {
		v := YMM()
		VHADDPS(b, a, v)
		return v
	}
	four := func(first int) Vector {
		vector := func(i int) Mem { return at.Offset((first + i) * 4 * Lanes) }
		return pairwise(pairwise(Read(vector(0)), vector(1)), pairwise(Read(vector(2)), vector(3)))
	}
	first, second, low, high := four(0), four(4), YMM(), YMM()
	VPERM2F128(U8(0x20), second, first, low)
	VPERM2F128(U8(0x31), second, first, high)
	return Add(low, high)
}

func turn() {
	b := batch{Begin("turnAVX2", "batch"), GP64()}
	zero, one, k := number(0), number(1), GP64()
	XORQ(k, k)
	loop("Vector", k, Lanes, b.Field("count"), func() {
		of := func(name string) Vector { return Read(b.At(name, k)) }
		set := func(name string, v Vector) { VMOVUPS(v, b.At(name, k)) }
		sum := func(s int) Vector { return totals(b.sum(s, k)) }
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
	b := batch{Begin("headwayAVX2", "batch"), GP64()}
	b.eachWalker(func(k reg.GPVirtual) {
		of := func(name string) Vector { return Broadcast(b.At(name, k)) }
		directionX, directionY, eased := of("directionX"), of("directionY"), of("eased")
		b.eachVector(k, func(pair reg.GPVirtual) {
			x, y := Read(b.At("towardsX", pair)), Read(b.At("towardsY", pair))
			offset := Mul(Mul(cross(directionX, directionY, x, y), b.At("spread", pair)), b.Spread("perLane"))
			offset = Mul(offset, offset)
			allowed := Add(Mul(Sub(Mul(of("haste"), b.At("gap", pair)), of("standoff")), of("perTimeGap")), Mul(Mul(eased, offset), offset))
			VMOVUPS(allowed, b.At("allowed", pair))
			ahead := Less(b.Spread("behind"), Most(dot(directionX, directionY, x, y), dot(of("wayX"), of("wayY"), x, y)))
			b.mark(k, pair, And(lanesBelow(pair, b.At("end", k)), And(Less(allowed, eased), ahead)))
		})
	})
	End()
}
