package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// turned writes points, given as x, y, x, y, ..., turned about the origin.
func turned(degrees float64, xy ...float64) string {
	var points []string
	for pair := range slices.Chunk(xy, 2) {
		p := r2.Rotate(r2.Vec{X: pair[0], Y: pair[1]}, degrees*math.Pi/180, r2.Vec{})
		points = append(points, fmt.Sprintf("[%.5f, %.5f]", p.X, p.Y))
	}
	return "[" + strings.Join(points, ", ") + "]"
}

func checkWalkingSpeed(b *bench) {
	over40m := func(speed, degrees float64) float64 {
		o := b.run(trial{file: "straight", set: []scenario.Override{
			set("rooms.0.shape", "%s", turned(degrees, -2, 0, 42, 0, 42, 2, -2, 2)), set("exits.0.line", "%s", turned(degrees, 42, 0, 42, 2)),
			set("lines", "[{name: start, line: %s}, {name: end, line: %s}]", turned(degrees, 0, 0, 0, 2), turned(degrees, 40, 0, 40, 2)),
			set("crowds.0", "{at: %s, speed: %g}", turned(degrees, -1.5, 0.7), speed),
		}})[0]
		return o.firstCrossings("end")[1] - o.firstCrossings("start")[1]
	}
	b.between("40 m at 1.33 m/s (s)", 40/1.33, over40m(1.33, 0), 26, 34)
	worst := 40.0
	for degrees := 0.0; degrees <= 90; degrees += 7.5 {
		if time := over40m(1, degrees); math.Abs(time-40) > math.Abs(worst-40) {
			worst = time
		}
	}
	b.withinShare("40 m at 1 m/s, worst of 13 angles (s)", 40, worst, 0.01)
}

// ksRatio is the Kolmogorov–Smirnov statistic over its critical value at p = 0.05.
func ksRatio(values []float64, cdf func(float64) float64) float64 {
	slices.Sort(values)
	n, widest := float64(len(values)), 0.0
	for i, value := range values {
		widest = max(widest, cdf(value)-float64(i)/n, float64(i+1)/n-cdf(value))
	}
	return widest * math.Sqrt(n) / 1.358
}

func checkPreMovement(b *bench) {
	const moving = 0.3 // of the desired speed
	delays := []struct {
		name, yaml string
		cdf        func(float64) float64
	}{
		{"uniform", "{uniform: [10, 100]}", distuv.Uniform{Min: 10, Max: 100}.CDF},
		{"normal", "{normal: [60, 12]}", distuv.Normal{Mu: 60, Sigma: 12}.CDF},
		{"log-normal", "{lognormal: [45, 15]}", distuv.LogNormal{Mu: 3.754, Sigma: 0.3246}.CDF},
		{"Weibull", "{weibull: [2, 40]}", func(x float64) float64 { return 1 - math.Exp(-x*x/1600) }},
		{"gamma", "{gamma: [2, 15]}", func(x float64) float64 { return 1 - (1+x/15)*math.Exp(-x/15) }},
		{"table", "{table: [[10, 0], [20, 0.8], [100, 1]]}", func(x float64) float64 { return min(0.08*(x-10), 0.8+(x-20)/400) }},
	}
	for _, delay := range delays {
		var starts []float64
		worst := 0.0
		for _, o := range b.run(trial{file: "small-room", seeds: 10, tracks: true, set: []scenario.Override{set("crowds.0.delay", "%s", delay.yaml)}}) {
			for i, t := range o.Tracks {
				frame := 1
				for frame < len(t.Points) && plane.Distance(t.Points[frame-1], t.Points[frame]) < moving*o.people[i].Speed*scenario.FrameInterval {
					frame++
				}
				starts = append(starts, float64(frame)*scenario.FrameInterval)
				worst = max(worst, math.Abs(starts[len(starts)-1]-o.people[i].Started))
			}
		}
		b.atMost(delay.name+": seen to start against assigned, at worst (s)", worst, 0.5)
		b.atMost(delay.name+": Kolmogorov–Smirnov, over its limit", ksRatio(starts, delay.cdf), 1)
	}
}

func checkLeftTurn(b *bench) {
	runs := b.run(trial{file: "left-turn", seeds: 4, tracks: true})
	b.exactly("people who get round", runs.mean(func(o *outcome) float64 { return float64(len(o.passings("out"))) }), 20)
	b.atMost("deepest reach of a body into a wall (mm)", 1000*floats.Max(runs.each(func(o *outcome) float64 { return o.intoWalls })), 1)
}

func checkDemographics(b *bench) {
	walked := func(p sim.Person) float64 { return p.Distance / (p.Exited - p.Started) }
	runs := b.run(trial{file: "demographics", seeds: 4})
	b.within("mean speed walked (m/s)", 1.295, runs.mean(func(o *outcome) float64 { return o.meanOf(walked) }), 0.05)
	var speeds []float64
	for _, o := range runs {
		for _, p := range o.people {
			speeds = append(speeds, walked(p))
		}
	}
	b.atMost("Kolmogorov–Smirnov, over its limit", ksRatio(speeds, distuv.Uniform{Min: 0.97, Max: 1.62}.CDF), 1)
}

// straightCorridor sets the size of the corridor in straight.yaml, and its crowd.
func straightCorridor(length, width float64, crowd string) []scenario.Override {
	return []scenario.Override{
		set("rooms.0.shape", "%s", box(0, 0, length, width)), set("exits.0.line", "[[%[1]g, 0], [%[1]g, %g]]", length, width), set("crowds.0", "%s", crowd),
	}
}

// checkFundamentalDiagram measures in a corridor of 100 m, not RiMEA's 1,000, before either end is felt there.
func checkFundamentalDiagram(b *bench) {
	model, weidmann := Series{Name: b.strategy, Joined: true}, Series{Name: "Weidmann", Measured: true, Joined: true}
	var flows []float64
	for _, density := range []float64{0.5, 1, 2, 3, 4, 5, 6} {
		runs := b.run(trial{file: "straight", tracks: true, timed: true,
			set: append(straightCorridor(100, 10, fmt.Sprintf("{in: corridor, density: %g}", density)), set("settings.max_time", "26"))})
		measured, speed := runs.densityAndSpeed(r2.NewBox(50, 0, 60, 10), always(during(10, 25)))
		reference := max(0, 1.34*(1-math.Exp(-1.913*(1/density-1/5.4))))
		b.report(fmt.Sprintf("speed at %g people/m², against Weidmann (m/s)", density), reference, speed, 0)
		flows = append(flows, measured*speed)
		model.add(measured, measured*speed)
		weidmann.add(density, density*reference)
	}
	b.atMost("flow at 5 people/m² over that at 2", flows[5]/flows[2], 0.9)
	b.figure("Flow against density", "density (people/m²)", "flow (people/(m·s))", weidmann, model)
}

// singleFileBand gives people per metre, and the 10th and 90th percentile of their speed (doi:10.5281/zenodo.8378592).
var singleFileBand = [][3]float64{
	{0.3, 0.84, 1.47}, {0.5, 0.71, 1.39}, {0.7, 0.60, 1.31}, {0.9, 0.45, 1.10}, {1.1, 0.32, 0.84},
	{1.3, 0.19, 0.61}, {1.5, 0.11, 0.49}, {1.7, 0.07, 0.38}, {1.9, 0.05, 0.31}, {2.1, 0.03, 0.27},
}

func checkSingleFile(b *bench) {
	const length = 120
	model, inside := Series{Name: b.strategy}, 0.0
	low, high := Series{Name: "10th percentile", Measured: true, Joined: true}, Series{Name: "90th percentile", Measured: true, Joined: true}
	for _, bin := range singleFileBand {
		var files [3][]float64 // of three profiles, who take turns
		for k := 0; float64(k)/bin[0] < length-0.6; k++ {
			files[k%3] = append(files[k%3], 0.3+float64(k)/bin[0], 0.25)
		}
		crowds := set("crowds", "[{at: %s, speed: 1.0}, {at: %s, speed: 1.16}, {at: %s, speed: 1.32}]", turned(0, files[0]...), turned(0, files[1]...), turned(0, files[2]...))
		runs := b.run(trial{file: "straight", tracks: true, timed: true,
			set: append(straightCorridor(length, 0.5, "{}"), crowds, set("settings.max_time", "21"))})
		_, speed := runs.densityAndSpeed(r2.NewBox(50, 0, 70, 0.5), always(during(10, 20)))
		inside += oneIf(speed >= bin[1] && speed <= bin[2])
		model.add(bin[0], speed)
		low.add(bin[0], bin[1])
		high.add(bin[0], bin[2])
	}
	b.atLeast("densities at which the speed is in the measured band (%)", 100*inside/float64(len(singleFileBand)), 75)
	b.figure("Speed in single file", "people a metre", "speed (m/s)", low, high, model)
}
