package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const halfRow = rowBytes / 2

// avx2 works in scratch memory, with each row split into its even and its odd columns.
// One colour of a row is then one vector.
func avx2(halfAt, infinityAt Mem) {
	rotations := [2]Mem{table("fromWest", 7, 0, 1, 2, 3, 4, 5, 6), table("fromEast", 1, 2, 3, 4, 5, 6, 7, 0)}
	v := begin("relaxAVX2")
	timeAt := func(y, parity int) Mem { return v.scratch.Offset((y+1)*rowBytes + parity*halfRow) }
	costAt := func(y, parity int) Mem { return v.scratch.Offset((side+2+2*y)*rowBytes + parity*rowBytes) }
	for y := -1; y <= side; y++ {
		row := v.times.Offset(y * rowBytes)
		if s, outside := map[int]int{-1: south, side: north}[y]; outside {
			row = v.beyond(s)
		} else {
			for parity, cost := range splitColumns(v.cost.Offset(y * rowBytes)) {
				storeCost(cost, costAt(y, parity), costAt(y, parity).Offset(halfRow))
			}
		}
		for parity, times := range splitColumns(row) {
			VMOVUPS(times, timeAt(y, parity))
		}
	}
	half, rotate := YMM(), [2]reg.VecVirtual{YMM(), YMM()}
	VBROADCASTSS(halfAt, half)
	for parity := range rotate {
		VMOVUPS(rotations[parity], rotate[parity])
	}

	Label("sweep")
	changed := YMM()
	VXORPS(changed, changed, changed)
	const together = 2
	for c := range 2 {
		for first := 0; first < side; first += together {
			var updates []update
			for y := first; y < first+together; y++ {
				parity := (y + c) % 2
				u := update{YMM(), YMM(), costAt(y, parity), costAt(y, parity).Offset(halfRow)}
				other := YMM()
				VMOVUPS(timeAt(y, 1-parity), other)
				VPERMPS(other, rotate[parity], u.a)
				VBROADCASTSS(v.beside([]int{west, east}[parity], y), u.b)
				VBLENDPS([]U8{0x01, 0x80}[parity], u.b, u.a, u.a)
				VMINPS(other, u.a, u.a)
				VMOVUPS(timeAt(y-1, parity), u.b)
				VMINPS(timeAt(y+1, parity), u.b, u.b)
				updates = append(updates, u)
			}
			arrive(updates, half, YMM)
			for i, u := range updates {
				old := timeAt(first+i, (first+i+c)%2)
				VMINPS(old, u.a, u.a)
				if c == 1 {
					VXORPS(old, u.a, u.b)
					VORPS(u.b, changed, changed)
				}
				VMOVUPS(u.a, old)
			}
		}
	}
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
	VPERMPS(lowest[east], rotate[0], lowest[east])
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
