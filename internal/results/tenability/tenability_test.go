package tenability

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func start(t *testing.T, path, plan string) *sim.Simulation {
	t.Helper()
	sc, err := scenario.Parse(path, plan)
	if err != nil {
		t.Fatal(err)
	}
	s, err := sim.New(sc, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestTheMapHasTheMarginAtEachPoint(t *testing.T) {
	// Somebody walks east at 1 m/s, and is 0.6 m past x at x − 0.4 s. The air beyond x = 10 is too hot from 20 s, and for a moment only.
	s := start(t, "plan.yaml", `
rooms: [{shape: [[0, 0], [70, 0], [70, 5], [0, 5]]}]
exits: [{line: [[70, 0.5], [70, 1.5]]}]
crowds: [{at: [[1, 1]], speed: 1}]
hazards: [{shape: [[10, 0], [70, 0], [70, 5], [10, 5]], temperature: [[20, 20], [20, 100], [20.2, 100], [20.2, 20]]}]
settings: {strategy: sfpe}`)
	r := recording.NewRecorder(1)
	if err := s.Run(t.Context(), r.Observe); err != nil {
		t.Fatal(err)
	}
	r.Finish(s, func(int) float64 { return 0 })
	plan := recording.NewPlan(s.World())
	margin := Of(s).Maps(plan, recording.NewStoreys(s.World()), r.Run)[0]
	for at, want := range map[[2]float64]string{{5, 1}: "stays tenable", {19, 1}: "0 to 30", {22, 1}: "−30 to 0", {52, 1}: "−60 to −30", {30, 4}: ""} {
		class := margin.Classes[0][int(at[1]/plan.Cell)*plan.Columns+int(at[0]/plan.Cell)]
		if got := append([]string{""}, margin.Names...)[class]; got != want {
			t.Errorf("at %v the margin is %q, want %q", at, got, want)
		}
	}
}

func TestRealSmokeBecomesUntenableBetweenItsFrames(t *testing.T) {
	const path = "../../../../shared/fds/fdsvismap-room-fire/plan.yaml"
	plan, err := os.ReadFile(path)
	if err != nil {
		t.Skip(err)
	}
	s := start(t, path, string(plan))
	onsets := Of(s).Onsets
	for _, onset := range onsets {
		if smoke := s.Air().At(onset.At, 0, onset.Time)[fds.Extinction]; onset.Cause != fds.Extinction || math.Abs(smoke-0.3) > 1e-3 {
			t.Fatalf("%+v has %g /m", onset, smoke)
		}
	}
	// At 180 s fdsreader gives 0.38 /m at the first point, and 0.07 at the second.
	for at, want := range map[[2]float64]bool{{12.125, 3.875}: true, {2.125, 1.625}: false} {
		if slices.ContainsFunc(onsets, func(o Onset) bool { return o.At.X == at[0] && o.At.Y == at[1] }) != want {
			t.Errorf("%v is not %v", at, want)
		}
	}
}
