package study

import (
	"fmt"
	"regexp"
)

// runWarnings gathers what runs have warned of. Warnings that differ only in their figures count as one.
type runWarnings struct {
	runs  int
	kinds []string // in the order in which they were met
	first map[string]string
	count map[string]int
}

var figures = regexp.MustCompile(`\s[0-9.]+`)

func (w *runWarnings) add(row Row) {
	const mostKinds = 10
	if w.runs == 0 {
		w.first, w.count = map[string]string{}, map[string]int{}
	}
	w.runs++
	for _, warning := range row.Warnings {
		kind := figures.ReplaceAllString(warning, "")
		if w.count[kind] == 0 && len(w.kinds) == mostKinds {
			continue
		}
		if w.count[kind] == 0 {
			w.kinds, w.first[kind] = append(w.kinds, kind), fmt.Sprintf("%s with seed %d: %s", row.Strategy, row.Seed, warning)
		}
		w.count[kind]++
	}
}

func (w *runWarnings) list() (warnings []string) {
	for _, kind := range w.kinds {
		warnings = append(warnings, fmt.Sprintf("in %d of %d runs, such as %s", w.count[kind], w.runs, w.first[kind]))
	}
	return warnings
}

// RunWarnings returns what the runs of a comparison have warned of, beyond what was known before them.
func (c *Comparison) RunWarnings() []string {
	var w runWarnings
	for _, row := range c.Rows {
		w.add(row)
	}
	return w.list()
}
