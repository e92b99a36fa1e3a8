package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

func stationCases() []definition {
	tags, dynamic := []string{"stations"}, []string{"dynamic"}
	return []definition{
		{"two-way-stair", "A trickle comes down a full stair of 3 m", tags, dynamic, checkTwoWayStair,
			breaks("^time", "stairs.stair.from=[[0, 1, 0], [0, 2, 0]]", "stairs.stair.to=[[8.4, 1, 4.8], [8.4, 2, 4.8]]", "sources.down.rate=1", "crowds.up.count=40")},
		{"two-way-overload", "A corridor of 4 m, fed from both ends beyond its capacity for ten minutes", tags, dynamic, checkOverload,
			breaks("^one corridor", "settings.social_force.time_gap=3", "settings.max_time=125")},
		{"gate-line", "A line of turnstiles carries its rating", tags, []string{"dynamic", "locally-quickest", "sfpe"}, checkGateLine,
			breaks("^flow at 25", "gates.gates.count=5")},
		{"desk", "The wait at one desk, against the Pollaczek–Khinchine formula", tags, dynamic, checkDesk, breaks("", "sources.customers.poisson=false", "settings.max_time=3000")},
		{"metro", "Every train's passengers leave the platform before the next", tags, dynamic, checkMetro,
			breaks("", "stairs.stair.closed=true", "stairs.up.max_flow=0.5", "sources=[]", "trains.westbound.alighting=0", "settings.max_time=250")},
	}
}

func checkTwoWayStair(b *bench) {
	lastUp := lastToCross("street")
	b.check("time of those going up, over that without the trickle", ratio(b.vary("two-way-stair"), b.vary("two-way-stair", set("sources.down.count", "0")), lastUp), atMost(1.35))
}

// checkOverload holds each minute but the first to the flow that real people reached below capacity.
func checkOverload(b *bench) {
	const measured, minute = 4.07, 60.0
	leastFlow := func(o *outcome) float64 {
		least := math.Inf(1)
		for from := minute; from+minute <= o.scenario.Settings.MaxTime; from += minute {
			least = min(least, o.passings("flow").Flow(during(from, from+minute)))
		}
		return least
	}
	b.check("one corridor: flow in the worst minute (1/s)", b.run(trial{file: "overload", timed: true}).each(leastFlow), atLeast(measured))
	b.check("between two halls, likewise (1/s)", b.run(trial{file: "overload-halls", timed: true}).each(leastFlow), atLeast(measured))
}

func checkGateLine(b *bench) {
	const gates = 6
	for _, rating := range []float64{25, 40} {
		line := b.vary("gate-line", set("gates.gates.max_flow", "%g/min", rating))
		b.check(fmt.Sprintf("flow at %g a minute each (1/s)", rating), line.each(steadyFlow("out")), withinShare(gates*rating/60, 0.05))
	}
}

// checkDesk takes the desk to be busy from one call until it could make the next: for the walk up, the service and stepping away.
func checkDesk(b *bench) {
	desk := b.run(trial{file: "desk", timed: true})
	b.check("mean wait, over the formula's", desk.each(meanWait).over(desk.each(formulaWait)), withinShare(1, 0.15))
}

func meanWait(o *outcome) (mean float64) {
	for _, s := range o.services {
		mean += (s.Called - s.Joined) / float64(len(o.services))
	}
	return mean
}

// formulaWait is λ·E[S²] / (2·(1 − λ·E[S])).
func formulaWait(o *outcome) float64 {
	var steppingAway, busy, squares []float64
	for k := 1; k < len(o.services); k++ {
		if before, next := o.services[k-1], o.services[k]; next.Joined < before.Ended {
			steppingAway = append(steppingAway, next.Called-before.Ended)
		}
	}
	for _, s := range o.services {
		time := s.Ended - s.Called + stat.Mean(steppingAway, nil)
		busy, squares = append(busy, time), append(squares, time*time)
	}
	rate := float64(len(o.services)) / o.scenario.Settings.MaxTime
	return rate * stat.Mean(squares, nil) / (2 * (1 - rate*stat.Mean(busy, nil)))
}

func checkMetro(b *bench) {
	slowest := func(o *outcome) (seconds float64) {
		for _, t := range o.trains {
			if math.IsNaN(t.Clearance) { // some are still there
				t.Clearance = o.scenario.Settings.MaxTime - t.Arrived
			}
			seconds = max(seconds, t.Clearance)
		}
		return seconds
	}
	metro := b.vary("examples/metro")
	b.checkOnce("longest time to clear the platform, in any run (s)", func() float64 {
		return slices.Max(append(metro.pool(cmp.Or(b.seeds, 3), func(o *outcome) []float64 { return []float64{slowest(o)} }), 0))
	}, atMost(180))
}
