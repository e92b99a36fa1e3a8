package validate

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// observedCases hold route choice against real people. The look-ahead of `dynamic` was fitted to the rows so marked.
func observedCases() []definition {
	tags, fields := []string{"observed"}, []string{"static", "kretz", "dynamic"}
	const blind = "settings.g=0"
	return []definition{
		{"circle", "Crossing a circle to the opposite point (Xiao et al. 2019)", tags, fields, checkCircle, breaks("^5 m, 64", blind)},
		{"diagonal", "How wide people take a corner (Jülich data archive)", append(tags, quick), fields, checkDiagonal, breaks("", blind)},
		{"pillar", "Either side of a pillar at a festival (Gabbana et al. 2022)", tags, fields, checkPillar, breaks("^16.*without", blind)},
		{"office-stair", "A drill on an office stair (Hostikka et al. 2007)", tags, fields, checkOfficeStair,
			breaks("250th", "settings.social_force.stair_gap=3")},
		{"library", "A drill in a library (Hostikka et al. 2007)", tags, fields, checkLibrary, breaks("know", "profiles.early.familiar={west: 1}")},
	}
}

// circleRuns give the mean trip, s, and the mean nearest approach to the centre, m.
var circleRuns = []struct {
	radius       float64
	people       int
	trip, centre float64
}{{5, 8, 5.1, 0.63}, {5, 16, 5.5, 1.19}, {5, 64, 8.0, 1.96}, {10, 8, 8.3, 0.82}, {10, 16, 9.1, 1.06}, {10, 64, 11.7, 2.13}}

// circle places people who hurry as the real ones did.
func circle(radius float64, people int) trial {
	speed := map[float64]string{5: "[2.13, 0.43]", 10: "[2.69, 0.62]"}[radius]
	var areas, crowds []string
	for k := range people {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / float64(people))
		areas = append(areas, fmt.Sprintf("{name: goal-%d, shape: {circle: [%.3f, %.3f, 0.3]}}", k, -radius*cos, -radius*sin))
		crowds = append(crowds, fmt.Sprintf("{at: [[%.3f, %.3f]], goal: goal-%d, speed: {normal: %s, min: 1, max: 4.5}, delay: {uniform: [0, 0.6]}}", radius*cos, radius*sin, k, speed))
	}
	return trial{file: "circle", tracks: true, set: []scenario.Override{
		set("areas", "[%s]", strings.Join(areas, ", ")), set("crowds", "[%s]", strings.Join(crowds, ", ")),
	}}
}

func perTrack(value func(points []r2.Vec) float64) func(*outcome) float64 {
	return func(o *outcome) (mean float64) {
		for _, t := range o.Tracks {
			mean += value(t.Points) / float64(len(o.Tracks))
		}
		return mean
	}
}

// circleTrip runs from 0.5 m off the start to 0.75 m short of the opposite point, as in the study.
func circleTrip(points []r2.Vec) float64 {
	start := slices.IndexFunc(points, func(p r2.Vec) bool { return plane.Distance(p, points[0]) > 0.5 })
	end := slices.IndexFunc(points, func(p r2.Vec) bool { return plane.Length(r2.Add(p, points[0])) < 0.75 })
	if end < 0 { // the run ends as the last one arrives
		end = len(points)
	}
	return float64(end-start) * scenario.FrameInterval
}

func nearestToCentre(points []r2.Vec) float64 {
	return plane.Length(slices.MinFunc(points, func(a, b r2.Vec) int { return cmp.Compare(r2.Norm2(a), r2.Norm2(b)) }))
}

func checkCircle(b *bench) {
	const tripTolerance, centreTolerance = 0.15, 0.25
	for _, run := range circleRuns {
		b.fitted = run.radius == 5
		name, r := fmt.Sprintf("%g m, %d people: ", run.radius, run.people), b.run(circle(run.radius, run.people))
		b.check(name+"trip (s)", r.each(perTrack(circleTrip)), withinShare(run.trip, tripTolerance))
		approach := noLimit.beside(run.centre)
		if run.people == 64 { // only so many make a jam to go round
			approach = withinShare(run.centre, centreTolerance)
		}
		b.check(name+"nearest approach to the centre (m)", r.each(perTrack(nearestToCentre)), approach)
	}
}

func checkDiagonal(b *bench) {
	b.fitted = true
	corner := b.run(trial{file: "right-angle", tracks: true, set: []scenario.Override{set("sources.people.speed", "{normal: [1.55, 0.18], min: 0.9, max: 2.2}")}})
	b.check("distance from the inner corner, on its diagonal (m)", corner.each(perTrack(func(points []r2.Vec) float64 {
		k := slices.IndexFunc(points, func(p r2.Vec) bool { return p.X < p.Y })
		if k < 1 {
			return math.NaN()
		}
		before, after := points[k-1].X-points[k-1].Y, points[k].X-points[k].Y
		return plane.Length(plane.Segment{A: points[k-1], B: points[k]}.At(before / (before - after)))
	})), withinShare(1.04, 0.15))
}

// boundForDetour counts, in the frames with about so many people in the study's window, those of them who take the detour.
func boundForDetour(r *runs, people int) sample {
	return func(number int) (detouring, frames float64) {
		o := r.at(number)
		if o == nil {
			return math.NaN(), 1
		}
		detour, counts := o.firstCrossings("detour"), map[int][2]int{}
		o.Visit(regionOf(r2.NewBox(7.5, 0, 10.7, 7.7)), during(0, 305), func(frame int, s measure.Sighting) {
			counts[frame] = [2]int{counts[frame][0] + 1, counts[frame][1] + int(oneIf(detour[s.ID] > 0))}
		})
		for _, count := range counts {
			if count[0] == people {
				detouring += float64(count[1])
				frames++
			}
		}
		return detouring, frames
	}
}

// checkPillar runs the plan with and without a fence, since the truth lies between them.
func checkPillar(b *bench) {
	const tolerance = 0.25
	fenced := b.run(trial{file: "pillar", tracks: true, timed: true})
	open := b.run(trial{file: "pillar", tracks: true, timed: true, set: []scenario.Override{set("obstacles", "[{shape: {circle: [11.7, 3.85, 0.75]}}]")}})
	for _, row := range []struct {
		people   int
		observed float64
	}{{12, 1.8}, {16, 3.7}, {20, 6.9}} {
		name := fmt.Sprintf("%d people in the window: on the detour, ", row.people)
		b.check(name+"without the fence", boundForDetour(open, row.people), atLeast((1-tolerance)*row.observed).beside(row.observed))
		b.check(name+"with it", boundForDetour(fenced, row.people), atMost((1+tolerance)*row.observed).beside(row.observed))
	}
}

func checkOfficeStair(b *bench) {
	stair := b.vary("office-stair")
	nth := func(o *outcome, place int) float64 {
		if out := o.passings("street"); len(out) >= place {
			return out[place-1].Time
		}
		return math.NaN()
	}
	for _, row := range []struct {
		place int
		time  float64
	}{{50, 147}, {150, 222}, {250, 301}} {
		b.check(fmt.Sprintf("the %dth is out (s)", row.place), stair.each(func(o *outcome) float64 { return nth(o, row.place) }), withinShare(row.time, meanTolerance))
	}
	b.check("flow from the 50th to the last of those (1/s)", stair.each(func(o *outcome) float64 { return 200 / (nth(o, 250) - nth(o, 50)) }), withinShare(1.30, meanTolerance))
	b.figure("People out of the office stair", "time (s)", "people", stair.drawn().cumulative("street", b.strategy),
		Series{Name: "drill", Measured: true, Points: [][2]float64{{147, 50}, {222, 150}, {301, 250}}})
}

func checkLibrary(b *bench) {
	const north, time = 78, 224 // %; s, at least
	free := b.vary("library")
	b.check("share by the north door (%)", free.each(shareOf("north")), withinShare(north, meanTolerance))
	b.check("evacuation time (s)", free.each(evacuationTime), atLeast((1-meanTolerance)*time).beside(time))
	// About 45 % take it anyway, so 60 % of the rest make up the observed share. That is an input, and no prediction.
	told := b.vary("library", set("profiles.early.familiar", "{north: 0.6}"), set("profiles.late.familiar", "{north: 0.6}"))
	b.check("share by it if 60 % know only that door (%)", told.each(shareOf("north")), withinShare(north, meanTolerance))
	b.report("evacuation time then (s)", told.each(evacuationTime), time)
}
