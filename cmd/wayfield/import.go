package main

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/format/importer"
	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func importCommand() *cli.Command {
	return &cli.Command{
		Name: "import", Usage: "write a scenario from IFC, DXF, DWG, FDS input, an indoor map, WKT, or a file of Vadere, JuPedSim or Pathfinder", ArgsUsage: "FILE [STOREY.dxf…] [TABLE.csv…]", Action: importFile,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the `SCENARIO` here", DefaultText: "standard output"},
			&cli.BoolFlag{Name: "force", Usage: "replace that file if it exists", DisableDefaultText: true},
		}, drawingFlags()...),
	}
}

func drawingFlags() []cli.Flag {
	const category = "For a drawing or a building model:"
	return []cli.Flag{
		&cli.StringFlag{Name: "occupancy", Category: category, Usage: "put one person on so many `M2` of each room", DefaultText: "as the model says, or by each room's use"},
		&cli.StringSliceFlag{Name: "storey", Category: category, KeepSpace: true, Usage: "lay a DXF file, the layers with some text in their names, or a map's level at a height, as `NAME=Z`"},
		&cli.StringSliceFlag{Name: "layer", Category: category, KeepSpace: true, Usage: "say what a DXF layer holds, as `ROLE=NAME`: " + strings.Join(importer.Roles(), ", ")},
		&cli.StringFlag{Name: "unit", Category: category, Usage: "read lengths in this `UNIT`: m, cm, mm, in, ft", DefaultText: "as the file says, if that fits its size"},
		&cli.StringFlag{Name: "gap", Category: category, Usage: "close gaps between loose walls up to this `LENGTH`", DefaultText: fmt.Sprint(importer.DefaultGap, " m")},
	}
}

func importOptions(c *cli.Context) (options importer.Options, err error) {
	const smallestGap, widestGap = 1e-4, 5 // m
	options.Layers = map[string]string{}
	for _, assignment := range c.StringSlice("layer") {
		role, name, ok := strings.Cut(assignment, "=")
		role = strings.ToLower(strings.TrimSpace(role))
		if !ok || name == "" {
			return options, inputError("--layer takes ROLE=NAME, such as walls=A-WALL, not `%s`", assignment)
		} else if !slices.Contains(importer.Roles(), role) {
			return options, inputError("--layer: unknown role `%s`%s", role, scenario.Suggest(role, importer.Roles()))
		}
		options.Layers[strings.ToUpper(name)] = role
	}
	if options.Storeys, err = storeysOf(c); err != nil {
		return options, err
	}
	if c.IsSet("occupancy") {
		const densest, sparsest = 0.2, 10_000 // m²
		text := strings.TrimSuffix(strings.TrimSuffix(c.String("occupancy"), "m2"), "m²")
		if options.Occupancy, err = quantity.Parse(text, ""); err != nil || options.Occupancy < densest || options.Occupancy > sparsest {
			return options, inputError("--occupancy takes the square metres for one person, from %g to %d, not `%s`", densest, sparsest, c.String("occupancy"))
		}
	}
	if c.IsSet("unit") {
		if options.Unit, err = quantity.Size(c.String("unit"), "m"); err != nil {
			return options, inputError("--unit: %v", err)
		}
	}
	if c.IsSet("gap") {
		if options.Gap, err = quantity.Parse(c.String("gap"), "m"); err != nil || options.Gap < smallestGap || options.Gap > widestGap {
			return options, inputError("--gap takes a length from %g to %d m, not `%s`", smallestGap, widestGap, c.String("gap"))
		}
	}
	return options, nil
}

func storeysOf(c *cli.Context) (storeys []importer.Storey, err error) {
	const farthest = 10_000 // m
	for _, assignment := range c.StringSlice("storey") {
		at := strings.LastIndex(assignment, "=")
		z, err := quantity.Parse(assignment[at+1:], "m")
		if at < 1 || err != nil || math.Abs(z) > farthest {
			return nil, inputError("--storey takes a file or a part of some layers' names, and a height, such as first.dxf=3.2, not `%s`", assignment)
		}
		storeys = append(storeys, importer.Storey{Name: assignment[:at], Z: z})
	}
	return storeys, nil
}

func printNotes(notes scenario.Problems) {
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, "note:", printable(note.String()))
	}
}

func importFile(c *cli.Context) error {
	if c.NArg() == 0 {
		return inputError("`import` takes a file, and after it the drawings of any more storeys, and any CSV tables of people or arrivals")
	}
	options, err := importOptions(c)
	if err != nil {
		return err
	}
	path := c.String("output")
	options.Folder = filepath.Dir(path)
	for _, more := range c.Args().Tail() {
		if extension := strings.ToLower(filepath.Ext(more)); extension == ".dxf" || extension == ".dwg" {
			options.Drawings = append(options.Drawings, more)
		} else {
			options.Tables = append(options.Tables, more)
		}
	}
	source, err := importer.Load(c.Args().First(), options)
	if err != nil {
		return err
	}
	if !source.Imported {
		return inputError("%s is none of the kinds of file that can be imported: IFC, DXF, DWG, FDS input, GeoJSON, IMDF, WKT, CSV, Vadere's, the JuPedSim web app's or Pathfinder's. "+
			"If it is a scenario, it runs as it is; a crowd or source there takes a table as its `file`", c.Args().First())
	}
	if path != "" {
		source.Path = path
	}
	var lacks scenario.Problems
	if err := scenario.Diagnose(source.Path, source.Text, trySetUp); err != nil && !errors.As(err, &lacks) {
		return err
	}
	if inTables := slices.DeleteFunc(slices.Clone(lacks), func(p scenario.Problem) bool { return p.File == source.Path }); len(inTables) > 0 {
		return inTables
	}
	if err := writeScenario(c, source.Text); err != nil {
		return err
	}
	printNotes(source.Notes)
	if lacks != nil {
		fmt.Fprintf(os.Stderr, "Before it can run:\n%s\n", printable(lacks.Error()))
	} else if path != "" {
		fmt.Printf("%s is ready to run. See how it was understood: wayfield check %[1]s --picture plan.png\n", printable(path))
	}
	return nil
}

func writeScenario(c *cli.Context, text string) error {
	path := c.String("output")
	if path == "" {
		_, err := fmt.Print(text)
		return err
	}
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case slices.ContainsFunc(c.Args().Slice(), func(input string) bool { info, _ := os.Stat(input); return os.SameFile(info, existing) }):
		return inputError("%s is one of the files to import; write to another", path)
	case !c.Bool("force"):
		return inputError("%s exists; write to another file, or replace it with --force", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, []byte(text), 0o666)
}
