package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/format/importer"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/results/picture"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name: "check", Usage: "find the faults in a scenario without running it", ArgsUsage: "SCENARIO", Action: check,
		Flags: append([]cli.Flag{strategyFlag(),
			&cli.StringFlag{Name: "picture", Usage: "draw the rooms, doors, lattice and field into `FILE`, a .png or .svg"}}, scenarioFlags()...),
	}
}

func check(c *cli.Context) error {
	if c.IsSet("picture") && !slices.Contains(picture.Formats(), pictureFormat(c)) {
		return inputError("--picture takes the name of a .png or .svg file")
	}
	s, err := prepare(c)
	if err != nil {
		return err
	}
	defer s.Close()
	sc, counts, area := s.Scenario(), s.Counts(), 0.0
	for _, level := range s.World().Mesh.Levels {
		area += level.Area()
	}
	fmt.Printf("%s is ready to run\n", printable(sc.Name))
	fmt.Printf("  floor   %.1f m²; levels %d, rooms %d, doors %d, exits %d\n", area, s.World().Mesh.Floors, len(sc.Rooms), len(sc.Doors), len(sc.Exits))
	if len(sc.Stairs)+len(sc.Lifts) > 0 {
		fmt.Printf("  joins   flights %d, lifts %d\n", len(sc.Stairs), len(sc.Lifts))
	}
	fmt.Printf("  people  %d at the start, %d more from sources\n", counts.Total, counts.Expected-counts.Total)
	fmt.Printf("  model   %s, %s, on a lattice of %g m\n", sc.Settings.Strategy, sc.Settings.Movement, sc.Settings.Spacing)
	printSlices(s)
	printDoorways(s)
	if !c.IsSet("picture") {
		return nil
	}
	return writePicture(c, report.Survey(s))
}

// diagnose returns all the faults of a scenario that cannot run, and draws them if a picture is wanted.
func diagnose(c *cli.Context, source importer.Source, changes []scenario.Override) (faults scenario.Problems, err error) {
	salvaged, err := scenario.Salvage(source.Path, source.Text, trySetUp, changes...)
	if !errors.As(err, &faults) {
		return nil, err
	} else if !c.IsSet("picture") {
		return faults, nil
	}
	part, _ := scenario.ParsePart(source.Path, source.Text, changes...) // its faults are among the others
	if err := writePicture(c, report.Sketch(salvaged, part, faults)); err != nil {
		return nil, err
	}
	return append(faults, scenario.Problem{Message: "The faults are marked in " + c.String("picture")}), nil
}

func pictureFormat(c *cli.Context) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("picture")), "."))
}

func writePicture(c *cli.Context, drawing picture.Drawing) error {
	data, err := drawing.Encode(pictureFormat(c))
	if err != nil {
		return err
	}
	return os.WriteFile(c.String("picture"), data, 0o666)
}

func printDoorways(s *sim.Simulation) {
	const mostListed = 20
	w := s.World()
	rows := [][]string{{"  name", "width (m)", "at", "between rooms of (m²)"}}
	for _, d := range w.Layout.Doorways {
		if d.Gate == surface.NoGate && d.Divides() {
			rows = append(rows, []string{"  " + d.Name, fmt.Sprintf("%.2f", d.Width), w.Mesh.Describe(d.Level, d.At(0.5)),
				fmt.Sprintf("%.1f and %.1f", w.Layout.Rooms[d.Rooms[0]].Area, w.Layout.Rooms[d.Rooms[1]].Area)})
		}
	}
	if len(rows) > 1 {
		fmt.Printf("\nFound %d doorways that are not drawn as doors. The door-based strategies see %d rooms.\n", len(rows)-1, len(w.Layout.Rooms))
		printTable(rows[:min(len(rows), 1+mostListed)])
	}
	if len(rows) > 1+mostListed {
		fmt.Printf("  and %d more, which --picture shows\n", len(rows)-1-mostListed)
	}
}

func examplesCommand() *cli.Command {
	return &cli.Command{Name: "examples", Usage: "list the built-in scenarios, or print one to start from", ArgsUsage: "[NAME]", Action: showExamples}
}

func showExamples(c *cli.Context) error {
	if c.NArg() > 1 {
		return inputError("`examples` takes one name at most")
	}
	if name := c.Args().First(); name != "" {
		if _, err := examples.Load(name); err != nil {
			return err
		}
		text, _ := examples.Text(name)
		fmt.Print(text)
		return nil
	}
	for _, name := range examples.Names() {
		sc, err := examples.Load(name)
		if err != nil {
			return err
		}
		fmt.Printf("%-14s%s\n", name, sc.Description)
	}
	return nil
}
