package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// DI is the receiver, SI the first lane's argument, DX the end, BX the slots, R12 the table of packings and R13 the end of the list.
// AX, CX and R8 hold addresses.
const (
	registers = 15 // and Y15 is free
	slotBytes = 32
)

// assembler gives a graph's nodes their registers, and writes their code.
type assembler struct {
	lines     []string
	constants *constants
	steps     []*node // still to be written
	held      [registers]*node
	homes     map[*node]int // the offsets of the slots
	prepared  bool          // R8 is set for the node in hand
}

// assemble returns the body of a kernel, and the size of its frame.
func assemble(g *graph, constants *constants) (lines []string, frame int) {
	a := &assembler{constants: constants, homes: map[*node]int{}}
	live := map[*node]bool{}
	for _, n := range slices.Backward(g.nodes) {
		if live[n] = live[n] || n.needed; live[n] {
			for _, input := range n.inputs() {
				live[input] = true
			}
		}
	}
	steps := func(uniform bool) []*node {
		return slices.DeleteFunc(slices.Clone(g.nodes), func(n *node) bool { return !live[n] || n.constant != "" || n.uniform != uniform })
	}
	a.run(steps(true))
	a.lines = append(a.lines, "eight:")
	a.run(schedule(steps(false)))
	return a.lines, (len(a.homes) + 1) * slotBytes
}

// schedule puts each step off until a store wants it, so that few values wait in slots. But scattered loads that do not
// depend on each other come together, so that their waits overlap. A load still comes before any store to its place.
func schedule(steps []*node) (ordered []*node) {
	stage := map[*node]int{} // even for scattered loads
	var visit func(n *node) int
	visit = func(n *node) int {
		if stage[n] > 0 || n.uniform {
			return stage[n]
		}
		latest := 1
		for _, input := range n.inputs() {
			latest = max(latest, visit(input)|1)
		}
		for _, load := range steps {
			if n.needed && n.at != nil && load.at != nil && !load.needed && load.at.overlaps(n.at) {
				latest = max(latest, visit(load)|1)
			}
		}
		if n.at != nil && n.at.scattered() && !n.needed {
			latest++
		}
		stage[n], ordered = latest, append(ordered, n)
		return latest
	}
	for _, n := range steps {
		if n.needed {
			visit(n)
		}
	}
	slices.SortStableFunc(ordered, func(a, b *node) int { return stage[a] - stage[b] })
	return ordered
}

func (a *address) overlaps(other *address) bool {
	whole := func(a *address) string {
		if a.vec != nil {
			a = a.vec
		}
		return a.key()
	}
	return whole(a) == whole(other)
}

func (n *node) inputs() []*node {
	if n.at == nil {
		return n.args
	}
	return append(n.at.inputs(), n.args...)
}

func (a *assembler) emit(format string, args ...any) {
	a.lines = append(a.lines, "\t"+fmt.Sprintf(format, args...))
}

func (a *assembler) run(steps []*node) {
	a.held = [registers]*node{}
	for k, n := range steps {
		a.steps = steps[k:]
		a.write(n)
	}
}

// home returns where a node lies in memory, plus some bytes. It puts it there if need be.
func (a *assembler) home(n *node, bytes int) string {
	if n.constant != "" {
		return a.constants.name(n)
	}
	if _, ok := a.homes[n]; !ok {
		a.homes[n] = len(a.homes) * slotBytes
		a.emit("VMOVUPS Y%d, %d(BX)", slices.Index(a.held[:], n), a.homes[n])
	}
	return fmt.Sprintf("%d(BX)", a.homes[n]+bytes)
}

// nextUse counts the steps until a node is wanted, from some step on. It is past the last if it never is.
func (a *assembler) nextUse(n *node, from int) int {
	for ; from < len(a.steps) && !slices.Contains(a.steps[from].inputs(), n); from++ {
	}
	return from
}

// vacate frees the register whose value is wanted latest (Belady 1966).
func (a *assembler) vacate(from int) (register int) {
	latest := -1
	for r, n := range a.held {
		use := len(a.steps) + 1
		if n != nil {
			use = a.nextUse(n, from)
		}
		if use > latest {
			register, latest = r, use
		}
	}
	if latest < len(a.steps) {
		a.home(a.held[register], 0)
	}
	return register
}

var placeholder = regexp.MustCompile(`\{[xyma]\d?\}`)

func (a *assembler) write(n *node) {
	if n.at != nil {
		for _, input := range n.at.inputs() {
			a.home(input, 0)
		}
	}
	for k, arg := range n.args {
		if !strings.Contains(n.code, fmt.Sprintf("{m%d}", k)) && !slices.Contains(a.held[:], arg) {
			register := a.vacate(0)
			a.emit("VMOVUPS %s, Y%d", a.home(arg, 0), register)
			a.held[register] = arg
		}
	}
	result := -1
	if !n.needed {
		result = a.vacate(1)
	}
	a.prepared = false
	for instruction := range strings.SplitSeq(n.code, "; ") {
		a.emit("%s", placeholder.ReplaceAllStringFunc(instruction, func(name string) string { return a.operand(n, name[1:len(name)-1], result) }))
	}
	if !n.needed {
		a.held[result] = n
	}
	if !n.needed && n.uniform {
		a.home(n, 0)
	}
}

func (a *assembler) operand(n *node, name string, result int) string {
	if len(name) == 1 {
		return fmt.Sprint(strings.ToUpper(name), result)
	}
	number := int(name[1] - '0')
	if name[0] == 'a' {
		defer func() { a.prepared = true }()
		return a.locate(n.at, number)
	}
	switch register := slices.Index(a.held[:], n.args[number]); {
	case register < 0:
		return a.home(n.args[number], 0)
	case name[0] == 'x':
		return fmt.Sprint("X", register)
	default:
		return fmt.Sprint("Y", register)
	}
}

// locate works out one lane's address, and returns it as an operand.
func (a *assembler) locate(at *address, lane int) string {
	base, indexed, offset := "AX", "", at.offset
	if at.from != nil && at.pointer == nil {
		a.emit("MOVQ %s, AX", a.locate(at.from, lane))
	} else {
		base, indexed = a.start(at)
	}
	if at.stride != "" {
		offset += fmt.Sprintf("+%d*%s", lane, at.stride)
	}
	for _, i := range at.indices {
		if indexed != "" {
			a.emit("LEAQ (%s)%s, AX", base, indexed)
			base = "AX"
		}
		a.emit("MOVL %s, CX", a.home(i.by, 4*lane))
		indexed = "(CX*" + i.scale + ")"
	}
	return fmt.Sprintf("%s(%s)%s", strings.TrimPrefix(offset, "0+"), base, indexed)
}

// start returns the part of an address that the lanes share.
func (a *assembler) start(at *address) (base, indexed string) {
	byCounter := at.shift == nil && isScale(at.stride)
	if byCounter {
		indexed = "(SI*" + at.stride + ")"
	}
	if at.pointer == nil && (byCounter || at.stride == "") {
		return "DI", indexed
	}
	if a.prepared {
		return "R8", indexed
	}
	origin := "DI"
	if at.pointer != nil {
		origin = a.home(at.pointer, 0)
	}
	if byCounter || at.stride == "" {
		a.emit("MOVQ %s, R8", origin)
		return "R8", indexed
	}
	counter := "SI"
	if at.shift != nil {
		counter = "R8"
		a.emit("MOVLQSX %s, R8", a.home(at.shift, 0))
		a.emit("ADDQ SI, R8")
	}
	a.emit("IMUL3Q $%s, %s, R8", at.stride, counter)
	a.emit("ADDQ %s, R8", origin)
	return "R8", indexed
}

// constants holds those of a file.
type constants struct{ all []node }

func (c *constants) name(n *node) string {
	number := slices.IndexFunc(c.all, func(known node) bool { return known.constant == n.constant })
	if number < 0 {
		number, c.all = len(c.all), append(c.all, *n)
	}
	return fmt.Sprintf("constant%d<>(SB)", number)
}

func (c *constants) String() string {
	var text strings.Builder
	for number, n := range c.all {
		fmt.Fprintf(&text, "SPREAD%d(constant%d, %s)\n", n.width, number, n.constant)
	}
	return text.String()
}
