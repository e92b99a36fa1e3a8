package grid_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// A room of 10 × 4 m with a slow strip across it, and the target along its left wall.
func ExampleRaster() {
	raster := grid.Raster{Columns: 51, Spacing: 0.2, Slowness: make([]float64, 51*21)}
	for at := range raster.Slowness {
		switch column := at % raster.Columns; {
		case column > 20 && column <= 30:
			raster.Slowness[at] = 2 // s/m
		case column > 0:
			raster.Slowness[at] = 1
		}
	}
	times, err := raster.Solve(fim.New())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f s, heading %v\n", times.At(50, 10), times.Direction(50, 10))
	// Output: 12.0 s, heading {-1 0}
}

func ExampleWalk() {
	mesh, err := navmesh.Build(navmesh.Plan{
		Rooms: []navmesh.Room{{Name: "corridor", Shape: navmesh.Rectangle(0, 0, 20, 2)}},
		Exits: []navmesh.Exit{{Name: "east", Line: [2]r2.Vec{{X: 20, Y: 0}, {X: 20, Y: 2}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	field, err := grid.Walk{Mesh: mesh, Radius: 0.2}.Solve(fim.New())
	if err != nil {
		log.Fatal(err)
	}
	length, heading := field.At(r3.Vec{X: 5, Y: 1})
	fmt.Printf("%.1f m, heading %.1f along x\n", length, heading.X)
	// Output: 15.0 m, heading 1.0 along x
}
