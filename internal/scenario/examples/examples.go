// Package examples holds the built-in scenarios.
package examples

import (
	"io/fs"
	"strings"

	builtin "github.com/wayfield-sim/wayfield/examples"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Names returns the names of the examples in alphabetical order.
func Names() []string {
	names, _ := fs.Glob(builtin.Files, "*.yaml") // the pattern is valid
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".yaml")
	}
	return names
}

// Text returns an example's scenario file.
func Text(name string) (text string, ok bool) {
	data, err := builtin.Files.ReadFile(name + ".yaml")
	return string(data), err == nil
}

// Load reads an example as scenario.Load reads a file.
func Load(name string, overrides ...scenario.Override) (*scenario.Scenario, error) {
	text, ok := Text(name)
	if !ok {
		return nil, scenario.Problems{{Message: "unknown example `" + name + "`" + scenario.Suggest(name, Names())}}
	}
	return scenario.Parse(name, text, overrides...)
}
