package draft

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Rank says how much a note matters.
type Rank int

// The ranks, worst first.
const (
	Serious Rank = iota // it is likely to change the result
	Dropped             // something is not carried over
	Assumed
	Account // of what became of each part; never cut short
)

var rankPrefixes = [...]string{Serious: "check: ", Dropped: "not carried over: ", Assumed: "", Account: ""}

// note is a sentence, or the heading of a list.
type note struct {
	rank   Rank
	text   string
	times  int
	items  []string
	counts map[string]int // by item
}

func (d *Draft) noteOf(rank Rank, text string) *note {
	text = rankPrefixes[rank] + text
	if d.noted[text] == nil {
		d.noted[text] = &note{rank: rank, text: text, counts: map[string]int{}}
		d.notes = append(d.notes, d.noted[text])
	}
	d.noted[text].times++
	return d.noted[text]
}

// Warn lists something that the user must look at.
func (d *Draft) Warn(format string, args ...any) { d.noteOf(Serious, fmt.Sprintf(format, args...)) }

// Skip lists something that is not carried over.
func (d *Draft) Skip(format string, args ...any) { d.noteOf(Dropped, fmt.Sprintf(format, args...)) }

// Note lists something that was assumed or changed.
func (d *Draft) Note(format string, args ...any) { d.noteOf(Assumed, fmt.Sprintf(format, args...)) }

// List adds an item to the one note that has some heading.
func (d *Draft) List(rank Rank, heading, format string, args ...any) {
	n, item := d.noteOf(rank, heading), fmt.Sprintf(format, args...)
	if n.counts[item]++; n.counts[item] == 1 {
		n.items = append(n.items, item)
	}
}

// write returns the note, with as many items as fit some length.
func (n *note) write(length int) string {
	if n.items == nil && n.times > 1 {
		return fmt.Sprintf("%s (%d times)", n.text, n.times)
	}
	var text strings.Builder
	text.WriteString(n.text)
	for k, item := range n.items {
		if k > 0 && text.Len()+len(item) > length {
			return fmt.Sprintf("%s and %d more", text.String(), len(n.items)-k)
		}
		text.WriteString([]string{": ", ", "}[min(k, 1)] + item)
		if n.counts[item] > 1 {
			fmt.Fprintf(&text, " × %d", n.counts[item])
		}
	}
	return text.String()
}

func (d *Draft) rankedNotes() []*note {
	return slices.SortedStableFunc(slices.Values(d.notes), func(a, b *note) int { return cmp.Compare(a.rank, b.rank) })
}

// Doubts parts its notes into those that may change the result, and those that only say what was assumed.
func (s Source) Doubts() (doubts, assumed scenario.Problems) {
	for _, note := range s.Notes {
		if !s.Imported || strings.HasPrefix(note.Message, rankPrefixes[Serious]) || strings.HasPrefix(note.Message, rankPrefixes[Dropped]) {
			doubts = append(doubts, note)
		} else {
			assumed = append(assumed, note)
		}
	}
	return doubts, assumed
}

// Notes returns the worst notes, so few and short that they fit a screen. The scenario's text has them all.
func (d *Draft) Notes() (notes scenario.Problems) {
	const most, usualLength, accountLength = 14, 240, 2000
	add := func(message string) { notes = append(notes, scenario.Problem{File: d.Path, Message: message}) }
	left := 0
	for _, n := range d.rankedNotes() {
		switch {
		case n.rank == Account:
			add(n.write(accountLength))
		case len(notes) < most:
			add(n.write(usualLength))
		default:
			left++
		}
	}
	if left > 0 {
		add(fmt.Sprintf("%d lesser notes are at the top of the scenario that `import` writes", left))
	}
	return notes
}
