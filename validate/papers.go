package validate

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func paperCases() []Case {
	tags := []string{"papers"}
	return []Case{
		{"u-turn", "Rising demand round a U-turn (Kretz et al. 2011)", tags, nil, checkUTurn},
		{"station-hall", "Hurried people pass a growing group (Kretz et al. 2011)", tags, nil, checkStationHall},
		{"two-doors", "A jam at the nearer door (Kretz et al. 2011)", append(tags, "quick"), nil, checkTwoDoors},
		{"corner", "Two trainloads round a corner (Kretz et al. 2011)", tags, nil, checkTrainloads},
		{"four-exits", "2,500 people and four unequal exits (Kemloh Wagoum et al. 2012)", tags, bothFields, checkFourExits},
	}
}

// cumulative returns how many have passed a line by each time.
func (o *outcome) cumulative(line, name string) Series {
	return Series{Name: name, Joined: true, Points: o.passings(line).Curve(200)}
}

func checkUTurn(b *bench) {
	flows := map[string]float64{}
	for _, strategy := range bothFields {
		runs := b.run(trial{file: "examples/u-turn", strategy: strategy, seeds: 2})
		flows[strategy] = runs.mean(func(o *outcome) float64 { return o.passings("out").WholeFlow() })
		b.figure("Arrivals after the U-turn", "time (s)", "people", runs[0].cumulative("out", strategy))
	}
	b.report("mean arrival flow, static (1/s)", 2.35, flows["static"], 0)
	b.between("mean arrival flow, dynamic (1/s)", 3.85, flows["dynamic"], 3.6, math.Inf(1))
	b.between("dynamic over static", 3.85/2.35, flows["dynamic"]/flows["static"], 1.5, math.Inf(1))

	// From (1, 3): a tangent to the end of the partition, a body's radius round it, and along it to the exit.
	const radius = 0.2
	toEnd := math.Hypot(14, 3)
	turn := math.Pi - math.Atan2(3, 14) + math.Asin(radius/toEnd)
	shortest := math.Sqrt(toEnd*toEnd-radius*radius) + radius*turn + 15
	alone := b.run(trial{file: "examples/u-turn", strategy: "dynamic", set: []scenario.Override{set("sources", "[]"), set("crowds", "[{at: [[1, 3]]}]")}})
	b.withinShare("a lone walker's path, dynamic (m)", shortest, alone[0].meanOf(func(p sim.Person) float64 { return p.Distance }), 0.03)
}

func checkStationHall(b *bench) {
	const hurried, freeLength = 1, 59 // the group; from the middle of its source to the exit, m
	slowdown := func(p sim.Person) float64 { return (p.Exited - p.Entered) * p.Speed / freeLength }
	late := map[string]float64{}
	for _, strategy := range bothFields {
		runs := b.run(trial{file: "examples/station-hall", strategy: strategy, seeds: 2})
		slowdownIn := func(o *outcome, w measure.Window) float64 {
			return o.meanOf(func(p sim.Person) float64 {
				if p.Group != hurried || p.Entered < w.From || p.Entered >= w.To {
					return math.NaN()
				}
				return slowdown(p)
			})
		}
		curve := Series{Name: strategy, Joined: true}
		for from := 0.0; from < 1200; from += 100 {
			curve.add(from+50, runs.mean(func(o *outcome) float64 { return slowdownIn(o, during(from, from+100)) }))
		}
		late[strategy] = runs.mean(func(o *outcome) float64 { return slowdownIn(o, during(900, 1200)) })
		b.figure("The hurried in the station hall", "time of entering (s)", "travel time over the free one", curve)
	}
	b.atMost("travel time over the free one from 900 s on, dynamic", late["dynamic"], 1.15)
	b.atLeast("the same, static", late["static"], 1.3)
}

func checkTwoDoors(b *bench) {
	const red = 1 // the group
	leftShare := func(runs outcomes, w measure.Window) float64 {
		return runs.mean(func(o *outcome) float64 {
			left := o.firstCrossings("left")
			return o.meanOf(func(p sim.Person) float64 {
				if p.Group != red || p.Entered < w.From || p.Entered > w.To {
					return math.NaN()
				}
				return oneIf(left[p.ID] > 0)
			})
		})
	}
	static, dynamic := b.run(trial{file: "examples/two-doors", strategy: "static", seeds: 2}), b.run(trial{file: "examples/two-doors", strategy: "dynamic", seeds: 2})
	b.atMost("share of red by the farther door before the jam, dynamic", leftShare(dynamic, during(0, 35)), 0.1)
	b.atLeast("the same during the jam, dynamic", leftShare(dynamic, during(70, 110)), 0.5)
	b.atMost("the same during the jam, static", leftShare(static, during(70, 110)), 0.1)
}

func checkTrainloads(b *bench) {
	times := map[string]float64{}
	for _, strategy := range bothFields {
		runs := b.run(trial{file: "examples/corner", strategy: strategy, seeds: 2})
		times[strategy] = runs.mean(evacuationTime)
		b.report("time until all are through, "+strategy+" (s)", math.NaN(), times[strategy], 0)
		b.figure("Arrivals after the corner", "time (s)", "people", runs[0].cumulative("entrance", strategy))
	}
	b.atMost("dynamic over static", times["dynamic"]/times["static"], 0.9)
}

func checkFourExits(b *bench) {
	runs := b.run(trial{file: "examples/four-exits", seeds: 2})
	b.exactly("people left behind", runs.mean(func(o *outcome) float64 {
		return 2500 * o.meanOf(func(p sim.Person) float64 { return oneIf(p.Exit < 0) })
	}), 0)
	b.report("evacuation time (s)", math.NaN(), runs.mean(evacuationTime), 0)
	var curves []Series
	for _, exit := range []string{"west-0.9", "north-1.2", "east-2.4", "south-5"} {
		curves = append(curves, runs[0].cumulative(exit, exit))
	}
	b.figure("People out by exit, "+b.strategy, "time (s)", "people", curves...)
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
