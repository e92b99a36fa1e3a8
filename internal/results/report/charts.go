package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

const (
	mostSeries = 8 // in a chart of doors or rooms
	flowWindow = places.FlowWindow
)

func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func overTicks(t *recording.Tally, name string, value func(k int) float64) recording.Series {
	s := recording.Series{Name: name}
	for k, tick := range t.Ticks {
		s.Points = append(s.Points, [2]float64{rounded(tick.Time), rounded(value(k))})
	}
	return s
}

func through(t *recording.Tally, name string) recording.Series {
	return overTicks(t, name, func(k int) float64 { return float64(t.Ticks[k].Through) })
}

// flow is the passings a second over the time before each tick.
func flow(t *recording.Tally, door *places.Door, name string) recording.Series {
	return overTicks(t, name, func(k int) float64 {
		window := max(flowWindow, t.Ticks[k].Time-t.Ticks[max(0, k-1)].Time)
		return float64(door.PassedBy(t.Ticks[k].Time)-door.PassedBy(t.Ticks[k].Time-window)) / window
	})
}

func history(t *recording.Tally, h places.History, name string) recording.Series {
	return overTicks(t, name, func(k int) float64 { return float64(h.At(int(math.Ceil(t.Ticks[k].Time)))) })
}

func jamArea(t *recording.Tally, name string, doors ...string) recording.Series {
	return overTicks(t, name, func(k int) (sum float64) {
		for _, door := range doors {
			if areas, second := t.JamAreas[door], int(t.Ticks[k].Time); second < len(areas) {
				sum += areas[second]
			}
		}
		return sum
	})
}

func jamDoors(t *recording.Tally) []string { return slices.Sorted(maps.Keys(t.JamAreas)) }

// largest keeps the series that enclose the most, in their own order, and says so in the title if it drops any.
func largest(c recording.Chart) recording.Chart {
	size := func(s recording.Series) (sum float64) {
		for _, p := range s.Points {
			sum += p[1]
		}
		return sum
	}
	c.Series = slices.DeleteFunc(c.Series, func(s recording.Series) bool { return size(s) == 0 })
	if len(c.Series) > mostSeries {
		slices.SortStableFunc(c.Series, func(a, b recording.Series) int { return cmp.Compare(size(b), size(a)) })
		c.Series, c.Title = c.Series[:mostSeries], c.Title+": the eight largest"
	}
	return c
}

// Distribution returns a chart of the share of values up to each size. It needs no bins, so series compare fairly.
func Distribution(title, x, y string, names []string, samples [][]float64) recording.Chart {
	const mostPoints = 200
	c := recording.Chart{Title: title, X: x, Y: y}
	for i, sample := range samples {
		sample = slices.Sorted(slices.Values(sample))
		s := recording.Series{Name: names[i]}
		for from, step := 0, len(sample)/mostPoints+1; from < len(sample); from += step {
			to := min(from+step, len(sample))
			s.Points = append(s.Points, [2]float64{rounded(sample[from]), rounded(100 * float64(from) / float64(len(sample)))},
				[2]float64{rounded(sample[to-1]), rounded(100 * float64(to) / float64(len(sample)))})
		}
		c.Series = append(c.Series, s)
	}
	return c
}

// histogram returns a chart of how many values fall into each of about twenty round bins.
func histogram(title, x string, values []float64) recording.Chart {
	c := recording.Chart{Title: title, X: x, Y: "people"}
	if len(values) == 0 {
		return c
	}
	rough := max(floats.Max(values), 1) / 20
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	width := math.Ceil(rough/power) * power
	counts := make([]float64, int(floats.Max(values)/width)+1)
	for _, value := range values {
		counts[int(value/width)]++
	}
	s := recording.Series{Name: "people", Points: [][2]float64{{0, 0}}}
	for bin, count := range append(counts, 0) {
		s.Points = append(s.Points, [2]float64{rounded(float64(bin) * width), count}, [2]float64{rounded(float64(min(bin+1, len(counts))) * width), count})
	}
	c.Series = append(c.Series, s)
	return c
}

func timed(title, y string, series ...recording.Series) recording.Chart {
	return recording.Chart{Title: title, X: "time (s)", Y: y, Timed: true, Series: series}
}

func runCharts(r Recorded) []recording.Chart {
	t := &r.Tally
	exits, doors := timed("Flow through the exits", "people/s, over 10 s"), timed("Flow through doors and lines", "people/s, over 10 s")
	queues, rooms, floors := timed("Queues", "people"), timed("People in rooms", "people"), timed("People on each floor", "people")
	for _, door := range r.Ledger.Doors {
		if door.Queue != nil {
			queues.Series = append(queues.Series, history(t, door.Queue, door.Name))
		}
		if door.Kind == places.Exit || door.Kind == places.TrainDoor {
			exits.Series = append(exits.Series, flow(t, door, door.Name))
		} else if door.Passings != nil {
			doors.Series = append(doors.Series, flow(t, door, door.Name))
		}
	}
	for _, space := range r.Ledger.Spaces {
		if space.Kind == places.Floor {
			floors.Series = append(floors.Series, history(t, space.People, space.Name))
		} else if space.People != nil {
			rooms.Series = append(rooms.Series, history(t, space.People, space.Name))
		}
	}
	jams := timed("Jam size", "area of bodies (m²)", jamArea(t, "all", jamDoors(t)...))
	for _, door := range jamDoors(t) {
		jams.Series = append(jams.Series, jamArea(t, cmp.Or(door, "at no door"), door))
	}
	charts := []recording.Chart{
		timed("People out", "people", through(t, "out or arrived")), largest(exits), largest(doors), largest(rooms), largest(jams),
		histogram("Travel time", "from setting off (s)", t.TravelTimes), histogram("Time in jams", "time (s)", t.JamTimes),
	}
	if len(floors.Series) > 1 {
		charts = append(charts, largest(floors))
	}
	charts = append(charts, fireCharts([]string{"people"}, t)...)
	return append(charts, largest(queues), histogram("Lost time", "time (s)", lostTimes(r.Run)))
}

func lostTimes(run *recording.Run) (times []float64) {
	for _, p := range run.People {
		if p.LostTime != nil && p.Ended >= 0 {
			times = append(times, float64(*p.LostTime))
		}
	}
	return times
}

func exposed(t *recording.Tally) bool {
	return slices.ContainsFunc(t.Doses, func(dose float64) bool { return dose > 0 })
}

// fireCharts returns none if nobody has had any dose.
func fireCharts(names []string, runs ...*recording.Tally) []recording.Chart {
	if !slices.ContainsFunc(runs, exposed) {
		return nil
	}
	down := timed("Incapacitated", "people")
	var doses [][]float64
	for i, t := range runs {
		down.Series, doses = append(down.Series, overTicks(t, names[i], func(k int) float64 { return float64(t.Ticks[k].Down) })), append(doses, t.Doses)
	}
	return []recording.Chart{Distribution("Dose", "fractional effective dose", "people up to that (%)", names, doses), down}
}

// sharedCharts draws several runs of one scenario on the same axes.
func sharedCharts(runs []Recorded) []recording.Chart {
	out, jams := timed("People out", "people"), timed("Jam size", "area of bodies (m²)")
	exits := make([]recording.Chart, min(len(runs[0].Exits), mostSeries))
	var names []string
	var travel, jammed, lost [][]float64
	var tallies []*recording.Tally
	for _, run := range runs {
		t, label := &run.Tally, run.Run.Label
		tallies = append(tallies, t)
		out.Series, jams.Series = append(out.Series, through(t, label)), append(jams.Series, jamArea(t, label, jamDoors(t)...))
		names, travel, jammed, lost = append(names, label), append(travel, t.TravelTimes), append(jammed, t.JamTimes), append(lost, lostTimes(run.Run))
		for exit := range exits {
			door := run.Ledger.Doors[exit]
			exits[exit] = timed("Flow through "+door.Name, "people/s, over 10 s", append(exits[exit].Series, flow(t, door, label))...)
		}
	}
	return slices.Concat([]recording.Chart{
		out, jams, Distribution("Travel time", "from setting off (s)", "people up to that (%)", names, travel),
		Distribution("Time in jams", "time (s)", "people up to that (%)", names, jammed),
	}, fireCharts(names, tallies...), exits, []recording.Chart{Distribution("Lost time", "time (s)", "people up to that (%)", names, lost)})
}
