package report

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// WriteSurvey writes measurements as tables and as a report, which it returns.
func WriteSurvey(folder *output.Folder, s *measure.Survey, title string, audit [][2]string) (*recording.Document, error) {
	d := &recording.Document{
		Title: title, Subtitle: fmt.Sprintf("Measured from %.1f to %.1f s, at %g frames a second", s.Window.From, s.Window.To, s.Rate),
		Alerts: s.Warnings, Audit: audit, Table: [][]string{{"place", "measure", "value"}},
	}
	summary := map[string]map[string]map[string]*float64{"areas": {}, "lines": {}}
	note := func(kind, place, key, name string, value float64) {
		if summary[kind][place] == nil {
			summary[kind][place] = map[string]*float64{}
		}
		text := "–"
		summary[kind][place][key] = statistics.Finite(value)
		if !math.IsNaN(value) {
			text = fmt.Sprintf("%.4g", math.Round(value*100)/100)
		}
		d.Table = append(d.Table, []string{place, name, text})
	}
	for _, area := range s.Areas {
		mean := measure.Mean(area.Samples)
		note("areas", area.Name, "size", "floor (m²)", area.Size)
		note("areas", area.Name, "classic_density", "classic density (1/m²)", mean.ClassicDensity)
		note("areas", area.Name, "classic_speed", "classic speed (m/s)", mean.ClassicSpeed)
		note("areas", area.Name, "voronoi_density", "Voronoi density (1/m²)", mean.VoronoiDensity)
		note("areas", area.Name, "voronoi_speed", "Voronoi speed (m/s)", mean.VoronoiSpeed)
		d.Charts = append(d.Charts, areaCharts(area, s.Rate)...)
	}
	for _, line := range s.Lines {
		note("lines", line.Name, "people", "people", float64(line.Passings.People()))
		note("lines", line.Name, "left_to_right", "passings, left to right", float64(line.Passings.Towards(1)))
		note("lines", line.Name, "right_to_left", "passings, right to left", float64(line.Passings.Towards(-1)))
		note("lines", line.Name, "flow", "flow over the window (1/s)", float64(len(line.Passings))/(s.Window.To-s.Window.From))
		note("lines", line.Name, "flow_first_to_last", "flow, first to last crossing (1/s)", line.Passings.WholeFlow())
		note("lines", line.Name, "flow_10_to_90", "flow, 10 % to 90 % crossing (1/s)", line.Passings.Flow(line.Passings.Middle()))
	}
	d.Charts = append(d.Charts, lineCharts(s)...)
	return d, errors.Join(writeSamples(folder, s), writePassings(folder, s), Write(folder, d), folder.WriteJSON("measurements.json", map[string]any{
		"version": output.FormatVersion, "program": output.Program, "fps": s.Rate, "from": s.Window.From, "to": s.Window.To, "areas": summary["areas"], "lines": summary["lines"],
	}))
}

func areaCharts(area measure.AreaSurvey, rate float64) []recording.Chart {
	const mostPoints = 500
	series := func(name string, dots bool, point func(time float64, s measure.Sample) (x, y float64)) recording.Series {
		drawn := recording.Series{Name: name, Dots: dots}
		for k := 0; k < len(area.Samples); k += len(area.Samples)/mostPoints + 1 {
			if x, y := point(float64(area.Samples[k].Frame)/rate, area.Samples[k]); !math.IsNaN(y) {
				drawn.Points = append(drawn.Points, [2]float64{rounded(x), rounded(y)})
			}
		}
		return drawn
	}
	return []recording.Chart{
		timed("Density in "+area.Name, "people/m²",
			series("classic", false, func(t float64, s measure.Sample) (x, y float64) { return t, s.ClassicDensity }),
			series("Voronoi", false, func(t float64, s measure.Sample) (x, y float64) { return t, s.VoronoiDensity })),
		timed("Speed in "+area.Name, "m/s",
			series("classic", false, func(t float64, s measure.Sample) (x, y float64) { return t, s.ClassicSpeed }),
			series("Voronoi", false, func(t float64, s measure.Sample) (x, y float64) { return t, s.VoronoiSpeed })),
		{Title: "Speed against density in " + area.Name, X: "Voronoi density (people/m²)", Y: "m/s", Series: []recording.Series{
			series("frames", true, func(_ float64, s measure.Sample) (x, y float64) { return s.VoronoiDensity, s.VoronoiSpeed })}},
		{Title: "Flow against density in " + area.Name, X: "Voronoi density (people/m²)", Y: "people/(m·s)", Series: []recording.Series{
			series("frames", true, func(_ float64, s measure.Sample) (x, y float64) {
				return s.VoronoiDensity, s.VoronoiDensity * s.VoronoiSpeed
			})}},
	}
}

func lineCharts(s *measure.Survey) []recording.Chart {
	const points = 200
	counts, flows := timed("N–t curves", "people who have crossed"), timed("Flow", "people/s, over 10 s")
	for _, line := range s.Lines {
		flow := recording.Series{Name: line.Name}
		for k := range points + 1 {
			if to := s.Window.From + (s.Window.To-s.Window.From)*float64(k)/points; to-flowWindow >= s.Window.From {
				flow.Points = append(flow.Points, [2]float64{rounded(to), line.Passings.Flow(measure.Window{From: to - flowWindow, To: to})})
			}
		}
		counts.Series, flows.Series = append(counts.Series, recording.Series{Name: line.Name, Points: line.Passings.Curve(points)}), append(flows.Series, flow)
	}
	return slices.DeleteFunc([]recording.Chart{largest(counts), largest(flows)}, func(c recording.Chart) bool { return len(c.Series) == 0 })
}

func writeSamples(folder *output.Folder, s *measure.Survey) error {
	t, err := output.NewCSV(folder, "density.csv", "area", "frame", "time", "people", "classic_density", "classic_speed", "voronoi_density", "voronoi_speed")
	if err != nil {
		return err
	}
	for _, area := range s.Areas {
		for _, sample := range area.Samples {
			t.Text(area.Name).Integer(sample.Frame).Number(float64(sample.Frame)/s.Rate, 4).Integer(sample.Heads)
			t.Number(sample.ClassicDensity, 4).Number(sample.ClassicSpeed, 4).Number(sample.VoronoiDensity, 4).Number(sample.VoronoiSpeed, 4).EndRow()
		}
	}
	return t.Close()
}

func writePassings(folder *output.Folder, s *measure.Survey) error {
	t, err := output.NewCSV(folder, "passings.csv", "line", "n", "time", "id", "direction")
	if err != nil {
		return err
	}
	for _, line := range s.Lines {
		for i, p := range line.Passings {
			t.Text(line.Name).Integer(i+1).Number(p.Time, 3).Integer(p.ID).Integer(p.Direction).EndRow()
		}
	}
	return t.Close()
}
