package main

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
)

// address is a place in memory for each of eight people.
type address struct {
	from    *address // where the pointer lies that it starts from; nil for the receiver, or a local variable
	pointer *node    // that pointer, if it is the same for everybody
	local   int      // the number of a local variable, from 1
	stride  string   // bytes from one person to the next; empty unless it is found by a counter
	shift   *node    // that counter's
	indices []index
	offset  string   // bytes, as an expression for the assembler
	vec     *address // the r2.Vec that it is a part of
}

type index struct {
	by    *node
	scale string // 1, 2, 4 or 8
}

// slice is where the header of one lies.
type slice struct{ *address }

var sizes = types.SizesFor("gc", "amd64")

func (a *address) key() string {
	key := fmt.Sprint(a.local, a.stride, a.shift, a.offset)
	for _, i := range a.indices {
		key += fmt.Sprint(i.by, i.scale)
	}
	if a.from != nil {
		key += "(" + a.from.key() + ")"
	}
	return key
}

// scattered reports whether each lane's address must be worked out by itself.
func (a *address) scattered() bool {
	return a.from != nil && !a.from.uniform() || slices.ContainsFunc(a.indices, func(i index) bool { return !i.by.uniform })
}

func (a *address) uniform() bool { return a.stride == "" && !a.scattered() }

// dense reports whether the lanes' values, of some size, lie one after the other.
func (a *address) dense(size int) bool { return a.stride == strconv.Itoa(size) && !a.scattered() }

// inputs returns the nodes that it takes to work the address out.
func (a *address) inputs() (nodes []*node) {
	if a.pointer != nil {
		nodes = append(nodes, a.pointer)
	} else if a.from != nil {
		nodes = a.from.inputs()
	}
	if a.shift != nil {
		nodes = append(nodes, a.shift)
	}
	for _, i := range a.indices {
		nodes = append(nodes, i.by)
	}
	return nodes
}

func (a *address) plus(bytes string) *address {
	moved := *a
	moved.offset, moved.vec = a.offset+"+"+bytes, nil
	return &moved
}

// follow returns where the pointer at an address points to.
func (g *graph) follow(a *address) *address {
	target := &address{from: a, offset: "0"}
	if a.uniform() {
		target.pointer = g.intern(node{code: "MOVQ {a0}, AX; TESTQ AX, AX; JZ refuse; VMOVQ AX, {x}", at: a, uniform: true})
	}
	return target
}

func (k *kernel) field(of *address, structure types.Type, number int) *address {
	if of.local != 0 {
		return of.plus("field" + strconv.Itoa(number))
	}
	if structure.String() == "gonum.org/v1/gonum/spatial/r2.Vec" {
		part := of.plus(strconv.Itoa(8 * number))
		part.vec = of
		return part
	}
	return of.plus(k.layout.name(structure, fieldsOf(structure)[number].Name()))
}

func (k *kernel) length(of slice) *node { return k.loadNarrow(of.plus("8")) }

// element returns the address of one of so many. Other indices than counters are limited to the last.
func (k *kernel) element(first *address, count *node, at value, element types.Type) *address {
	size, found := k.layout.size(element), *first
	if c, ok := at.(counter); ok && count.uniform && first.stride == "" && first.local == 0 && (first.from == nil || first.from.uniform()) {
		k.intern(node{
			code: "VMOVD {x0}, AX; ADDL SI, AX; JS refuse; SUBL SI, AX; ADDL DX, AX; VMOVD {x1}, CX; CMPL AX, CX; JGT refuse",
			args: []*node{c.shift, count}, uniform: true, needed: true,
		})
		if found.stride = size; c.shift != k.no {
			found.shift = c.shift
		}
		return &found
	}
	by := k.vector(at)
	if by.constant != "" && count.constant != "" {
		return first.plus(by.constant + "*" + size)
	}
	if first.local != 0 {
		panic("a local array takes only constant indices")
	}
	if count.uniform {
		k.intern(node{code: "VMOVD {x0}, AX; TESTL AX, AX; JZ refuse", args: []*node{count}, uniform: true, needed: true})
	} else { // it may be empty
		by = k.and(by, k.mask)
	}
	by = k.binary("VPMINUD", by, k.binary("VPADDD", count, k.yes))
	if !isScale(size) {
		by, size = k.binary("VPMULLD", by, k.intern(node{constant: size, width: 4, uniform: true})), "1"
	}
	found.indices = append(slices.Clip(found.indices), index{by, size})
	return &found
}

func isScale(size string) bool { return slices.Contains([]string{"1", "2", "4", "8"}, size) }

// layout names the offsets and sizes of structs. The compiler works them out, so a new field does not outdate the assembly.
type layout map[string]measure

// measure is the offset of a field, or the size of the struct if there is none.
type measure struct {
	structure *types.TypeName
	field     string
}

func (l layout) name(t types.Type, field string) string {
	structure := types.Unalias(t).(*types.Named).Obj()
	name := structure.Pkg().Name() + "_" + structure.Name() + "_" + field
	l[name] = measure{structure, field}
	return "const_" + name
}

func (l layout) size(t types.Type) string {
	if fieldsOf(t) == nil {
		return strconv.FormatInt(sizes.Sizeof(t), 10)
	}
	return l.name(t, "")
}
