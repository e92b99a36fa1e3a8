package main

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/study"
)

func batchCommand() *cli.Command {
	return &cli.Command{
		Name: "batch", Usage: "run a study of many runs, here or on a cluster; the same command carries on where it stopped", ArgsUsage: "STUDY", Action: batch,
		Flags: []cli.Flag{
			outputFlag("results/NAME-study"), threadsFlag(),
			&cli.StringFlag{Name: "shard", Usage: "make only part `I/N` of the runs, with I from 1"},
			&cli.BoolFlag{Name: "merge", Usage: "write the results and make no runs; fails if any are missing", DisableDefaultText: true},
			&cli.BoolFlag{Name: "slurm", Usage: "submit the missing runs as a job array, and a job that merges", DisableDefaultText: true},
			&cli.IntFlag{Name: "tasks", Value: 100, Usage: "with --slurm: at most `N` tasks in the array"},
			&cli.IntFlag{Name: "max-running", Usage: "with --slurm: at most `N` tasks run at once", DefaultText: "any number"},
			&cli.StringFlag{Name: "partition", Usage: "with --slurm: the `NAME` of the partition"},
			&cli.StringFlag{Name: "time", Usage: "with --slurm: each task's `LIMIT`, as sbatch takes it"},
			&cli.StringSliceFlag{Name: "sbatch", KeepSpace: true, Usage: "with --slurm: any other `OPTION`, such as --sbatch=--cpus-per-task=8"},
		},
	}
}

// setsArray matches sbatch's --array and --wrap, also when shortened or behind switches, as in -Ha.
var setsArray = regexp.MustCompile(`^(-[HOQsvW]*a|--(ar(r|ra|ray)?|wr(a|ap)?)(=|\s|$))`)

func checkBatchFlags(c *cli.Context) (shard study.Shard, err error) {
	if c.NArg() != 1 {
		return shard, inputError("`batch` takes one study file")
	}
	if c.IsSet("shard") {
		index, count, _ := strings.Cut(c.String("shard"), "/")
		shard.Index, _ = strconv.Atoi(index) // 0 is refused
		shard.Count, _ = strconv.Atoi(count)
		shard.Index--
		if shard.Index < 0 || shard.Index >= shard.Count {
			return shard, inputError("--shard takes I/N with I from 1 to N, such as 1/4, not `%s`", c.String("shard"))
		}
	}
	if c.Bool("slurm") && c.Bool("merge") || c.IsSet("shard") && (c.Bool("slurm") || c.Bool("merge")) {
		return shard, inputError("give only one of --shard, --merge and --slurm")
	}
	for _, flag := range []string{"tasks", "max-running", "partition", "time", "sbatch"} {
		if c.IsSet(flag) && !c.Bool("slurm") {
			return shard, inputError("--%s needs --slurm", flag)
		}
	}
	for _, option := range c.StringSlice("sbatch") {
		if !strings.HasPrefix(option, "-") {
			return shard, inputError("--sbatch takes one whole option, such as --sbatch=--mem=2G, not `%s`", option)
		}
		if setsArray.MatchString(option) {
			return shard, inputError("`batch` sets the array and its script itself, so --sbatch cannot take `%s`; give its size with --tasks, and throttle it with --max-running", option)
		}
	}
	if c.IsSet("max-running") && c.Int("max-running") < 1 {
		return shard, inputError("--max-running must be 1 or more")
	}
	if tasks := c.Int("tasks"); tasks < 1 || tasks > 4_000_000 {
		return shard, inputError("--tasks must lie between 1 and 4000000")
	}
	if _, err := exec.LookPath("sbatch"); err != nil && c.Bool("slurm") {
		return shard, inputError("--slurm needs `sbatch`, which is not on the PATH; for other schedulers there is --shard")
	}
	return shard, nil
}

// openBatch checks every combination before it writes anything, unless the folder shows that to have been done.
func openBatch(ctx context.Context, c *cli.Context) (*study.Batch, error) {
	plan, err := study.NewPlan(ctx, c.Args().First(), c.Int("threads"))
	if err != nil {
		return nil, err
	}
	path := outputPath(c, report.Slug(plan.Name, "unnamed")+"-study")
	started, err := study.Started(path, plan)
	if err != nil {
		return nil, err
	}
	if !started {
		bar := newTally("checks", plan.Combinations())
		warnings, err := plan.Check(ctx, c.Int("threads"), bar.add)
		bar.clear()
		if err != nil {
			return nil, err
		}
		for _, warning := range plan.Warnings {
			warn("%s", warning)
		}
		for _, warning := range warnings {
			warn("%s", warning)
		}
	}
	store, err := study.OpenStore(path, plan, started)
	return &study.Batch{Plan: plan, Store: store}, err
}

func batch(c *cli.Context) error {
	shard, err := checkBatchFlags(c)
	if err != nil {
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	b, err := openBatch(ctx, c)
	if err == nil {
		err = carryOn(ctx, c, b, shard)
	}
	if ctx.Err() != nil {
		fmt.Println("Interrupted. The same command carries on from here.")
		return interrupted
	}
	return err
}

func carryOn(ctx context.Context, c *cli.Context, b *study.Batch, shard study.Shard) error {
	missing := b.CountMissing(shard)
	if missing > 0 && c.Bool("merge") {
		return fmt.Errorf("%d runs are missing; `batch` without --merge makes them, and with --slurm submits them", missing)
	}
	if missing > 0 {
		b.Withdraw()
	}
	if missing > 0 && c.Bool("slurm") {
		return submit(ctx, c, b, missing)
	}
	bar, made := &progress{}, 0
	err := b.Work(ctx, shard, c.Int("threads"), study.Progress{Done: func() { bar.add() }, Expect: func(runs int) {
		bar.clear()
		bar, made = newTally("runs", runs), made+runs
	}})
	bar.clear()
	if err != nil {
		return err
	}
	if shard.Count > 0 {
		fmt.Printf("Shard %s is done; runs made now: %d. When all shards are, the same command without --shard merges.\n", c.String("shard"), made)
		return nil
	}
	results, err := b.Merge()
	if err != nil {
		return err
	}
	fmt.Printf("%s: %s; runs made now: %d\n\n", printable(results.Title), results.Subtitle, made)
	printFindings(results.Findings, len(results.Alerts))
	printTable(results.Table)
	fmt.Printf("\n%s\nResults: %s\nThe `replay` column of runs.csv repeats any row. The slowest:\n  %s\n",
		strings.Join(results.Notes, "\n"), filepath.Join(b.Store.Path, report.PageFile), printable(results.Slowest))
	for _, alert := range results.Alerts {
		warn("%s", alert)
	}
	return worstStatus(results.Examples)
}

func submit(ctx context.Context, c *cli.Context, b *study.Batch, missing int) error {
	slurm := study.Slurm{Tasks: c.Int("tasks"), Running: c.Int("max-running"), Options: c.StringSlice("sbatch")}
	for _, flag := range []string{"partition", "time"} {
		if c.IsSet(flag) {
			slurm.Options = append(slurm.Options, "--"+flag+"="+c.String(flag))
		}
	}
	done, err := b.Submit(ctx, slurm)
	if done.Earlier {
		fmt.Printf("Job %s of this study is still waiting or running, with %d runs to go, so nothing was submitted. To start anew, first: scancel %[1]s\n", done.Array, missing)
	} else if err == nil {
		fmt.Printf("Submitted %d runs as job %s, of %d tasks. Job %s then merges into %s; the logs are in slurm/ there.\n", missing, done.Array, done.Tasks, done.Merge, b.Store.Path)
	}
	return err
}
