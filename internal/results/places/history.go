package places

import (
	"iter"
	"sort"
)

// History is a count at each whole second. It keeps only the changes, and is 0 before the first.
type History []change

type change struct{ second, count int32 }

func (h *History) set(second, count int32) {
	if count != h.last() {
		*h = append(*h, change{second, count})
	}
}

func (h History) last() int32 {
	if len(h) == 0 {
		return 0
	}
	return h[len(h)-1].count
}

// At returns the count at a second.
func (h History) At(second int) int {
	return int(h[:sort.Search(len(h), func(k int) bool { return int(h[k].second) > second })].last())
}

// Peak returns the greatest count, and the first second at which it held.
func (h History) Peak() (count, second int) {
	for _, c := range h {
		if int(c.count) > count {
			count, second = int(c.count), int(c.second)
		}
	}
	return count, second
}

// Seconds yields those up to some end at which the count is not 0, or has just become so.
func (h History) Seconds(end int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for k, c := range h {
			last := end
			if c.count == 0 {
				last = int(c.second)
			} else if k+1 < len(h) {
				last = int(h[k+1].second) - 1
			}
			for second := int(c.second); second <= last; second++ {
				if !yield(second) {
					return
				}
			}
		}
	}
}
