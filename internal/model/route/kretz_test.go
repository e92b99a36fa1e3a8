package route

import (
	"fmt"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	mt "github.com/wayfield-sim/wayfield/internal/model/modeltest"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// The equations are those of Kretz et al. 2011. In the corridor ∇S / |∇S| is (−1, 0).

func TestSlownessUnderAPerson(t *testing.T) {
	for _, c := range []struct {
		name     string
		g, h     float64
		velocity r2.Vec
		want     float64
	}{
		// Eq. 5: 1 + max(0, g (1 + h v·∇S / (v₀ |∇S|))), with v₀ = 1.25.
		{"standing", 1.5, 0.7, mt.V(0, 0), 2.5},               // 1 + 1.5
		{"towards the goal", 1.5, 0.7, mt.V(1, 0), 1.66},      // 1 + 1.5 (1 − 0.7 · 0.8)
		{"away from the goal", 1.5, 0.7, mt.V(-1, 0), 3.34},   // 1 + 1.5 (1 + 0.7 · 0.8)
		{"across", 1.5, 0.7, mt.V(0, 1), 2.5},                 // v·∇S = 0
		{"obliquely", 1.5, 0.7, mt.V(0.5, -1), 2.08},          // 1 + 1.5 (1 − 0.7 · 0.4)
		{"running ahead", 1.5, 0.7, mt.V(2.5, 0), 1},          // 1 − 0.7 · 2 is negative
		{"eq. 6", 2.5, 1, mt.V(1, 0), 1.5},                    // 1 + 2.5 (1 − 0.8)
		{"eq. 7", 2.5, 1, mt.V(-1, 0), 5.5},                   // 1 + 2.5 (1 + 0.8)
		{"h = 0 ignores velocity", 1.5, 0, mt.V(-1, 0), 2.5},  // 1 + 1.5
		{"g = 0 is the static field", 0, 0.7, mt.V(-1, 0), 1}, // 1 + 0
	} {
		t.Run(c.name, func(t *testing.T) {
			settings := scenario.DefaultSettings()
			settings.G, settings.H = c.g, c.h
			b := brief(t, corridor, settings)
			r := NewKretz(b).(*potential)
			// v₀ is the mean of 1 and 1.5. Somebody bound elsewhere slows the field too, but does not count in v₀.
			walker, second := mt.Add(b.World, mt.V(3, 1), c.velocity), mt.Add(b.World, mt.V(1, 1), r2.Vec{})
			stranger, gone := mt.Add(b.World, mt.V(5, 1), c.velocity), mt.Add(b.World, mt.V(7, 1), c.velocity)
			b.Speed[walker], b.Speed[second], b.Speed[stranger] = 1, 1.5, 3
			b.Goal[stranger] = 1
			b.State[gone] = crowd.Outside
			step(b, r)
			r.Times(0)
			factors := r.fieldSolvers[0].factors
			mt.Equal(t, "bound for the goal", float64(factors[walker]), c.want)
			mt.Equal(t, "bound elsewhere", float64(factors[stranger]), c.want)
			mt.Equal(t, "outside", float64(factors[gone]), 1)
		})
	}
}

// behindARow routes a walker at (2.025, 1) who has a row of people across the corridor ahead of them.
// The row's footprints cover 2 · 1.5 · 0.2 = 0.6 m of the way, which is 12 nodes of the lattice.
func behindARow(t *testing.T, settings scenario.Settings, own, theirs r2.Vec) *potential {
	t.Helper()
	settings.Spacing = 0.05
	b := brief(t, corridor, settings)
	r := NewKretz(b).(*potential)
	mt.Add(b.World, mt.V(2.025, 1), own)
	for k := range 20 {
		mt.Add(b.World, mt.V(5.025, 0.05+0.1*float64(k)), theirs)
	}
	step(b, r)
	return r
}

func TestARowOfPeopleDelaysThoseBehindIt(t *testing.T) {
	// Eq. 8 in one dimension: T − S is the width of the row times the slowness that it adds, by the default g and h.
	for _, c := range []struct{ speed, want float64 }{
		{0, 0.9},    // 0.6 · 1.5
		{1, 0.396},  // 0.6 · 0.66
		{-1, 1.404}, // 0.6 · 2.34
		{2.5, 0},
	} {
		r := behindARow(t, scenario.DefaultSettings(), r2.Vec{}, mt.V(c.speed, 0))
		node := r.Atlas.lattice.NodeNear(0, mt.V(4, 1))
		delay := float64(r.Times(0).At(node) - r.Atlas.Distances(0).At(node))
		mt.Within(t, fmt.Sprintf("delay by a row at %g m/s", c.speed), delay, c.want, 0.005)
	}
}

func TestWalkersFollowTheFieldAsFarAsOthersDelayThem(t *testing.T) {
	running := mt.V(2.5, 0) // leaves no footprint
	for _, c := range []struct {
		name         string
		g            float64
		own, theirs  r2.Vec
		want, margin float64
	}{
		{"0.9 m of delay gives all of p", 1.5, running, r2.Vec{}, 0.8, 1e-6},
		{"0.15 m gives 0.15 / 0.2 of it", 0.25, running, r2.Vec{}, 0.6, 0.005},
		{"their own footprint adds nothing, to within a node", 0.25, r2.Vec{}, r2.Vec{}, 0.575, 0.025},
		{"their own footprint alone is no delay", 1.5, r2.Vec{}, running, 0, 0},
	} {
		settings := scenario.DefaultSettings()
		settings.G, settings.P = c.g, 0.8
		mt.Within(t, c.name, behindARow(t, settings, c.own, c.theirs).quickest[0].share, c.want, c.margin)
	}
}

func TestWalkersTurnAwayFromSomebodyOncoming(t *testing.T) {
	// Eq. 9: the heading is down T, which is higher behind the other's footprint.
	for _, side := range []float64{-1, 1} {
		settings := scenario.DefaultSettings()
		settings.Spacing, settings.G = 0.05, 5
		b := brief(t, corridor, settings)
		r := NewKretz(b)
		mt.Add(b.World, mt.V(3, 1), mt.V(2.5, 0))
		mt.Add(b.World, mt.V(3.35, 1+0.05*side), mt.V(-1, 0))
		step(b, r)
		if h := b.Heading[0]; h.X <= 0 || h.Y*side >= 0 {
			t.Errorf("with somebody to side %g, the heading is %v", side, h)
		}
	}
}

func TestHeadingMixesAndLimitsTheTurn(t *testing.T) {
	for _, c := range []struct {
		name             string
		limit, p         float64
		before, quickest float64 // degrees from the shortest way
		want             r2.Vec
	}{
		{"eq. 10", 3600, 0.75, 0, 90, mt.V(0.316228, 0.948683)}, // (0.25, 0.75) / 0.790569
		{"p = 1", 3600, 1, 0, 90, mt.V(0, 1)},
		{"p = 0", 3600, 0, 0, 90, mt.V(1, 0)},
		// Section 5.1: 180°/s is 9° in a step.
		{"a turn to the left", 180, 1, 0, 90, mt.Bearing(9)},
		{"a turn to the right", 180, 1, 0, -90, mt.Bearing(-9)},
		{"a turn that has begun", 180, 1, 30, 90, mt.Bearing(39)},
		{"a turn within the limit", 180, 1, 30, 38, mt.Bearing(38)},
		{"a turn back to the shortest way is free", 180, 1, -30, 90, mt.Bearing(9)},
	} {
		settings := scenario.DefaultSettings()
		settings.TurnLimit = c.limit
		b := brief(t, corridor, settings)
		r := NewKretz(b).(*potential)
		mt.Add(b.World, mt.V(3, 1), r2.Vec{})
		b.Heading[0] = mt.Bearing(c.before)
		r.shortest[0] = mt.V(1, 0)
		r.quickest[0] = quickestWay{direction: mt.Bearing(c.quickest), share: c.p}
		mt.EqualVec(t, c.name, r.heading(0), c.want)
	}
}

func TestTheFieldIsSolvedEveryTenthOfASecond(t *testing.T) {
	b := brief(t, corridor, scenario.DefaultSettings())
	r := NewKretz(b).(*potential)
	mt.Add(b.World, mt.V(1, 1), r2.Vec{})
	mt.Add(b.World, mt.V(3, 1), r2.Vec{})
	for range 20 {
		b.Position[1].X += 0.05
		step(b, r)
	}
	mt.Equal(t, "solves in a second", float64(r.Solves()), 10)
}
