package stairs

import (
	"math"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func TestSpeedsInPlan(t *testing.T) {
	// Steps of 0.18 × 0.28 m: cos θ = 0.8412 and sin θ = 0.5408.
	steps := surface.Flight{Rise: 1.8, Run: 2.8, Riser: 0.18, Tread: 0.28}
	escalator, long, ramp := steps, surface.Flight{Rise: 1, Run: 10, Riser: 0.1, Tread: 1}, surface.Flight{Rise: -3, Run: 4}
	escalator.Belt = 0.5
	const up, down = 0, 1 // the end at which the steps are entered
	for name, c := range map[string]struct {
		flight surface.Flight
		end    int
		gait   Gait
		want   float64
	}{
		"up":                         {steps, up, Gait{Level: 1}, 0.4711},   // cos θ · 0.28 / 0.5 (Isenhour 2016, chapter 8)
		"down":                       {steps, down, Gait{Level: 1}, 0.5192}, // cos θ (1 + sin θ cos θ) · 0.28 / 0.66
		"at their own speed up":      {steps, up, Gait{Level: 1, Up: 0.6, Down: 0.9}, 0.6 * 0.8412},
		"at their own speed down":    {steps, down, Gait{Level: 1, Up: 0.6, Down: 0.9}, 0.9 * 0.8412},
		"long steps are no quicker":  {long, up, Gait{Level: 1}, 0.9950},
		"down a ramp":                {ramp, 0, Gait{Level: 1}, 0.8 * (1 + 0.6*0.8)},
		"up a ramp at their own":     {ramp, 1, Gait{Level: 1, Ramp: 0.5}, 0.4},
		"standing on an escalator":   {escalator, up, Gait{Level: 1}, 0.5 * 0.8412},
		"walking up on an escalator": {escalator, up, Gait{Level: 1, WalksOn: 1}, 0.5*0.8412 + 0.4711},
	} {
		p := NewPassage(&c.flight, c.end, scenario.AutoMovement)
		if got := p.Walk(&c.gait) + p.Belt; math.Abs(got-c.want) > 2e-4 {
			t.Errorf("%s: %.4f m/s, want %.4f", name, got, c.want)
		}
	}
}

// The SFPE Handbook gives k = 1.08 for steps of 7 × 11 inches, and 1.4 on the level.
func TestSFPESpeedIsTheSameBothWays(t *testing.T) {
	for end := range 2 {
		p := NewPassage(&surface.Flight{Rise: 1.778, Run: 2.794, Riser: 0.1778, Tread: 0.2794}, end, scenario.SFPEStairs)
		if got, want := p.Walk(&Gait{Level: 1}), 1.08/1.4*0.8437; math.Abs(got-want) > 2e-3 {
			t.Errorf("from end %d: %.4f m/s, want %.4f", end, got, want)
		}
	}
}
