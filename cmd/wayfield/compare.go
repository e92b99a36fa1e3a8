package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study"
)

const mostRuns = 100_000

func compareCommand() *cli.Command {
	return &cli.Command{
		Name: "compare", Usage: "run several strategies over the same seeds, and say whether they differ", ArgsUsage: "SCENARIO", Action: compare,
		Flags: slices.Concat([]cli.Flag{
			&cli.StringFlag{Name: "strategies", Value: strings.Join(sim.Strategies(), ","), Usage: "compare these `NAMES` with the first of them"},
			&cli.StringFlag{Name: "movements", Usage: "run every strategy under each of these movement `MODELS`: " + strings.Join(sim.Movements(), ", ")},
			&cli.StringFlag{Name: "runs", Value: "10", Usage: "run each with `N` seeds, from the scenario's on; auto for as many as the precision takes"},
			&cli.StringFlag{Name: "precision", DefaultText: "mean=2%,p95=5%", Usage: "run until the evacuation time is known to these `SHARES`, as mean=1% or p95=5% or both"},
			&cli.IntFlag{Name: "max-runs", Value: scenario.DefaultPrecision.MostRuns, Usage: "with --runs auto or --precision: stop at `N` seeds"},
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

// runsAndPrecision gives 0 runs for as many as the precision takes.
func runsAndPrecision(c *cli.Context) (runs int, precision scenario.Precision, err error) {
	const fewest, finest = 10, 1e-4
	precision = scenario.DefaultPrecision
	if c.IsSet("precision") {
		precision = scenario.Precision{}
	}
	for part := range strings.FieldsFuncSeq(c.String("precision"), func(r rune) bool { return r == ',' }) {
		figure, text, isNamed := strings.Cut(part, "=")
		if !isNamed {
			figure, text = "mean", figure
		}
		share, err := quantity.Parse(strings.TrimSpace(text), "1")
		wanted := map[string]*scenario.Tolerance{"mean": &precision.Mean, "p95": &precision.P95}[strings.ToLower(strings.TrimSpace(figure))]
		if err != nil || wanted == nil || share < finest || share >= 1 {
			return 0, precision, inputError("--precision takes shares from 0.01%% to under 100%%, such as mean=2%% or p95=5%%, not `%s`", part)
		}
		*wanted = scenario.Tolerance(share)
	}
	if precision.MostRuns = c.Int("max-runs"); precision.MostRuns < fewest || precision.MostRuns > mostRuns {
		return 0, precision, inputError("--max-runs must lie between %d and %d", fewest, mostRuns)
	}
	if err := precision.Check(); err != nil {
		return 0, precision, inputError("%v", err)
	}
	if c.String("runs") == "auto" || c.IsSet("precision") && !c.IsSet("runs") {
		return 0, precision, nil
	}
	count, err := strconv.ParseInt(c.String("runs"), 0, 0)
	if err != nil || count < 1 || count > mostRuns {
		return 0, precision, inputError("--runs must lie between 1 and %d, or be auto", mostRuns)
	}
	return int(count), precision, nil
}

// prepareComparison sets up each strategy once, so that bad input shows before anything is run or written.
func prepareComparison(c *cli.Context) (*study.Comparison, error) {
	strategies, err := parseNames(c, "strategies", "strategy", sim.Strategies())
	if err != nil {
		return nil, err
	}
	comparison := &study.Comparison{Strategies: strategies}
	if comparison.Runs, comparison.Precision, err = runsAndPrecision(c); err != nil {
		return nil, err
	}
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
	if err := comparison.SetUp(threads); err != nil {
		return err
	}
	for _, warning := range comparison.Warnings {
		warn("%s", warning)
	}
	printNotes(sc.Notes)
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
	bar := &progress{}
	comparison.Run(ctx, c.Int("threads"), study.Progress{Done: func() { bar.add() }, Expect: func(runs int) {
		bar.clear()
		bar = newTally("runs", runs)
	}})
	bar.clear()
	if err := comparison.Write(folder); err != nil {
		return err
	}
	fmt.Printf("%s, seeds %d to %d\n\n", printable(sc.Name), sc.Settings.Seed, sc.Settings.Seed+int64(comparison.Runs)-1)
	printFindings(digest.Findings(comparison.Digests()), len(comparison.Warnings)+len(comparison.RunWarnings()))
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
