package main

import (
	"fmt"
	"slices"
)

// node is one vector, or a step without a result.
//
// Its code is instructions between semicolons. In them {y} and {x} are its register, whole and halved, {y0} and {x0} that of its first
// argument, {m0} that argument in a register or in memory, and {a0} its address for the first lane. Y15 is free for any use.
// The result is written last, unless there are no arguments.
type node struct {
	code     string
	args     []*node
	at       *address
	constant string // the value of each lane, for a DATA line
	width    int    // of that value, bytes
	uniform  bool   // the same for everybody, and so worked out once
	needed   bool   // it has an effect
}

// graph holds the nodes of a kernel in the order of its statements, each once.
type graph struct {
	nodes []*node
	known map[string]*node

	yes, no *node // masks
}

func newGraph() *graph {
	g := &graph{known: map[string]*node{}}
	g.yes, g.no = g.bits(1<<32-1), g.bits(0)
	return g
}

func (g *graph) intern(n node) *node {
	key := fmt.Sprint(n.code, n.args, n.constant, n.width)
	if n.at != nil {
		key += n.at.key()
	}
	if g.known[key] == nil {
		g.known[key], g.nodes = &n, append(g.nodes, &n)
	}
	return g.known[key]
}

// String tells nodes apart in keys.
func (n *node) String() string { return fmt.Sprintf("%p", n) }

func (g *graph) bits(bits uint32) *node {
	return g.intern(node{constant: fmt.Sprintf("0x%08x", bits), width: 4, uniform: true})
}

func (g *graph) wideBits(bits uint64) *node {
	return g.intern(node{constant: fmt.Sprintf("0x%016x", bits), width: 8, uniform: true})
}

func (g *graph) op(code string, args ...*node) *node {
	return g.intern(node{code: code, args: args, uniform: !slices.ContainsFunc(args, func(n *node) bool { return !n.uniform })})
}

const operands = " {m1}, {y0}, {y}"

func (g *graph) binary(instruction string, a, b *node) *node { return g.op(instruction+operands, a, b) }

// The masks of a lane are all ones or all zeros.

func (g *graph) not(a *node) *node {
	switch {
	case a == g.yes:
		return g.no
	case a == g.no:
		return g.yes
	case g.isNot(a):
		return a.args[0]
	}
	return g.binary("VPXOR", a, g.yes)
}

func (g *graph) isNot(a *node) bool { return a.code == "VPXOR"+operands && a.args[1] == g.yes }

func (g *graph) and(a, b *node) *node {
	switch {
	case a == g.yes || b == g.no || a == b:
		return b
	case b == g.yes || a == g.no:
		return a
	case g.isNot(a) && g.isNot(b):
		return g.not(g.or(a.args[0], b.args[0]))
	case g.isNot(a):
		return g.binary("VPANDN", a.args[0], b)
	case g.isNot(b):
		return g.binary("VPANDN", b.args[0], a)
	}
	return g.binary("VPAND", a, b)
}

func (g *graph) or(a, b *node) *node {
	switch {
	case a == g.no || b == g.yes || a == b:
		return b
	case b == g.no || a == g.yes:
		return a
	case b.code == "VPANDN"+operands && b.args[0] == a: // as || makes it
		return g.or(a, b.args[1])
	case g.isNot(a) && g.isNot(b):
		return g.not(g.and(a.args[0], b.args[0]))
	}
	return g.binary("VPOR", a, b)
}

// The comparison a < b of floats, by their kind: PS or PD.
func less(kind string) string { return "VCMP" + kind + " $0x11," }

// blend returns a where a mask is set, and b elsewhere.
func (g *graph) blend(kind string, mask, a, b *node) *node {
	isLess := mask.code == less(kind)+operands
	switch {
	case a == b || mask == g.yes:
		return a
	case mask == g.no:
		return b
	case isLess && mask.args[0] == a && mask.args[1] == b:
		return g.binary("VMIN"+kind, a, b)
	case isLess && mask.args[0] == b && mask.args[1] == a:
		return g.binary("VMAX"+kind, a, b)
	case b == g.no || b == g.wideBits(0):
		return g.and(mask, a)
	case a == g.no || a == g.wideBits(0):
		return g.and(g.not(mask), b)
	case a == g.yes:
		return g.or(mask, b)
	}
	return g.op("VBLENDV"+kind+" {y2}, {m1}, {y0}, {y}", b, a, mask)
}

// wide is eight values of 8 bytes: the first four, and the last.
type wide [2]*node

func (g *graph) wideBinary(instruction string, a, b wide) wide {
	return wide{g.binary(instruction, a[0], b[0]), g.binary(instruction, a[1], b[1])}
}

const narrowingMasks = "VSHUFPS $0x88, {m1}, {y0}, Y15; VPERMPD $0xd8, Y15, {y}"

func (g *graph) narrowMask(mask wide) *node { return g.op(narrowingMasks, mask[0], mask[1]) }

func (g *graph) widenMask(mask *node) wide {
	switch {
	case mask.code == narrowingMasks:
		return wide(mask.args)
	case mask == g.yes || mask == g.no:
		return wide{mask, mask}
	}
	return g.widen("VPMOVSXDQ", mask)
}

// widen applies an instruction that doubles the size of each value.
func (g *graph) widen(instruction string, a *node) wide {
	low := g.op(instruction+" {x0}, {y}", a)
	if a.uniform {
		return wide{low, low}
	}
	return wide{low, g.op("VEXTRACTF128 $1, {y0}, X15; "+instruction+" X15, {y}", a)}
}

// narrow applies one that halves it.
func (g *graph) narrow(instruction string, a wide) *node {
	return g.op(instruction+" {y1}, X15; "+instruction+" {y0}, {x}; VINSERTF128 $1, X15, {y}, {y}", a[0], a[1])
}
