package force

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"
)

// Each case switches on one term of docs/movers.md. The walker is at (20, 5), heads east and wants 1 m/s; bodies are 0.4 m wide.
// With a relaxation time of one step, their velocity after it is the wanted one.
func TestWantedVelocity(t *testing.T) {
	bare := Parameters{Relaxation: 0.05, TimeGap: 0.1, StairGap: 1, Lane: 1, Creep: 0.1, Range: 1, Behind: 1, WallRange: 0.5}
	standing := func(dx, dy float64) Walker { return walker(20+dx, 5+dy, r2.Vec{}) }
	along := func(dx, dy float64) Walker { return walker(20+dx, 5+dy, east) }
	for name, c := range map[string]struct {
		set            func(p *Parameters)
		others         []Walker
		speed, tangent float64 // of the turn to the left
	}{
		// dv = (1 − 0) · 0.05 / 0.25
		"relaxation": {func(p *Parameters) { p.Relaxation = 0.25 }, nil, 0.2, 0},
		// (gap 0.5 − 0.1) / 0.8
		"headway": {func(p *Parameters) { p.TimeGap, p.Standoff = 0.8, 0.1 }, []Walker{along(0.9, 0)}, 0.5, 0},
		// 0.6 m ahead and 0.32 m aside is a gap of 0.28: 0.28 / 1 + (0.32 / 0.4 / lane 2)⁴
		"lane": {func(p *Parameters) { p.TimeGap, p.Lane = 1, 2 }, []Walker{along(0.6, 0.32)}, 0.28 + 0.0256, 0},
		// Nearness is 0.8 behind and 0.5 ahead, so haste is 1 + 2 · 0.3: 0.5 · 1.6 / 1
		"urge": {func(p *Parameters) { p.TimeGap, p.Urge = 1, 2 }, []Walker{along(0.9, 0), along(-0.6, 0)}, 0.8, 0},
		// 1 / (1 + 0.5 · (1 − 0.5 / 1))
		"caution": {func(p *Parameters) { p.Caution = 0.5 }, []Walker{along(0.9, 0)}, 0.8, 0},
		// 2 · (1 − 0.5 / 1)², away from somebody on the left
		"repulsion": {func(p *Parameters) { p.Repulsion = 2 }, []Walker{standing(0, 0.9)}, 1, -0.5},
		// At a gap of 0.6, with cos φ = −0.6 and sin φ = −0.8: 2 · 0.4² · (0.5 + 0.5 · (1 − 0.6) / 2) · 0.8
		"behind": {func(p *Parameters) { p.Repulsion, p.Behind = 2, 0.5 }, []Walker{standing(-0.6, -0.8)}, 1, 0.1536},
		// 1 − 0.8 · 2 · (1 − 0.5 / 1)²
		"braking": {func(p *Parameters) { p.Repulsion, p.Braking = 2, 0.8 }, []Walker{along(0.9, 0)}, 0.6, 0},
		// Braking would stop them.
		"creep": {func(p *Parameters) { p.Repulsion, p.Braking = 10, 3 }, []Walker{standing(0.9, 0)}, 0.1, 0},
		// 0.7 · nearness 0.5 · closing at 2 desired speeds, to the right
		"sidestep": {func(p *Parameters) { p.Sidestep = 0.7 }, []Walker{walker(20.9, 5, west)}, 1, -0.7},
		// The other stands still yet wants 1 m/s, so is expected at 0.75: 1 · 0.5 · 0.25
		"overtake": {func(p *Parameters) { p.Sidestep, p.Overtake = 1, 0.25 }, []Walker{along(0.9, 0)}, 1, -0.125},
		// The sum, −8.1, is held to tan 70°.
		"sharpest turn": {func(p *Parameters) { p.Repulsion = 10 }, []Walker{standing(0, 0.5)}, 1, -2.75},
	} {
		p := bare
		c.set(&p)
		expectVelocity(t, name, gathered(t, p, append([]Walker{walker(20, 5, east)}, c.others...)...), c.speed, c.tangent)
	}
	bare.Wall = 2
	expectVelocity(t, "wall", gathered(t, bare, walker(20, 0.45, east)), 1, 0.5) // 2 · (1 − 0.25 / 0.5)²
}

func expectVelocity(t *testing.T, name string, c *Crowd, speed, tangent float64) {
	t.Helper()
	c.Step()
	if v := c.Walkers()[0].Velocity; !(math.Abs(r2.Norm(v)-speed) < 1e-3 && math.Abs(v.Y/v.X-tangent) < 1e-3) {
		t.Errorf("%s: speed %.4f and turn %.4f, want %g and %g", name, r2.Norm(v), v.Y/v.X, speed, tangent)
	}
}

// The sway is an Ornstein–Uhlenbeck process with a deviation of 1, so that of the turn is Noise.
func TestNoiseIsTheDeviationOfTheTurn(t *testing.T) {
	p := Parameters{Relaxation: 0.05, TimeGap: 0.1, StairGap: 1, Lane: 1, Creep: 0.1, Range: 1, Behind: 1, WallRange: 0.01, Noise: 0.1}
	c := gathered(t, p, walker(20, 5, east), walker(19.5, 5, east), walker(20, 5.5, east))
	m, start := c.mover.(*mover), slices.Clone(c.world.Position)
	var sum float64
	const draws = 20000
	for draw := range draws {
		for i, p := range start { // to and fro, or they would be stalled
			m.Position[i].X, m.Position[i].Y = p.X+float64(draw%2), p.Y
		}
		m.Velocity[0] = east
		c.Step()
		sum += m.wanted[0].Y * m.wanted[0].Y / (m.wanted[0].X * m.wanted[0].X)
	}
	if deviation := math.Sqrt(sum / draws); math.Abs(deviation-0.1) > 0.01 {
		t.Errorf("the deviation is %.3f", deviation)
	}
}
