package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/sim/review"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// Comparison is several strategies, each under one or more movement models, run over the same seeds.
type Comparison struct {
	Scenario   *scenario.Scenario
	Strategies []string
	Movements  []string // none means the scenario's
	Runs       int      // of each contender, from the scenario's seed on; 0 until Run has found how many the Precision takes
	Precision  scenario.Precision
	Rows       []Row // by contender, then by seed
	Plan       *recording.Plan
	Warnings   scenario.Problems

	recorded  []*report.Recorded // by contender: its first run, or nil
	automatic bool
}

// Contenders returns the scenario under each movement model and strategy, with its first seed.
func (c *Comparison) Contenders() (all []*scenario.Scenario) {
	for _, movement := range c.movements() {
		for _, strategy := range c.Strategies {
			variant := Variant(c.Scenario, strategy, c.Scenario.Settings.Seed)
			variant.Settings.Movement, all = movement, append(all, variant)
		}
	}
	return all
}

func (c *Comparison) movements() []string {
	if c.Movements == nil {
		return []string{c.Scenario.Settings.Movement}
	}
	return c.Movements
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

// SetUp tries each contender once, so that bad input shows before anything is run. It fills in the plan and the warnings.
func (c *Comparison) SetUp(threads int) error {
	contenders, raised := c.Contenders(), map[string]int{}
	for _, contender := range contenders {
		s, err := sim.New(contender, sim.Options{Threads: threads})
		if err != nil {
			return err
		}
		s.Close()
		if c.Plan == nil {
			c.Plan = recording.NewPlan(s.World())
		}
		for _, warning := range s.Warnings() {
			raised[warning.String()]++
			needed := 1
			if strings.HasSuffix(warning.Message, review.Ignored) { // a setting is of use if any contender reads it
				needed = len(contenders)
			}
			if raised[warning.String()] == needed {
				c.Warnings = append(c.Warnings, warning)
			}
		}
	}
	return nil
}

// Run fills in the rows.
func (c *Comparison) Run(ctx context.Context, threads int, progress Progress) {
	contenders := c.Contenders()
	c.recorded, c.automatic = make([]*report.Recorded, len(contenders)), c.Runs == 0
	rows, fire := make([][]Row, len(contenders)), &tenability.Cache{}
	for c.Runs = cmp.Or(c.Runs, firstLook(c.Precision)); ; c.Runs = nextLook(c.Runs, c.Precision) {
		c.extend(ctx, rows, fire, threads, progress)
		if !c.automatic || ctx.Err() != nil || !slices.ContainsFunc(rows, func(own []Row) bool {
			enough, _ := isEnough(NewTally(own...).evacuation, c.Runs, c.Precision)
			return !enough
		}) {
			break
		}
	}
	c.Rows = slices.Concat(rows...)
}

// extend makes runs until each contender has all of its rows.
func (c *Comparison) extend(ctx context.Context, rows [][]Row, fire *tenability.Cache, threads int, progress Progress) {
	contenders, labels, done := c.Contenders(), c.labels(), len(rows[0])
	var needs []float64
	for k, contender := range contenders {
		needs = append(needs, needOf(contender))
		for run := done; run < c.Runs; run++ {
			settings := &contender.Settings
			rows[k] = append(rows[k], Row{Strategy: settings.Strategy, Movement: settings.Movement, Seed: settings.Seed + int64(run), Status: sim.Interrupted})
		}
	}
	play := func(k, run int) {
		row := &rows[k][run]
		variant := Variant(contenders[k], row.Strategy, row.Seed)
		if run > 0 {
			*row, _ = Run(ctx, variant, fire, nil)
		} else if *row, c.recorded[k] = Run(ctx, variant, fire, recording.NewRecorder(1/float64(len(contenders)))); c.recorded[k] != nil {
			c.recorded[k].Run.Label = labels[k]
		}
		if run >= digest.MostRuns {
			row.Places = nil
		}
		progress.Done()
	}
	turns := len(contenders) * (c.Runs - done)
	progress.Expect(turns)
	Spread(ctx, turns, threads, func(turn int) {
		k, run := turn%len(contenders), done+turn/len(contenders) // seed by seed, so that an interruption leaves pairs
		sharedMemory().with(ctx, needs[k], func() { play(k, run) })
	})
}

// Digests returns one for each contender.
func (c *Comparison) Digests() (all []*digest.Digest) {
	for k, label := range c.labels() {
		all = append(all, &digest.Digest{Label: label})
		for _, row := range c.Rows[k*c.Runs:][:c.Runs] {
			row.digestInto(all[k])
		}
	}
	return all
}

// rowHeadings are the columns that every table of runs has, before one for each exit.
var rowHeadings = []string{"strategy", "seed", "status", "evacuation_time", "movement", "travel_time", "jam_time", "jam_area", "simulated_time", "people", "exited", "incapacitated", "max_dose", "error"}

// laterHeadings are the last columns of every table of runs.
var laterHeadings = []string{"lost_time", "pre_movement"}

func (row Row) writeLater(t *output.Table) {
	t.Number(orNaN(row.LostTime), 3).Number(orNaN(row.PreMovement), 3).EndRow()
}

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
	t, err := output.NewCSV(folder, "runs.csv", slices.Concat(rowHeadings, exitHeadings(exits), laterHeadings)...)
	if err != nil {
		return err
	}
	for _, row := range c.Rows {
		row.write(t, exits)
		row.writeLater(t)
	}
	if err := errors.Join(t.Close(), c.writePlaces(folder)); err != nil {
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
	return report.Write(folder, c.Document())
}

// Document returns the report.
func (c *Comparison) Document() *recording.Document {
	shown := report.Comparison{
		Scenario: c.Scenario, Warnings: c.Warnings, Plan: c.Plan, Strategies: c.labels(), Runs: c.Runs, Table: c.Table(), Notes: c.Notes(),
		Recorded: c.recorded, Digests: c.Digests(),
	}
	for rows := range slices.Chunk(c.Rows, c.Runs) {
		shown.Times = append(shown.Times, statistics.Known(NewTally(rows...).evacuation))
	}
	document := report.OfComparison(shown)
	var movements []string // as `auto` has turned out
	for rows := range slices.Chunk(c.Rows, c.Runs) {
		movements = append(movements, rows[0].Movement)
	}
	document.Assumptions = report.Assumptions(c.Scenario, c.Strategies, slices.Compact(slices.Sorted(slices.Values(movements))))
	document.Alerts = append(document.Alerts, c.RunWarnings()...)
	return document
}

func (c *Comparison) writePlaces(folder *output.Folder) error {
	tables, err := output.NewPlaceTables(folder, c.Scenario.HasFire(), "strategy", "movement")
	if err != nil {
		return err
	}
	for k, d := range c.Digests() {
		first := &c.Rows[k*c.Runs]
		tables.Add(d, func(t *output.Table) { t.Text(first.Strategy).Text(first.Movement) })
	}
	return tables.Close()
}
