package force_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/fim"
	"github.com/wayfield-sim/wayfield/force"
	"github.com/wayfield-sim/wayfield/grid"
	"github.com/wayfield-sim/wayfield/navmesh"
)

// Ten people leave a room, led by a field from package grid.
func Example() {
	mesh, err := navmesh.Build(navmesh.Plan{
		Rooms: []navmesh.Room{{Name: "room", Shape: navmesh.Rectangle(0, 0, 8, 6)}},
		Exits: []navmesh.Exit{{Name: "door", Line: [2]r2.Vec{{X: 8, Y: 2.5}, {X: 8, Y: 3.5}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	field, err := grid.Walk{Mesh: mesh, Radius: 0.2}.Solve(fim.New())
	if err != nil {
		log.Fatal(err)
	}
	crowd, err := force.NewCrowd(force.Settings{Mesh: mesh})
	if err != nil {
		log.Fatal(err)
	}
	for k := range 10 {
		if _, err := crowd.Add(force.Walker{Position: r2.Vec{X: 1, Y: 0.75 + 0.5*float64(k)}, Speed: 1.3, Radius: 0.2}); err != nil {
			log.Fatal(err)
		}
	}
	left := 0
	for crowd.Time() < 20 {
		for _, walker := range crowd.Walkers() {
			_, heading := field.At(r3.Vec{X: walker.Position.X, Y: walker.Position.Y})
			crowd.Steer(walker.ID, heading)
		}
		left += len(crowd.Step())
	}
	fmt.Println(left, "have left")
	// Output: 10 have left
}
