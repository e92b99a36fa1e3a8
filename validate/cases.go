package validate

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Case names one comparison.
type Case struct {
	Name  string   `json:"name"`
	Title string   `json:"title"`
	Tags  []string `json:"tags"` // names that select it too: a suite, a standard, "quick"
}

// definition is a case with what it takes to run it.
type definition struct {
	name, title string
	tags        []string
	columns     []string // strategies, each of which may be paired with a movement model or with design flows; none if the case simulates nobody
	check       func(*bench)
	controls    []control // at least one, unless the case only reports
}

// control is a negative control: a change to the input under which rows that pass must miss.
type control struct {
	rows string // a regular expression for their quantities
	set  []scenario.Override
	edit func(*scenario.Scenario) // for a change that a file may not hold
	blur float64                  // for a case without a scenario: see session
}

// breaks declares that the changes make the rows miss.
func breaks(rows string, changes ...string) []control {
	c := control{rows: rows}
	for _, change := range changes {
		key, value, _ := strings.Cut(change, "=")
		c.set = append(c.set, scenario.Override{Key: key, Value: value})
	}
	return []control{c}
}

const (
	pairing = " + "     // joins a strategy and its pair in the name of a column
	quick   = "quick"   // tags the cases that `make test` runs
	reports = "reports" // tags the cases that set no limit
)

var bothFields = []string{"static", "dynamic"}

func definitions() []definition {
	all := slices.Concat(solverCases(), paperCases(), experimentCases(), observedCases(), strategyCases(), choiceCases(), moverCases(), buildingCases(), stationCases(), handCases(), vehicleCases(), standardCases())
	for i, d := range all {
		kind := "judged"
		if d.controls == nil {
			kind = reports
		}
		all[i].tags = append(slices.Clip(d.tags), kind)
	}
	return all
}

// Cases returns the cases with any of the given names or tags, or all of them if none is given.
func Cases(names ...string) ([]Case, error) {
	chosen, err := choose(names)
	var cases []Case
	for _, d := range chosen {
		cases = append(cases, Case{d.name, d.title, d.tags})
	}
	return cases, err
}

func choose(names []string) ([]definition, error) {
	all := definitions()
	var known []string
	for _, d := range all {
		known = append(append(known, d.name), d.tags...)
	}
	slices.Sort(known)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, scenario.Problems{{Message: fmt.Sprintf("unknown case `%s`%s", name, scenario.Suggest(name, slices.Compact(known)))}}
		}
	}
	return slices.DeleteFunc(all, func(d definition) bool {
		return len(names) > 0 && !slices.ContainsFunc(names, func(name string) bool { return name == d.name || slices.Contains(d.tags, name) })
	}), nil
}

func (d definition) columnNames() []string {
	if d.columns == nil {
		return []string{noColumn}
	}
	return d.columns
}

// noColumn heads the results of a case that has no strategy.
const noColumn = "result"
