package main

import (
	"strings"

	"github.com/urfave/cli/v2"
)

// usageExamples has one or more for each command.
var usageExamples = map[string][]string{
	"compare":    {"compare two-doors --strategies static,dynamic --runs 5", "compare plan.yaml --strategies static --movements social-force,steering"},
	"run":        {"run corner --strategy static --seed 2", "run plan.yaml --set settings.g=2.5 -o results/first"},
	"batch":      {"batch study.yaml", "batch study.yaml --slurm"},
	"check":      {"check plan.yaml --picture plan.png"},
	"import":     {"import plan.dxf -o plan.yaml"},
	"edit":       {"edit plan.yaml", "edit building.ifc --occupancy 10"},
	"examples":   {"examples two-doors > plan.yaml"},
	"report":     {"report results/first --pictures png,svg"},
	"measure":    {"measure results/first"},
	"validate":   {"validate quick", "validate --list"},
	"schema":     {"schema > wayfield.json"},
	"solve":      {"solve slowness.npy -o times.npy --spacing 0.1"},
	"completion": {"completion bash > ~/.local/share/bash-completion/completions/wayfield", "completion fish > ~/.config/fish/completions/wayfield.fish"},
}

func addExamples(command *cli.Command) {
	lines := []string{command.Description, "", "For example:"}
	for _, example := range usageExamples[command.Name] {
		lines = append(lines, "  wayfield "+example)
	}
	command.Description = strings.TrimSpace(strings.Join(lines, "\n"))
}
