package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/results/tenability"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name: "run", Usage: "simulate a scenario and write the results", ArgsUsage: "SCENARIO", Action: run,
		Flags: append(append([]cli.Flag{strategyFlag()}, scenarioFlags()...),
			&cli.StringFlag{Name: "trajectories", Value: "txt", Usage: "write positions in these `FORMATS`: txt, csv, sqlite, vtk or none"},
			&cli.Float64Flag{Name: "fields", Usage: "save the travel-time fields as NumPy arrays every so many `SECONDS`", DefaultText: "never"},
			&cli.BoolFlag{Name: "no-report", Usage: "write no page or picture; wayfield report can add them later", DisableDefaultText: true},
			outputFlag("results/NAME-STRATEGY"),
		),
	}
}

func run(c *cli.Context) error {
	options, err := outputOptions(c)
	if err != nil {
		return err
	}
	s, err := prepare(c)
	if err != nil {
		return err
	}
	defer s.Close()
	if s.World().Mesh.Floors > 1 && slices.Contains(options.Trajectories, "sqlite") {
		warn("JuPedSim's database has no heights, so trajectories.sqlite lays the floors over each other")
	}
	ctx, stop := interruptible()
	defer stop()
	path := outputPath(c, report.Slug(s.Scenario().Name, "scenario")+"-"+s.Scenario().Settings.Strategy)
	folder, err := output.NewFolder(path, c.Args().First())
	if err != nil {
		return err
	}
	recorder, err := output.NewRecorder(folder, s, options)
	if err != nil {
		return err
	}
	for _, warning := range recorder.Warnings() {
		warn("%s", warning)
	}
	warned := len(s.Warnings())
	bar, playback := newProgress(s), recording.NewRecorder(1)
	ledger := places.NewLedger(s, tenability.Of(s))
	observers := []sim.Observer{recorder.Observe, ledger.Observe, bar.observe}
	if !c.Bool("no-report") {
		observers = append(observers, playback.Observe)
	}
	err = s.Run(ctx, observers...)
	bar.clear()
	if err != nil {
		recorder.Abandon()
		return err
	}
	result := digest.Finish(s, ledger)
	if err := recorder.Finish(s, result); err != nil {
		return err
	}
	if !c.Bool("no-report") {
		if err := writeRunReport(folder, s, report.Finish(s, playback, result)); err != nil {
			return err
		}
		path = folder.PathOf(report.PageFile)
	}
	printResult(s, result.Finding(), path)
	printSlices(s)
	for _, warning := range s.Warnings()[warned:] {
		warn("%s", warning)
	}
	return explainStatus(s)
}

func outputOptions(c *cli.Context) (options output.Options, err error) {
	frames := c.Float64("fields") / scenario.FrameInterval
	options.FieldFrames = int(math.Round(frames))
	if c.IsSet("fields") && !(frames > 0.5 && frames < 1e8 && math.Abs(frames-math.Round(frames)) < 1e-6) {
		return options, inputError("--fields takes a whole number of frames of %g s", scenario.FrameInterval)
	}
	options.Trajectories, err = output.ParseTrajectories(c.String("trajectories"))
	return options, err
}

func writeRunReport(folder *output.Folder, s *sim.Simulation, playback report.Recorded) error {
	document := report.OfRun(s, playback)
	var paths []byte
	drawn := make(chan error)
	go func() { // while the page is packed
		var err error
		paths, err = picture.Paths(document.Plan, playback.Run, document.Title).Encode("png")
		drawn <- err
	}()
	if err := errors.Join(report.Write(folder, document), <-drawn); err != nil {
		return err
	}
	return folder.Write("paths.png", paths)
}

// interruptible returns a context that Ctrl-C cancels. The handler stays, so a second one cannot cut a file short.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// printFindings prints each sentence as a paragraph that fits a terminal, and counts the warnings.
func printFindings(findings []recording.Finding, warnings int) {
	const width = 100
	for _, finding := range findings {
		if finding.Heading != "" {
			fmt.Println(printable(finding.Heading))
		}
		for _, sentence := range finding.Sentences {
			line := "-"
			for word := range strings.FieldsSeq(printable(sentence)) {
				if utf8.RuneCountInString(line+word) >= width {
					fmt.Println(" ", line)
					line = " "
				}
				line += " " + word
			}
			fmt.Println(" ", line)
		}
		fmt.Println()
	}
	if warnings > 0 {
		fmt.Printf("  Read the warnings before you rely on this: there %s.\n\n", map[bool]string{true: "is one", false: fmt.Sprint("are ", warnings)}[warnings == 1])
	}
}

func printResult(s *sim.Simulation, finding recording.Finding, path string) {
	summary := output.Summarise(s)
	var text strings.Builder
	row := func(label, format string, args ...any) {
		fmt.Fprintf(&text, "  %-17s%s\n", label, fmt.Sprintf(format, args...))
	}
	fmt.Printf("%s (%s, seed %d): %s\n", printable(summary.Name), summary.Strategy, summary.Seed, summary.Status)
	printFindings([]recording.Finding{finding}, len(summary.Warnings))
	if summary.EvacuationTime != nil {
		row("evacuation time", "%.1f s", *summary.EvacuationTime)
	}
	row("people out", "%d of %d", summary.People.Exited, summary.People.Total)
	if summary.People.Arrived > 0 {
		row("staying in areas", "%d", summary.People.Arrived)
	}
	if summary.People.Waiting > 0 {
		row("still waiting", "%d", summary.People.Waiting)
	}
	if summary.MaxDose > 0 {
		row("incapacitated", "%d; the highest dose is %.3f", summary.People.Incapacitated, summary.MaxDose)
	}
	if summary.People.Queued > 0 {
		row("not yet let in", "%d", summary.People.Queued)
	}
	for _, name := range slices.Sorted(maps.Keys(summary.Desks)) {
		row("served", "%d at %s, after waiting %.1f s on average", summary.Desks[name].Served, name, summary.Desks[name].Wait)
	}
	var exits []string
	for _, name := range s.Scenario().WaysOut() {
		exits = append(exits, fmt.Sprintf("%s %d", name, summary.Exits[name]))
	}
	if len(exits) > 1 {
		row("by exit", "%s", strings.Join(exits, ", "))
	}
	row("simulated", "%.1f s in %.2f s", summary.SimulatedTime, s.Timing().Total().Seconds())
	row("results", "%s", path)
	fmt.Print(printable(text.String()))
	if table := report.TrainTable(s); table != nil {
		fmt.Println()
		printTable(table)
	}
}

// explainStatus says why a run did not finish, and gives the exit status.
func explainStatus(s *sim.Simulation) error {
	const listed = 5
	switch c := s.Counts(); s.Status() {
	case sim.TimeLimit:
		warn("the time limit of %g s came first, with %d people on their way, so there is no evacuation time; raise --max-time",
			s.Scenario().Settings.MaxTime, c.Underway())
	case sim.Incapacitated:
		warn("%d people were incapacitated, so there is no evacuation time; people.csv says who and when", c.Incapacitated)
	case sim.Stuck:
		stragglers := s.Stragglers()
		fmt.Fprintf(os.Stderr, "stuck: %d on the floor and %d at sources have stopped getting anywhere (all are in summary.json)\n", len(stragglers), c.Queued)
		for _, p := range stragglers[:min(listed, len(stragglers))] {
			fmt.Fprintln(os.Stderr, " ", printable(p.String()))
		}
		return peopleStuck
	case sim.Interrupted:
		return interrupted
	case sim.Running, sim.Finished:
	}
	return nil
}
