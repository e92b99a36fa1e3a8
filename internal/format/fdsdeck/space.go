package fdsdeck

import "slices"

// spend counts steps of geometry, and reports whether the import may go on.
// The budget grows with the deck, so one whose solids all cross each other is refused as soon as a sound one would be read.
func (d *deck) spend(steps int) bool {
	if d.work < 0 {
		return false
	}
	d.work += steps
	if budget := baseWork + workPerBox*d.copies; d.work > budget {
		d.Fail("the solids overlap or cut each other so often that the deck is beyond the limit of %d million steps of geometry; remove fine detail", budget/1_000_000)
		d.work = -1
	}
	return d.work >= 0
}

// index is a bounding volume hierarchy. Each node halves a range of order.
type index struct {
	deck  *deck
	boxes []box
	order []int32
	hulls []box // by node; the children of n are 2n+1 and 2n+2
}

const leafSize = 8

// entry is a box being sorted into the hierarchy, by its middle.
type entry struct {
	middle [3]int
	box    int32
}

func (d *deck) newIndex(boxes []box) *index {
	nodes := 1
	for size := len(boxes); size > leafSize; size = (size + 1) / 2 {
		nodes = 2*nodes + 1
	}
	x := &index{deck: d, boxes: boxes, order: make([]int32, len(boxes)), hulls: make([]box, nodes)}
	entries := make([]entry, len(boxes))
	for k, b := range boxes {
		entries[k] = entry{[3]int{b[0].middle(), b[1].middle(), b[up].middle()}, int32(k)}
	}
	if len(boxes) > 0 {
		x.build(0, entries)
	}
	for k, e := range entries {
		x.order[k] = e.box
	}
	return x
}

func (x *index) build(node int, entries []entry) {
	if len(entries) <= leafSize {
		x.hulls[node] = x.boxes[entries[0].box]
		for _, e := range entries {
			x.hulls[node] = x.hulls[node].hull(x.boxes[e.box])
		}
		return
	}
	low, high := entries[0].middle, entries[0].middle
	for _, e := range entries {
		for axis, at := range e.middle {
			low[axis] = min(low[axis], at)
			high[axis] = max(high[axis], at)
		}
	}
	longest, half := 0, len(entries)/2
	for axis := range low {
		if high[axis]-low[axis] > high[longest]-low[longest] {
			longest = axis
		}
	}
	partition(entries, half, longest, span{low[longest], high[longest]})
	x.build(2*node+1, entries[:half])
	x.build(2*node+2, entries[half:])
	x.hulls[node] = x.hulls[2*node+1].hull(x.hulls[2*node+2])
}

// partition moves so many entries that are lowest along an axis to the front. It bisects their range, so no order is a bad case.
func partition(entries []entry, count, axis int, within span) {
	for within.length() > 0 && count > 0 && count < len(entries) {
		pivot, below := within.middle(), 0
		for k, e := range entries {
			if e.middle[axis] <= pivot {
				entries[k], entries[below] = entries[below], e
				below++
			}
		}
		if below >= count {
			entries, within.hi = entries[:below], pivot
		} else {
			entries, within.lo = entries[below:], pivot+1
			count -= below
		}
	}
}

// search visits the boxes that touch one, until visit returns false. It reports whether it got through them all.
func (x *index) search(b box, visit func(k int) bool) bool { return x.descend(0, x.order, b, visit) }

func (x *index) descend(node int, members []int32, b box, visit func(k int) bool) bool {
	if !x.deck.spend(1) || !x.hulls[node].touches(b) {
		return true
	}
	if half := len(members) / 2; len(members) > leafSize {
		return x.descend(2*node+1, members[:half], b, visit) && x.descend(2*node+2, members[half:], b, visit)
	}
	x.deck.spend(len(members))
	for _, k := range members {
		if x.boxes[k].touches(b) && !visit(int(k)) {
			return false
		}
	}
	return true
}

// touching returns the numbers of the boxes that touch one, in order.
func (x *index) touching(b box) (found []int) {
	x.search(b, func(k int) bool {
		found = append(found, k)
		return true
	})
	x.deck.spend(4 * len(found))
	slices.Sort(found)
	return found
}

// overlapping returns the numbers of the boxes that share volume with one, in order, or nil.
func (x *index) overlapping(b box) []int {
	found := slices.DeleteFunc(x.touching(b), func(k int) bool { return !x.boxes[k].overlaps(b) })
	if len(found) == 0 {
		return nil
	}
	return found
}

// meets reports whether any box shares volume with one.
func (x *index) meets(b box) bool {
	return !x.search(b, func(k int) bool { return !x.boxes[k].overlaps(b) })
}

// shadows returns the plans of the boxes that share volume with one, at all heights.
func (x *index) shadows(b box) (columns []box) {
	for _, k := range x.overlapping(b) {
		columns = append(columns, x.boxes[k].column())
	}
	return columns
}

// outside returns the parts of a box that are in none of the indexed ones.
func (x *index) outside(b box) []box {
	var cutters []box
	for _, k := range x.overlapping(b) {
		cutters = append(cutters, x.boxes[k])
	}
	return x.deck.subtract(nil, b, cutters)
}

// subtract appends the parts of a box that are in none of the cutters, which it reorders.
// It halves the box at a cutter's face until each part is wholly in or out, so n cutters that lie apart take about n log n steps.
func (d *deck) subtract(parts []box, b box, cutters []box) []box {
	const perPart = 60 // steps: what is later done with it
	if !d.spend(1 + 2*len(cutters)) {
		return parts
	}
	count := 0
	for k, c := range cutters {
		if c.covers(b) {
			return parts
		}
		if c.overlaps(b) {
			cutters[k], cutters[count] = cutters[count], c
			count++
		}
	}
	if count == 0 {
		d.spend(perPart)
		return append(parts, b)
	}
	cutters = cutters[:count]
	axis, at := bestCut(b, cutters)
	low, high := b, b
	low[axis].hi = at
	high[axis].lo = at
	return d.subtract(d.subtract(parts, low, cutters), high, cutters)
}

// bestCut returns the face within a box that leaves the most on its smaller side. Of a few cutters, it is the largest face.
func bestCut(b box, cutters []box) (axis, at int) {
	const few = 8
	best := -1.0
	for _, c := range cutters {
		for a, s := range c {
			for _, face := range [2]int{s.lo, s.hi} {
				score := float64(min(face-b[a].lo, b[a].hi-face))
				if score <= 0 {
					continue
				}
				if len(cutters) <= few {
					score = 1
					for _, other := range [2]int{(a + 1) % 3, (a + 2) % 3} {
						score *= float64(c[other].common(b[other]).length()) / float64(b[other].length())
					}
				}
				if score > best {
					axis, at, best = a, face, score
				}
			}
		}
	}
	return axis, at
}

// contact is where two tiles of floor meet in plan. Its edge is that of the one, and faces the other.
type contact struct {
	edge
	from, to int
}

// contacts returns each place where two of the indexed tiles meet, at most some height apart.
func (x *index) contacts(height int) []contact {
	found := make([]contact, 0, 2*len(x.boxes))
	for from, a := range x.boxes {
		for _, to := range x.touching(a.between(a[up].lo-height, a[up].lo+height)) {
			for axis := range up {
				b, e := x.boxes[to], a.side(axis, 1)
				e.along = e.along.common(b[1-axis])
				if b[axis].lo == e.at && e.width() > 0 && abs(a[up].lo-b[up].lo) <= height {
					found = append(found, contact{e, from, to})
				}
			}
		}
	}
	return found
}

// components numbers the groups of tiles that some of their contacts join, in the order of their first tiles.
func components(tiles int, contacts []contact, joins func(contact) bool) (of []int, count int) {
	parent := make([]int, tiles)
	for k := range parent {
		parent[k] = k
	}
	root := func(k int) int {
		for parent[k] != k {
			parent[k] = parent[parent[k]]
			k = parent[k]
		}
		return k
	}
	for _, c := range contacts {
		if a, b := root(c.from), root(c.to); joins(c) {
			parent[max(a, b)] = min(a, b)
		}
	}
	of = make([]int, tiles)
	for k := range of {
		of[k] = of[root(k)]
		if root(k) == k {
			of[k] = count
			count++
		}
	}
	return of, count
}
