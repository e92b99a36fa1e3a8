package sim_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

var plans = flag.Int("plans", 40, "how many generated plans to run")

// planner writes a random building: a grid of rooms joined by doors, with seat rows, pillars and crowds.
type planner struct {
	*rand.Rand
	frame
	wall     float64
	xs, ys   []float64
	sections map[string][]string
}

func (p *planner) between(low, high float64) float64 { return low + (high-low)*p.Float64() }

func (p *planner) oneOf(values ...float64) float64 { return values[p.IntN(len(values))] }

func (p *planner) add(section, format string, args ...any) {
	p.sections[section] = append(p.sections[section], "  - {"+fmt.Sprintf(format, args...)+"}\n")
}

// opening returns the ends of a door somewhere between two corners.
func (p *planner) opening(from, to float64) (float64, float64) {
	width := p.oneOf(0.5, 0.6, p.between(0.5, 1), p.between(0.8, 1.8))
	start := p.between(from+0.05, to-0.05-width)
	return start, start + width
}

func newPlanner(seed int) *planner {
	p := &planner{Rand: rand.New(rand.NewPCG(uint64(seed), 7)), sections: map[string][]string{}, xs: []float64{0}, ys: []float64{0}}
	p.frame = frame{p.oneOf(0, 45, p.between(0, 360), p.between(0, 360)), r2.Vec{X: p.between(-9, 9), Y: p.oneOf(0, 5e6)}}
	return p
}

func generatePlan(seed int) string {
	p := newPlanner(seed)
	p.wall = p.oneOf(0, 0.01, 0.05, 0.3)
	columns, rows := 1+p.IntN(3), 1+p.IntN(2)
	for i := range columns {
		p.xs = append(p.xs, p.xs[i]+p.between(2.5, 7))
	}
	for j := range rows {
		p.ys = append(p.ys, p.ys[j]+p.between(2.5, 7))
	}
	from, to := p.opening(0, p.ys[1]-p.wall)
	p.add("exits", "name: west, line: %s", p.points(0, from, 0, to))
	from, to = p.opening(p.ys[rows-1], p.ys[rows]-p.wall)
	p.add("exits", "name: east, line: %s", p.points(p.xs[columns]-p.wall, from, p.xs[columns]-p.wall, to))
	counterflow := p.IntN(3) == 0
	for i := range columns {
		for j := range rows {
			p.room(i, j, counterflow, 150/(columns*rows))
		}
	}
	if p.IntN(3) == 0 { // the west exit is then in an inner wall
		p.add("rooms", "shape: %s", p.box(-3, -1, -p.oneOf(0, 0.05, 0.25), p.ys[rows]))
	}
	if p.IntN(4) == 0 {
		p.addCounter()
	}
	return p.text(seed)
}

// addCounter adds an area for one or two in a corner of the first room, and some people who all want it.
func (p *planner) addCounter() {
	p.add("areas", "name: counter, shape: %s, capacity: %d", p.box(0, 0, 1.2, 0.6), 1+p.IntN(2))
	last := len(p.xs) - 1
	p.add("sources", "shape: %s, count: %d, itinerary: [{goto: counter}, {wait: 3}]", p.box(p.xs[last-1], 0, p.xs[last]-p.wall, p.ys[1]-p.wall), 3+p.IntN(10))
}

func (p *planner) text(seed int) string {
	var text strings.Builder
	for _, section := range []string{"rooms", "obstacles", "doors", "stairs", "lifts", "exits", "areas", "hazards", "gates", "trains", "crowds", "sources"} {
		if lines := p.sections[section]; lines != nil {
			text.WriteString(section + ":\n" + strings.Join(lines, ""))
		}
	}
	strategies := sim.Strategies()
	fmt.Fprintf(&text, "settings: {seed: %d, strategy: %s, movement: %s}\n", seed, strategies[seed%len(strategies)], []string{"auto", "auto", "auto", "auto", "sfpe"}[(seed+seed/len(strategies))%5])
	return text.String()
}

func (p *planner) room(i, j int, counterflow bool, mostPeople int) {
	left, bottom, right, top := p.xs[i], p.ys[j], p.xs[i+1]-p.wall, p.ys[j+1]-p.wall
	p.add("rooms", "shape: %s", p.box(left, bottom, right, top))
	if i > 0 {
		from, to := p.opening(bottom, top)
		p.add("doors", "line: %s", p.points(left, from, left, to))
	}
	if j > 0 && (i == 0 || p.IntN(2) == 0) {
		from, to := p.opening(left, right)
		p.add("doors", "line: %s", p.points(from, bottom, to, bottom))
	}
	density := p.oneOf(0.5, 2, 3.5, 5)
	switch p.IntN(4) {
	case 0: // seat rows, 0.5 m clear
		aisle := p.between(0.6, 0.9)
		for y := bottom + aisle; y+0.3 < top-aisle; y += 0.8 {
			p.add("obstacles", "shape: %s", p.box(left+aisle, y, right-aisle, y+0.3))
		}
		density = min(density, 1.5)
	case 1: // a pillar
		size := p.between(0.05, 0.6)
		x, y := p.between(left+0.6, right-0.6-size), p.between(bottom+0.6, top-0.6-size)
		p.add("obstacles", "shape: %s", p.box(x, y, x+size, y+size))
		density = min(density, 3.5)
	}
	goal := ""
	if counterflow {
		goal = ", goal: " + []string{"east", "west"}[min(i, 1)^p.IntN(2)*(j%2)]
	}
	count := min(mostPeople, int(density*(right-left-0.2)*(top-bottom-0.2)))
	fastest := p.oneOf(1.5, 1.5, 2.5, 5)
	p.add("crowds", "shape: %s, count: %d, speed: {uniform: [%g, %g]}, radius: %s, delay: {uniform: [0, %g]}%s",
		p.box(left, bottom, right, top), count, fastest/3, fastest, []string{"0.2", "{uniform: [0.15, 0.22]}"}[p.IntN(2)], p.oneOf(0, 0, 10), goal)
}

func TestGeneratedPlans(t *testing.T) { testGenerated(t, *plans, generatePlan) }

// testGenerated holds random buildings to the invariants of watched, and to everybody getting out.
func testGenerated(t *testing.T, count int, generatePlan func(seed int) string) {
	if testing.Short() {
		count = 4
	}
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { testPlan(t, generatePlan(seed)) })
	}
}

func testPlan(t *testing.T, plan string) {
	t.Parallel()
	w := finish(t, plan)
	if strings.Contains(fmt.Sprint(w.Warnings()), "squeeze past") {
		t.Log("needed the last resort")
	}
	if w.solid() {
		t.Logf("%d people out in %.0f s; deepest overlap %.3f m", w.Counts().Total, w.evacuation(), w.overlap)
	}
	for _, d := range w.World().Layout.Doorways {
		if d.Exit == nil && !d.Divides() && (w.solid() || !d.Joins()) { // under SFPE, a narrowing within a room limits flow too
			t.Errorf("`%s` has the rooms %v\n%s", d.Name, d.Rooms, plan)
		}
	}
	if w.overlap > 0.1 && w.solid() {
		t.Errorf("two bodies overlapped by %.3f m\n%s", w.overlap, plan)
	}
}

func TestADeadlockInAnAisleIsBrokenWithAWarning(t *testing.T) {
	if w := finish(t, generatePlan(691)); !strings.Contains(fmt.Sprint(w.Warnings()), "blocked each other for 30 s") {
		t.Errorf("warnings: %v", w.Warnings())
	}
}

func TestGeneratedPlansWithRareFeatures(t *testing.T) {
	for feature, seeds := range map[string][]int{
		"a runner comes to the side of an opening of 0.5 m":        {7202, 7924, 9364, 9531},
		"an exit lies where rounding parts two rooms by a hair":    {1939, 6894, 7816, 8686},
		"rounding leaves a piece of door with no length at a jamb": {6889},
		"two who are bound for different exits are wedged abreast": {8879},
		"a runner presses on into somebody at a wall":              {5189, 5816, 6197, 8742},
	} {
		for _, seed := range seeds {
			t.Run(fmt.Sprint(feature, " ", seed), func(t *testing.T) { testPlan(t, generatePlan(seed)) })
		}
	}
}
