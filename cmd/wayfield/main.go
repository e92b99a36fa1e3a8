// Command wayfield simulates pedestrians who take the quickest way.
package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/base/build"
	"github.com/wayfield-sim/wayfield/internal/base/memory"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// exitStatus is an error that has been explained already, and only sets the exit status.
type exitStatus int

const (
	failed      exitStatus = 1
	badInput    exitStatus = 2
	peopleStuck exitStatus = 3
	interrupted exitStatus = 130
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

func main() {
	app := newApp()
	err := app.Run(flagsFirst(app, os.Args))
	var status exitStatus
	var problems scenario.Problems
	switch {
	case err == nil, errors.As(err, &status):
	case errors.As(err, &problems):
		status = badInput
		fmt.Fprintln(os.Stderr, printable(problems.Error()))
	default:
		status = failed
		fmt.Fprintln(os.Stderr, "wayfield:", printable(err.Error()))
	}
	os.Exit(int(status))
}

func newApp() *cli.App {
	app := &cli.App{
		Name:        "wayfield",
		Usage:       "simulate pedestrians who take the quickest way",
		Version:     build.Version,
		Description: "Start with: wayfield compare foyer --strategies static,locally-quickest,dynamic --runs 5\nExit status: 0 done, 1 failure, 2 bad input, 3 people stuck, 130 interrupted.",
		Commands: []*cli.Command{compareCommand(), runCommand(), batchCommand(), checkCommand(), importCommand(), editCommand(), examplesCommand(),
			reportCommand(), measureCommand(), validateCommand(), schemaCommand(), solveCommand(), completionCommand()},

		DisableSliceFlagSeparator: true, // the value of --set may hold commas
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              usageError,
		Before: func(*cli.Context) error {
			if _, err := simd.Chosen(); err != nil {
				return inputError("%v", err)
			}
			limit, err := memory.Available()
			if err != nil {
				return inputError("%v", err)
			}
			memory.CollectWithin(limit)
			return nil
		},
		Action: func(c *cli.Context) error {
			if !c.Args().Present() {
				return cli.ShowAppHelp(c)
			}
			var names []string
			for _, command := range c.App.Commands {
				names = append(names, command.Name)
			}
			return inputError("unknown command `%s`%s", c.Args().First(), scenario.Suggest(c.Args().First(), names))
		},
	}
	for _, command := range app.Commands {
		addExamples(command)
		command.OnUsageError, command.HideHelpCommand = usageError, true
	}
	return app
}

func inputError(format string, args ...any) error {
	return scenario.Problems{{File: "wayfield", Message: fmt.Sprintf(format, args...)}}
}

func usageError(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return inputError("%v", err)
	}
	var names []string
	for _, flag := range c.Command.Flags {
		names = append(names, "--"+flag.Names()[0])
	}
	return inputError("unknown flag `--%s`%s", name, scenario.Suggest("--"+name, names))
}

// flagsFirst moves a command's flags in front of its arguments, where the library looks for them.
func flagsFirst(app *cli.App, args []string) []string {
	if len(args) < 3 || app.Command(args[1]) == nil {
		return args
	}
	takesValue := func(arg string) bool {
		return slices.ContainsFunc(app.Command(args[1]).Flags, func(flag cli.Flag) bool {
			_, isSwitch := flag.(*cli.BoolFlag)
			return !isSwitch && slices.Contains(flag.Names(), strings.TrimLeft(arg, "-"))
		})
	}
	flags, plain := slices.Clone(args[:2]), []string{"--"}
	for i := 2; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			return slices.Concat(flags, plain, args[i+1:])
		case len(arg) < 2 || arg[0] != '-':
			plain = append(plain, arg)
		case !takesValue(arg):
			flags = append(flags, arg)
		case i+1 == len(args):
			return append(flags, arg) // for the library to report the missing value
		default:
			flags = append(flags, arg, args[i+1])
			i++
		}
	}
	return append(flags, plain...)
}
