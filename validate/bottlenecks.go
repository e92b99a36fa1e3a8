package validate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// bottleneckSeries is one laboratory's runs. Flows are over the whole run, in people a second.
type bottleneckSeries struct {
	name, file    string
	length        float64 // of the passage, m; 0 where the file fixes the geometry
	people        int
	widths, flows []float64
	fittedWidths  []float64
}

// The flows are those collected in JuPedSim 0.8.4 (test_13), and for the gate those of its trajectories.
var bottleneckRuns = []bottleneckSeries{
	{"Wuppertal 2018", "gate", 0, 75, []float64{0.5}, []float64{1.15}, []float64{0.5}},
	{"Kretz 2006", "bottleneck", 0.4, 100,
		[]float64{0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2}, []float64{1.02, 1.12, 1.24, 1.42, 1.58, 1.85, 2.14}, []float64{0.5, 0.7, 1.0}},
	{"Liddle 2009", "bottleneck", 4, 175,
		[]float64{0.9, 1.0, 1.1, 1.2, 1.4, 1.6, 1.8, 2.0, 2.2, 2.5}, []float64{1.59, 1.83, 1.99, 2.31, 2.71, 2.84, 3.55, 3.55, 4.06, 5.12}, []float64{0.9, 1.2, 1.4, 1.8, 2.5}},
	{"Hermes 2009", "wide-opening", 1, 350, []float64{2.4, 3.0, 4.4}, []float64{5.80, 6.70, 9.53}, []float64{2.4, 4.4}},
}

// otherBottleneckRuns are drawn but not rebuilt: their lengths and head counts are not known.
var otherBottleneckRuns = []Series{
	{Name: "Seyfried 2009", Measured: true, Points: [][2]float64{{0.8, 1.29}, {0.9, 1.67}, {1.0, 1.90}, {1.1, 2.12}, {1.2, 2.36}}},
	{Name: "Nagai 2006", Measured: true, Points: [][2]float64{{0.8, 1.74}, {1.2, 2.58}, {1.6, 3.26}, {2.0, 3.87}}},
}

func (s bottleneckSeries) trial(width float64) trial {
	t := trial{file: s.file}
	if s.length > 0 {
		t.set = []scenario.Override{
			set("obstacles.left.shape", "%s", box(-11, 0, -width/2, s.length)), set("obstacles.right.shape", "%s", box(width/2, 0, 11, s.length)),
		}
	}
	if s.file == "bottleneck" {
		const hallWidth, density = 8, 3.0
		t.set = append(t.set, set("crowds.people.count", "%d", s.people),
			set("crowds.people.shape", "%s", box(-4, -0.8-float64(s.people)/density/hallWidth, 4, -0.8)))
	}
	return t
}

func bottleneckFlow(o *outcome) float64 {
	if o.scenario.Settings.Movement == "sfpe" { // its queue has no length, and may stand beyond the line
		return o.passings(o.scenario.Exits[0].Name).WholeFlow()
	}
	return o.passings("flow").WholeFlow()
}

// checkPlainExits holds an exit as users draw it, a line along a wall, to the means of the Kretz, Seyfried and Liddle series.
func checkPlainExits(b *bench) {
	b.fitted = true
	for _, row := range []struct{ width, flow float64 }{{0.8, 1.36}, {1.0, 1.86}, {1.2, 2.27}} {
		exit := b.vary("plain-exit", set("exits.out.line", "[[%g, 0], [%g, 0]]", -row.width/2, row.width/2))
		b.check(fmt.Sprintf("flow out of %.1f m (1/s)", row.width), exit.each(wholeFlow("out")), withinShare(row.flow, closeTolerance))
	}
}

func checkBottlenecks(b *bench) {
	const unfittedTolerance = 0.12
	var fitted, unfitted []float64 // sizes of the errors, %
	drawn, model := slices.Clone(otherBottleneckRuns), Series{Name: b.strategy}
	for _, series := range bottleneckRuns {
		measured := Series{Name: series.name, Measured: true}
		for i, width := range series.widths {
			b.fitted = slices.Contains(series.fittedWidths, width)
			tolerance := unfittedTolerance
			if b.fitted {
				tolerance = flowTolerance
			}
			flow := b.check(fmt.Sprintf("flow at %.1f m, %s (1/s)", width, series.name),
				b.run(series.trial(width)).each(bottleneckFlow), withinShare(series.flows[i], tolerance))
			size := 100 * math.Abs(flow/series.flows[i]-1)
			if b.fitted {
				fitted = append(fitted, size)
			} else {
				unfitted = append(unfitted, size)
			}
			measured.add(width, series.flows[i])
			model.add(width, flow)
		}
		drawn = append(drawn, measured)
	}
	b.fitted = false
	b.checkValue(fmt.Sprintf("mean error of the %d fitted flows (%%)", len(fitted)), stat.Mean(fitted, nil), atMost(10))
	b.checkValue(fmt.Sprintf("mean error of the %d others (%%)", len(unfitted)), stat.Mean(unfitted, nil), atMost(6))
	b.figure("Flow through a bottleneck", "width (m)", "flow (people/s)", append(drawn, model)...)
}
