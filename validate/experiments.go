package validate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const experimentSeeds = 6

func experimentCases() []Case {
	tags := []string{"experiments"}
	return []Case{
		{"bottlenecks", "Flow through openings of 0.5 to 4.4 m", tags, bothFields, checkBottlenecks},
		{"corridor", "One-way corridor from 0.5 to 3 people/m²", tags, bothFields, checkCorridor},
		{"two-way", "Two-way corridor", tags, bothFields, checkTwoWay},
		{"right-angle", "Flow round a right-angle corner", append(tags, "quick"), bothFields, checkRightAngle},
		{"queue", "A queue at a closed door stands still", append(tags, "quick"), bothFields, checkQueue},
	}
}

// corridorRuns are the Hermes runs. The window is the steady state, in frames at 16 a second.
var corridorRuns = []struct {
	entrance, exit       float64
	people               int
	first, last          float64
	density, speed, flow float64
	tuned                bool
}{
	{0.5, 1.8, 61, 211, 800, 0.50, 1.34, 1.25, true},
	{0.6, 1.8, 66, 243, 771, 0.55, 1.38, 1.36, false},
	{1.0, 1.8, 121, 200, 790, 1.14, 1.20, 2.47, true},
	{1.8, 1.8, 220, 400, 1284, 1.68, 0.96, 2.88, true},
	{1.8, 1.2, 170, 300, 1099, 2.06, 0.66, 2.40, true},
	{1.8, 0.7, 148, 500, 1399, 3.06, 0.34, 1.69, true},
}

func checkCorridor(b *bench) {
	const framesPerSecond, sampleTime = 16, 2.0
	area := r2.NewBox(0, -2, 1.8, 0)
	measured, model, samples := Series{Name: "Hermes 2009", Measured: true}, Series{Name: b.strategy}, Series{}
	gate := func(width, y float64) string {
		return fmt.Sprintf("[[%g, %g], [%g, %[2]g]]", 0.9-width/2, y, 0.9+width/2)
	}
	for _, run := range corridorRuns {
		if b.skips(run.tuned) {
			continue
		}
		runs := b.run(trial{file: "corridor", seeds: 4 * experimentSeeds, tracks: true, set: []scenario.Override{
			set("doors.entrance.line", "%s", gate(run.entrance, 8)), set("doors.exit.line", "%s", gate(run.exit, -4)), set("crowds.people.count", "%d", run.people),
		}})
		steady := func(o *outcome) measure.Window { // as measured, but never past the tail of a crowd that is through sooner
			return during(run.first/framesPerSecond, min(run.last/framesPerSecond, o.passings("flow").Middle().To))
		}
		name := fmt.Sprintf("uo-%03.0f-180-%03.0f", 100*run.entrance, 100*run.exit)
		density, speed := runs.densityAndSpeed(area, steady)
		b.withinShare(name+" flow (1/s)", run.flow, runs.mean(func(o *outcome) float64 { return o.passings("flow").Flow(steady(o)) }), 0.15)
		b.report(name+" density (1/m²)", run.density, density, 0.2*run.density)
		b.report(name+" speed (m/s)", run.speed, speed, 0.15)
		measured.add(run.density, run.speed)
		model.add(density, speed)
		for _, o := range runs {
			for from, end := o.passings("flow").Middle().From, o.passings("flow").Middle().To; from+sampleTime <= end; from += sampleTime / 2 {
				samples.add(o.densityAndSpeed(area, during(from, from+sampleTime)))
			}
		}
	}
	for _, run := range corridorRuns {
		if !b.skips(run.tuned) {
			b.within(fmt.Sprintf("speed at %.2f people/m² (m/s)", run.density), run.speed, speedAt(samples.Points, run.density), 0.15)
		}
	}
	b.figure("Speed in a one-way corridor", "density (people/m²)", "speed (m/s)", measured, model)
}

// speedAt returns the mean speed of the samples whose density is within 10 % of the given one.
func speedAt(samples [][2]float64, density float64) float64 {
	var sum, count float64
	for _, sample := range samples {
		if math.Abs(sample[0]/density-1) <= 0.1 {
			sum, count = sum+sample[1], count+1
		}
	}
	return sum / count
}

func checkTwoWay(b *bench) {
	b.tuned = true
	area, middle := r2.NewBox(-2, 0, 2, 4), func(o *outcome) measure.Window { return o.passings("flow").Middle() }
	runs := b.run(trial{file: "two-way", seeds: experimentSeeds, tracks: true})
	density, speed := runs.densityAndSpeed(area, middle)
	b.withinShare("flow, both ways (1/s)", 4.07, runs.mean(func(o *outcome) float64 { return o.passings("flow").Flow(middle(o)) }), 0.2)
	b.atLeast("lane order (0 mixed, 1 in lanes)", runs.mean(func(o *outcome) float64 { return laneOrder(o, area, middle(o)) }), 0.5)
	b.report("density (1/m²)", 1.00, density, 0.3)
	b.report("speed (m/s)", 1.02, speed, 0.2)
	var streams []Series
	for group, name := range []string{"eastward", "westward"} {
		stream := Series{Name: name}
		runs[0].Visit(regionOf(r2.NewBox(-5, 0, 5, 4)), during(60, 62), func(_ int, s measure.Sighting) {
			if runs[0].people[s.ID-1].Group == group {
				stream.add(s.At.X, s.At.Y)
			}
		})
		streams = append(streams, stream)
	}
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

func checkRightAngle(b *bench) {
	b.tuned = true
	runs := b.run(trial{file: "right-angle", seeds: experimentSeeds})
	b.withinShare("flow after the corner (1/s)", 3.05, runs.mean(func(o *outcome) float64 {
		after := o.passings("after")
		return after.Flow(after.Middle())
	}), 0.15)
	b.report("time round the corner (s)", 5.2, runs.mean(func(o *outcome) float64 {
		before, after := o.firstCrossings("before"), o.firstCrossings("after")
		return o.meanOf(func(p sim.Person) float64 { return after[p.ID] - before[p.ID] })
	}), 1)
}

func checkQueue(b *bench) {
	b.tuned = true
	runs, standing := b.run(trial{file: "queue", seeds: 2, tracks: true, timed: true}), during(25, 35)
	b.atMost("mean speed from frame to frame (m/s)", runs.mean(func(o *outcome) float64 {
		first, last := o.Frames(standing)
		length := 0.0
		for _, t := range o.Tracks {
			for k := first; k < last && k+1 < len(t.Points); k++ {
				length += plane.Distance(t.Points[k], t.Points[k+1])
			}
		}
		return length / float64(len(o.Tracks)) / (standing.To - standing.From)
	}), 0.02)
	density, _ := runs.densityAndSpeed(r2.NewBox(9, 4.5, 11.5, 7.5), always(standing))
	b.report("density, against Weidmann's at a standstill (1/m²)", 5.4, density, 0.6)
}
