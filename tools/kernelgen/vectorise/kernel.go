package main

import (
	"fmt"
	"go/token"
	"go/types"
	"log"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// kernel turns a method into a graph. It follows every path, and keeps a mask of who is on it.
type kernel struct {
	*graph
	layout  layout
	mask    *node
	births  []*node // by local variable: the mask under which it was declared
	written map[string]*write
	order   []string // the keys of those that are not local
	where   token.Pos
}

func translate(method *ssa.Function, layout layout) *graph {
	k := &kernel{graph: newGraph(), layout: layout, written: map[string]*write{}}
	defer func() {
		if fault := recover(); fault != nil {
			log.Fatalf("%s, in %s: %v", method.Prog.Fset.Position(k.where), method.Name(), fault)
		}
	}()
	k.mask = k.yes
	if listed := k.call(method, []value{&address{offset: "0"}, counter{k.no}}); listed != nil {
		k.intern(node{
			code: "VMOVMSKPS {y0}, AX; VPMOVZXBD (R12)(AX*8), Y15; VPADDD {m1}, Y15, Y15; VMOVUPS Y15, (R13); POPCNTL AX, AX; LEAQ (R13)(AX*4), R13",
			args: []*node{listed.(*node), k.first()}, needed: true,
		})
	}
	k.flush()
	return k.graph
}

// frame is one call of a function.
type frame struct {
	*kernel
	values  map[ssa.Value]value
	reaches map[[2]*ssa.BasicBlock]*node
}

func (k *kernel) call(f *ssa.Function, args []value) (result value) {
	if result = k.intrinsic(f.String(), args); result != nil {
		return result
	}
	f.Pkg.Build()
	c, caller := frame{k, map[ssa.Value]value{}, map[[2]*ssa.BasicBlock]*node{}}, k.mask
	for number, parameter := range f.Params {
		c.values[parameter] = args[number]
	}
	blocks := inOrder(f)
	for _, block := range blocks {
		k.mask = k.and(caller, c.reach(blocks[0], block))
		for _, instruction := range block.Instrs {
			if instruction.Pos().IsValid() {
				k.where = instruction.Pos()
			}
			c.do(instruction)
		}
	}
	k.mask = caller
	return c.resultFrom(blocks)
}

// resultFrom takes the earliest return that each person reaches.
func (c *frame) resultFrom(blocks []*ssa.BasicBlock) (result value) {
	for _, block := range slices.Backward(blocks) {
		last, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return)
		if !ok || len(last.Results) == 0 {
			continue
		}
		var own value = c.all(last.Results)
		if len(last.Results) == 1 {
			own = c.of(last.Results[0])
		}
		if result != nil {
			own = c.choose(c.reach(blocks[0], block), own, result)
		}
		result = own
	}
	return result
}

// inOrder returns a function's blocks, each after all that lead to it.
func inOrder(f *ssa.Function) (blocks []*ssa.BasicBlock) {
	for len(blocks) < len(f.Blocks) {
		next := slices.IndexFunc(f.Blocks, func(b *ssa.BasicBlock) bool {
			return !slices.Contains(blocks, b) && !slices.ContainsFunc(b.Preds, func(p *ssa.BasicBlock) bool { return !slices.Contains(blocks, p) })
		})
		if next < 0 {
			panic(f.Name() + " has a loop")
		}
		blocks = append(blocks, f.Blocks[next])
	}
	return blocks
}

// avoids reports whether some path from a block returns without passing another.
func avoids(from, other *ssa.BasicBlock) bool {
	return from != other && (len(from.Succs) == 0 || slices.ContainsFunc(from.Succs, func(next *ssa.BasicBlock) bool { return avoids(next, other) }))
}

// reach returns who, of those in a block, comes to one that it dominates.
func (c *frame) reach(from, to *ssa.BasicBlock) *node {
	key := [2]*ssa.BasicBlock{from, to}
	switch {
	case c.reaches[key] != nil:
	case !avoids(from, to):
		c.reaches[key] = c.yes
	case to.Idom() != from:
		c.reaches[key] = c.and(c.reach(from, to.Idom()), c.reach(to.Idom(), to))
	default:
		mask := c.no
		for _, before := range to.Preds {
			mask = c.or(mask, c.edge(from, before, to))
		}
		c.reaches[key] = mask
	}
	return c.reaches[key]
}

// edge returns who, of those in the first block, goes from the second to the third.
func (c *frame) edge(from, before, to *ssa.BasicBlock) *node {
	mask := c.reach(from, before)
	if branch, ok := before.Instrs[len(before.Instrs)-1].(*ssa.If); ok && before.Succs[0] == to {
		return c.and(mask, c.of(branch.Cond).(*node))
	} else if ok {
		return c.and(mask, c.not(c.of(branch.Cond).(*node)))
	}
	return mask
}

func (c *frame) of(v ssa.Value) value {
	if literal, ok := v.(*ssa.Const); ok {
		return c.literal(literal.Value, literal.Type())
	}
	if _, ok := c.values[v]; !ok {
		panic(fmt.Sprint("a kernel cannot use ", v))
	}
	return c.values[v]
}

func (c *frame) all(list []ssa.Value) (values []value) {
	for _, v := range list {
		values = append(values, c.of(v))
	}
	return values
}

func target(pointer ssa.Value) types.Type { return pointer.Type().Underlying().(*types.Pointer).Elem() }

func (c *frame) do(instruction ssa.Instruction) {
	switch in := instruction.(type) {
	case *ssa.If, *ssa.Jump, *ssa.Return:
	case *ssa.Store:
		c.store(c.of(in.Addr).(*address), c.of(in.Val), in.Val.Type())
	case ssa.Value:
		c.values[in] = c.evaluate(in)
	default:
		panic(fmt.Sprint("a kernel cannot do ", in))
	}
}

func (c *frame) evaluate(expression ssa.Value) value {
	switch e := expression.(type) {
	case *ssa.Alloc:
		c.births = append(c.births, c.mask)
		return &address{local: len(c.births)}
	case *ssa.BinOp:
		return c.operate(e.Op, c.of(e.X), c.of(e.Y), e.X.Type())
	case *ssa.UnOp:
		return c.unary(e)
	case *ssa.Convert:
		return c.convert(c.of(e.X), e.X.Type(), e.Type(), true)
	case *ssa.ChangeType:
		return c.of(e.X)
	case *ssa.Field:
		return c.of(e.X).([]value)[e.Field]
	case *ssa.Extract:
		return c.of(e.Tuple).([]value)[e.Index]
	case *ssa.FieldAddr:
		return c.field(c.of(e.X).(*address), target(e.X), e.Field)
	case *ssa.IndexAddr:
		if s, ok := c.of(e.X).(slice); ok {
			return c.element(c.follow(s.address), c.length(s), c.of(e.Index), target(e))
		}
		return c.element(c.of(e.X).(*address), c.bits(uint32(target(e.X).Underlying().(*types.Array).Len())), c.of(e.Index), target(e))
	case *ssa.Phi:
		block, last := e.Block(), len(e.Edges)-1
		result := c.of(e.Edges[last])
		for number, edge := range e.Edges[:last] {
			result = c.choose(c.edge(block.Idom(), block.Preds[number], block), c.of(edge), result)
		}
		return result
	case *ssa.Call:
		return c.invoke(e)
	}
	panic(fmt.Sprint("a kernel cannot do ", expression))
}

func (c *frame) unary(e *ssa.UnOp) value {
	switch e.Op {
	case token.MUL:
		return c.load(c.of(e.X).(*address), e.Type())
	case token.SUB:
		return c.convert(c.negate(c.of(e.X), e.Type()), e.Type(), e.Type(), true)
	}
	return c.convert(c.not(c.vector(c.of(e.X))), e.Type(), e.Type(), true)
}

func (c *frame) invoke(e *ssa.Call) value {
	args := c.all(e.Call.Args)
	if f := e.Call.StaticCallee(); f != nil {
		return c.call(f, args)
	}
	switch name := e.Call.Value.Name(); name {
	case "len":
		return c.length(args[0].(slice))
	case "min", "max":
		for _, other := range args[1:] {
			args[0] = c.extreme(name, args[0], other, e.Type())
		}
		return args[0]
	}
	panic(fmt.Sprint("a kernel cannot call ", e))
}
