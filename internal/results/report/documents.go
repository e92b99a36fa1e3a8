// Package report turns runs into one HTML page that needs no other file, and into pictures.
package report

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/base/build"
	"github.com/wayfield-sim/wayfield/internal/results/digest"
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

// Recorded is a run that has ended, with its playback and the account of its places.
type Recorded struct {
	*recording.Recorder
	digest.Result
	Crowds recording.Sheet

	storeys recording.Storeys
}

// Finish completes the recording of a run whose ledger is finished.
func Finish(s *sim.Simulation, recorder *recording.Recorder, result digest.Result) Recorded {
	recorder.Finish(s, result.Ledger.LostTime)
	return Recorded{recorder, result, crowdsOf(s), recording.NewStoreys(s.World())}
}

// playback returns the run with its maps of tenability.
func (r Recorded) playback(plan *recording.Plan) *recording.Run {
	if r.Ledger.Fire != nil {
		r.Maps = r.Ledger.Fire.Maps(plan, r.storeys, r.Run)
	}
	return r.Run
}

// OfRun returns the report of one run.
func OfRun(s *sim.Simulation, r Recorded) *recording.Document {
	settings, counts := s.Scenario().Settings, s.Counts()
	d := newDocument(s.Scenario(), s.Warnings(),
		[2]string{"Strategy", settings.Strategy}, [2]string{"Movement", settings.Movement}, [2]string{"Seed", fmt.Sprint(settings.Seed)})
	d.Plan = recording.NewPlan(s.World())
	d.Runs, d.Charts = []*recording.Run{r.playback(d.Plan)}, runCharts(r)
	d.Findings, d.Sheets = []recording.Finding{r.Finding()}, append(digest.Sheets([]*digest.Digest{r.Digest}, "", []int{0}), r.Crowds)
	d.Assumptions = Assumptions(s.Scenario(), []string{settings.Strategy}, []string{settings.Movement})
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
			[2]string{"Mean lost time", fmt.Sprintf("%.1f s", stat.Mean(lostTimes(r.Run), nil))},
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
	Recorded   []*Recorded // by strategy: its run with the first seed, or nil
	Digests    []*digest.Digest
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
	var recorded []Recorded
	shownAs := slices.Repeat([]int{-1}, len(c.Recorded))
	for k, r := range c.Recorded {
		if r != nil {
			shownAs[k], recorded, d.Runs = len(recorded), append(recorded, *r), append(d.Runs, r.playback(d.Plan))
		}
	}
	d.Findings, d.Sheets = digest.Findings(c.Digests), digest.Sheets(c.Digests, "strategy", shownAs)
	if len(recorded) > 0 {
		d.Charts, d.Sheets = append(d.Charts, sharedCharts(recorded)...), append(d.Sheets, recorded[0].Crowds)
	}
	for i, times := range c.Times {
		if len(times) < c.Runs {
			d.Alerts = append(d.Alerts, fmt.Sprintf("%d of the %d runs with %s did not finish.", c.Runs-len(times), c.Runs, c.Strategies[i]))
		}
	}
	d.Notes = slices.Concat(c.Notes, []string{fmt.Sprintf("The playback, its maps and all charts but the first show seed %d.", seed)}, playbackNotes(d.Runs))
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
