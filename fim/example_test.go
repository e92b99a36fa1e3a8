package fim_test

import (
	"fmt"
	"log"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/grid"
)

// A corridor of 2 m, walked at 1.25 m/s towards its left end.
func Example() {
	raster := grid.Raster{Columns: 5, Spacing: 0.5, Slowness: []float64{0, 0.8, 0.8, 0.8, 0.8}}
	times, err := raster.Solve(fim.New())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f\n", times.Values())
	// Output: [0.0 0.4 0.8 1.2 1.6]
}
