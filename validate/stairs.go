package validate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func buildingCases() []definition {
	tags, short := []string{"buildings"}, []string{"buildings", quick}
	return []definition{
		{"stair-formulas", "Speed on stairs and ramps against the worked values (Isenhour 2016; SFPE)", short, bothFields, checkStairFormulas,
			breaks("^speed in plan", "settings.stair_speed=sfpe")},
		{"stair-capacity", "Flow over a crowded stair, against the SFPE Handbook", tags, bothFields, checkStairCapacity,
			breaks("1.60", "settings.social_force.stair_gap=0.5")},
		{"two-stairwells", "An emptier stair draws people from a nearer one", short, []string{"dynamic", "locally-quickest"}, checkTwoStairwells,
			breaks("^share|^evacuation", "settings.door_choice.queue_factor=0")},
		{"office-tower", "A drill in ten storeys (Isenhour 2016, chapter 9)", tags, []string{"sfpe", "static", "dynamic"}, checkOfficeTower,
			breaks("left behind", "settings.max_time=60")},
		{"decision", "The Evacuation Decision Model against its worked values (Isenhour 2016, chapter 4)", short, nil, checkDecision,
			breaks("^investigates", "settings.decision.evacuate_risk=4.5")},
		{"smoky-way", "People go round smoke", short, []string{"static", "dynamic", "locally-quickest", "sfpe", "gsp", "gsq"}, checkSmokyWay,
			breaks("in smoke", "settings.smoke.aversion=0")},
	}
}

// slope is slope.yaml with another length along it, another steepness, and a lone walker at 1 m/s on the level.
func (b *bench) slope(length, riser, tread float64, upwards bool, more ...scenario.Override) *runs {
	sin, cos := math.Sincos(math.Atan2(riser, tread))
	run, rise := length*cos, length*sin
	changes := []scenario.Override{
		set("rooms.top", "{shape: %s, z: %g}", box(run, 0, run+4, 2), rise), set("stairs.slope.to", "[[%[1]g, 0, %[2]g], [%[1]g, 2, %[2]g]]", run, rise),
		set("exits.top", "{name: top, line: [[%[1]g, 0], [%[1]g, 2]], z: %g}", run+4, rise),
	}
	if !upwards {
		changes = append(changes, set("crowds.walker", "{name: walker, at: [[%g, 1]], z: %g, speed: 1, goal: bottom}", run+2, rise))
	}
	return b.vary("slope", append(changes, more...)...)
}

var timeOnSlope = timeBetween("slope-from", "slope-to")

func speedOnSlope(length float64) func(*outcome) float64 {
	return func(o *outcome) float64 { return length / timeOnSlope(o) }
}

var upAndDown = []struct {
	name    string
	upwards bool
}{{"up", true}, {"down", false}}

func checkStairSpeed(b *bench) {
	own := []scenario.Override{set("crowds.walker.speed_up", "1"), set("crowds.walker.speed_down", "1")}
	for _, length := range []float64{10, 100} {
		for _, way := range upAndDown {
			b.check(fmt.Sprintf("%g m %s at 1 m/s (s)", length, way.name), b.slope(length, 0.154, 0.267, way.upwards, own...).each(timeOnSlope), withinShare(length, 0.01))
		}
	}
}

func checkStairFormulas(b *bench) {
	inPlan := 100 * 0.28 / math.Hypot(0.18, 0.28)
	for i, way := range upAndDown {
		steps, ramp := b.slope(100, 0.18, 0.28, way.upwards), b.slope(100, 1, math.Sqrt(3), way.upwards, set("stairs.slope.kind", "ramp"))
		b.check("speed in plan "+way.name+" steps of 0.18 by 0.28 m (m/s)", steps.each(speedOnSlope(inPlan)), withinShare([2]float64{0.471, 0.519}[i], 0.01))
		b.check("100 m "+way.name+" a ramp of 30° (s)", ramp.each(timeOnSlope), withinShare([2]float64{100, 70}[i], 0.01))
	}
	handbook := b.slope(100, 7, 11, false, set("settings.stair_speed", "sfpe"))
	b.check("speed along steps of 7 by 11 inches, by SFPE (m/s)", handbook.each(speedOnSlope(100)), withinShare(1.08/1.4, 0.01))
}

// stairFlow varies stair-flow.yaml: the width of corridor and stair, and which way the stair goes.
func stairFlow(width float64, upwards bool, more ...scenario.Override) trial {
	z, top := 3.19*(2*oneIf(upwards)-1), 4+width
	return trial{file: "stair-flow", tracks: true, set: append([]scenario.Override{
		set("rooms", "[{shape: [[0, 0], [10, 0], [10, 4], [12, 4], [12, %[1]g], [10, %[1]g], [10, 10], [0, 10]]}, {shape: %s, z: %g}]", top, box(17, 4, 19, top), z),
		set("stairs.stair.from", "[[12, 4, 0], [12, %g, 0]]", top), set("stairs.stair.to", "[[17, 4, %[1]g], [17, %g, %[1]g]]", z, top),
		set("exits.out", "{line: [[19, 4], [19, %g]], z: %g}", top, z),
	}, more...)}
}

func checkStairCapacity(b *bench) {
	const peak = 1.08 * (1 - 0.266*1.88) * 1.88 // people a second and metre of effective width, on steps of 7 by 11 inches
	b.fitted = true                             // `stair_gap` was set by it
	for _, width := range []float64{1, 1.27, 1.6, 2} {
		stair := b.run(stairFlow(width, false, set("crowds.people", "{shape: %s, count: 150}", box(0, 0, 10, 10))))
		b.check(fmt.Sprintf("flow down %.2f m (1/s)", width), stair.each(steadyFlow("stair-to")), withinShare(peak*(width-0.3), flowTolerance))
	}
}

func checkStairDiagram(b *bench) {
	area, steady := r2.NewBox(12.5, 4, 16.5, 6), steadyAt("stair-to")
	var speeds [2]sample
	for i, way := range upAndDown {
		stair := b.run(stairFlow(2, way.upwards))
		speeds[i] = stair.each(speedIn(area, steady))
		b.report("density going "+way.name+" (1/m²)", stair.each(densityIn(area, steady)), math.NaN())
		b.report("speed in plan going "+way.name+" (m/s)", speeds[i], math.NaN())
		drawn, samples := stair.drawn(), Series{Name: b.strategy + ", " + way.name}
		for from := 0.0; from < drawn.evacuation; from += 2 {
			samples.add(drawn.densityAndSpeed(area, during(from, from+2)))
		}
		b.figure("Speed on a stair", "density (people/m²)", "speed in plan (m/s)", samples)
	}
	b.check("down over up", speeds[1].over(speeds[0]), clearlyMore)
}

func checkStairQueue(b *bench) {
	const halfFreeSpeed = 1.295 / 2 // m/s
	down := []scenario.Override{set("rooms.beyond.z", "-1.8"), set("exits.out.z", "-1.8"), set("stairs.stair.to", "[[20, 3, -1.8], [20, 5, -1.8]]"), set("crowds.people.count", "100")}
	for i, changes := range [2][]scenario.Override{nil, down} {
		r, way := b.run(trial{file: "stair-queue", tracks: true, set: changes}), upAndDown[i].name
		b.check(way+": speed before the door (m/s)", r.each(speedIn(r2.NewBox(3, 2.5, 5, 5.5), fixed(5, 20))), atMost(halfFreeSpeed))
		b.check(way+": speed before the stair (m/s)", r.each(speedIn(r2.NewBox(15, 3, 17, 5), steadyAt("stair-from"))), atMost(halfFreeSpeed))
		b.report(way+": flow in the corridor (1/s)", r.each(steadyFlow("middle")), math.NaN())
		b.report(way+": flow off the stair (1/s)", r.each(steadyFlow("stair-to")), math.NaN())
	}
}

func checkParameterStudy(b *bench) {
	with := func(speed string) sample {
		return b.vary("three-storeys", set("profiles.people.speed", "%s", speed)).each(evacuationTime)
	}
	fast, middling, slow := with("1"), with("0.75"), with("0.5")
	time := b.report("time at 1 m/s (s)", fast, math.NaN())
	first := b.check("time at 0.75 m/s, over that", middling.over(fast), clearlyMore)
	second := b.check("time at 0.5 m/s, over that at 0.75", slow.over(middling), clearlyMore)
	b.check("time with speeds of 0.5 to 1 m/s, over that at 0.75", with("{uniform: [0.5, 1]}").over(middling), clearlyMore)
	curve := Series{Name: b.strategy, Joined: true}
	curve.add(0.5, time*first*second)
	curve.add(0.75, time*first)
	curve.add(1, time)
	b.figure("Three storeys", "speed (m/s)", "evacuation time (s)", curve)
}

func checkAcrossStoreys(b *bench) {
	b.check("share who take the short way (%)", b.vary("across-storeys").each(shareOf("up-to")), exactly(100))
	b.check("the same of people who do not use stairs", b.vary("across-storeys", set("crowds.people.uses_stairs", "false")).each(shareOf("up-to")), exactly(0))
}

func checkTwoStairwells(b *bench) {
	quickest, shortest := b.runBoth(trial{file: "two-stairwells"})
	b.check("share by the farther stair (%)", quickest.each(shareOf("farther-to")), between(25, 75))
	b.report("the same on the shortest path", shortest.each(shareOf("farther-to")), math.NaN())
	b.check("evacuation time over that on the shortest path", ratio(quickest, shortest, evacuationTime), atMost(0.8))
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
	tower := b.vary("examples/office-tower")
	b.check("mean descent speed (m/s)", tower.each(func(o *outcome) float64 { return stat.Mean(descents(o), nil) }), withinShare(0.44, meanTolerance))
	b.report("its standard deviation (m/s)", tower.each(func(o *outcome) float64 { return stat.StdDev(descents(o), nil) }), 0.19)
	b.report("evacuation time (s)", tower.each(evacuationTime), 1022)
	b.check("people left behind", tower.each(leftBehind), exactly(0))
	b.figure("People out of the office tower, by the west stair", "time (s)", "people", tower.drawn().cumulative("west", b.strategy))
}
