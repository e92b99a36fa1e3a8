#include "go_asm.h"
#include "textflag.h"

// A row is loaded into four vectors, each with every fourth column, so that one colour of it is two of them.
// V0 to V3 hold the row to the south, V4 to V7 the row in hand, V8 to V11 that to the north, and V12 to V15 its costs.
// Times are compared by their bits, as in the scalar kernel: those of a NaN are above Infinity's.

#define ROW 64 // bytes

// Go's assembler lacks these operations on four floats. The arguments are the numbers of registers: d = n op m.
#define FADD4(m, n, d) WORD $(0x4e20d400 | m<<16 | n<<5 | d)
#define FSUB4(m, n, d) WORD $(0x4ea0d400 | m<<16 | n<<5 | d)
#define FMUL4(m, n, d) WORD $(0x6e20dc00 | m<<16 | n<<5 | d)
#define FSQRT4(n, d) WORD $(0x6ea1f800 | n<<5 | d)

// LOWER is tiles.Arrival, and marks in V30 the lanes that fell. V31 holds 0.5: halving is exact, so fusing it changes no bit.
#define LOWER(own, west, east, south, north, cost) \
	VUMIN west.S4, east.S4, V17.S4;   \
	VUMIN south.S4, north.S4, V18.S4; \
	VUMIN V17.S4, V18.S4, V16.S4;     \
	VUMAX V17.S4, V18.S4, V17.S4;     \
	FSUB4(16, 17, 17);                \
	VUMIN cost.S4, V17.S4, V17.S4;    \
	VMOV  cost.B16, V18.B16;          \
	FMUL4(18, 18, 18);                \
	FADD4(18, 18, 18);                \
	FMUL4(17, 17, 19);                \
	FSUB4(19, 18, 18);                \
	FSQRT4(18, 18);                   \
	FADD4(18, 17, 17);                \
	VFMLA V31.S4, V17.S4, V16.S4;     \
	VUMIN own.S4, V16.S4, V16.S4;     \
	VEOR  own.B16, V16.B16, V17.B16;  \
	VORR  V17.B16, V30.B16, V30.B16;  \
	VMOV  V16.B16, own.B16

// func sweepNEON(v *visit, colour int) (fell bool)
TEXT ·sweepNEON(SB), NOSPLIT, $0-17
	MOVD v+0(FP), R0
	MOVD colour+8(FP), R1           // the parity of the columns to lower, in the row in hand
	MOVD visit_times(R0), R2
	MOVD visit_cost(R0), R3
	LDP  visit_around(R0), (R4, R5) // west and east
	LDP  (visit_around+16)(R0), (R6, R7)
	ADD  $(ROW-4), R4
	ADD  $(15*ROW), R6
	VLD4 (R6), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD4 (R2), [V4.S4, V5.S4, V6.S4, V7.S4]
	MOVW $0x3f000000, R8
	VDUP R8, V31.S4
	VEOR V30.B16, V30.B16, V30.B16
	MOVD $16, R9                    // rows left

row:
	ADD    $ROW, R2, R8
	SUBS   $1, R9
	CSEL   EQ, R7, R8, R8
	VLD4   (R8), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD4.P ROW(R3), [V12.S4, V13.S4, V14.S4, V15.S4]
	TBNZ   $0, R1, odd

	VLD1R (R4), [V20.S4]
	VEXT  $12, V7.B16, V20.B16, V20.B16
	LOWER(V4, V20, V5, V0, V8, V12)
	LOWER(V6, V5, V7, V2, V10, V14)
	B     next

odd:
	VLD1R (R5), [V20.S4]
	VEXT  $4, V20.B16, V4.B16, V20.B16
	LOWER(V5, V4, V6, V1, V9, V13)
	LOWER(V7, V6, V20, V3, V11, V15)

next:
	VST4.P [V4.S4, V5.S4, V6.S4, V7.S4], ROW(R2)
	VMOV   V4.B16, V0.B16
	VMOV   V5.B16, V1.B16
	VMOV   V6.B16, V2.B16
	VMOV   V7.B16, V3.B16
	VMOV   V8.B16, V4.B16
	VMOV   V9.B16, V5.B16
	VMOV   V10.B16, V6.B16
	VMOV   V11.B16, V7.B16
	ADD    $ROW, R4
	ADD    $ROW, R5
	EOR    $1, R1
	CBNZ   R9, row

	VMOV V30.D[0], R0
	VMOV V30.D[1], R1
	ORR  R0, R1
	CMP  $0, R1
	CSET NE, R0
	MOVB R0, fell+16(FP)
	RET
