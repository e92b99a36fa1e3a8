package study

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// Comparison is several strategies, each under one or more movement models, run over the same seeds.
type Comparison struct {
	Scenario   *scenario.Scenario
	Strategies []string
	Movements  []string // none means the scenario's
	Runs       int      // of each contender, from the scenario's seed on
	Rows       []Row    // by contender, then by seed
	Plan       *recording.Plan
	Warnings   scenario.Problems

	recorders []*recording.Recorder // by contender, of its first run
}

// Contenders returns the scenario under each movement model and strategy, with its first seed.
func (c *Comparison) Contenders() (all []*scenario.Scenario) {
	movements := c.Movements
	if movements == nil {
		movements = []string{c.Scenario.Settings.Movement}
	}
	for _, movement := range movements {
		for _, strategy := range c.Strategies {
			variant := Variant(c.Scenario, strategy, c.Scenario.Settings.Seed)
			variant.Settings.Movement, all = movement, append(all, variant)
		}
	}
	return all
}

func (c *Comparison) labels() (labels []string) {
	for _, sc := range c.Contenders() {
		labels = append(labels, sc.Settings.Strategy)
		if len(c.Movements) > 1 {
			labels[len(labels)-1] += " + " + sc.Settings.Movement
		}
	}
	return labels
}

// Run fills in the rows. Done is called after each, from any thread.
func (c *Comparison) Run(ctx context.Context, threads int, done func()) {
	contenders, labels := c.Contenders(), c.labels()
	c.Rows = make([]Row, len(contenders)*c.Runs)
	for i := range c.Rows {
		c.Rows[i] = Row{Strategy: contenders[i/c.Runs].Settings.Strategy, Seed: c.Scenario.Settings.Seed + int64(i%c.Runs), Status: sim.Interrupted}
	}
	c.recorders = make([]*recording.Recorder, len(contenders))
	var needs []float64
	for _, contender := range contenders {
		needs = append(needs, needOf(contender))
	}
	play := func(turn int) {
		strategy, run := turn%len(contenders), turn/len(contenders) // seed by seed, so that an interruption leaves pairs
		row := &c.Rows[strategy*c.Runs+run]
		variant := Variant(contenders[strategy], row.Strategy, row.Seed)
		if run > 0 {
			*row = Run(ctx, variant, nil)
		} else {
			recorder := recording.NewRecorder(1 / float64(len(contenders)))
			*row = Run(ctx, variant, recorder)
			if row.Status != Failed {
				c.recorders[strategy], recorder.Label = recorder, labels[strategy]
			}
		}
		done()
	}
	Spread(ctx, len(c.Rows), threads, func(turn int) {
		sharedMemory().with(ctx, needs[turn%len(contenders)], func() { play(turn) })
	})
}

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
	table := [][]string{{"strategy", "finished", "evacuation (s)", "95th", "against " + labels[0], "travel (s)", "jam (s)", "exits (%)"}}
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
		var shares []string
		for _, exit := range c.Scenario.Exits {
			if share, known := s.ExitShares[exit.Name]; known {
				shares = append(shares, fmt.Sprintf("%.0f", 100*share))
			}
		}
		table = append(table, []string{labels[i], s.Count(), WithInterval(s.EvacuationTime, "%.1f"), Text(s.Percentile95, "%.1f"), difference,
			Text(s.TravelTime.Mean, "%.1f"), Text(s.JamTime.Mean, "%.1f"), strings.Join(shares, "/")})
		last := len(table) - 1
		if harms {
			table[last] = append(table[last], WithInterval(s.Incapacitated, "%.1f"))
		}
	}
	return table
}

// Notes explain the table.
func (c *Comparison) Notes() []string {
	var exits []string
	for _, exit := range c.Scenario.Exits {
		exits = append(exits, exit.Name)
	}
	notes := []string{
		"Means over finished runs, ± their 95 % interval. * the paired difference is beyond chance.",
		"Exits, in order: " + cmp.Or(strings.Join(exits, ", "), "none") + ".",
	}
	if c.Runs < 20 {
		notes = append(notes, fmt.Sprintf("From %d runs, the 95th percentile is only a rough guide.", c.Runs))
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

// rowHeadings are the columns that every table of runs has, before one for each exit.
var rowHeadings = []string{"strategy", "seed", "status", "evacuation_time", "movement", "travel_time", "jam_time", "jam_area", "simulated_time", "people", "exited", "incapacitated", "max_dose", "error"}

func exitHeadings(exits []string) (headings []string) {
	for _, exit := range exits {
		headings = append(headings, "exits."+exit)
	}
	return headings
}

func (row Row) write(t *output.Table, exits []string) {
	t.Text(row.Strategy).Integer(int(row.Seed)).Text(string(row.Status)).Number(orNaN(row.EvacuationTime), 3).Text(row.Movement)
	t.Number(orNaN(row.TravelTime), 3).Number(orNaN(row.JamTime), 3).Number(orNaN(row.JamArea), 3).Number(row.SimulatedTime, 3)
	t.Integer(row.People).Integer(row.Exited).Integer(row.Incapacitated).Number(row.MaxDose, 4).Text(row.Error)
	for _, exit := range exits {
		if count, has := row.Exits[exit]; has {
			t.Integer(count)
		} else {
			t.Text("")
		}
	}
}

// Write writes runs.csv, comparison.json, the scenario and the report.
func (c *Comparison) Write(folder *output.Folder) error {
	var exits []string
	for _, exit := range c.Scenario.Exits {
		exits = append(exits, exit.Name)
	}
	t, err := output.NewCSV(folder, "runs.csv", slices.Concat(rowHeadings, exitHeadings(exits))...)
	if err != nil {
		return err
	}
	for _, row := range c.Rows {
		row.write(t, exits)
		t.EndRow()
	}
	if err := t.Close(); err != nil {
		return err
	}
	if err := folder.WriteEditable("scenario.yaml", c.Scenario.YAML()); err != nil {
		return err
	}
	if err := folder.WriteJSON("comparison.json", map[string]any{
		"version": output.FormatVersion, "program": output.Program, "name": c.Scenario.Name,
		"first_seed": c.Scenario.Settings.Seed, "runs": c.Runs, "strategies": c.Standings(),
	}); err != nil {
		return err
	}
	shown := report.Comparison{
		Scenario: c.Scenario, Warnings: c.Warnings, Plan: c.Plan, Strategies: c.labels(), Runs: c.Runs, Table: c.Table(), Notes: c.Notes(),
		Recorded: slices.DeleteFunc(slices.Clone(c.recorders), func(r *recording.Recorder) bool { return r == nil }),
	}
	for rows := range slices.Chunk(c.Rows, c.Runs) {
		shown.Times = append(shown.Times, statistics.Known(NewTally(rows...).evacuation))
	}
	document := report.OfComparison(shown)
	document.Alerts = append(document.Alerts, c.RunWarnings()...)
	return report.Write(folder, document)
}
