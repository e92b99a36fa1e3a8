// Command force writes package force's assembly. Each kernel does what the Go function of the same name does,
// operation for operation, on eight people at a time.
package main

import (
	"bytes"
	"log"
	"math"
	"math/bits"
	"os"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes      = 8
	lessThan   = U8(0x11)
	lessEqual  = U8(0x12)
	levelShift = 22
)

type vector = reg.VecVirtual

// sight addresses the fields of the struct of that name, by the offsets in go_asm.h.
type sight struct{ base reg.Register }

func begin(name string) sight {
	TEXT(name, NOSPLIT, "func(s *byte)")
	return sight{Load(Param("s"), GP64())}
}

func (s sight) field(name string) Mem {
	return Mem{Symbol: Symbol{Name: "sight_" + name}, Base: s.base}
}

// at returns element k of an array of 4-byte values.
func (s sight) at(name string, k reg.Register) Mem { return s.field(name).Idx(k, 4) }

// spread returns a field, or a constant, in every lane.
func (s sight) spread(name string) vector { return broadcast(s.field(name)) }

func broadcast(from Mem) vector {
	v := YMM()
	VBROADCASTSS(from, v)
	return v
}

func table(name string, values ...uint32) Mem {
	m := GLOBL(name, RODATA|NOPTR)
	for i, value := range values {
		DATA(4*i, U32(value))
	}
	return m
}

func constant(name string, bits uint32) Mem {
	return table(name, bits, bits, bits, bits, bits, bits, bits, bits)
}

// binary turns an instruction into a function of a and b, in the order in which one writes them in Go.
func binary(instruction func(...Op)) func(a vector, b Op) vector {
	return func(a vector, b Op) vector {
		result := YMM()
		instruction(b, a, result)
		return result
	}
}

var (
	add, sub, mul, div = binary(VADDPS), binary(VSUBPS), binary(VMULPS), binary(VDIVPS)
	least, most        = binary(VMINPS), binary(VMAXPS)
	and, andNot        = binary(VANDPS), binary(VANDNPS) // the second gives ^a & b
	or, xor            = binary(VORPS), binary(VXORPS)
	equal              = binary(VPCMPEQD)
	above              = binary(VPCMPGTD)
)

func compare(predicate U8, a vector, b Op) vector {
	result := YMM()
	VCMPPS(predicate, b, a, result)
	return result
}

func load(from Mem) vector {
	v := YMM()
	VMOVUPS(from, v)
	return v
}

func cleared() vector {
	v := YMM()
	VXORPS(v, v, v)
	return v
}

var zero, one, minusOne, sign, tiny, far, laneNumbers, packings Mem

func main() {
	zero, one, minusOne = constant("zero", 0), constant("one", math.Float32bits(1)), constant("minusOne", math.Float32bits(-1))
	sign, tiny, far = constant("sign", 1<<31), constant("tiny", math.Float32bits(1e-6)), constant("far", math.Float32bits(1000))
	laneNumbers = table("laneNumbers", 0, 1, 2, 3, 4, 5, 6, 7)
	packings = GLOBL("packings", RODATA|NOPTR) // by mask: a byte for each lane that is set
	for mask := range uint(1 << lanes) {
		var packing uint64
		for rest, k := mask, 0; rest != 0; rest, k = rest&(rest-1), k+1 {
			packing |= uint64(bits.TrailingZeros(rest)) << (8 * k)
		}
		DATA(8*int(mask), U64(packing))
	}
	gather()
	feel()
	headway()
	Generate()
	if err := includeOffsets(os.Args[slices.Index(os.Args, "-out")+1]); err != nil {
		log.Fatal(err)
	}
}

// includeOffsets adds the header in which the compiler lists the fields of structs. Avo has no call for it.
func includeOffsets(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return os.WriteFile(path, bytes.Replace(text, []byte("#include"), []byte("#include \"go_asm.h\"\n#include"), 1), 0o600)
}

// eachVector emits a loop over the people in sight.
func (s sight) eachVector(body func(k reg.Register)) {
	k, count := GP64(), GP64()
	XORQ(k, k)
	MOVLQSX(s.field("count"), count)
	JMP(LabelRef("more"))
	Label("people")
	body(k)
	ADDQ(U8(lanes), k)
	Label("more")
	CMPQ(k, count)
	JLT(LabelRef("people"))
}

// mark keeps a bit for each lane of a comparison.
func (s sight) mark(name string, k reg.Register, lanes vector) {
	mask, at := GP32(), GP64()
	VMOVMSKPS(lanes, mask)
	MOVQ(k, at)
	SHRQ(U8(3), at)
	MOVB(mask.As8(), s.field(name).Idx(at, 1))
}
