// Package study runs scenarios many times and summarises the results.
package study

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// Failed is the status of a run that could not be set up or broke down.
const Failed sim.Status = "failed"

// Row is what is kept of one run. Times are in seconds, and nil unless the run finished.
type Row struct {
	Strategy       string         `json:"strategy"`
	Movement       string         `json:"movement"`
	Seed           int64          `json:"seed"`
	Status         sim.Status     `json:"status"`
	EvacuationTime *float64       `json:"evacuation_time"`
	TravelTime     *float64       `json:"travel_time"` // from setting off to the end of the journey; mean over people
	JamTime        *float64       `json:"jam_time"`    // mean over people
	JamArea        *float64       `json:"jam_area"`    // mean over time, m²
	SimulatedTime  float64        `json:"simulated_time"`
	People         int            `json:"people"`
	Exited         int            `json:"exited"`
	Incapacitated  int            `json:"incapacitated"`
	MaxDose        float64        `json:"max_dose"`
	Exits          map[string]int `json:"exits"`
	Error          string         `json:"error,omitempty"`
	Warnings       []string       `json:"warnings,omitempty"`   // those that only the run could raise
	Tenability     string         `json:"tenability,omitempty"` // how it was judged, if there is a fire
	digest.Account
}

// digestInto adds a run to those of its combination.
func (row Row) digestInto(d *digest.Digest) {
	d.Fire = cmp.Or(d.Fire, row.Tenability)
	d.Add(row.Status, row.EvacuationTime, row.Account)
}

// rowOf describes a run that has ended.
func rowOf(s *sim.Simulation) Row {
	summary := output.Summarise(s)
	row := Row{
		Strategy: summary.Strategy, Movement: summary.Movement, Seed: summary.Seed, Status: summary.Status, EvacuationTime: summary.EvacuationTime,
		SimulatedTime: summary.SimulatedTime, People: summary.People.Total, Exited: summary.People.Exited, Exits: summary.Exits,
		Incapacitated: summary.People.Incapacitated, MaxDose: summary.MaxDose,
	}
	if row.Status != sim.Finished {
		return row
	}
	var travel, jam []float64
	for _, p := range s.People() {
		if !math.IsNaN(p.TravelTime()) { // else they are still waiting for a train
			travel, jam = append(travel, p.TravelTime()), append(jam, p.JamTime)
		}
	}
	row.TravelTime, row.JamTime = statistics.Finite(stat.Mean(travel, nil)), statistics.Finite(stat.Mean(jam, nil))
	row.JamArea = statistics.Finite(summary.Jam.MeanArea)
	return row
}

// orNaN returns the value, or NaN if there is none.
func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// Statistics summarise the runs of one combination. Only runs that finished enter the estimates.
type Statistics struct {
	Runs             int                 `json:"runs"`
	Statuses         map[sim.Status]int  `json:"statuses"`
	EvacuationTime   statistics.Estimate `json:"evacuation_time"`
	Percentile95     *float64            `json:"evacuation_time_p95"`
	Percentile95Low  *float64            `json:"evacuation_time_p95_low"`
	Percentile95High *float64            `json:"evacuation_time_p95_high"`
	TravelTime       statistics.Estimate `json:"travel_time"`
	JamTime          statistics.Estimate `json:"jam_time"`
	JamArea          statistics.Estimate `json:"jam_area"`
	Incapacitated    statistics.Estimate `json:"incapacitated"` // people, over the runs that finished or ended with some
	ExitShares       map[string]float64  `json:"exit_shares"`
	LostTime         statistics.Estimate `json:"lost_time"`
	PreMovement      statistics.Estimate `json:"pre_movement"` // of the last person out
}

// Tally gathers the statistics of runs, keeping a few numbers of each.
type Tally struct {
	evacuation, travel, jamTime, jamArea []float64
	incapacitated, lost, preMovement     []float64

	statuses map[sim.Status]int
	exits    map[string]int
	exited   int
}

// NewTally returns a tally of the given runs, to which more can be added.
func NewTally(rows ...Row) *Tally {
	t := &Tally{statuses: map[sim.Status]int{}, exits: map[string]int{}}
	for _, row := range rows {
		t.Add(row)
	}
	return t
}

// Add counts a run.
func (t *Tally) Add(row Row) {
	t.evacuation, t.travel = append(t.evacuation, orNaN(row.EvacuationTime)), append(t.travel, orNaN(row.TravelTime))
	t.jamTime, t.jamArea = append(t.jamTime, orNaN(row.JamTime)), append(t.jamArea, orNaN(row.JamArea))
	t.lost, t.preMovement = append(t.lost, orNaN(row.LostTime)), append(t.preMovement, orNaN(row.PreMovement))
	if row.Status == sim.Finished || row.Status == sim.Incapacitated {
		t.incapacitated = append(t.incapacitated, float64(row.Incapacitated))
	}
	t.statuses[row.Status]++
	if row.Status == sim.Finished {
		t.exited += row.Exited
		for exit, count := range row.Exits {
			t.exits[exit] += count
		}
	}
}

// Statistics summarises the runs so far.
func (t *Tally) Statistics() Statistics {
	s := Statistics{
		Runs: len(t.evacuation), Statuses: t.statuses, ExitShares: map[string]float64{},
		EvacuationTime: statistics.Mean(t.evacuation), Percentile95: statistics.Finite(statistics.Percentile(t.evacuation, 95)),
		TravelTime: statistics.Mean(t.travel), JamTime: statistics.Mean(t.jamTime), JamArea: statistics.Mean(t.jamArea),
		Incapacitated: statistics.Mean(t.incapacitated), LostTime: statistics.Mean(t.lost), PreMovement: statistics.Mean(t.preMovement),
	}
	if low, high, ok := statistics.PercentileInterval(t.evacuation, 95); ok {
		s.Percentile95Low, s.Percentile95High = &low, &high
	}
	for exit, count := range t.exits {
		s.ExitShares[exit] = *statistics.Finite(float64(count) / float64(max(1, t.exited)))
	}
	return s
}

// Unfinished returns how many runs did not finish.
func (s Statistics) Unfinished() int { return s.Runs - s.Statuses[sim.Finished] }
