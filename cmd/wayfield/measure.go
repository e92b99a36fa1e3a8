package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

func measureCommand() *cli.Command {
	return &cli.Command{
		Name: "measure", Usage: "measure density, speed and flow in a run or in recorded trajectories", ArgsUsage: "TRAJECTORIES", Action: measureTrajectories,
		Description: "TRAJECTORIES is the output folder of a run, whose areas, lines and doors are measured, or a text file of id, frame, x, y.\n" +
			"A SHAPE is left,bottom,right,top, or x,y,x,y,x,y... for three or more corners, or WKT, or a .wkt file. All are in metres.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "walkable", Usage: "the floor, as a `SHAPE`"},
			&cli.StringFlag{Name: "scenario", Usage: "take the floor, areas and lines from `FILE`"},
			&cli.StringSliceFlag{Name: "area", Usage: "measure density and speed in `[NAME=]SHAPE`"},
			&cli.StringSliceFlag{Name: "line", Usage: "measure flow across `[NAME=]X,Y,X,Y`"},
			&cli.Float64Flag{Name: "z", Usage: "put those areas and lines on the floor at `HEIGHT`"},
			&cli.Float64Flag{Name: "fps", Usage: "frames a second, as `RATE`, if the file does not say", DefaultText: "the file's"},
			&cli.StringFlag{Name: "unit", Usage: "`m`, cm or mm, if the file does not say"},
			&cli.Float64Flag{Name: "from", Value: math.Inf(-1), Usage: "start at `SECONDS`", DefaultText: "the first frame"},
			&cli.Float64Flag{Name: "to", Value: math.Inf(1), Usage: "end at `SECONDS`", DefaultText: "the last frame"},
			outputFlag("results/NAME-measure"),
		},
	}
}

// findTrajectories returns the file to read and, if there is one, the scenario that gives its plan.
func findTrajectories(c *cli.Context) (file, plan string, err error) {
	if c.NArg() != 1 {
		return "", "", inputError("`measure` takes one output folder or file of trajectories")
	}
	file, plan = c.Args().First(), c.String("scenario")
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		folder := file
		if file = filepath.Join(folder, "trajectories.txt"); !exists(file) {
			file = filepath.Join(folder, "trajectories.csv")
		}
		if !exists(file) {
			return "", "", inputError("%s holds no trajectories.txt or .csv; run again with --trajectories txt", folder)
		}
	}
	if beside := filepath.Join(filepath.Dir(file), "scenario.yaml"); plan == "" && !c.IsSet("walkable") && strings.HasPrefix(filepath.Base(file), "trajectories.") && exists(beside) {
		plan = beside
	}
	if plan != "" && c.IsSet("walkable") {
		return "", "", inputError("give --scenario or --walkable, not both")
	}
	return file, plan, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// measuringPlan builds the plan from a scenario or --walkable, and adds the areas and lines of the flags.
func measuringPlan(c *cli.Context, file, plan string) (sc *scenario.Scenario, err error) {
	switch {
	case plan != "":
		sc, err = scenario.Load(plan)
	case c.IsSet("walkable"):
		sc = &scenario.Scenario{Name: filepath.Base(file)}
		sc.Rooms = []scenario.Room{{Element: scenario.Element{Name: "walkable", Z: c.Float64("z")}}}
		sc.Rooms[0].Shape, err = scenario.ParseShape("--walkable", c.String("walkable"))
	default:
		err = inputError("Voronoi cells end at the walls, so give the floor with --walkable or --scenario")
	}
	if err != nil {
		return nil, err
	}
	for _, flag := range []string{"area", "line"} {
		for i, text := range c.StringSlice(flag) {
			name, text, named := strings.Cut(text, "=")
			if !named {
				name, text = fmt.Sprintf("%s-%d", flag, i+1), name
			}
			if err := sc.AddMeasuring(flag, scenario.Element{Name: name, Z: c.Float64("z")}, text); err != nil {
				return nil, err
			}
		}
	}
	if len(sc.Areas)+len(sc.Lines)+len(sc.Doors) == 0 {
		return nil, inputError("there is nothing to measure; give an --area or a --line")
	}
	return sc, nil
}

func readRecording(c *cli.Context, file, plan string) (*measure.Recording, error) {
	given := measure.Reading{Rate: c.Float64("fps"), Unit: c.String("unit")}
	if filepath.Base(file) == "trajectories.csv" && plan == filepath.Join(filepath.Dir(file), "scenario.yaml") { // our own, which has no room for a note
		given = measure.Reading{Rate: 1 / scenario.FrameInterval, Unit: "m"}
	}
	return measure.Read(file, given)
}

func measureTrajectories(c *cli.Context) error {
	file, plan, err := findTrajectories(c)
	if err != nil {
		return err
	}
	sc, err := measuringPlan(c, file, plan)
	if err != nil {
		return err
	}
	mesh, _, err := building.Mesh(sc)
	if err != nil {
		return err
	}
	path := outputPath(c, report.Slug(sc.Name, "trajectories")+"-measure")
	if _, err := output.Inspect(path, file, plan); err != nil {
		return err
	}
	recorded, err := readRecording(c, file, plan)
	if err != nil {
		return err
	}
	survey, err := measure.NewSurvey(recorded, mesh, measure.Window{From: c.Float64("from"), To: c.Float64("to")})
	if err != nil {
		return scenario.Problems{{File: file, Message: err.Error()}}
	}
	for _, warning := range survey.Warnings {
		warn("%s: %s", file, warning)
	}
	folder, err := output.NewFolder(path, file, plan)
	if err != nil {
		return err
	}
	document, err := report.WriteSurvey(folder, survey, sc.Name, [][2]string{{"Program", output.Program}, {"Command", strings.Join(os.Args[1:], " ")}})
	if err != nil {
		return err
	}
	printTable(document.Table)
	fmt.Printf("\n%s. Results: %s\n", document.Subtitle, folder.PathOf(report.PageFile))
	return nil
}
