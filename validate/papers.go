package validate

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func paperCases() []definition {
	tags, fields := []string{"papers"}, []string{"dynamic", "kretz"}
	noWeight := func(rows string) []control { return breaks(rows, "settings.g=0") }
	return []definition{
		{"u-turn", "Rising demand round a U-turn (Kretz et al. 2011)", tags, fields, checkUTurn, noWeight("^mean arrival flow \\(")},
		{"station-hall", "Hurried people pass a growing group (Kretz et al. 2011)", tags, fields, checkStationHall, noWeight("from 900 s on")},
		{"two-doors", "A jam at the nearer door (Kretz et al. 2011)", append(tags, quick), fields, checkTwoDoors, noWeight("during the jam$")},
		{"corner", "Two trainloads round a corner (Kretz et al. 2011)", tags, fields, checkTrainloads, noWeight("over that")},
		{"oncoming", "People go with a stream rather than against one (Kretz et al. 2011, equation 5)", append(tags, quick), fields,
			checkOncoming, breaks("with the stream", "settings.g=0")},
		{"four-exits", "2,500 people and four unequal exits (Kemloh Wagoum et al. 2012)", tags, bothFields, checkFourExits,
			breaks("left behind", "settings.max_time=10")},
	}
}

func checkUTurn(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "examples/u-turn"})
	flow, staticFlow := quickest.each(wholeFlow("out")), shortest.each(wholeFlow("out"))
	b.report("mean arrival flow on the shortest path (1/s)", staticFlow, 2.35)
	b.check("mean arrival flow (1/s)", flow, atLeast(3.6).beside(3.85))
	b.report("the second over the first", flow.over(staticFlow), 3.85/2.35)
	b.figure("Arrivals after the U-turn", "time (s)", "people", shortest.drawn().cumulative("out", "static"), quickest.drawn().cumulative("out", b.strategy))

	// From (1, 3): a tangent to the end of the partition, a body's radius round it, and along it to the exit.
	const radius = 0.2
	toEnd := math.Hypot(14, 3)
	turn := math.Pi - math.Atan2(3, 14) + math.Asin(radius/toEnd)
	taut := math.Sqrt(toEnd*toEnd-radius*radius) + radius*turn + 15
	alone := b.vary("examples/u-turn", set("sources", "[]"), set("crowds", "[{at: [[1, 3]]}]"))
	b.check("a lone walker's path (m)", alone.each(distanceWalked), withinShare(taut, 0.03))
}

// slowdownIn measures the travel time over the free one, of the hurried who enter the station hall in a span of time.
func slowdownIn(w measure.Window) func(*outcome) float64 {
	const hurried, freeLength = 1, 59 // the group; from the middle of its source to the exit, m
	return perPerson(func(p sim.Person) float64 {
		if p.Group != hurried || p.Entered < w.From || p.Entered >= w.To {
			return math.NaN()
		}
		return (p.Exited - p.Entered) * p.Speed / freeLength
	})
}

func checkStationHall(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "examples/station-hall"})
	late := slowdownIn(during(900, 1200))
	b.check("travel time over the free one from 900 s on", quickest.each(late), atMost(1.15))
	b.check("the same on the shortest path", shortest.each(late), atLeast(1.3))
	for _, r := range []*runs{shortest, quickest} {
		curve := Series{Name: r.trial.strategy, Joined: true}
		for from := 0.0; from < 1200; from += 100 {
			curve.add(from+50, slowdownIn(during(from, from+100))(r.drawn()))
		}
		b.figure("The hurried in the station hall", "time of entering (s)", "travel time over the free one", curve)
	}
}

// shareOfGroup measures the share of a group who cross a line, of those who enter in a span of time.
func shareOfGroup(group int, line string, w measure.Window) func(*outcome) float64 {
	return func(o *outcome) float64 {
		crossed := o.firstCrossings(line)
		return o.meanOf(func(p sim.Person) float64 {
			if p.Group != group || p.Entered < w.From || p.Entered > w.To {
				return math.NaN()
			}
			return oneIf(crossed[p.ID] > 0)
		})
	}
}

func checkTwoDoors(b *bench) {
	const red = 1 // the group
	quickest, shortest := b.runBoth(trial{file: "examples/two-doors"})
	before, inJam := shareOfGroup(red, "left", during(0, 35)), shareOfGroup(red, "left", during(70, 110))
	b.check("share of red by the farther door before the jam", quickest.each(before), atMost(0.1))
	b.check("the same during the jam", quickest.each(inJam), atLeast(0.5))
	b.check("the same during the jam, on the shortest path", shortest.each(inJam), atMost(0.1))
}

func checkTrainloads(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "examples/corner"})
	b.report("time until all are through (s)", quickest.each(evacuationTime), math.NaN())
	b.check("over that on the shortest path", ratio(quickest, shortest, evacuationTime), clearlyLess)
	b.figure("Arrivals after the corner", "time (s)", "people",
		shortest.drawn().cumulative("entrance", "static"), quickest.drawn().cumulative("entrance", b.strategy))
}

func checkOncoming(b *bench) {
	const choosers = 2 // the group
	share := shareOfGroup(choosers, "longer", during(0, math.Inf(1)))
	b.check("share who take the longer passage, with the stream", b.vary("oncoming").each(share), atLeast(0.75))
	b.check("the same with no streams", b.vary("oncoming", set("sources.with.until", "0.1"), set("sources.against.until", "0.1")).each(share), atMost(0.1))
}

func checkFourExits(b *bench) {
	hall := b.vary("examples/four-exits")
	b.check("people left behind", hall.each(leftBehind), exactly(0))
	b.report("evacuation time (s)", hall.each(evacuationTime), math.NaN())
	var curves []Series
	for _, exit := range []string{"west-0.9", "north-1.2", "east-2.4", "south-5"} {
		curves = append(curves, hall.drawn().cumulative(exit, exit))
	}
	b.figure("People out by exit, "+b.strategy, "time (s)", "people", curves...)
}
