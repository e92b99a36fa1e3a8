// Package report turns runs into one HTML page that needs no other file, and into pictures.
package report

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/base/build"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Audit returns what is needed to repeat a result: the program and the digest of its input, then the given rows.
func Audit(inputs []byte, rows ...[2]string) [][2]string {
	return append([][2]string{{"Program", "Wayfield " + build.Version}, {"SHA-256 of the input", fmt.Sprintf("%x", sha256.Sum256(inputs))}}, rows...)
}

func newDocument(sc *scenario.Scenario, warnings scenario.Problems, audit ...[2]string) *recording.Document {
	inputs := sc.YAML()
	d := &recording.Document{Title: sc.Name, Subtitle: sc.Description, Inputs: string(inputs), Audit: Audit(inputs, audit...)}
	for _, warning := range warnings {
		d.Alerts = append(d.Alerts, warning.Message)
	}
	return d
}

// OfRun returns the report of one run that has ended, and was recorded.
func OfRun(s *sim.Simulation, r *recording.Recorder) *recording.Document {
	settings, counts := s.Scenario().Settings, s.Counts()
	d := newDocument(s.Scenario(), s.Warnings(),
		[2]string{"Strategy", settings.Strategy}, [2]string{"Movement", settings.Movement}, [2]string{"Seed", fmt.Sprint(settings.Seed)})
	d.Plan, d.Runs, d.Charts = recording.NewPlan(s.World()), []*recording.Run{r.Run}, runCharts(&r.Tally)
	evacuation := "none: " + string(s.Status())
	if seconds, ok := s.EvacuationTime(); ok {
		evacuation = fmt.Sprintf("%.1f s", seconds)
	} else if counts.Underway() > 0 || counts.Incapacitated == 0 {
		d.Alerts = slices.Insert(d.Alerts, 0, fmt.Sprintf("The run ended as “%s” at %.1f s, with %d people still on their way. The means leave them out.",
			s.Status(), s.Time(), counts.Underway()))
	}
	if counts.Incapacitated > 0 {
		d.Alerts = slices.Insert(d.Alerts, 0, fmt.Sprintf("The fire incapacitated %d of %d people. The means leave them out.", counts.Incapacitated, counts.Total))
	}
	d.Facts = [][2]string{{"Evacuation time", evacuation}, {"People out", fmt.Sprintf("%d of %d", counts.Exited, counts.Total)}}
	if counts.Arrived > 0 {
		d.Facts = append(d.Facts, [2]string{"Staying in areas", fmt.Sprint(counts.Arrived)})
	}
	if counts.Waiting > 0 {
		d.Facts = append(d.Facts, [2]string{"Waiting for a train", fmt.Sprint(counts.Waiting)})
	}
	d.Table = TrainTable(s)
	if exposed(&r.Tally) {
		d.Facts = append(d.Facts, [2]string{"Incapacitated", fmt.Sprint(counts.Incapacitated)}, [2]string{"Highest dose", fmt.Sprintf("%.3f", slices.Max(r.Doses))})
	}
	if len(r.TravelTimes) > 0 {
		d.Facts = append(d.Facts, [2]string{"Mean travel time", fmt.Sprintf("%.1f s", stat.Mean(r.TravelTimes, nil))},
			[2]string{"Mean time in jams", fmt.Sprintf("%.1f s", stat.Mean(r.JamTimes, nil))})
	}
	d.Facts = append(d.Facts, [2]string{"Strategy", settings.Strategy})
	d.Notes = append(playbackNotes(d.Runs), "This is one run. Another seed gives other people and another time; “wayfield compare” shows the spread.")
	return d
}

// Comparison is what the report of several strategies is made from.
type Comparison struct {
	Scenario   *scenario.Scenario
	Warnings   scenario.Problems
	Plan       *recording.Plan
	Recorded   []*recording.Recorder // each strategy's run with the first seed
	Strategies []string
	Times      [][]float64 // by strategy: the evacuation times of the runs that finished
	Runs       int
	Table      [][]string
	Notes      []string
}

// OfComparison returns the report of several strategies.
func OfComparison(c Comparison) *recording.Document {
	seed := c.Scenario.Settings.Seed
	d := newDocument(c.Scenario, c.Warnings, [2]string{"Seeds", fmt.Sprintf("%d to %d", seed, seed+int64(c.Runs)-1)})
	d.Plan, d.Table = c.Plan, c.Table
	d.Charts = []recording.Chart{Distribution("Evacuation time, all seeds", "time (s)", "finished runs up to that (%)", c.Strategies, c.Times)}
	for _, r := range c.Recorded {
		d.Runs = append(d.Runs, r.Run)
	}
	if len(c.Recorded) > 0 {
		d.Charts = append(d.Charts, sharedCharts(c.Recorded)...)
	}
	for i, times := range c.Times {
		if len(times) < c.Runs {
			d.Alerts = append(d.Alerts, fmt.Sprintf("%d of the %d runs with %s did not finish.", c.Runs-len(times), c.Runs, c.Strategies[i]))
		}
	}
	d.Notes = slices.Concat(c.Notes, []string{fmt.Sprintf("The playback and all charts but the first show seed %d.", seed)}, playbackNotes(d.Runs))
	return d
}

func playbackNotes(runs []*recording.Run) (notes []string) {
	interval, overlapping := recording.FullInterval, false
	for _, run := range runs {
		interval, overlapping = max(interval, run.Interval), overlapping || run.Movement == "sfpe"
	}
	if interval > recording.FullInterval {
		notes = append(notes, fmt.Sprintf("To keep this page small, the playback is thinned to one frame in up to %g s, so people may seem to cut corners. The figures are not thinned.", interval))
	}
	if overlapping {
		notes = append(notes, "Under SFPE people pass through each other and queue on one spot, so its maps of density and service mean little.")
	}
	return notes
}
