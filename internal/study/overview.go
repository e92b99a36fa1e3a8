package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

const (
	mostTableRows    = 60
	mostCurves       = 9    // in a chart
	mostDots         = 1000 // in a series
	mostSampledTimes = 20_000
)

// overview gathers a study's report, one combination at a time.
type overview struct {
	*Batch
	table                       [][]string
	families                    []*family // by scenario and strategy
	single                      []*family // by combination, if they are few
	runs, unfinished, imprecise int
	wanted                      need
	digests                     []*digest.Digest // of the first combinations
	quickest, slowest           *digest.Digest
}

// family is the combinations that make one curve.
type family struct {
	name    string
	times   []float64 // the first runs of each, if there are very many
	members []member
}

type member struct {
	values []string
	time   statistics.Estimate
}

func newOverview(b *Batch) *overview {
	return &overview{Batch: b, wanted: need{Precision: b.Precision}, families: make([]*family, len(b.sources)*len(b.strategies)), table: [][]string{
		{"combination", "finished", "evacuation (s)", "95th", "travel (s)", "lost (s)", "jam (s)"},
	}}
}

func (o *overview) add(number int, strategy string, tally *Tally, precise bool) {
	c, s, times := o.Combination(number), tally.Statistics(), statistics.Known(tally.evacuation[:min(len(tally.evacuation), mostSampledTimes/len(o.points)+1)])
	o.runs, o.unfinished = o.runs+s.Runs, o.unfinished+s.Unfinished()
	o.wanted.add(tally.evacuation)
	if !precise {
		o.imprecise++
	}
	if number < mostTableRows {
		o.table = append(o.table, []string{o.describe(number), s.Count(), WithInterval(s.EvacuationTime, "%.1f"), s.percentile(),
			Text(s.TravelTime.Mean, "%.1f"), WithInterval(s.LostTime, "%.1f"), Text(s.JamTime.Mean, "%.1f")})
	}
	if o.Combinations() <= mostCurves {
		o.single = append(o.single, &family{name: o.describe(number), times: times})
	}
	at := number/len(o.strategies)/len(o.points)*len(o.strategies) + number%len(o.strategies)
	if o.families[at] == nil {
		o.families[at] = (&family{name: strategy})
		if len(o.sources) > 1 {
			o.families[at].name = c.Scenario + ", " + strategy
		}
	}
	f := o.families[at]
	f.times, f.members = append(f.times, times...), append(f.members, member{c.Values, s.EvacuationTime})
}

func (o *overview) addPlaces(d *digest.Digest) {
	if len(o.digests) < mostCurves {
		o.digests = append(o.digests, d)
	}
	o.quickest, o.slowest = digest.Extremes(cmp.Or(o.quickest, d), cmp.Or(o.slowest, d), d)
}

// places adds the findings and the tables of doors and rooms.
func (o *overview) places(d *recording.Document) {
	d.Findings, d.Sheets = digest.Findings(slices.Concat(o.digests, []*digest.Digest{o.quickest, o.slowest})), digest.Sheets(o.digests, "combination", nil)
	switch {
	case !o.keepsPlaces():
		d.Notes = append(d.Notes, fmt.Sprintf("A study of over %d combinations has no tables of doors and rooms.", mostWithPlaces))
	case o.Combinations() > len(o.digests):
		d.Notes = append(d.Notes, fmt.Sprintf("The page has the doors and rooms of the first %d combinations; the CSV files have all.", len(o.digests)))
	default:
		d.Findings = digest.Findings(o.digests)
	}
}

func (o *overview) document() *recording.Document {
	d := &recording.Document{
		Title: o.Name, Subtitle: fmt.Sprintf("%d runs of %d combinations", o.runs, o.Combinations()), Table: o.table, Inputs: o.Text,
		Notes: []string{"Means over finished runs, ± their 95 % interval."},
	}
	advice := "`runs: auto` makes as many as are needed."
	if o.Runs == 0 {
		advice = ""
	}
	if o.Design == scenario.Grid {
		d.Notes = append(d.Notes, o.wanted.notes(advice)...)
	}
	o.places(d)
	for _, src := range o.sources {
		d.Inputs += "\n# " + src.name + "\n" + src.text
	}
	d.Audit = report.Audit([]byte(d.Inputs))
	if o.Combinations() > mostTableRows {
		d.Notes = append(d.Notes, fmt.Sprintf("The table shows the first %d combinations; statistics.csv has all.", mostTableRows))
	}
	if o.unfinished > 0 {
		d.Alerts = append(d.Alerts, fmt.Sprintf("%d runs did not finish. They are in no figure, so their combinations are likely worse than they look.", o.unfinished))
	}
	if o.imprecise > 0 {
		d.Alerts = append(d.Alerts, fmt.Sprintf("%d combinations did not reach the precision; see `precision_reached` in statistics.csv.", o.imprecise))
	}
	title, families := "Evacuation time", o.single
	if families == nil {
		title, families = "Evacuation time, all values together", o.families
	}
	for some := range slices.Chunk(families, mostCurves) {
		var names []string
		var times [][]float64
		for _, f := range some {
			names, times = append(names, f.name), append(times, f.times)
		}
		d.Charts = append(d.Charts, report.Distribution(title, "time (s)", "finished runs up to that (%)", names, times))
	}
	for k := range o.Vary {
		for some := range slices.Chunk(o.families, mostCurves) {
			d.Charts = append(d.Charts, o.response(k, some))
		}
	}
	return d
}

// response draws the mean evacuation time against one varied key.
func (o *overview) response(k int, families []*family) recording.Chart {
	v, sampled := o.Vary[k], o.Design == scenario.LatinHypercube
	chart := recording.Chart{Title: "Response to " + v.Key, X: v.Key, Y: "mean evacuation time (s)"}
	position := func(value string) float64 { x, _ := strconv.ParseFloat(value, 64); return x }
	if slices.ContainsFunc(v.Values, func(value string) bool {
		x, err := strconv.ParseFloat(value, 64)
		return err != nil || statistics.Finite(x) == nil
	}) {
		chart.Categories, position = v.Values, func(value string) float64 { return float64(1 + slices.Index(v.Values, value)) }
	}
	if len(o.Vary) > 1 && !sampled {
		chart.Title += ", averaged over the other keys"
	}
	for _, f := range families {
		series := recording.Series{Name: f.name, Dots: sampled || chart.Categories != nil}
		members := slices.SortedStableFunc(slices.Values(f.members), func(a, b member) int { return cmp.Compare(position(a.values[k]), position(b.values[k])) })
		for from, to := 0, 0; from < len(members); from = to {
			for to = from + 1; !sampled && to < len(members) && members[to].values[k] == members[from].values[k]; {
				to++
			}
			// A point is left out if any part of it is missing: a mean of the rest would not be the same thing.
			if mean, half := average(members[from:to]); !math.IsNaN(mean) && (!sampled || from%(len(members)/mostDots+1) == 0) {
				series.Points = append(series.Points, [2]float64{position(members[from].values[k]), mean})
				if !sampled {
					series.Band = append(series.Band, [2]float64{mean - half, mean + half})
				}
			}
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

// average returns the mean of some combinations' means, and of the half widths of their intervals.
// Combinations share their seeds, so their errors need not cancel.
func average(members []member) (mean, half float64) {
	for _, m := range members {
		mean += orNaN(m.time.Mean) / float64(len(members))
		if m.time.High != nil {
			half += (*m.time.High - *m.time.Mean) / float64(len(members))
		}
	}
	return mean, half
}
