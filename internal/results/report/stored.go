package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// OfFiles returns the report of a run that kept no recording and cannot be repeated, from its summary, its people and any trajectories.
// The simulation gives only the plan.
func OfFiles(folder *output.Folder, summary output.Summary, s *sim.Simulation) (*recording.Document, error) {
	d := newDocument(s.Scenario(), nil, [2]string{"Run by", summary.Program}, [2]string{"Strategy", summary.Strategy}, [2]string{"Seed", fmt.Sprint(summary.Seed)})
	d.Alerts = append([]string{"The run kept no recording, and its scenario no longer gives its result. This page shows only what its files hold."}, summary.Warnings...)
	evacuation := "none: " + string(summary.Status)
	if summary.EvacuationTime != nil {
		evacuation = fmt.Sprintf("%.1f s", *summary.EvacuationTime)
	}
	d.Facts = [][2]string{{"Evacuation time", evacuation}, {"People out", fmt.Sprintf("%d of %d", summary.People.Exited, summary.People.Total)}}
	run := &recording.Run{Label: summary.Strategy, Movement: summary.Movement, Status: string(summary.Status), Duration: summary.SimulatedTime, Goals: []string{"not recorded"}}
	if err := readPeople(folder.PathOf("people.csv"), run); err != nil {
		return nil, scenario.Problems{{File: folder.PathOf("people.csv"), Message: err.Error()}}
	}
	var ends []float64
	for _, p := range run.People {
		if p.Ended >= 0 {
			ends = append(ends, float64(p.Ended))
		}
	}
	d.Charts = []recording.Chart{Distribution("End of the journey", "time (s)", "people up to that (%)", []string{"people"}, [][]float64{ends})}
	for _, name := range []string{"trajectories.txt", "trajectories.csv"} {
		if positions, err := measure.Read(folder.PathOf(name), measure.Reading{Rate: 1 / scenario.FrameInterval, Unit: "m"}); err == nil {
			follow(run, positions, s)
			d.Plan, d.Runs = recording.NewPlan(s.World()), []*recording.Run{run}
			break
		}
	}
	return d, nil
}

func readPeople(path string, run *recording.Run) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	indexIn := func(names *[]string, name string) int {
		if !slices.Contains(*names, name) {
			*names = append(*names, name)
		}
		return slices.Index(*names, name)
	}
	for _, row := range rows[min(1, len(rows)):] {
		text := func(heading string) string {
			if at := slices.Index(rows[0], heading); at >= 0 {
				return row[at]
			}
			return ""
		}
		number := func(text string) float32 {
			if x, err := strconv.ParseFloat(text, 32); err == nil && x >= 0 && x < 1e9 {
				return float32(x)
			}
			return -1
		}
		p := recording.Person{
			ID: int(number(text("id"))), Group: indexIn(&run.Groups, text("crowd")), Exit: -1, Speed: number(text("speed")), Radius: number(text("radius")),
			Started: number(text("started")), Ended: number(cmp.Or(text("exited"), text("arrived"))), Distance: number(text("distance")), JamTime: number(text("jam_time")),
			Dose: number(text("dose")), Incapacitated: number(text("incapacitated")),
		}
		if text("exit") != "" {
			p.Exit = indexIn(&run.Exits, text("exit"))
		}
		run.People = append(run.People, p)
	}
	return err
}

func follow(run *recording.Run, positions *measure.Recording, s *sim.Simulation) {
	count, storeys := 0, recording.NewStoreys(s.World())
	for _, p := range run.People {
		_, path := positions.Path(p.ID)
		count += len(path)
	}
	stride := recording.StrideFor(count)
	run.Interval = float64(stride) * scenario.FrameInterval
	for k := range run.People {
		first, path := positions.Path(run.People[k].ID)
		run.People[k].Follow(s.World().Mesh, storeys, first, path, stride)
	}
	run.People = slices.DeleteFunc(run.People, func(p recording.Person) bool { return p.Stages == nil })
}
