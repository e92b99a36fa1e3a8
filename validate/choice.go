package validate

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// choiceCases hold `dynamic` to its claim: it takes the quickest way, and people keep to it. The limits are ours, for means of at least five seeds.
func choiceCases() []definition {
	tags, column := []string{"strategies", "choice"}, []string{"dynamic"}
	cases := []definition{
		{"far-exit", "A free exit is used as far as it pays", tags, column, checkFarExit, breaks("^20 m", "crowds.0.wait_weight=0")},
		{"small-exit", "A further exit does no harm", append(tags, quick), column, checkSmallExit, breaks("", "crowds.0.wait_weight=0")},
		{"quickest-hall", "Four unequal exits, against door choice", tags, column, checkQuickestHall,
			breaks("^last", "crowds.0.wait_weight=0", "crowds.0.count=600")},
		{"quickest-arena", "A queue that is about to form, against door choice", tags, column, checkQuickestArena, breaks("", "crowds.1.wait_weight=0")},
	}
	for k, d := range cases {
		cases[k].check = func(b *bench) {
			b.leastSeeds = 5
			d.check(b)
		}
	}
	return cases
}

// againstDoorChoice runs a trial with the bench's strategy and with `locally-quickest`.
func (b *bench) againstDoorChoice(t trial) (own, rival *runs) {
	own = b.run(t)
	t.strategy, t.tracks = "locally-quickest", false
	return own, b.run(t)
}

// checkFarExit holds the time against the equilibrium N / 2J + τ / 2, in which both exits close together.
// J is the flow of the near exit alone, and τ the time that the first user of the far one needs.
func checkFarExit(b *bench) {
	alone, shortest := b.runBoth(trial{file: "far-exit", set: []scenario.Override{set("exits.far.closed", "true")}})
	for _, far := range []struct{ beyond, firstUser float64 }{{5, 0}, {10, 3.4}, {20, 10.8}} {
		hall := b.vary("far-exit", set("exits.far.line", "[[%g, 0], [%g, 0]]", 4.5+far.beyond, 5.5+far.beyond))
		equilibrium := alone.each(func(o *outcome) float64 { return float64(len(o.people))/2/wholeFlow("near")(o) + far.firstUser/2 })
		b.check(fmt.Sprintf("%g m beyond: evacuation time over the equilibrium's", far.beyond), hall.each(evacuationTime).over(equilibrium), withinShare(1, 0.12))
	}
	b.check("one exit: way walked, over that on the shortest path", ratio(alone, shortest, distanceWalked), atMost(1.15))
}

func checkSmallExit(b *bench) {
	b.check("evacuation time over that with the small exit closed",
		ratio(b.vary("small-exit"), b.vary("small-exit", set("exits.small.closed", "true")), evacuationTime), atMost(1.2))
}

// turnsBack counts how often somebody turns by more than a right angle between two stretches of 1.5 m.
func turnsBack(points []r2.Vec) (turns int) {
	const stretch = 1.5
	var before r2.Vec
	from := points[0]
	for _, p := range points {
		if step := r2.Sub(p, from); plane.Length(step) > stretch {
			turns += int(oneIf(r2.Dot(step, before) < 0))
			from, before = p, step
		}
	}
	return turns
}

func checkQuickestHall(b *bench) {
	own, rival := b.againstDoorChoice(trial{file: "examples/four-exits", tracks: true})
	b.check("evacuation time over that under `locally-quickest`", ratio(own, rival, evacuationTime), atMost(1.03))
	b.check("way walked, likewise", ratio(own, rival, distanceWalked), atMost(1.3))
	b.check("last departure at the exit that ends last, over that at the one that ends first", own.each(func(o *outcome) float64 {
		last := make([]float64, len(o.scenario.Exits))
		for _, p := range o.people {
			if p.Exit >= 0 {
				last[p.Exit] = max(last[p.Exit], p.Exited)
			}
		}
		return slices.Max(last) / slices.Min(last)
	}), atMost(1.2))
	b.check("people who turn back more than once (%)", own.each(perTrack(func(points []r2.Vec) float64 { return 100 * oneIf(turnsBack(points) > 1) })), atMost(5))
}

func checkQuickestArena(b *bench) {
	own, rival := b.againstDoorChoice(trial{file: "examples/arena"})
	b.check("evacuation time over that under `locally-quickest`", ratio(own, rival, evacuationTime), atMost(1.03))
}
