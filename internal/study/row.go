// Package study runs scenarios many times and summarises the results.
package study

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/output"
	"github.com/wayfield-sim/wayfield/internal/statistics"
	"github.com/wayfield-sim/wayfield/sim"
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
	Exits          map[string]int `json:"exits"`
	Error          string         `json:"error,omitempty"`
}

// RowOf describes a run that has ended.
func RowOf(s *sim.Simulation) Row {
	summary := output.Summarise(s)
	row := Row{
		Strategy: summary.Strategy, Movement: summary.Movement, Seed: summary.Seed, Status: summary.Status, EvacuationTime: summary.EvacuationTime,
		SimulatedTime: summary.SimulatedTime, People: summary.People.Total, Exited: summary.People.Exited, Exits: summary.Exits,
	}
	if row.Status != sim.Finished {
		return row
	}
	var travel, jam []float64
	for _, p := range s.People() {
		travel, jam = append(travel, p.TravelTime()), append(jam, p.JamTime)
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
	Runs           int                 `json:"runs"`
	Statuses       map[sim.Status]int  `json:"statuses"`
	EvacuationTime statistics.Estimate `json:"evacuation_time"`
	Percentile95   *float64            `json:"evacuation_time_p95"`
	TravelTime     statistics.Estimate `json:"travel_time"`
	JamTime        statistics.Estimate `json:"jam_time"`
	JamArea        statistics.Estimate `json:"jam_area"`
	ExitShares     map[string]float64  `json:"exit_shares"`
}

func column(rows []Row, pick func(Row) *float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = orNaN(pick(row))
	}
	return values
}

func evacuationTime(row Row) *float64 { return row.EvacuationTime }

// Summarise returns the statistics of some runs.
func Summarise(rows []Row) Statistics {
	times := column(rows, evacuationTime)
	s := Statistics{
		Runs: len(rows), Statuses: map[sim.Status]int{}, ExitShares: map[string]float64{},
		EvacuationTime: statistics.Mean(times), Percentile95: statistics.Finite(statistics.Percentile(times, 95)),
		TravelTime: statistics.Mean(column(rows, func(r Row) *float64 { return r.TravelTime })),
		JamTime:    statistics.Mean(column(rows, func(r Row) *float64 { return r.JamTime })),
		JamArea:    statistics.Mean(column(rows, func(r Row) *float64 { return r.JamArea })),
	}
	exited := 0.0
	for _, row := range rows {
		if s.Statuses[row.Status]++; row.Status == sim.Finished {
			exited += float64(row.Exited)
			for exit, count := range row.Exits {
				s.ExitShares[exit] += float64(count)
			}
		}
	}
	for exit, count := range s.ExitShares {
		s.ExitShares[exit] = *statistics.Finite(count / max(1, exited))
	}
	return s
}

// Unfinished returns how many runs did not finish.
func (s Statistics) Unfinished() int { return s.Runs - s.Statuses[sim.Finished] }
