package output

import (
	"maps"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/wayfield-sim/wayfield/internal/base/build"
	"github.com/wayfield-sim/wayfield/internal/base/simd"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

const (
	// FormatVersion is the version of the output folder's layout.
	FormatVersion = 1
	// Program is how the files name what wrote them.
	Program = "wayfield " + build.Version
)

// Summary is summary.json. Its keys are a promise to users: add, never rename.
type Summary struct {
	Version        int                `json:"version"`
	Program        string             `json:"program"`
	Name           string             `json:"name"`
	Strategy       string             `json:"strategy"`
	Movement       string             `json:"movement"`
	Seed           int64              `json:"seed"`
	Status         sim.Status         `json:"status"`
	SimulatedTime  float64            `json:"simulated_time"`
	EvacuationTime *float64           `json:"evacuation_time"`
	People         headCount          `json:"people"`
	Exits          map[string]int     `json:"exits"`
	Jam            JamSize            `json:"jam"`
	Jams           map[string]JamSize `json:"jams"`     // by the door before which there was one
	MaxDose        float64            `json:"max_dose"` // the highest fractional effective dose of anybody
	Flows          string             `json:"flows"`
	Warnings       []string           `json:"warnings"`
	Trains         []TrainStop        `json:"trains,omitempty"`
	Desks          map[string]Desk    `json:"desks,omitempty"` // by area
	Stuck          []straggler        `json:"stuck,omitempty"`
	LostTime       *float64           `json:"lost_time"`    // mean over people
	PreMovement    *float64           `json:"pre_movement"` // of the last person out
	Findings       []string           `json:"findings"`
}

type headCount struct {
	Total         int `json:"total"`
	Exited        int `json:"exited"`
	Remaining     int `json:"remaining"`
	Arrived       int `json:"arrived"`
	Queued        int `json:"queued"`
	Incapacitated int `json:"incapacitated"`
	Waiting       int `json:"waiting"` // for a train
}

// JamSize is the area of the bodies in a jam, m².
type JamSize struct {
	MeanArea float64 `json:"mean_area"` // over the whole run
	PeakArea float64 `json:"peak_area"`
}

// jamSizes returns the size of all jams together, and by door.
func jamSizes(s *sim.Simulation) (JamSize, map[string]JamSize) {
	size := func(areas []float64) JamSize {
		return JamSize{thousandths(floats.Sum(areas) / max(1, s.Time())), thousandths(floats.Max(areas))}
	}
	areas, total, sizes := s.JamAreas(), make([]float64, int(s.Time())+2), map[string]JamSize{}
	for _, door := range slices.Sorted(maps.Keys(areas)) {
		floats.Add(total, areas[door])
		if door != "" {
			sizes[door] = size(areas[door])
		}
	}
	return size(total), sizes
}

type straggler struct {
	ID        int     `json:"id"`
	Group     string  `json:"crowd"`
	X         float64 `json:"x"`
	Y         float64 `json:"y"`
	Z         float64 `json:"z"`
	NoWay     bool    `json:"no_way"`
	Vehicle   string  `json:"vehicle,omitempty"`
	Undecided bool    `json:"undecided"`
}

func thousandths(x float64) float64 { return math.Round(x*1000) / 1000 }

// Summarise describes a run that has ended.
func Summarise(s *sim.Simulation) Summary {
	sc, c := s.Scenario(), s.Counts()
	summary := Summary{
		Version: FormatVersion, Program: Program, Name: sc.Name,
		Strategy: sc.Settings.Strategy, Movement: sc.Settings.Movement, Seed: sc.Settings.Seed,
		Status: s.Status(), SimulatedTime: thousandths(s.Time()),
		People: headCount{c.Total, c.Exited, c.Total - c.Exited, c.Arrived, c.Queued, c.Incapacitated, c.Waiting}, Exits: map[string]int{},
		Trains: trainStops(s), Desks: desks(s),
	}
	if seconds, ok := s.EvacuationTime(); ok {
		seconds = thousandths(seconds)
		summary.EvacuationTime = &seconds
	}
	summary.Flows, summary.Warnings = s.Scenario().Settings.Flows, []string{}
	for _, warning := range s.Warnings() {
		summary.Warnings = append(summary.Warnings, warning.Message)
	}
	for _, exit := range sc.Exits {
		summary.Exits[exit.Name] = 0
	}
	for _, p := range s.People() {
		summary.MaxDose = max(summary.MaxDose, math.Round(p.Dose*1e4)/1e4)
		if p.Exit >= 0 {
			summary.Exits[sc.Exits[p.Exit].Name]++
		}
	}
	summary.Jam, summary.Jams = jamSizes(s)
	if s.Status() == sim.Stuck {
		for _, p := range s.Stragglers() {
			p.X, p.Y, p.Z = thousandths(p.X), thousandths(p.Y), thousandths(p.Z)
			summary.Stuck = append(summary.Stuck, straggler(p))
		}
	}
	return summary
}

// timingOf is timing.json: all that differs between equal runs.
func timingOf(s *sim.Simulation) map[string]any {
	t := s.Timing()
	level, _ := simd.Chosen() // checked before the run
	distances, times := s.Solves()
	return map[string]any{
		"solves":    map[string]int{"distance": distances, "travel_time": times},
		"wall_time": t.Total().Seconds(),
		"phases": map[string]float64{
			"setup": t.Setup.Seconds(), "events": t.Events.Seconds(), "enter": t.Enter.Seconds(), "route": t.Route.Seconds(),
			"move": t.Move.Seconds(), "leave": t.Leave.Seconds(), "record": t.Record.Seconds(),
		},
		"threads": s.World().Pool.Workers(),
		"simd":    level.String(),
		"build": map[string]string{
			"version": build.Version, "revision": build.Revision(), "go": runtime.Version(), "platform": runtime.GOOS + "/" + runtime.GOARCH,
		},
	}
}
