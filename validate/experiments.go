package validate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

func experimentCases() []definition {
	tags := []string{"experiments"}
	const longGaps = "settings.social_force.time_gap=2"
	ghosts := func(rows string) []control { return []control{{rows: rows, edit: withoutBodies}} }
	return []definition{
		{"bottlenecks", "Flow through openings of 0.5 to 4.4 m", tags, bothFields, checkBottlenecks, breaks("^flow at 0.8", longGaps)},
		{"plain-exits", "Flow out of an exit that is a line along a wall", append(tags, quick), bothFields, checkPlainExits, ghosts("^flow out of")},
		{"corridor", "One-way corridor from 0.5 to 3 people/m²", tags, bothFields, checkCorridor,
			slices.Concat(breaks("100-180-180 flow", longGaps), ghosts("180-180-180 speed"))},
		{"two-way", "Two-way corridor", tags, bothFields, checkTwoWay, ghosts("^speed")},
		{"right-angle", "Flow round a right-angle corner", append(tags, quick), bothFields, checkRightAngle,
			slices.Concat(breaks("^flow", longGaps), ghosts("^time"))},
		{"queue", "A queue at a closed door stands still", append(tags, quick), bothFields, checkQueue,
			slices.Concat(breaks("^density", "settings.social_force.standoff=0.3"), breaks("^mean speed", "settings.movement=pedflow"))},
	}
}

// withoutBodies lets people pass through each other at their own speed.
func withoutBodies(sc *scenario.Scenario) {
	sc.Settings.Movement = "sfpe"
	sc.Settings.SFPE.LeastSpeed = 1
	sc.Settings.FindDoorways = false
}

// corridorRuns are the Hermes runs. The window is the steady state, in frames at 16 a second.
var corridorRuns = []struct {
	entrance, exit       float64
	people               int
	first, last          float64
	density, speed, flow float64
	fitted               bool
}{
	{0.5, 1.8, 61, 211, 800, 0.50, 1.34, 1.25, true},
	{0.6, 1.8, 66, 243, 771, 0.55, 1.38, 1.36, false},
	{1.0, 1.8, 121, 200, 790, 1.14, 1.20, 2.47, true},
	{1.8, 1.8, 220, 400, 1284, 1.68, 0.96, 2.88, true},
	{1.8, 1.2, 170, 300, 1099, 2.06, 0.66, 2.40, true},
	{1.8, 0.7, 148, 500, 1399, 3.06, 0.34, 1.69, true},
}

func checkCorridor(b *bench) {
	const framesPerSecond = 16
	area := r2.NewBox(0, -2, 1.8, 0)
	measured, model := Series{Name: "Hermes 2009", Measured: true}, Series{Name: b.strategy}
	gate := func(width, y float64) string {
		return fmt.Sprintf("[[%g, %g], [%g, %[2]g]]", 0.9-width/2, y, 0.9+width/2)
	}
	var all []*runs
	for _, run := range corridorRuns {
		b.fitted = run.fitted
		r := b.run(trial{file: "corridor", tracks: true, set: []scenario.Override{
			set("doors.entrance.line", "%s", gate(run.entrance, 8)), set("doors.exit.line", "%s", gate(run.exit, -4)), set("crowds.people.count", "%d", run.people),
		}})
		all = append(all, r)
		steady := func(o *outcome) measure.Window { // as measured, but never past the tail of a crowd that is through sooner
			return during(run.first/framesPerSecond, min(run.last/framesPerSecond, o.passings("flow").Middle().To))
		}
		name := fmt.Sprintf("uo-%03.0f-180-%03.0f", 100*run.entrance, 100*run.exit)
		b.check(name+" flow (1/s)", r.each(func(o *outcome) float64 { return o.passings("flow").Flow(steady(o)) }), withinShare(run.flow, closeTolerance))
		density := b.check(name+" density (1/m²)", r.each(densityIn(area, steady)), withinShare(run.density, stateTolerance))
		speed := b.check(name+" speed (m/s)", r.each(speedIn(area, steady)), withinShare(run.speed, stateTolerance))
		measured.add(run.density, run.speed)
		model.add(density, speed)
	}
	for _, run := range corridorRuns {
		b.fitted = run.fitted
		b.check(fmt.Sprintf("speed at %.2f people/m² (m/s)", run.density), speedAtDensity(all, area, run.density), within(run.speed, 0.15))
	}
	b.figure("Speed in a one-way corridor", "density (people/m²)", "speed (m/s)", measured, model)
}

// speedAtDensity is the mean speed over all spans of 2 s in which the density is within 10 % of the given one.
func speedAtDensity(all []*runs, area r2.Box, wanted float64) sample {
	const span = 2.0 // s
	return func(number int) (sum, count float64) {
		for _, r := range all {
			o := r.at(number)
			if o == nil {
				return math.NaN(), 1
			}
			steady := o.passings("flow").Middle()
			for from := steady.From; from+span <= steady.To; from += span / 2 {
				density, speed := o.densityAndSpeed(area, during(from, from+span))
				if math.Abs(density/wanted-1) <= 0.1 {
					sum += speed
					count++
				}
			}
		}
		return sum, count
	}
}

// checkTwoWay is fed the flow that was measured, so that row shows only that the corridor carries it.
func checkTwoWay(b *bench) {
	b.fitted = true
	area, steady := r2.NewBox(-2, 0, 2, 4), steadyAt("flow")
	corridor := b.run(trial{file: "two-way", tracks: true})
	b.check("flow, both ways (1/s)", corridor.each(steadyFlow("flow")), withinShare(4.07, flowTolerance))
	b.check("lane order (0 mixed, 1 in lanes)", corridor.each(func(o *outcome) float64 { return laneOrder(o, area, steady(o)) }), atLeast(0.5))
	b.check("density (1/m²)", corridor.each(densityIn(area, steady)), withinShare(1.00, stateTolerance))
	b.check("speed (m/s)", corridor.each(speedIn(area, steady)), withinShare(1.02, stateTolerance))
	drawn := corridor.drawn()
	streams := []Series{{Name: "eastward"}, {Name: "westward"}}
	drawn.Visit(regionOf(r2.NewBox(-5, 0, 5, 4)), during(60, 62), func(_ int, s measure.Sighting) {
		streams[drawn.people[s.ID-1].Group].add(s.At.X, s.At.Y)
	})
	b.figure("Lanes from 60 to 62 s, "+b.strategy, "x (m)", "y (m)", streams...)
}

// laneOrder is the share of pairs within 0.3 m of each other across the corridor that walk the same way,
// scaled so that people placed at random give 0.
func laneOrder(o *outcome, area r2.Box, w measure.Window) float64 {
	type walker struct {
		y     float64
		group int
	}
	frames := map[int][]walker{}
	var same, pairs float64
	o.Visit(regionOf(area), w, func(frame int, s measure.Sighting) {
		me := walker{s.At.Y, o.people[s.ID-1].Group}
		for _, other := range frames[frame] {
			if math.Abs(other.y-me.y) < 0.3 {
				pairs++
				if other.group == me.group {
					same++
				}
			}
		}
		frames[frame] = append(frames[frame], me)
	})
	return 2*same/pairs - 1
}

// checkRightAngle is fed its flow too.
func checkRightAngle(b *bench) {
	b.fitted = true
	corner := b.run(trial{file: "right-angle", tracks: true})
	b.check("flow after the corner (1/s)", corner.each(steadyFlow("after")), withinShare(3.05, flowTolerance))
	b.check("time round the corner (s)", corner.each(timeBetween("before", "after")), withinShare(5.2, stateTolerance))
	b.fitted = false
	b.check("speed before it (m/s)", corner.each(speedIn(r2.NewBox(0, -3, 2, 0), steadyAt("before"))), withinShare(1.05, stateTolerance))
	b.check("speed after it (m/s)", corner.each(speedIn(r2.NewBox(-3, 0, 0, 2), steadyAt("after"))), withinShare(1.16, stateTolerance))
}

func checkQueue(b *bench) {
	const from, to = 25, 35 // s
	b.fitted = true
	queue := b.run(trial{file: "queue", tracks: true, timed: true})
	b.check("mean speed from frame to frame (m/s)", queue.each(func(o *outcome) float64 {
		first, last := o.Frames(during(from, to))
		length := 0.0
		for _, t := range o.Tracks {
			for k := first; k < last && k+1 < len(t.Points); k++ {
				length += plane.Distance(t.Points[k], t.Points[k+1])
			}
		}
		return length / float64(len(o.Tracks)) / (to - from)
	}), atMost(0.02))
	b.check("density, against Weidmann's at a standstill (1/m²)", queue.each(densityIn(r2.NewBox(9, 4.5, 11.5, 7.5), fixed(from, to))), withinShare(5.4, stateTolerance))
}
