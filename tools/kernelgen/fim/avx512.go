package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const pairs = side / 2

// avx512 keeps the whole tile in 16 registers. Each holds one colour of a pair of rows: in column x,
// colour c of pair k is the node of row 2k + (x + c)%2. Its neighbours to the sides are then the next
// lanes of the other colour of that pair.
func avx512(halfAt, infinityAt Mem) {
	v := begin("relaxAVX512")
	// upper[c] marks the lanes in which colour c is the upper row of its pair.
	upper := [2]reg.OpmaskVirtual{K(), K()}
	for c, lanes := range []U32{0xaaaa, 0x5555} {
		bits := GP32()
		MOVL(lanes, bits)
		KMOVW(bits, upper[c])
	}
	split := func(rows Mem, k int) (colours [2]reg.VecVirtual) {
		for c := range colours {
			colours[c] = ZMM()
			VMOVUPS(rows.Offset(2*k*rowBytes), colours[c])
			VMOVUPS(rows.Offset((2*k+1)*rowBytes), upper[c], colours[c])
		}
		return colours
	}
	costAt := func(c, k int) Mem { return v.scratch.Offset((c*pairs + k) * 2 * rowBytes) }
	var times [pairs][2]reg.VecVirtual
	for k := range pairs {
		times[k] = split(v.times, k)
		for c, cost := range split(v.cost, k) {
			storeCost(cost, costAt(c, k), costAt(c, k).Offset(rowBytes))
		}
	}
	half := ZMM()
	VBROADCASTSS(halfAt, half)

	Label("sweep")
	changed := ZMM()
	VPXORD(changed, changed, changed)
	// As for AVX2, each update is emitted in stages, between those of the others.
	var updates [2 * pairs]struct{ a, d, root reg.VecVirtual }
	interleave(len(updates), []int{0, 1, 2}, func(n int) {
		u, k, c, b := &updates[n], n%pairs, n/pairs, ZMM()
		u.a, u.d = ZMM(), ZMM()
		other := times[k][1-c]
		VALIGND_BCST(U8(side-1), v.beside(west, 2*k+c), other, u.a)
		VBROADCASTSS(v.beside(east, 2*k+1-c), b)
		VALIGND(U8(1), other, b, b)
		VPMINUD(u.a, b, u.a)
		var below, above Op = v.beyond(south), v.beyond(north)
		if k > 0 {
			below = times[k-1][1-c]
		}
		if k < pairs-1 {
			above = times[k+1][1-c]
		}
		VPMINUD(below, other, b)
		VPMINUD(above, other, upper[c], b)
		VPMAXUD(u.a, b, u.d)
		VPMINUD(u.a, b, u.a)
		VSUBPS(u.a, u.d, u.d)
		VPMINUD(costAt(c, k), u.d, u.d)
	}, func(n int) {
		u, square := &updates[n], ZMM()
		u.root = ZMM()
		VMULPS(u.d, u.d, square)
		VMOVUPS(costAt(n/pairs, n%pairs).Offset(rowBytes), u.root)
		VSUBPS(square, u.root, u.root)
		VSQRTPS(u.root, u.root)
	}, func(n int) {
		u, old := &updates[n], times[n%pairs][n/pairs]
		VADDPS(u.d, u.root, u.root)
		VFMADD231PS(half, u.root, u.a)
		if n < pairs {
			VPMINUD(old, u.a, old)
			return
		}
		VPMINUD(old, u.a, u.a)
		VPTERNLOGD(U8(0xf6), old, u.a, changed) // changed |= old ^ new
		VMOVAPS(u.a, old)
	})
	anyChanged := K()
	VPTESTMD(changed, changed, anyChanged)
	KORTESTW(anyChanged, anyChanged)
	JNZ(LabelRef("sweep"))

	var lowest [4]reg.VecVirtual
	for s := range lowest {
		lowest[s] = ZMM()
		VBROADCASTSS(infinityAt, lowest[s])
	}
	for y := range side {
		row, fell, wakes := ZMM(), K(), K()
		VMOVAPS(times[y/2][0], row)
		VMOVAPS(times[y/2][1], upper[y%2], row)
		VCMPPS(lessThan, v.times.Offset(y*rowBytes), row, fell)
		VMOVUPS(row, v.times.Offset(y*rowBytes))
		KMOVW(fell, wakes) // avo takes a masked compare to read its destination
		for _, s := range []int{west, east} {
			VCMPPS_BCST(lessThan, v.beside(s, y), row, fell, wakes)
			VMINPS(row, lowest[s], wakes, lowest[s])
		}
		if s, onBorder := map[int]int{0: south, side - 1: north}[y]; onBorder {
			VCMPPS(lessThan, v.beyond(s), row, fell, wakes)
			VMINPS(row, lowest[s], wakes, lowest[s])
		}
	}
	VALIGND(U8(side-1), lowest[east], lowest[east], lowest[east])
	for _, s := range []int{west, east} {
		VMOVSS(lowest[s].AsX(), v.lowest.Offset(4*s))
	}
	for _, s := range []int{south, north} {
		upperHalf := YMM()
		VEXTRACTF32X8(U8(1), lowest[s], upperHalf)
		VMINPS(lowest[s].AsY(), upperHalf, upperHalf)
		storeLeast(upperHalf, v.lowest.Offset(4*s))
	}
	VZEROUPPER()
	RET()
}
