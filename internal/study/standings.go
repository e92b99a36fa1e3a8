package study

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// Standing is how one strategy did.
type Standing struct {
	Strategy string `json:"strategy"`
	Movement string `json:"movement"`
	Statistics
	// Difference is its evacuation time less the first strategy's, over the seeds with which both finished.
	Difference *statistics.Estimate `json:"difference"`
}

// Standings returns one for each strategy.
func (c *Comparison) Standings() []Standing {
	var standings []Standing
	first := NewTally(c.Rows[:c.Runs]...).evacuation
	for rows := range slices.Chunk(c.Rows, c.Runs) {
		s := Standing{Strategy: rows[0].Strategy, Movement: rows[0].Movement, Statistics: NewTally(rows...).Statistics()}
		if standings != nil {
			differences := NewTally(rows...).evacuation
			for i := range differences {
				differences[i] -= first[i]
			}
			difference := statistics.Mean(differences)
			s.Difference = &difference
		}
		standings = append(standings, s)
	}
	return standings
}

// Table returns the standings as text, headings first.
func (c *Comparison) Table() [][]string {
	labels := c.labels()
	table := [][]string{{"strategy", "finished", "evacuation (s)", "95th", "against " + labels[0], "travel (s)", "lost (s)", "jam (s)", "exits (%)"}}
	harms := slices.ContainsFunc(c.Rows, func(row Row) bool { return row.Incapacitated > 0 })
	if harms {
		table[0] = append(table[0], "incapacitated")
	}
	for i, s := range c.Standings() {
		difference := ""
		if d := s.Difference; d != nil {
			difference = WithInterval(*d, "%+.1f")
			if d.Low != nil && (*d.Low > 0 || *d.High < 0) {
				difference += " *"
			}
		}
		table = append(table, []string{labels[i], s.Count(), WithInterval(s.EvacuationTime, "%.1f"), s.percentile(), difference,
			Text(s.TravelTime.Mean, "%.1f"), WithInterval(s.LostTime, "%.1f"), Text(s.JamTime.Mean, "%.1f"), c.exitShares(s.Statistics)})
		last := len(table) - 1
		if harms {
			table[last] = append(table[last], WithInterval(s.Incapacitated, "%.1f"))
		}
	}
	return table
}

// exitShares names the busiest exits. The doors of a train count as one.
func (c *Comparison) exitShares(s Statistics) string {
	const most = 4
	var names []string
	shares := map[string]float64{}
	for _, exit := range c.Scenario.Exits {
		name := exit.Name
		if train := c.Scenario.TrainAt(name); train != nil {
			name = train.Name
		}
		if _, listed := shares[name]; !listed && len(s.ExitShares) > 0 {
			names = append(names, name)
		}
		shares[name] += s.ExitShares[exit.Name]
	}
	rest := ""
	if len(names) > most {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(shares[b], shares[a]) })
		names, rest = names[:most], fmt.Sprintf(" and %d more", len(names)-most)
	}
	for k, name := range names {
		names[k] = fmt.Sprintf("%s %.0f", name, 100*shares[name])
	}
	return strings.Join(names, ", ") + rest
}

// Notes explain the table.
func (c *Comparison) Notes() []string {
	wanted, advice := need{Precision: c.Precision}, "--runs auto makes as many as are needed."
	if c.automatic {
		advice = ""
	}
	for rows := range slices.Chunk(c.Rows, c.Runs) {
		wanted.add(NewTally(rows...).evacuation)
	}
	notes := append([]string{"Means over finished runs, ± their 95 % interval. * the paired difference is beyond chance."}, wanted.notes(advice)...)
	if c.Runs > digest.MostRuns {
		notes = append(notes, fmt.Sprintf("The figures of doors and rooms are from the first %d seeds.", digest.MostRuns))
	}
	if slices.ContainsFunc(c.Rows, func(row Row) bool { return row.Status != sim.Finished }) {
		notes = append(notes, "Runs that did not finish are in no time, so their strategy is likely worse than it looks.")
	}
	return notes
}

// Count says how many runs finished, and what became of the others.
func (s Statistics) Count() string {
	text := fmt.Sprintf("%d/%d", s.Statuses[sim.Finished], s.Runs)
	for _, status := range slices.Sorted(maps.Keys(s.Statuses)) {
		if status != sim.Finished {
			text += fmt.Sprintf(", %d %s", s.Statuses[status], status)
		}
	}
	return text
}

// Text formats a value, or gives a dash for none.
func Text(x *float64, format string) string {
	if x == nil {
		return "–"
	}
	return fmt.Sprintf(format, *x)
}

// WithInterval formats a mean, and half the width of its interval if it has one.
func WithInterval(e statistics.Estimate, format string) string {
	if e.High == nil {
		return Text(e.Mean, format)
	}
	return fmt.Sprintf("%s ± %.1f", Text(e.Mean, format), *e.High-*e.Mean)
}
