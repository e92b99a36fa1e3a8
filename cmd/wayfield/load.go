package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/format/importer"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const mostThreads = 1024

// scenarioFlags are the flags of the commands that load a scenario.
func scenarioFlags() []cli.Flag {
	return append([]cli.Flag{
		&cli.StringFlag{Name: "movement", Usage: "move people by `NAME`: " + strings.Join(sim.Movements(), ", ")},
		&cli.StringFlag{Name: "seed", Usage: "draw the people from seed `N`"},
		&cli.StringFlag{Name: "max-time", Usage: "stop after so many simulated `SECONDS`"},
		setFlag(),
		threadsFlag(),
	}, drawingFlags()...)
}

func strategyFlag() cli.Flag {
	return &cli.StringFlag{Name: "strategy", Usage: "choose routes by `NAME`: " + strings.Join(sim.Strategies(), ", ") +
		". The default, dynamic, is a best case: compare it with static"}
}

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", KeepSpace: true, Usage: "change a value, as `KEY=VALUE`: settings.g=2.5, crowds.visitors.count=200"}
}

func outputFlag(byDefault string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write into `DIR`", DefaultText: byDefault}
}

func outputPath(c *cli.Context, name string) string {
	return cmp.Or(c.String("output"), filepath.Join("results", name))
}

func threadsFlag() cli.Flag {
	return &cli.IntFlag{Name: "threads", Usage: "use at most `N` threads; results do not depend on it", DefaultText: "all", Action: func(_ *cli.Context, n int) error {
		if n < 0 || n > mostThreads {
			return inputError("--threads must lie between 1 and %d, or be 0 for all", mostThreads)
		}
		return nil
	}}
}

func overrides(c *cli.Context) ([]scenario.Override, error) {
	var list []scenario.Override
	for _, assignment := range c.StringSlice("set") {
		key, value, ok := strings.Cut(assignment, "=")
		if key = strings.TrimSpace(key); !ok || key == "" || strings.TrimSpace(value) == "" {
			return nil, inputError("--set takes KEY=VALUE, such as settings.g=2.5, not `%s`", assignment)
		}
		list = append(list, scenario.Override{Key: key, Value: value})
	}
	for _, flag := range []string{"strategy", "movement", "seed", "max-time"} {
		value := c.String(flag)
		if c.IsSet(flag) {
			list = append(list, scenario.Override{Key: "settings." + strings.ReplaceAll(flag, "-", "_"), Value: strconv.Quote(value), Label: "--" + flag + " " + value})
		}
	}
	return list, nil
}

// readScenario returns the text of the file that the argument names, imported if need be, or else of the example.
func readScenario(c *cli.Context) (importer.Source, error) {
	if c.NArg() != 1 {
		return importer.Source{}, inputError("`%s` takes one scenario: a file, or one of the examples %s", c.Command.Name, strings.Join(examples.Names(), ", "))
	}
	name := c.Args().First()
	info, err := os.Stat(name)
	missing := errors.Is(err, fs.ErrNotExist)
	const notADrawing = "--layer, --unit, --gap, --storey and --occupancy are for drawings and building models, and %s is a scenario"
	forDrawings := slices.ContainsFunc(drawingFlags(), func(f cli.Flag) bool { return c.IsSet(f.Names()[0]) })
	if text, isExample := examples.Text(name); isExample && (missing || err == nil && info.IsDir()) {
		if c.IsSet("occupancy") {
			return importer.Source{}, inputError(notADrawing, name)
		}
		return importer.Source{Path: name, Text: text}, nil
	}
	if missing && !strings.ContainsAny(name, `./\`) {
		return importer.Source{}, inputError("there is no file or example `%s`%s", name, scenario.Suggest(name, examples.Names()))
	}
	options, err := importOptions(c)
	if err != nil {
		return importer.Source{}, err
	}
	source, err := importer.Load(name, options)
	if err == nil && !source.Imported && forDrawings {
		err = inputError(notADrawing, name)
	}
	return source, err
}

// withScenario reads the scenario and sets it up in some way. If that fails, it reports all the faults that can be found.
func withScenario(c *cli.Context, setUp func(*scenario.Scenario) error) error {
	changes, err := overrides(c)
	if err != nil {
		return err
	}
	source, err := readScenario(c)
	if err != nil {
		return err
	}
	sc, err := scenario.Parse(source.Path, source.Text, changes...)
	if err == nil {
		doubts, assumed := source.Doubts()
		sc.Warnings, sc.Notes = append(sc.Warnings, doubts...), assumed
		err = setUp(sc)
	}
	var problems scenario.Problems
	if !errors.As(err, &problems) {
		return err
	}
	if c.Command.Name == "check" {
		if all, err := diagnose(c, source, changes); err != nil {
			return err
		} else if all != nil {
			problems = all
		}
	}
	if source.Imported {
		printNotes(source.Notes)
		problems = append(problems, scenario.Problem{Message: "To edit what was imported: wayfield import " + c.Args().First() + " -o scenario.yaml"})
	}
	return problems
}

func trySetUp(sc *scenario.Scenario) error {
	s, err := sim.New(sc, sim.Options{})
	if err == nil {
		s.Close()
	}
	return err
}

// prepare loads the scenario, sets it up and prints its warnings.
func prepare(c *cli.Context) (s *sim.Simulation, err error) {
	err = withScenario(c, func(sc *scenario.Scenario) (err error) {
		s, err = sim.New(sc, sim.Options{Threads: c.Int("threads")})
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, warning := range s.Warnings() {
		warn("%s", warning)
	}
	printNotes(s.Scenario().Notes)
	return s, nil
}

func warn(format string, args ...any) {
	fmt.Fprintln(os.Stderr, "warning:", printable(fmt.Sprintf(format, args...)))
}

// printable keeps users' text from sending commands to the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
