package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/sim/review"
	"github.com/wayfield-sim/wayfield/internal/study"
)

const mostRuns = 100_000

func compareCommand() *cli.Command {
	return &cli.Command{
		Name: "compare", Usage: "run several strategies over the same seeds, and say whether they differ", ArgsUsage: "SCENARIO", Action: compare,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "strategies", Value: strings.Join(sim.Strategies(), ","), Usage: "compare these `NAMES` with the first of them"},
			&cli.StringFlag{Name: "movements", Usage: "run every strategy under each of these movement `MODELS`: " + strings.Join(sim.Movements(), ", ")},
			&cli.IntFlag{Name: "runs", Value: 10, Usage: "run each with `N` seeds, from the scenario's on"},
		}, scenarioFlags(), []cli.Flag{outputFlag("results/NAME-compare")}),
	}
}

// parseNames reads the list given to --strategies or --movements.
func parseNames(c *cli.Context, flag, kind string, known []string) ([]string, error) {
	var names []string
	for name := range strings.SplitSeq(c.String(flag), ",") {
		if name = strings.TrimSpace(name); !slices.Contains(known, name) {
			return nil, inputError("--%s: unknown %s `%s`%s", flag, kind, name, scenario.Suggest(name, known))
		}
		if slices.Contains(names, name) {
			return nil, inputError("--%s names `%s` twice", flag, name)
		}
		names = append(names, name)
	}
	return names, nil
}

// prepareComparison sets up each strategy once, so that bad input shows before anything is run or written.
func prepareComparison(c *cli.Context) (*study.Comparison, error) {
	strategies, err := parseNames(c, "strategies", "strategy", sim.Strategies())
	if err != nil {
		return nil, err
	}
	if runs := c.Int("runs"); runs < 1 || runs > mostRuns {
		return nil, inputError("--runs must lie between 1 and %d", mostRuns)
	}
	comparison := &study.Comparison{Strategies: strategies, Runs: c.Int("runs")}
	if c.IsSet("movements") {
		if c.IsSet("movement") {
			return nil, inputError("give --movement or --movements, not both")
		}
		if comparison.Movements, err = parseNames(c, "movements", "movement", sim.Movements()); err != nil {
			return nil, err
		}
	}
	err = withScenario(c, func(sc *scenario.Scenario) error {
		comparison.Scenario = sc
		return setUpEach(comparison, c.Int("threads"))
	})
	return comparison, err
}

func setUpEach(comparison *study.Comparison, threads int) error {
	sc := comparison.Scenario
	contenders, raised := comparison.Contenders(), map[string]int{}
	for _, contender := range contenders {
		s, err := sim.New(contender, sim.Options{Threads: threads})
		if err != nil {
			return err
		}
		s.Close()
		if comparison.Plan == nil {
			comparison.Plan = recording.NewPlan(s.World())
		}
		for _, warning := range s.Warnings() {
			raised[warning.String()]++
			needed := 1
			if strings.HasSuffix(warning.Message, review.Ignored) { // a setting is of use if any contender reads it
				needed = len(contenders)
			}
			if raised[warning.String()] == needed {
				comparison.Warnings = append(comparison.Warnings, warning)
				warn("%s", warning)
			}
		}
	}
	for _, g := range sc.Groups() {
		if g.Strategy != "" {
			warn("`%s` keeps its own strategy, %s, in every run", g.Name, g.Strategy)
		}
	}
	return nil
}

func compare(c *cli.Context) error {
	comparison, err := prepareComparison(c)
	if err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	sc := comparison.Scenario
	folder, err := output.NewFolder(outputPath(c, report.Slug(sc.Name, "scenario")+"-compare"), c.Args().First())
	if err != nil {
		return err
	}
	bar := newTally("runs", len(comparison.Contenders())*comparison.Runs)
	comparison.Run(ctx, c.Int("threads"), bar.add)
	bar.clear()
	if err := comparison.Write(folder); err != nil {
		return err
	}
	fmt.Printf("%s, seeds %d to %d\n\n", printable(sc.Name), sc.Settings.Seed, sc.Settings.Seed+int64(comparison.Runs)-1)
	printTable(comparison.Table())
	fmt.Printf("\n%s\nResults: %s\n", printable(strings.Join(comparison.Notes(), "\n")), folder.PathOf(report.PageFile))
	for _, warning := range comparison.RunWarnings() {
		warn("%s", warning)
	}
	return worstStatus(comparison.Rows)
}

// worstStatus explains the runs that did not finish, and gives the exit status for many runs.
func worstStatus(rows []study.Row) error {
	first := func(status sim.Status) int {
		return slices.IndexFunc(rows, func(row study.Row) bool { return row.Status == status })
	}
	if first(sim.TimeLimit) >= 0 {
		warn("some runs reached the time limit; raise `max_time`")
	}
	if first(sim.Incapacitated) >= 0 {
		warn("in some runs people were incapacitated; those have no evacuation time")
	}
	if first(sim.Interrupted) >= 0 {
		return interrupted
	}
	if at := first(study.Failed); at >= 0 {
		fmt.Fprintf(os.Stderr, "some runs failed, such as %s with seed %d: %s\n", rows[at].Strategy, rows[at].Seed, printable(rows[at].Error))
		return failed
	}
	if at := first(sim.Stuck); at >= 0 {
		fmt.Fprintf(os.Stderr, "in some runs people got stuck; to see who and where, run with --strategy %s --movement %s --seed %d\n", rows[at].Strategy, rows[at].Movement, rows[at].Seed)
		return peopleStuck
	}
	return nil
}
