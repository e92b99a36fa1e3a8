package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/output"
	"github.com/wayfield-sim/wayfield/sim"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name: "run", Usage: "simulate a scenario and write the results", ArgsUsage: "SCENARIO", Action: run,
		Flags: append(append([]cli.Flag{strategyFlag()}, scenarioFlags()...),
			&cli.StringFlag{Name: "trajectories", Value: "txt", Usage: "write positions in these `FORMATS`: txt, csv or none"},
			&cli.BoolFlag{Name: "no-report", Usage: "draw no picture", DisableDefaultText: true},
			outputFlag("results/NAME-STRATEGY"),
		),
	}
}

func run(c *cli.Context) error {
	formats, err := output.ParseTrajectories(c.String("trajectories"))
	if err != nil {
		return err
	}
	s, err := prepare(c)
	if err != nil {
		return err
	}
	defer s.Close()
	ctx, stop := interruptible()
	defer stop()
	path := outputPath(c, folderName(s.Scenario().Name)+"-"+s.Scenario().Settings.Strategy)
	folder, err := output.NewFolder(path, c.Args().First())
	if err != nil {
		return err
	}
	recorder, err := output.NewRecorder(folder, s, output.Options{Trajectories: formats, Picture: !c.Bool("no-report")})
	if err != nil {
		return err
	}
	bar := newProgress(s)
	err = s.Run(ctx, recorder.Observe, bar.observe)
	bar.clear()
	if err != nil {
		return errors.Join(err, recorder.Abandon())
	}
	if err := recorder.Finish(s); err != nil {
		return err
	}
	printResult(s, path)
	return explainStatus(s)
}

// interruptible returns a context that Ctrl-C cancels. The handler stays, so a second one cannot cut a file short.
func interruptible() (context.Context, context.CancelFunc) {
	return signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
}

// folderName keeps the letters and digits of a name.
func folderName(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if runes := []rune(strings.Join(words, "-")); len(runes) > 0 {
		return string(runes[:min(len(runes), 50)])
	}
	return "scenario"
}

func printResult(s *sim.Simulation, path string) {
	summary := output.Summarise(s)
	var text strings.Builder
	row := func(label, format string, args ...any) {
		fmt.Fprintf(&text, "  %-17s%s\n", label, fmt.Sprintf(format, args...))
	}
	fmt.Fprintf(&text, "%s (%s, seed %d): %s\n", summary.Name, summary.Strategy, summary.Seed, summary.Status)
	if summary.EvacuationTime != nil {
		row("evacuation time", "%.1f s", *summary.EvacuationTime)
	}
	row("people out", "%d of %d", summary.People.Exited, summary.People.Total)
	if summary.People.Arrived > 0 {
		row("staying in areas", "%d", summary.People.Arrived)
	}
	if summary.People.Queued > 0 {
		row("not yet let in", "%d", summary.People.Queued)
	}
	var exits []string
	for _, exit := range s.Scenario().Exits {
		exits = append(exits, fmt.Sprintf("%s %d", exit.Name, summary.Exits[exit.Name]))
	}
	if len(exits) > 1 {
		row("by exit", "%s", strings.Join(exits, ", "))
	}
	row("simulated", "%.1f s in %.2f s", summary.SimulatedTime, s.Timing().Total().Seconds())
	row("results", "%s", path)
	fmt.Print(printable(text.String()))
}

// explainStatus says why a run did not finish, and gives the exit status.
func explainStatus(s *sim.Simulation) error {
	const listed = 5
	switch c := s.Counts(); s.Status() {
	case sim.TimeLimit:
		warn("the time limit of %g s came first, with %d people on their way, so there is no evacuation time; raise --max-time",
			s.Scenario().Settings.MaxTime, c.Total-c.Exited-c.Arrived)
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
