package navmesh_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/navmesh"
)

// The way from one room to the next bends round the jamb of the door.
func Example() {
	mesh, err := navmesh.Build(navmesh.Plan{
		Rooms: []navmesh.Room{
			{Name: "office", Shape: navmesh.Rectangle(0, 0, 5, 8)},
			{Name: "lobby", Shape: navmesh.Rectangle(5, 0, 10, 8)},
		},
		Doors: []navmesh.Door{{Name: "door", Line: [2]r2.Vec{{X: 5, Y: 5}, {X: 5, Y: 6}}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	points, length, err := mesh.Path(r3.Vec{X: 2, Y: 1}, r3.Vec{X: 8, Y: 1}, 0.2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.1f m by %.1f\n", length, points)
	// Output: 10.0 m by [{2.0 1.0 0.0} {5.0 5.0 0.0} {8.0 1.0 0.0}]
}
