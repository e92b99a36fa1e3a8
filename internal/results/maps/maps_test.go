package maps

import (
	"context"
	"math"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func TestMapsMatchTheirDefinitions(t *testing.T) {
	sc, err := scenario.Parse("plan.yaml", `
rooms: [{shape: [[0, 0], [20, 0], [20, 6], [0, 6]]}, {shape: [[0, 6], [20, 6], [20, 8], [0, 8]]}]
exits: [{line: [[20, 0], [20, 6]]}]
crowds: [{at: [[2.13, 3.13]], speed: 1, delay: 10}, {at: [[12.125, 5.625]], delay: 10}]`)
	if err != nil {
		t.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	r := recording.NewRecorder(1)
	if s.Run(context.Background(), r.Observe) != nil {
		t.Fatal("cannot record")
	}
	r.Finish(s, func(int) float64 { return 0 })
	plan := recording.NewPlan(s.World())
	painter := NewPainter(plan, r.Play(), 0)
	at := func(values []float64, x, y float64) float64 {
		return values[int(y/plan.Cell)*plan.Columns+int(x/plan.Cell)]
	}
	density, circle := painter.At("density", 0), math.Pi*1.13*1.13
	cutOff := 1.13*1.13*math.Acos(0.375/1.13) - 0.375*math.Sqrt(1.13*1.13-0.375*0.375)
	usage, _, _ := painter.Over("usage")
	_, _, fastest := painter.Over("speed")
	for name, pair := range map[string][2]float64{
		"density in the open":  {at(density, 2.1, 3.1), 1 / circle},
		"half a body within":   {at(density, 3.1, 3.6), (1 - (math.Hypot(0.995, 0.495)-1.13+0.2)/0.4) / circle},
		"beside a wall":        {at(density, 12.1, 5.6), 1 / (circle - cutOff)},
		"behind the wall":      {at(density, 12.1, 6.1), 0},
		"usage at a distance":  {at(painter.At("usage", 0), 2.4, 3.1), 1 - 0.25/0.6},
		"time to exit":         {at(painter.At("exit", 0), 2.1, 3.1), s.People()[0].Exited},
		"usage, standing 10 s": {at(usage, 2.1, 3.1), 11},
		"no speed off the way": {at(fastest, 8, 1), 0},
	} {
		if math.Abs(pair[0]-pair[1]) > 0.03*pair[1] {
			t.Errorf("%s: %g, want %g", name, pair[0], pair[1])
		}
	}
}
