package main

import (
	"fmt"
	"go/types"
	"strings"
)

// write is what a kernel has put at an address. Memory gets it at the end.
type write struct {
	at    *address
	value value
	kind  types.BasicKind
}

func (k *kernel) load(at *address, t types.Type) value {
	if fields := fieldsOf(t); fields != nil {
		var values []value
		for number, field := range fields {
			values = append(values, k.load(k.field(at, t, number), field.Type()))
		}
		return values
	}
	if written := k.written[at.key()]; written != nil {
		return written.value
	}
	if at.local != 0 {
		return k.literal(nil, t)
	}
	switch t.Underlying().(type) {
	case *types.Pointer:
		return k.follow(at)
	case *types.Slice:
		return slice{at}
	}
	switch kindOf(t) {
	case types.Bool:
		return k.binary("VPCMPGTD", k.loadBytes(at), k.no)
	case types.Uint8:
		return k.loadBytes(at)
	case types.Float32, types.Int32, types.Uint32, types.Int, types.Uint:
		return k.loadNarrow(at)
	case types.Float64:
		return k.loadWide(at)
	}
	return nil // harmless unless it is used
}

func (g *graph) read(at *address, code string) *node {
	return g.intern(node{code: code, at: at, uniform: at.uniform()})
}

// eachLane repeats an instruction for the eight lanes. Its verbs are the lane, its register, and its place there in units of some bytes.
func eachLane(instruction, low string, bytes int) string {
	var code []string
	for _, lane := range []int{0, 4, 1, 5, 2, 6, 3, 7} {
		code = append(code, fmt.Sprintf(instruction, lane, []string{low, "X15"}[lane/4], lane%4*4/bytes))
	}
	return strings.Join(code, "; ")
}

func (g *graph) gather(at *address, instruction string, bytes int) *node {
	return g.read(at, "VPXOR {x}, {x}, {x}; VPXOR X15, X15, X15; "+eachLane(instruction+" $%[3]d, {a%[1]d}, %[2]s, %[2]s", "{x}", bytes)+"; VINSERTI128 $1, X15, {y}, {y}")
}

func (g *graph) loadBytes(at *address) *node {
	switch {
	case at.uniform():
		return g.read(at, "MOVBLZX {a0}, AX; VMOVD AX, {x}; VPBROADCASTD {x}, {y}")
	case at.dense(1):
		return g.read(at, "VPMOVZXBD {a0}, {y}")
	}
	return g.gather(at, "VPINSRB", 1)
}

func (g *graph) loadNarrow(at *address) *node {
	switch {
	case at.uniform():
		return g.read(at, "VBROADCASTSS {a0}, {y}")
	case at.dense(4):
		return g.read(at, "VMOVUPS {a0}, {y}")
	}
	return g.gather(at, "VPINSRD", 4)
}

func (g *graph) loadWide(at *address) (halves wide) {
	for half := range halves {
		switch lane := 4 * half; {
		case at.uniform():
			halves[half] = g.read(at, "VBROADCASTSD {a0}, {y}")
		case at.dense(8):
			halves[half] = g.read(at, fmt.Sprintf("VMOVUPS {a%d}, {y}", lane))
		case at.vec != nil:
			pair := func(lane int) *node {
				return g.read(at.vec, fmt.Sprintf("VMOVUPS {a%d}, {x}; VINSERTF128 $1, {a%d}, {y}, {y}", lane, lane+2))
			}
			halves[half] = g.binary(map[bool]string{true: "VUNPCKLPD", false: "VUNPCKHPD"}[at.key() == at.vec.plus("0").key()], pair(lane), pair(lane+1))
		default:
			halves[half] = g.read(at, fmt.Sprintf("VMOVQ {a%d}, {x}; VMOVHPS {a%d}, {x}, {x}; VMOVQ {a%d}, X15; VMOVHPS {a%d}, X15, X15; VINSERTF128 $1, X15, {y}, {y}",
				lane, lane+1, lane+2, lane+3))
		}
	}
	return halves
}

// store writes a value for those who are on the present path.
func (k *kernel) store(at *address, v value, t types.Type) {
	if fields := fieldsOf(t); fields != nil {
		for number, field := range fields {
			k.store(k.field(at, t, number), v.([]value)[number], field.Type())
		}
		return
	}
	switch {
	case at.local == 0 && at.uniform():
		panic("everybody writes to the same place")
	case at.local != 0 && k.mask == k.births[at.local-1] || k.mask == k.yes:
	case at.scattered() && k.written[at.key()] == nil:
		panic("only some write to a place that is not found by the counter")
	default:
		v = k.choose(k.mask, v, k.load(at, t))
	}
	if k.written[at.key()] == nil && at.local == 0 {
		k.order = append(k.order, at.key())
	}
	k.written[at.key()] = &write{at, v, kindOf(t)}
}

// flush gives memory all that was written.
func (k *kernel) flush() {
	var stores []node // last of all, so that every load comes before them
	put := func(at *address, code string, args ...*node) {
		stores = append(stores, node{code: code, args: args, at: at, needed: true})
	}
	for _, key := range k.order {
		w := k.written[key]
		switch w.kind {
		case types.Float64:
			k.flushWide(w, put)
		case types.Bool:
			k.flushBytes(w.at, k.and(w.value.(*node), k.bits(1)), put)
		case types.Uint8:
			k.flushBytes(w.at, k.vector(w.value), put)
		case types.Float32, types.Int32, types.Uint32:
			if w.at.dense(4) {
				put(w.at, "VMOVUPS {y0}, {a0}", k.vector(w.value))
			} else {
				put(w.at, scatter("VPEXTRD", 4), k.vector(w.value))
			}
		default:
			panic("only bools, bytes, floats and integers of 32 bits can be written")
		}
	}
	for _, store := range stores {
		k.intern(store)
	}
}

type putter = func(at *address, code string, args ...*node)

func scatter(instruction string, bytes int) string {
	return "VEXTRACTI128 $1, {y0}, X15; " + eachLane(instruction+" $%[3]d, %[2]s, {a%[1]d}", "{x0}", bytes)
}

func (k *kernel) flushBytes(at *address, v *node, put putter) {
	if at.dense(1) {
		put(at, "VEXTRACTI128 $1, {y0}, X15; VPACKUSDW X15, {x0}, X15; VPACKUSWB X15, X15, X15; VMOVQ X15, {a0}", v)
	} else {
		put(at, scatter("VPEXTRB", 1), v)
	}
}

func (k *kernel) flushWide(w *write, put putter) {
	for half, v := range w.value.(wide) {
		switch lane := 4 * half; {
		case w.at.dense(8):
			put(w.at, fmt.Sprintf("VMOVUPS {y0}, {a%d}", lane), v)
		case w.at.vec != nil && k.written[w.at.vec.plus("0").key()] != nil && k.written[w.at.vec.plus("8").key()] != nil:
			x, y := k.written[w.at.vec.plus("0").key()].value.(wide)[half], k.written[w.at.vec.plus("8").key()].value.(wide)[half]
			for odd, instruction := range []string{"VUNPCKLPD", "VUNPCKHPD"} {
				put(w.at.vec, fmt.Sprintf("%s {m1}, {y0}, Y15; VMOVUPS X15, {a%d}; VEXTRACTF128 $1, Y15, {a%d}", instruction, lane+odd, lane+odd+2), x, y)
			}
		default:
			put(w.at, fmt.Sprintf("VMOVLPS {x0}, {a%d}; VMOVHPS {x0}, {a%d}; VEXTRACTF128 $1, {y0}, X15; VMOVLPS X15, {a%d}; VMOVHPS X15, {a%d}", lane, lane+1, lane+2, lane+3), v)
		}
	}
}
