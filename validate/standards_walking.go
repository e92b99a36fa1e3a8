package validate

import (
	"fmt"
	"math"
	"slices"
	"strings"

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
	over40m := func(speed, degrees float64) sample {
		return b.vary("straight",
			set("rooms.0.shape", "%s", turned(degrees, -2, 0, 42, 0, 42, 2, -2, 2)), set("exits.0.line", "%s", turned(degrees, 42, 0, 42, 2)),
			set("lines", "[{name: start, line: %s}, {name: end, line: %s}]", turned(degrees, 0, 0, 0, 2), turned(degrees, 40, 0, 40, 2)),
			set("crowds.0", "{at: %s, speed: %g}", turned(degrees, -1.5, 0.7), speed),
		).each(timeBetween("start", "end"))
	}
	b.check("40 m at 1.33 m/s (s)", over40m(1.33, 0), between(26, 34).beside(40/1.33))
	b.checkOnce("40 m at 1 m/s, worst of 13 angles (s)", func() float64 {
		worst := 40.0
		for degrees := 0.0; degrees <= 90; degrees += 7.5 {
			time, _ := over40m(1, degrees)(0)
			if math.IsNaN(time) || math.Abs(time-40) > math.Abs(worst-40) {
				worst = time
			}
		}
		return worst
	}, withinShare(40, 0.01))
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

// seenStarts returns when each person is first seen to move.
func seenStarts(o *outcome) (starts []float64) {
	const moving = 0.3 // of the desired speed
	for i, t := range o.Tracks {
		frame := 1
		for frame < len(t.Points) && plane.Distance(t.Points[frame-1], t.Points[frame]) < moving*o.people[i].Speed*scenario.FrameInterval {
			frame++
		}
		starts = append(starts, float64(frame)*scenario.FrameInterval)
	}
	return starts
}

func checkPreMovement(b *bench) {
	const seeds = 10 // of ten people each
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
		room := b.run(trial{file: "small-room", tracks: true, set: []scenario.Override{set("crowds.0.delay", "%s", delay.yaml)}})
		b.checkOnce(delay.name+": seen to start against assigned, at worst (s)", func() float64 {
			return slices.Max(append(room.pool(seeds, func(o *outcome) (errors []float64) {
				for i, start := range seenStarts(o) {
					errors = append(errors, math.Abs(start-o.people[i].Started))
				}
				return errors
			}), math.Inf(-1)))
		}, atMost(0.5))
		b.checkOnce(delay.name+": Kolmogorov–Smirnov, over its limit", func() float64 { return ksRatio(room.pool(seeds, seenStarts), delay.cdf) }, atMost(1))
	}
}

func checkLeftTurn(b *bench) {
	floor := ring(0, 0, 12, 0, 12, 20, 10, 20, 10, 2, 0, 2) // it goes on beyond the exit
	corner := b.run(trial{file: "left-turn", intoWalls: func(seen body) float64 { return seen.radius + beyond(floor, seen.at) }})
	b.check("people who get round", corner.each(countAt("out")), exactly(20))
	b.check("deepest reach of a body into a wall (mm)", corner.each(millimetresIntoWalls), atMost(1).inEveryRun())
}

func checkDemographics(b *bench) {
	const seeds = 4 // of 100 people each
	walked := func(p sim.Person) float64 { return p.Distance / (p.Exited - p.Started) }
	room := b.vary("demographics")
	b.check("mean speed walked (m/s)", room.each(perPerson(walked)), within(1.295, 0.05))
	b.checkOnce("Kolmogorov–Smirnov, over its limit", func() float64 {
		return ksRatio(room.pool(seeds, func(o *outcome) (speeds []float64) {
			for _, p := range o.people {
				speeds = append(speeds, walked(p))
			}
			return speeds
		}), distuv.Uniform{Min: 0.97, Max: 1.62}.CDF)
	}, atMost(1))
}

// straightCorridor sets the size of the corridor in straight.yaml, and its crowd.
func straightCorridor(length, width float64, crowd string) []scenario.Override {
	return []scenario.Override{
		set("rooms.0.shape", "%s", box(0, 0, length, width)), set("exits.0.line", "[[%[1]g, 0], [%[1]g, %g]]", length, width), set("crowds.0", "%s", crowd),
	}
}

// checkFundamentalDiagram measures in a corridor of 100 m, not RiMEA's 1,000, before either end is felt there.
// The Hermes runs reach 2.06 and 3.06 people/m², where the free speed no longer matters much.
func checkFundamentalDiagram(b *bench) {
	area, steady := r2.NewBox(50, 0, 60, 10), fixed(10, 25)
	hermes := map[float64]float64{2: 0.66, 3: 0.34}
	model, weidmann := Series{Name: b.strategy, Joined: true}, Series{Name: "Weidmann", Measured: true, Joined: true}
	corridors := map[float64]*runs{}
	for _, density := range []float64{0.5, 1, 2, 3, 4, 5, 6} {
		corridors[density] = b.run(trial{file: "straight", tracks: true, timed: true,
			set: append(straightCorridor(100, 10, fmt.Sprintf("{in: corridor, density: %g}", density)), set("settings.max_time", "26"))})
		speeds := corridors[density].each(speedIn(area, steady))
		reference := max(0, 1.34*(1-math.Exp(-1.913*(1/density-1/5.4))))
		speed := b.report(fmt.Sprintf("speed at %g people/m², against Weidmann (m/s)", density), speeds, reference)
		if measured, ok := hermes[density]; ok {
			b.check(fmt.Sprintf("speed at %g people/m², against Hermes (m/s)", density), speeds, withinShare(measured, stateTolerance))
		}
		model.add(density, density*speed)
		weidmann.add(density, density*reference)
	}
	b.check("flow at 5 people/m² over that at 2", ratio(corridors[5], corridors[2], func(o *outcome) float64 {
		density, speed := o.densityAndSpeed(area, steady(o))
		return density * speed
	}), clearlyLess)
	b.figure("Flow against density", "density (people/m²)", "flow (people/(m·s))", weidmann, model)
}

// singleFileBand gives people per metre, and the 10th and 90th percentile of their speed (doi:10.5281/zenodo.8378592).
var singleFileBand = [][3]float64{
	{0.3, 0.84, 1.47}, {0.5, 0.71, 1.39}, {0.7, 0.60, 1.31}, {0.9, 0.45, 1.10}, {1.1, 0.32, 0.84},
	{1.3, 0.19, 0.61}, {1.5, 0.11, 0.49}, {1.7, 0.07, 0.38}, {1.9, 0.05, 0.31}, {2.1, 0.03, 0.27},
}

func checkSingleFile(b *bench) {
	const length = 120
	speed := speedIn(r2.NewBox(50, 0, 70, 0.5), fixed(10, 20))
	model := Series{Name: b.strategy}
	low, high := Series{Name: "10th percentile", Measured: true, Joined: true}, Series{Name: "90th percentile", Measured: true, Joined: true}
	var speeds []sample
	for _, bin := range singleFileBand {
		var files [3][]float64 // of three profiles, who take turns
		for k := 0; float64(k)/bin[0] < length-0.6; k++ {
			files[k%3] = append(files[k%3], 0.3+float64(k)/bin[0], 0.25)
		}
		crowds := set("crowds", "[{at: %s, speed: 1.0}, {at: %s, speed: 1.16}, {at: %s, speed: 1.32}]", turned(0, files[0]...), turned(0, files[1]...), turned(0, files[2]...))
		file := b.run(trial{file: "straight", tracks: true, timed: true, set: append(straightCorridor(length, 0.5, "{}"), crowds, set("settings.max_time", "21"))})
		speeds = append(speeds, file.each(speed))
		model.add(bin[0], speed(file.drawn()))
		low.add(bin[0], bin[1])
		high.add(bin[0], bin[2])
	}
	b.check("densities at which the speed is in the measured band (%)", func(number int) (inside, bins float64) {
		for i, bin := range singleFileBand {
			v, _ := speeds[i](number)
			inside += 100 * oneIf(v >= bin[1] && v <= bin[2])
		}
		return inside, float64(len(speeds))
	}, atLeast(75))
	b.figure("Speed in single file", "people a metre", "speed (m/s)", low, high, model)
}
