package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"github.com/wayfield-sim/wayfield/tools/kernelgen/vec"
)

const halfRow = rowBytes / 2

// avx2 works in scratch memory, with each row split into its even and its odd columns. One colour of a row is then one vector.
// A row lies as: the node west of it, the odd columns, the even ones, the node east of it. Moved by one node, either half
// is then the other's outer neighbours. The rest of its two cache lines is unused.
func avx2(halfAt, infinityAt Mem) {
	fromWest := vec.Table("fromWest", 7, 0, 1, 2, 3, 4, 5, 6)
	v := begin("relaxAVX2")
	timeAt := func(y, parity int) Mem { return v.scratch.Offset((y+1)*2*rowBytes + (2-parity)*halfRow) }
	outerAt := func(y, parity int) Mem { return timeAt(y, 1-parity).Offset(8*parity - 4) }
	costAt := func(y, parity int) Mem { return v.scratch.Offset((side+2+y)*2*rowBytes + parity*rowBytes) }
	for y := -1; y <= side; y++ {
		row := v.times.Offset(y * rowBytes)
		if s, outside := map[int]int{-1: south, side: north}[y]; outside {
			row = v.beyond(s)
		} else {
			for parity, cost := range splitColumns(v.cost.Offset(y * rowBytes)) {
				storeCost(cost, costAt(y, parity), costAt(y, parity).Offset(halfRow))
			}
			for parity, s := range []int{west, east} {
				time := GP32()
				MOVL(v.beside(s, y), time)
				MOVL(time, outerAt(y, parity).Offset(parity*(halfRow-4)))
			}
		}
		for parity, times := range splitColumns(row) {
			VMOVUPS(times, timeAt(y, parity))
		}
	}
	half := YMM()
	VBROADCASTSS(halfAt, half)

	// An update takes some 45 cycles from end to end, and the processor looks ahead too little to fill them.
	// So each is emitted in stages, between those of the others. Times sort as their bits do, with NaN last,
	// and integer minima have more ports.
	Label("sweep")
	changed := YMM()
	VXORPS(changed, changed, changed)
	var updates [2 * side]struct{ a, d, root reg.VecVirtual }
	place := func(n int) (y, parity int) { return n % side, (n + n/side) % 2 }
	interleave(len(updates), []int{0, 1, 4},
		func(n int) {
			y, parity := place(n)
			u, b := &updates[n], YMM()
			u.a, u.d = YMM(), YMM()
			VMOVUPS(timeAt(y, 1-parity), u.a)
			VPMINUD(outerAt(y, parity), u.a, u.a)
			VMOVUPS(timeAt(y-1, parity), b)
			VPMINUD(timeAt(y+1, parity), b, b)
			VPMAXUD(u.a, b, u.d)
			VPMINUD(u.a, b, u.a)
			VSUBPS(u.a, u.d, u.d)
			VPMINUD(costAt(y, parity), u.d, u.d)
		},
		func(n int) {
			u, square := &updates[n], YMM()
			u.root = YMM()
			VMULPS(u.d, u.d, square)
			VMOVUPS(costAt(place(n)).Offset(halfRow), u.root)
			VSUBPS(square, u.root, u.root)
			VSQRTPS(u.root, u.root)
		},
		func(n int) {
			u, old := &updates[n], timeAt(place(n))
			VADDPS(u.d, u.root, u.root)
			VFMADD231PS(half, u.root, u.a)
			VPMINUD(old, u.a, u.a)
			if n >= side {
				VPXOR(old, u.a, u.d)
				VPOR(u.d, changed, changed)
			}
			VMOVUPS(u.a, old)
		},
	)
	VPTEST(changed, changed)
	JNZ(LabelRef("sweep"))

	infinity := YMM()
	VBROADCASTSS(infinityAt, infinity)
	var lowest [4]reg.VecVirtual
	for s := range lowest {
		lowest[s] = YMM()
		VMOVAPS(infinity, lowest[s])
	}
	for y := range side {
		for h, times := range joinColumns(timeAt(y, 0), timeAt(y, 1)) {
			old := v.times.Offset(y*rowBytes + h*halfRow)
			fallen, facing := below(times, old, infinity), YMM()
			VMOVUPS(times, old)
			s := []int{west, east}[h]
			VBROADCASTSS(v.beside(s, y), facing)
			VMINPS(below(fallen, facing, infinity), lowest[s], lowest[s])
			if s, onBorder := map[int]int{0: south, side - 1: north}[y]; onBorder {
				VMINPS(below(fallen, v.beyond(s).Offset(h*halfRow), infinity), lowest[s], lowest[s])
			}
		}
	}
	rotation := YMM()
	VMOVUPS(fromWest, rotation)
	VPERMPS(lowest[east], rotation, lowest[east])
	for _, s := range []int{west, east} {
		VMOVSS(lowest[s].AsX(), v.lowest.Offset(4*s))
	}
	for _, s := range []int{south, north} {
		storeLeast(lowest[s], v.lowest.Offset(4*s))
	}
	VZEROUPPER()
	RET()
}

// swapMiddle is the VPERMPD that undoes the way shuffles work on each half of a register by itself.
const swapMiddle = U8(0b11011000)

func splitColumns(row Mem) [2]reg.VecVirtual {
	left, halves := YMM(), [2]reg.VecVirtual{YMM(), YMM()}
	VMOVUPS(row, left)
	for parity, lanes := range []U8{0b10001000, 0b11011101} {
		VSHUFPS(lanes, row.Offset(halfRow), left, halves[parity])
		VPERMPD(swapMiddle, halves[parity], halves[parity])
	}
	return halves
}

func joinColumns(evenAt, oddAt Mem) [2]reg.VecVirtual {
	even, odd, left := YMM(), YMM(), YMM()
	VPERMPD(swapMiddle, evenAt, even)
	VPERMPD(swapMiddle, oddAt, odd)
	VUNPCKLPS(odd, even, left)
	VUNPCKHPS(odd, even, even)
	return [2]reg.VecVirtual{left, even}
}

// below returns the lanes of times that are less than limit, with infinity in the others.
func below(times reg.VecVirtual, limit Op, infinity reg.VecVirtual) reg.VecVirtual {
	kept := YMM()
	VCMPPS(lessThan, limit, times, kept)
	VBLENDVPS(kept, times, infinity, kept)
	return kept
}
