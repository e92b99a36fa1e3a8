package validate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

func buildingCases() []Case {
	tags, quick := []string{"buildings"}, []string{"buildings", "quick"}
	return []Case{
		{"stair-formulas", "Speed on stairs and ramps against the worked values (Isenhour 2016; SFPE)", quick, bothFields, checkStairFormulas},
		{"stair-capacity", "Flow over a crowded stair, against the SFPE Handbook", tags, bothFields, checkStairCapacity},
		{"two-stairwells", "An emptier stair draws people from a nearer one", quick, []string{"dynamic", "locally-quickest"}, checkTwoStairwells},
		{"office-tower", "A drill in ten storeys (Isenhour 2016, chapter 9)", tags, []string{"static", "dynamic", "sfpe"}, checkOfficeTower},
		{"decision", "The Evacuation Decision Model against its worked values (Isenhour 2016, chapter 4)", quick, nil, checkDecision},
		{"smoky-way", "People go round smoke", quick, []string{"static", "dynamic", "locally-quickest", "sfpe", "gsp", "gsq"}, checkSmokyWay},
	}
}

// overSlope returns the time that a lone walker at 1 m/s on the level takes over a flight, and its length in plan.
func (b *bench) overSlope(length, riser, tread float64, upwards bool, more ...scenario.Override) (seconds, run float64) {
	sin, cos := math.Sincos(math.Atan2(riser, tread))
	run, rise := length*cos, length*sin
	changes := []scenario.Override{
		set("rooms.top", "{shape: %s, z: %g}", box(run, 0, run+4, 2), rise), set("stairs.slope.to", "[[%[1]g, 0, %[2]g], [%[1]g, 2, %[2]g]]", run, rise),
		set("exits.top", "{name: top, line: [[%[1]g, 0], [%[1]g, 2]], z: %g}", run+4, rise),
	}
	if !upwards {
		changes = append(changes, set("crowds.walker", "{name: walker, at: [[%g, 1]], z: %g, speed: 1, goal: bottom}", run+2, rise))
	}
	o := b.run(trial{file: "slope", set: append(changes, more...)})[0]
	return math.Abs(o.firstCrossings("slope-to")[1] - o.firstCrossings("slope-from")[1]), run
}

var upAndDown = []struct {
	name    string
	upwards bool
}{{"up", true}, {"down", false}}

func checkStairSpeed(b *bench) {
	own := []scenario.Override{set("crowds.walker.speed_up", "1"), set("crowds.walker.speed_down", "1")}
	for _, length := range []float64{10, 100} {
		for _, way := range upAndDown {
			seconds, _ := b.overSlope(length, 0.154, 0.267, way.upwards, own...)
			b.withinShare(fmt.Sprintf("%g m %s at 1 m/s (s)", length, way.name), length, seconds, 0.01)
		}
	}
}

func checkStairFormulas(b *bench) {
	for i, way := range upAndDown {
		seconds, run := b.overSlope(100, 0.18, 0.28, way.upwards)
		b.withinShare("speed in plan "+way.name+" steps of 0.18 by 0.28 m (m/s)", [2]float64{0.471, 0.519}[i], run/seconds, 0.01)
		seconds, _ = b.overSlope(100, 1, math.Sqrt(3), way.upwards, set("stairs.slope.kind", "ramp"))
		b.withinShare("100 m "+way.name+" a ramp of 30° (s)", [2]float64{100, 70}[i], seconds, 0.01)
	}
	seconds, _ := b.overSlope(100, 7, 11, false, set("settings.stair_speed", "sfpe"))
	b.withinShare("speed along steps of 7 by 11 inches, by SFPE (m/s)", 1.08/1.4, 100/seconds, 0.01)
}

// stairFlow varies stair-flow.yaml: the width of corridor and stair, and which way the stair goes.
func stairFlow(width float64, upwards bool, more ...scenario.Override) trial {
	z, top := 3.19*(2*oneIf(upwards)-1), 4+width
	return trial{file: "stair-flow", seeds: 4, tracks: true, set: append([]scenario.Override{
		set("rooms", "[{shape: [[0, 0], [10, 0], [10, 4], [12, 4], [12, %[1]g], [10, %[1]g], [10, 10], [0, 10]]}, {shape: %s, z: %g}]", top, box(17, 4, 19, top), z),
		set("stairs.stair.from", "[[12, 4, 0], [12, %g, 0]]", top), set("stairs.stair.to", "[[17, 4, %[1]g], [17, %g, %[1]g]]", z, top),
		set("exits.out", "{line: [[19, 4], [19, %g]], z: %g}", top, z),
	}, more...)}
}

func steadyFlow(line string) func(*outcome) float64 {
	return func(o *outcome) float64 { return o.passings(line).Flow(o.passings(line).Middle()) }
}

func checkStairCapacity(b *bench) {
	b.tuned = true                              // `stair_gap` was set by it
	const peak = 1.08 * (1 - 0.266*1.88) * 1.88 // people a second and metre of effective width, on steps of 7 by 11 inches
	for _, width := range []float64{1, 1.27, 1.6, 2} {
		flow := b.run(stairFlow(width, false, set("crowds.people", "{shape: %s, count: 150}", box(0, 0, 10, 10)))).mean(steadyFlow("stair-to"))
		b.withinShare(fmt.Sprintf("flow down %.2f m (1/s)", width), peak*(width-0.3), flow, 0.25)
	}
}

func checkStairDiagram(b *bench) {
	var speeds [2]float64
	for i, way := range upAndDown {
		runs, samples := b.run(stairFlow(2, way.upwards)), Series{Name: b.strategy + ", " + way.name}
		stair := r2.NewBox(12.5, 4, 16.5, 6)
		density, speed := runs.densityAndSpeed(stair, func(o *outcome) measure.Window { return o.passings("stair-to").Middle() })
		for from := 0.0; from < runs[0].evacuation; from += 2 {
			samples.add(runs[0].densityAndSpeed(stair, during(from, from+2)))
		}
		speeds[i] = speed
		b.report("density going "+way.name+" (1/m²)", math.NaN(), density, 0)
		b.report("speed in plan going "+way.name+" (m/s)", math.NaN(), speed, 0)
		b.figure("Speed on a stair", "density (people/m²)", "speed in plan (m/s)", samples)
	}
	b.atLeast("down over up", speeds[1]/speeds[0], 1)
}

func checkStairQueue(b *bench) {
	down := []scenario.Override{set("rooms.beyond.z", "-1.8"), set("exits.out.z", "-1.8"), set("stairs.stair.to", "[[20, 3, -1.8], [20, 5, -1.8]]"), set("crowds.people.count", "100")}
	for i, changes := range [2][]scenario.Override{nil, down} {
		runs, way := b.run(trial{file: "stair-queue", seeds: 2, tracks: true, set: changes}), upAndDown[i].name
		busy := func(o *outcome) measure.Window { return o.passings("stair-from").Middle() }
		_, atDoor := runs.densityAndSpeed(r2.NewBox(3, 2.5, 5, 5.5), always(during(5, 20)))
		_, atStair := runs.densityAndSpeed(r2.NewBox(15, 3, 17, 5), busy)
		b.atMost(way+": speed before the door, over the free one", atDoor/1.295, 0.5)
		b.atMost(way+": speed before the stair, likewise", atStair/1.295, 0.5)
		b.report(way+": flow in the corridor (1/s)", math.NaN(), runs.mean(steadyFlow("middle")), 0)
		b.report(way+": flow off the stair (1/s)", math.NaN(), runs.mean(steadyFlow("stair-to")), 0)
	}
}

func checkParameterStudy(b *bench) {
	with := func(speed string) float64 {
		return b.run(trial{file: "three-storeys", seeds: 3, set: []scenario.Override{set("profiles.people.speed", "%s", speed)}}).mean(evacuationTime)
	}
	curve := Series{Name: b.strategy, Joined: true}
	var times []float64
	for _, speed := range []float64{0.5, 0.75, 1} {
		times = append(times, with(fmt.Sprint(speed)))
		curve.add(speed, times[len(times)-1])
	}
	b.report("time at 1 m/s (s)", math.NaN(), times[2], 0)
	b.between("time at 0.75 m/s (s)", math.NaN(), times[1], times[2], times[0])
	b.findings[len(b.findings)-1].Tolerance = "between the others"
	b.report("time at 0.5 m/s (s)", math.NaN(), times[0], 0)
	b.atLeast("time with speeds of 0.5 to 1 m/s, over that at 0.75", with("{uniform: [0.5, 1]}")/times[1], 1)
	b.figure("Three storeys", "speed (m/s)", "evacuation time (s)", curve)
}

func checkAcrossStoreys(b *bench) {
	byStairs := func(changes ...scenario.Override) float64 {
		return 10 * float64(len(b.run(trial{file: "across-storeys", set: changes})[0].passings("up-to")))
	}
	b.exactly("share who take the short way (%)", byStairs(), 100)
	b.exactly("the same of people who do not use stairs", byStairs(set("crowds.people.uses_stairs", "false")), 0)
}

func checkTwoStairwells(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "two-stairwells", seeds: 2})
	b.between("share by the farther stair (%)", math.NaN(), quickest.mean(shareOf("farther-to")), 25, 75)
	b.report("the same on the shortest path", math.NaN(), shortest.mean(shareOf("farther-to")), 0)
	b.atMost("evacuation time over that on the shortest path", quickest.mean(evacuationTime)/shortest.mean(evacuationTime), 0.8)
}

// descents returns each person's speed over their whole way down a stairwell, along the slope and round the landings.
func descents(o *outcome) (speeds []float64) {
	const landing = 1.27*math.Pi/2 + 0.1 // m, round the middle of a half turn
	flight := math.Hypot(9*0.279, 9*0.178)
	for _, side := range []string{"west", "east"} {
		bottom := o.firstCrossings(side + "-lower-2-to")
		for storey := 3; storey <= 10; storey++ {
			for _, p := range o.passings(fmt.Sprintf("%s-upper-%d-from", side, storey)) {
				flights := float64(2 * (storey - 1))
				if o.people[p.ID-1].Group == storey-2 && bottom[p.ID] > 0 {
					speeds = append(speeds, (flights*flight+(flights-1)*landing)/(bottom[p.ID]-p.Time))
				}
			}
		}
	}
	return speeds
}

func checkOfficeTower(b *bench) {
	runs := b.run(trial{file: "examples/office-tower"})
	b.within("mean descent speed (m/s)", 0.44, runs.mean(func(o *outcome) float64 { return stat.Mean(descents(o), nil) }), 0.19)
	b.report("its standard deviation (m/s)", 0.19, runs.mean(func(o *outcome) float64 { return stat.StdDev(descents(o), nil) }), 0)
	b.report("evacuation time (s)", 1022, runs.mean(evacuationTime), 0)
	b.exactly("people left behind", floats.Sum(runs.each(func(o *outcome) float64 {
		return float64(len(o.people)) * o.meanOf(func(p sim.Person) float64 { return oneIf(p.Exit < 0) })
	})), 0)
	b.figure("People out of the office tower, by the west stair", "time (s)", "people", runs[0].cumulative("west", b.strategy))
}
