// Package vec lets a kernel for AVX2 be written as expressions on eight lanes.
package vec

import (
	"bytes"
	"log"
	"math"
	"os"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Lanes is the number of 4-byte values in a Vector.
const Lanes = 8

// Vector is a register.
type Vector = reg.VecVirtual

// Arguments addresses the fields of the struct to which a kernel gets a pointer, by the offsets in go_asm.h.
type Arguments struct {
	Struct string
	Base   reg.Register
}

// Begin starts a kernel.
func Begin(kernel, structName string) Arguments {
	TEXT(kernel, NOSPLIT, "func(arguments *byte)")
	return Arguments{structName, Load(Param("arguments"), GP64())}
}

// End returns from it.
func End() {
	VZEROUPPER()
	RET()
}

// Field returns one of the struct's.
func (s Arguments) Field(name string) Mem {
	return Mem{Symbol: Symbol{Name: s.Struct + "_" + name}, Base: s.Base}
}

// At returns element k of an array of 4-byte values.
func (s Arguments) At(name string, k reg.Register) Mem { return s.Field(name).Idx(k, 4) }

// Spread returns a field in every lane.
func (s Arguments) Spread(name string) Vector { return Broadcast(s.Field(name)) }

// Pointer returns what a field points to.
func (s Arguments) Pointer(name string) Mem {
	base := GP64()
	MOVQ(s.Field(name), base)
	return Mem{Base: base}
}

// Broadcast returns a value in every lane.
func Broadcast(from Op) Vector {
	v := YMM()
	VBROADCASTSS(from, v)
	return v
}

// Table declares constant data.
func Table(name string, values ...uint32) Mem {
	m := GLOBL(name, RODATA|NOPTR)
	for i, value := range values {
		DATA(4*i, U32(value))
	}
	return m
}

// Bits declares a vector with the same bits in every lane.
func Bits(name string, bits uint32) Mem { return Table(name, slices.Repeat([]uint32{bits}, Lanes)...) }

// Number is Bits for a number.
func Number(name string, value float32) Mem { return Bits(name, math.Float32bits(value)) }

// binary turns an instruction into a function of a and b, in the order in which one writes them in Go.
func binary(instruction func(...Op)) func(a Vector, b Op) Vector {
	return func(a Vector, b Op) Vector {
		result := YMM()
		instruction(b, a, result)
		return result
	}
}

func comparison(predicate U8) func(a Vector, b Op) Vector {
	return binary(func(operands ...Op) { VCMPPS(append([]Op{predicate}, operands...)...) })
}

// The operations. Comparisons set all the bits of a lane, or none.
var (
	Add, Sub, Mul, Div = binary(VADDPS), binary(VSUBPS), binary(VMULPS), binary(VDIVPS)
	Least, Most        = binary(VMINPS), binary(VMAXPS)
	And, AndNot        = binary(VANDPS), binary(VANDNPS) // the second gives ^a & b
	Or, Xor            = binary(VORPS), binary(VXORPS)
	Less, AtMost       = comparison(0x11), comparison(0x12)
	SameBits, Above    = binary(VPCMPEQD), binary(VPCMPGTD) // of integers
)

// Root returns the square roots.
func Root(a Vector) Vector {
	v := YMM()
	VSQRTPS(a, v)
	return v
}

// Choose returns a where a comparison holds, and b elsewhere.
func Choose(holds Vector, a Op, b Vector) Vector {
	v := YMM()
	VBLENDVPS(holds, a, b, v)
	return v
}

// Read returns eight values from memory.
func Read(from Mem) Vector {
	v := YMM()
	VMOVUPS(from, v)
	return v
}

// Cleared returns zeros.
func Cleared() Vector {
	v := YMM()
	VXORPS(v, v, v)
	return v
}

// Write generates the file that the flag -out names, with the header in which the compiler lists the fields of structs.
// Avo has no call for that.
func Write() {
	Generate()
	path := os.Args[slices.Index(os.Args, "-out")+1]
	text, err := os.ReadFile(path)
	if err == nil {
		err = os.WriteFile(path, bytes.Replace(text, []byte("#include"), []byte("#include \"go_asm.h\"\n#include"), 1), 0o600)
	}
	if err != nil {
		log.Fatal(err)
	}
}
