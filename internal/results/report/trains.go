package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

// TrainTable returns a row for each train that has arrived, headings first, or nil if none has.
func TrainTable(s *sim.Simulation) (table [][]string) {
	seconds := func(x float64) string {
		if math.IsNaN(x) {
			return "–"
		}
		return fmt.Sprintf("%.0f", x)
	}
	for _, t := range s.Trains() {
		if table == nil {
			table = [][]string{{"train", "arrived (s)", "departed (s)", "alighted", "boarded", "left behind", "platform clear after (s)"}}
		}
		table = append(table, []string{cmp.Or(t.Name, t.Train), seconds(t.Arrived), seconds(t.Departed),
			fmt.Sprint(t.Alighted), fmt.Sprint(t.Boarded), fmt.Sprint(t.LeftBehind), seconds(t.Clearance)})
	}
	return table
}
