// Package wayfield simulates pedestrians and evacuations.
//
// Load a Scenario, make a Simulation of it with New, and Run it or Step through it.
// Lengths are metres in the scenario's coordinates, and times are seconds.
// The file format and the models are described in the repository's docs folder.
package wayfield

import (
	"errors"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/importer"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
)

// Scenario is a building, its people and the settings of a run. It never changes, so many simulations may share one.
type Scenario struct{ checked *scenario.Scenario }

// Setting changes one value of a scenario as it is read.
type Setting struct{ override scenario.Override }

// Set returns the Setting that the flag --set KEY=VALUE stands for, such as Set("settings.seed", "7"). The value is YAML.
func Set(key, value string) Setting {
	return Setting{scenario.Override{Key: key, Value: value, Label: key + "=" + value}}
}

// Load reads a scenario file, or a file of another program that can be imported.
func Load(path string, settings ...Setting) (*Scenario, error) {
	source, err := importer.Load(path, importer.Options{})
	if err != nil {
		return nil, public(err)
	}
	sc, err := Parse(source.Path, source.Text, settings...)
	if err == nil {
		sc.checked.Warnings = append(sc.checked.Warnings, source.Notes...)
	}
	return sc, err
}

// Parse reads a scenario from YAML or JSON. Errors name the path, and files that the text refers to are found beside it.
func Parse(path, text string, settings ...Setting) (*Scenario, error) {
	return wrap(scenario.Parse(path, text, overrides(settings)...))
}

// Example returns one of the built-in scenarios that `wayfield examples` lists.
func Example(name string, settings ...Setting) (*Scenario, error) {
	return wrap(examples.Load(name, overrides(settings)...))
}

// YAML returns the scenario with all defaults filled in, and no reference to another scenario file.
func (s *Scenario) YAML() string { return string(s.checked.YAML()) }

func overrides(settings []Setting) (all []scenario.Override) {
	for _, s := range settings {
		all = append(all, s.override)
	}
	return all
}

func wrap(sc *scenario.Scenario, err error) (*Scenario, error) {
	if err != nil {
		return nil, public(err)
	}
	return &Scenario{sc}, nil
}

// Problem is a fault or a doubt in a scenario.
type Problem struct {
	File    string
	Line    int // from 1; 0 where there is none
	Message string
}

// String gives the problem as "file:line: message".
func (p Problem) String() string {
	return scenario.Problem{File: p.File, Line: p.Line, Message: p.Message}.String()
}

// Problems is the error for bad input. It lists all the faults that were found.
type Problems []Problem

// Error gives one problem a line.
func (ps Problems) Error() string {
	var lines []string
	for _, p := range ps {
		lines = append(lines, p.String())
	}
	return strings.Join(lines, "\n")
}

func publicProblems(found scenario.Problems) (ps Problems) {
	for _, p := range found {
		ps = append(ps, Problem{p.File, p.Line, p.Message})
	}
	return ps
}

func public(err error) error {
	if found := (scenario.Problems{}); errors.As(err, &found) {
		return publicProblems(found)
	}
	return err
}
