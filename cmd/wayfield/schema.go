package main

import (
	"os"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func schemaCommand() *cli.Command {
	return &cli.Command{Name: "schema", Usage: "print the JSON Schema of a scenario or a study, for an editor's completion", ArgsUsage: "[scenario|study]", Action: printSchema}
}

func schemas() map[string][]byte {
	choices := map[string][]string{
		"strategy": sim.Strategies(), "strategies": sim.Strategies(), "movement": append(sim.Movements(), scenario.AutoMovement), "solver": {"fim", "fmm"},
		"flows": {scenario.ObservedFlows, scenario.DesignFlows},
	}
	return map[string][]byte{"scenario": scenario.Schema(choices), "study": scenario.StudySchema(choices)}
}

func printSchema(c *cli.Context) error {
	schema := schemas()[append(c.Args().Slice(), "scenario")[0]]
	if schema == nil || c.NArg() > 1 {
		return inputError("`schema` takes `scenario` or `study`")
	}
	_, err := os.Stdout.Write(schema)
	return err
}
