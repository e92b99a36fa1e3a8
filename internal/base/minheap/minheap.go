// Package minheap is a priority queue of small integers with decrease-key.
// container/heap would box each value and call through an interface in the solvers' inner loops.
package minheap

import "github.com/wayfield-sim/wayfield/internal/base/whole"

type entry struct {
	key  float32
	item int32
}

// Heap holds each item at most once. The zero value needs a Reset.
type Heap struct {
	entries []entry
	place   []int32 // by item: its index in entries plus one, or 0
}

// Reset empties the heap and makes room for the items from 0 up to size.
func (h *Heap) Reset(size int) {
	for _, e := range h.entries {
		h.place[e.item] = 0
	}
	h.entries = h.entries[:0]
	if len(h.place) < size {
		h.place = make([]int32, size)
	}
}

// Len returns the number of items held.
func (h *Heap) Len() int { return len(h.entries) }

// Offer adds item, or lowers its key. A key that is not lower changes nothing.
func (h *Heap) Offer(item int32, key float32) {
	at := h.place[item] - 1
	if at < 0 {
		at = int32(len(h.entries))
		h.entries = append(h.entries, entry{})
	} else if key >= h.entries[at].key {
		return
	}
	for at > 0 && key < h.entries[(at-1)/2].key {
		h.put(at, h.entries[(at-1)/2])
		at = (at - 1) / 2
	}
	h.put(at, entry{key, item})
}

// Pop removes and returns an item with the lowest key.
func (h *Heap) Pop() (item int32, key float32) {
	size := int32(len(h.entries) - 1)
	top, last := h.entries[0], h.entries[size]
	at := int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		child += int32(whole.OneIf(h.entries[child+1].key < h.entries[child].key)) // no branch to mispredict; the last entry is still there
		if last.key <= h.entries[child].key {
			break
		}
		h.put(at, h.entries[child])
		at = child
	}
	h.put(at, last)
	h.entries, h.place[top.item] = h.entries[:size], 0
	return top.item, top.key
}

func (h *Heap) put(at int32, e entry) { h.entries[at], h.place[e.item] = e, at+1 }
