package validate

import (
	"fmt"
	"slices"
)

// expectedMiss lists rows of a case that are known to miss in each of some columns. They still count as misses.
type expectedMiss struct {
	name       string // of the case
	columns    []string
	quantities []string
	reason     string
}

// reasonFor returns why a row is expected to miss, or nothing if it is not.
func reasonFor(list []expectedMiss, name string, f Finding) string {
	for _, m := range list {
		if m.name == name && slices.Contains(m.columns, f.Column) && slices.Contains(m.quantities, f.Quantity) {
			return m.reason
		}
	}
	return ""
}

// compareWith gives the misses their reasons, and notes where the list is wrong either way.
func (r *Result) compareWith(list []expectedMiss) {
	missed := map[[2]string]bool{}
	for i, f := range r.Findings {
		if f.Verdict != Miss {
			continue
		}
		missed[[2]string{f.Column, f.Quantity}] = true
		r.Findings[i].Expected = reasonFor(list, r.Name, f)
		if r.Findings[i].Expected == "" {
			r.Surprises = append(r.Surprises, fmt.Sprintf("%s, %s: `%s` misses, and is not listed as expected", r.Name, f.Column, f.Quantity))
		}
	}
	for _, m := range list {
		for _, column := range m.columns {
			for _, quantity := range m.quantities {
				if m.name == r.Name && !missed[[2]string{column, quantity}] {
					r.Surprises = append(r.Surprises, fmt.Sprintf("%s, %s: `%s` is listed as an expected miss, and does not miss", r.Name, column, quantity))
				}
			}
		}
	}
}
