package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/examples"
	"github.com/wayfield-sim/wayfield/scenario"
	"github.com/wayfield-sim/wayfield/sim"
)

const mostThreads = 1024

// scenarioFlags are the flags of the commands that load a scenario.
func scenarioFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "movement", Usage: "move people by `NAME`: " + strings.Join(sim.Movements(), ", ")},
		&cli.StringFlag{Name: "seed", Usage: "draw the people from seed `N`"},
		&cli.StringFlag{Name: "max-time", Usage: "stop after so many simulated `SECONDS`"},
		setFlag(),
		threadsFlag(),
	}
}

func strategyFlag() cli.Flag {
	return &cli.StringFlag{Name: "strategy", Usage: "choose routes by `NAME`: " + strings.Join(sim.Strategies(), ", ")}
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
		if value := c.String(flag); c.IsSet(flag) {
			list = append(list, scenario.Override{Key: "settings." + strings.ReplaceAll(flag, "-", "_"), Value: strconv.Quote(value), Label: "--" + flag + " " + value})
		}
	}
	return list, nil
}

// loadScenario reads the file that the argument names, or else the example.
func loadScenario(c *cli.Context) (*scenario.Scenario, error) {
	if c.NArg() != 1 {
		return nil, inputError("`%s` takes one scenario: a file, or one of the examples %s", c.Command.Name, strings.Join(examples.Names(), ", "))
	}
	changes, err := overrides(c)
	if err != nil {
		return nil, err
	}
	name := c.Args().First()
	info, err := os.Stat(name)
	missing := errors.Is(err, fs.ErrNotExist)
	if _, isExample := examples.Text(name); isExample && (missing || err == nil && info.IsDir()) {
		return examples.Load(name, changes...)
	}
	if missing && !strings.ContainsAny(name, `./\`) {
		return nil, inputError("there is no file or example `%s`%s", name, scenario.Suggest(name, examples.Names()))
	}
	return scenario.Load(name, changes...)
}

// prepare loads the scenario, sets it up and prints its warnings.
func prepare(c *cli.Context) (*sim.Simulation, error) {
	sc, err := loadScenario(c)
	if err != nil {
		return nil, err
	}
	s, err := sim.New(sc, sim.Options{Threads: c.Int("threads")})
	if err != nil {
		return nil, err
	}
	for _, warning := range s.Warnings() {
		warn("%s", warning)
	}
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
