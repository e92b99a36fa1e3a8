package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/base/parallel"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/format/npy"
	"github.com/wayfield-sim/wayfield/internal/geom/tiles"
	"github.com/wayfield-sim/wayfield/internal/model/route"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func solveCommand() *cli.Command {
	return &cli.Command{
		Name: "solve", Usage: "compute travel times for a NumPy array of slowness", ArgsUsage: "IN.npy", Action: solve,
		Description: "In the array, 0 is the target and infinity a wall.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write the times to `OUT.npy`"},
			&cli.StringFlag{Name: "solver", Value: "fim", Usage: "use `NAME`: fim or fmm"},
			&cli.Float64Flag{Name: "spacing", Value: 0.2, Usage: "`METRES` between cells"},
			&cli.IntFlag{Name: "repeat", Value: 1, Usage: "solve `N` times and print the median time"},
			threadsFlag(),
		},
	}
}

func checkSolveFlags(c *cli.Context) error {
	switch solver, spacing := c.String("solver"), c.Float64("spacing"); {
	case c.NArg() != 1 || c.String("output") == "":
		return inputError("usage: wayfield solve IN.npy -o OUT.npy")
	case !slices.Contains(route.Solvers(), solver):
		return inputError("unknown solver `%s`%s", solver, scenario.Suggest(solver, route.Solvers()))
	case !(spacing > 0) || math.IsInf(spacing, 0):
		return inputError("--spacing must be above 0, not %g", spacing)
	case c.Int("repeat") < 1 || c.Int("repeat") > 1e6:
		return inputError("--repeat must lie between 1 and 1000000")
	}
	in, errIn := os.Stat(c.Args().First())
	if out, errOut := os.Stat(c.String("output")); errIn == nil && errOut == nil && os.SameFile(in, out) {
		return inputError("the output would replace the input `%s`", c.Args().First())
	}
	return nil
}

func readArray(path string, spacing float64) (array *tiles.Array, columns int, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, 0, errors.Unwrap(err)
	}
	slowness, columns, err := npy.Decode(data)
	if err != nil {
		return nil, 0, err
	}
	array, err = tiles.NewArray(slowness, columns, spacing)
	return array, columns, err
}

func solve(c *cli.Context) error {
	if err := checkSolveFlags(c); err != nil {
		return err
	}
	array, columns, err := readArray(c.Args().First(), c.Float64("spacing"))
	if err != nil {
		return scenario.Problems{{File: c.Args().First(), Message: err.Error()}}
	}
	solver, times := route.NewSolver(c.String("solver")), new(tiles.Canvas)
	array.Pool = parallel.NewPool(c.Int("threads"))
	defer array.Pool.Close()
	durations := make([]time.Duration, c.Int("repeat"))
	for i := range durations {
		start := time.Now()
		solver.SolveTiles(&array.Problem, times)
		durations[i] = time.Since(start)
	}
	values := array.Rows(times.Values)
	var encoded bytes.Buffer
	if err := npy.Encode(&encoded, values, columns); err != nil {
		return err
	}
	if err := os.WriteFile(c.String("output"), encoded.Bytes(), 0o666); err != nil {
		return err
	}
	slices.Sort(durations)
	median := durations[len(durations)/2].Seconds()
	level, _ := simd.Chosen() // checked at the start
	fmt.Printf("%d × %d cells, %s, simd %s: %.4f ms a solve, %.2f ns a cell\n",
		len(values)/columns, columns, c.String("solver"), level, median*1e3, median*1e9/float64(len(values)))
	return nil
}
