package wayfield_test

import (
	"context"
	"fmt"
	"log"

	"github.com/wayfield-sim/wayfield"
)

func Example_run() {
	scenario, err := wayfield.Example("hospital-ward", wayfield.Set("settings.seed", "7"))
	if err != nil {
		log.Fatal(err)
	}
	s, err := wayfield.New(scenario, wayfield.Options{})
	if err != nil {
		log.Fatal(err)
	}
	err = s.Run(context.Background())
	s.Close()
	if err != nil {
		log.Fatal(err)
	}
	seconds, finished := s.EvacuationTime()
	fmt.Println(s.Status(), finished && seconds < 600)
	fmt.Println(s.Counts().Exited, "left and", s.Counts().Arrived, "are in the refuge")
	// Output:
	// finished true
	// 8 left and 9 are in the refuge
}

const hall = `
rooms: [{name: hall, shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
exits: [{name: west, line: [[0, 4], [0, 5.2]]}, {name: east, line: [[20, 4], [20, 5.2]]}]
crowds: [{shape: [[1, 1], [7, 1], [7, 9], [1, 9]], count: 60}]
`

// The only exit is unlocked after a minute and a half.
func ExampleSimulation_SetOpen() {
	scenario, err := wayfield.Parse("hall.yaml", hall, wayfield.Set("exits.west.closed", "true"), wayfield.Set("exits.east.closed", "true"))
	if err != nil {
		log.Fatal(err)
	}
	s, err := wayfield.New(scenario, wayfield.Options{Controlled: []string{"west"}})
	if err != nil {
		log.Fatal(err)
	}
	for locked := true; s.Status() == wayfield.Running && err == nil; {
		err = s.Step()
		if locked && s.Time() >= 90 {
			fmt.Println(s.Counts().Exited, "out before")
			locked, err = false, s.SetOpen("west", true)
		}
	}
	s.Close()
	fmt.Println(s.Counts().Exited, "out after;", err)
	// Output:
	// 0 out before
	// 60 out after; <nil>
}

// A steward sends every third person to the far exit.
func ExampleRouter() {
	steward := func(_ *wayfield.Simulation, walkers []wayfield.Walker) (err error) {
		for i := 0; i < len(walkers) && err == nil; i++ {
			exit := "west"
			if walkers[i].ID%3 == 0 {
				exit = "east"
			}
			walkers[i].Heading, _, err = walkers[i].WayTo(exit)
		}
		return err
	}
	scenario, err := wayfield.Parse("hall.yaml", hall)
	if err != nil {
		log.Fatal(err)
	}
	s, err := wayfield.New(scenario, wayfield.Options{Router: steward})
	if err != nil {
		log.Fatal(err)
	}
	err = s.Run(context.Background())
	s.Close()
	byExit := map[string]int{}
	for _, person := range s.People() {
		byExit[person.Exit]++
	}
	fmt.Println(byExit, err)
	// Output: map[east:20 west:40] <nil>
}
