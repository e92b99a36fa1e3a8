package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/validation/scorecard"
	"github.com/wayfield-sim/wayfield/validate"
)

func validateCommand() *cli.Command {
	return &cli.Command{
		Name: "validate", Usage: "hold the model against experiments, benchmarks and standard tests", ArgsUsage: "[CASE]...", Action: runValidation,
		Description: "A CASE is a name or a tag that --list shows, such as quick, experiments or rimea. All cases take some minutes.",
		Flags: []cli.Flag{
			&cli.BoolFlag{Name: "list", Usage: "list the cases", DisableDefaultText: true},
			&cli.IntFlag{Name: "seeds", Usage: "run each scenario with `N` seeds", DefaultText: "by each row's scatter"},
			&cli.StringSliceFlag{Name: "column", Usage: "run only this `STRATEGY` of each case; may be repeated"},
			&cli.BoolFlag{Name: "expected", Usage: "exit with 0 if the misses are exactly those listed as expected", DisableDefaultText: true},
			setFlag(), threadsFlag(), outputFlag("results/validation"),
		},
	}
}

func printTable(rows [][]string) {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		_, _ = fmt.Fprintln(table, printable(strings.Join(row, "\t"))) // the results are in the files too
	}
	_ = table.Flush()
}

func runValidation(c *cli.Context) error {
	cases, err := validate.Cases(c.Args().Slice()...)
	if err != nil {
		return err
	}
	if c.Bool("list") {
		var rows [][]string
		for _, one := range cases {
			rows = append(rows, []string{one.Name, strings.Join(one.Tags, " "), one.Title})
		}
		printTable(rows)
		return nil
	}
	options := validate.Options{Threads: c.Int("threads"), Seeds: c.Int("seeds"), Set: c.StringSlice("set"), Columns: c.StringSlice("column"), Done: func(r validate.Result) {
		fmt.Printf("\n%s: %s\n", r.Name, r.Title)
		printTable(scorecard.Cells(r))
		for _, reason := range scorecard.Reasons(r) {
			fmt.Println(reason)
		}
	}}
	if options.Seeds < 0 || options.Seeds > 1000 {
		return inputError("--seeds must lie between 1 and 1000")
	}
	if _, err := overrides(c); err != nil {
		return err
	}
	path := outputPath(c, "validation")
	if _, err := output.Inspect(path); err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	results, err := validate.Run(ctx, options, c.Args().Slice()...)
	if ctx.Err() != nil {
		return interrupted
	}
	if err != nil {
		return err
	}
	if err := writeValidation(path, results, c.StringSlice("set")); err != nil {
		return err
	}
	tally := scorecard.Count(results)
	fmt.Printf("\n%s\n%v Figures: %s\n", scorecard.Legend, tally, filepath.Join(path, "report.html"))
	if c.Bool("expected") {
		return checkExpected(results)
	}
	if tally.Misses > 0 {
		return failed
	}
	return nil
}

func checkExpected(results []validate.Result) (err error) {
	for _, r := range results {
		for _, surprise := range r.Surprises {
			fmt.Println(surprise)
			err = failed
		}
	}
	return err
}

func writeValidation(path string, results []validate.Result, changes []string) error {
	var page bytes.Buffer
	if err := scorecard.WritePage(&page, results); err != nil {
		return err
	}
	folder, err := output.NewFolder(path)
	if err != nil {
		return err
	}
	tally := scorecard.Count(results)
	return errors.Join(
		folder.WriteJSON("validation.json", map[string]any{
			"version": 1, "program": output.Program, "set": append([]string{}, changes...), "passed": tally.Misses == 0, "tally": tally, "cases": results,
		}),
		folder.Write("validation.md", []byte(scorecard.Markdown(results))),
		folder.Write("report.html", page.Bytes()),
	)
}
