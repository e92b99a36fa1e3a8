package main

import (
	"fmt"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

// printSlices says which FDS slices people breathe.
func printSlices(s *sim.Simulation) {
	uses := s.SliceUses()
	if len(uses) == 0 {
		return
	}
	rows := [][]string{{"  on", "quantity", "above the floor (m)", "z in FDS (m)", "area (%)", "read from"}}
	for _, use := range uses {
		row := []string{"  " + use.Place, use.Quantity.String(), "-", "-", fmt.Sprintf("%.3g", 100*use.Share), "none"}
		if use.Source != "" {
			row[2], row[3], row[5] = use.Above.String(), use.Z.String(), use.Source
		}
		rows = append(rows, row)
	}
	fmt.Printf("\nFDS slices for a head height of %g m:\n", s.Scenario().Settings.Smoke.HeadHeight)
	printTable(rows)
}
