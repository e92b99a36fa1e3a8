package main

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"math/bits"
	"slices"
	"strconv"
)

// value is what an expression has for eight people: a *node, a wide, a counter, an *address for a pointer, a slice,
// or a []value for a struct or several results. A nil pointer is nil.
type value any

// counter is the kernel's argument, plus a number that is the same for everybody.
type counter struct{ shift *node }

func kindOf(t types.Type) types.BasicKind {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return types.Default(basic).(*types.Basic).Kind()
	}
	return types.Invalid
}

func isUnsigned(t types.Type) bool { return t.Underlying().(*types.Basic).Info()&types.IsUnsigned != 0 }

func fieldsOf(t types.Type) []*types.Var {
	if s, ok := t.Underlying().(*types.Struct); ok {
		return slices.Collect(s.Fields())
	}
	return nil
}

// literal returns a constant, or the zero of its type if that is nil.
func (g *graph) literal(c constant.Value, t types.Type) value {
	if fields := fieldsOf(t); fields != nil {
		var zeros []value
		for _, field := range fields {
			zeros = append(zeros, g.literal(nil, field.Type()))
		}
		return zeros
	}
	if c == nil {
		c = constant.MakeInt64(0)
	}
	switch kindOf(t) {
	case types.Invalid:
		return nil
	case types.Bool:
		return map[bool]*node{true: g.yes, false: g.no}[c.String() == "true"]
	case types.Float32:
		number, _ := constant.Float32Val(c)
		return g.bits(math.Float32bits(number))
	case types.Float64:
		number, _ := constant.Float64Val(c)
		return wide{g.wideBits(math.Float64bits(number)), g.wideBits(math.Float64bits(number))}
	}
	number, _ := constant.Int64Val(c)
	return g.bits(uint32(number))
}

// first is the argument of the first lane, in all of them.
func (g *graph) first() *node { return g.intern(node{code: "VMOVD SI, {x}; VPBROADCASTD {x}, {y}"}) }

func (g *graph) vector(v value) *node {
	c, ok := v.(counter)
	if !ok {
		return v.(*node)
	}
	numbers := g.intern(node{code: "MOVQ $0x0706050403020100, AX; VMOVQ AX, {x}; VPMOVZXBD {x}, {y}", uniform: true})
	return g.binary("VPADDD", g.first(), g.binary("VPADDD", numbers, c.shift))
}

// choose returns a where a mask is set, and b elsewhere.
func (g *graph) choose(mask *node, a, b value) value {
	if g.isNot(mask) {
		mask, a, b = mask.args[0], b, a
	}
	switch a := a.(type) {
	case []value:
		var fields []value
		for k := range a {
			fields = append(fields, g.choose(mask, a[k], b.([]value)[k]))
		}
		return fields
	case wide:
		masks := g.widenMask(mask)
		return wide{g.blend("PD", masks[0], a[0], b.(wide)[0]), g.blend("PD", masks[1], a[1], b.(wide)[1])}
	case *node, counter:
		return g.blend("PS", mask, g.vector(a), g.vector(b))
	}
	if a != b {
		panic("a branch chooses between pointers")
	}
	return a
}

// each applies an instruction on floats, given without the PS or PD that ends its name.
func (g *graph) each(instruction string, a, b value) value {
	if a, ok := a.(wide); ok {
		return g.wideBinary(instruction+"PD", a, b.(wide))
	}
	return g.binary(instruction+"PS", a.(*node), b.(*node))
}

func (g *graph) signBit(of value) value {
	if _, ok := of.(wide); ok {
		return wide{g.wideBits(1 << 63), g.wideBits(1 << 63)}
	}
	return g.bits(1 << 31)
}

func (g *graph) negate(a value, t types.Type) value {
	if kindOf(t) == types.Float32 || kindOf(t) == types.Float64 {
		return g.each("VXOR", a, g.signBit(a))
	}
	return g.binary("VPSUBD", g.no, g.vector(a))
}

// extreme is Go's min or max. For floats it does what the compiler does, for the sake of NaN and the two zeros.
func (g *graph) extreme(name string, a, b value, t types.Type) value {
	switch kind := kindOf(t); {
	case kind != types.Float32 && kind != types.Float64:
		sign := map[bool]string{true: "UD", false: "SD"}[isUnsigned(t)]
		return g.binary(map[string]string{"min": "VPMIN", "max": "VPMAX"}[name]+sign, g.vector(a), g.vector(b))
	case name == "max":
		return g.negate(g.extreme("min", g.negate(a, t), g.negate(b, t), t), t)
	}
	least := g.each("VMIN", a, b)
	return g.each("VOR", least, g.each("VMIN", least, a))
}

// operate applies a binary operator to two values, the first of which has type t.
func (g *graph) operate(op token.Token, a, b value, t types.Type) value {
	switch op {
	case token.NEQ:
		return g.not(g.operate(token.EQL, a, b, t).(*node))
	case token.GTR:
		return g.operate(token.LSS, b, a, t)
	case token.GEQ:
		return g.operate(token.LEQ, b, a, t)
	}
	if fields := fieldsOf(t); fields != nil {
		equal := g.yes
		for k, field := range fields {
			equal = g.and(equal, g.operate(op, a.([]value)[k], b.([]value)[k], field.Type()).(*node))
		}
		return equal
	}
	switch kindOf(t) {
	case types.Invalid:
		if b != nil {
			panic("a pointer can be compared only with nil")
		}
		return g.narrowMask(g.wideBinary("VPCMPEQQ", g.loadWide(a.(*address).from), wide{g.no, g.no}))
	case types.Float32, types.Float64:
		return g.operateOnFloats(op, a, b)
	}
	if c, ok := a.(counter); ok && (op == token.ADD || op == token.SUB) && g.vector(b).uniform {
		return counter{g.operateOnIntegers(op, c.shift, g.vector(b), false)}
	}
	return g.convert(g.operateOnIntegers(op, g.vector(a), g.vector(b), isUnsigned(t)), t, t, op != token.EQL && op != token.LSS && op != token.LEQ)
}

func (g *graph) operateOnFloats(op token.Token, a, b value) value {
	predicate, compares := map[token.Token]string{token.EQL: "0x00", token.LSS: "0x11", token.LEQ: "0x12"}[op]
	if !compares {
		return g.each(map[token.Token]string{token.ADD: "VADD", token.SUB: "VSUB", token.MUL: "VMUL", token.QUO: "VDIV"}[op], a, b)
	}
	if a, ok := a.(wide); ok {
		return g.narrowMask(g.wideBinary("VCMPPD $"+predicate+",", a, b.(wide)))
	}
	return g.binary("VCMPPS $"+predicate+",", a.(*node), b.(*node))
}

func (g *graph) operateOnIntegers(op token.Token, a, b *node, unsigned bool) *node {
	switch op {
	case token.LEQ:
		return g.not(g.operateOnIntegers(token.LSS, b, a, unsigned))
	case token.LSS:
		if unsigned {
			return g.not(g.binary("VPCMPEQD", g.binary("VPMAXUD", a, b), a))
		}
		return g.binary("VPCMPGTD", b, a)
	case token.SHR:
		return g.binary(map[bool]string{true: "VPSRLVD", false: "VPSRAVD"}[unsigned], a, b)
	case token.AND_NOT:
		return g.binary("VPANDN", b, a)
	case token.MUL, token.QUO, token.REM:
		factor, _ := strconv.ParseUint(b.constant, 0, 32)
		switch power := bits.TrailingZeros64(factor); {
		case factor == 1<<power && factor > 0 && op == token.MUL:
			return g.op(fmt.Sprintf("VPSLLD $%d, {y0}, {y}", power), a)
		case op == token.MUL:
		case factor != 1<<power || factor == 0 || !unsigned:
			panic("only an unsigned number can be divided, and only by a power of two")
		case op == token.QUO:
			return g.op(fmt.Sprintf("VPSRLD $%d, {y0}, {y}", power), a)
		default:
			return g.and(a, g.bits(uint32(factor-1)))
		}
	}
	return g.binary(map[token.Token]string{
		token.ADD: "VPADDD", token.SUB: "VPSUBD", token.MUL: "VPMULLD", token.AND: "VPAND", token.OR: "VPOR", token.XOR: "VPXOR", token.SHL: "VPSLLVD", token.EQL: "VPCMPEQD",
	}[op], a, b)
}

// convert changes a value's type. An integer is cut to the size of its new type if it may have outgrown that.
func (g *graph) convert(a value, from, to types.Type, mayOverflow bool) value {
	const widening, root = "VCVTPS2PD", "VSQRTPD {y0}, {y}"
	switch source, target := kindOf(from), kindOf(to); {
	case target == types.Int64 || target == types.Uint64 || target == types.Int8 || target == types.Int16 || target == types.Uint16:
		panic(fmt.Sprint("there are no lanes of ", to))
	case source == target && target != types.Uint8:
		return a
	case source == types.Float32 && target == types.Float64:
		return g.widen(widening, a.(*node))
	case source == types.Float64 && target == types.Float32:
		if low := a.(wide)[0]; low.code == root && low.args[0].code == widening+" {x0}, {y}" { // rounds alike
			return g.op("VSQRTPS {y0}, {y}", low.args[0].args[0])
		}
		return g.narrow("VCVTPD2PSY", a.(wide))
	case target == types.Float64:
		return g.widen("VCVTDQ2PD", g.vector(a))
	case target == types.Float32:
		return g.op("VCVTDQ2PS {y0}, {y}", g.vector(a))
	case source == types.Float64:
		a = g.narrow("VCVTTPD2DQY", a.(wide))
	case source == types.Float32:
		a = g.op("VCVTTPS2DQ {y0}, {y}", a.(*node))
	}
	if kindOf(to) == types.Uint8 && mayOverflow {
		return g.and(g.vector(a), g.bits(math.MaxUint8))
	}
	return a
}

// intrinsic applies a function of package math, or returns nil.
func (g *graph) intrinsic(name string, args []value) value {
	switch name {
	case "math.Sqrt":
		return wide{g.op("VSQRTPD {y0}, {y}", args[0].(wide)[0]), g.op("VSQRTPD {y0}, {y}", args[0].(wide)[1])}
	case "math.Abs":
		return g.each("VANDN", g.signBit(args[0]), args[0])
	case "math.Copysign":
		return g.each("VOR", g.intrinsic("math.Abs", args), g.each("VAND", g.signBit(args[1]), args[1]))
	case "math.Float32bits", "math.Float32frombits":
		return args[0]
	}
	return nil
}
