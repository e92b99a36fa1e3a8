package review

import (
	"fmt"
	"math"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/model/sfpe"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim/roster"
)

const (
	// reachable is a little above the highest specific flow of the laboratory runs, 2.7 people/(m·s) (Daamen and Hoogendoorn 2010).
	reachable = 3.2
	// A flow counts as sustained over so many people, and a limit as reached over so many.
	sustained, atLimit = 40, 4
)

// Flows watches the doors, exits and flights that have a name.
type Flows struct {
	scenario *scenario.Scenario
	openings []*opening
	byName   map[string]*opening
}

// opening is a door or exit, in all its parts, or one end of a flight.
type opening struct {
	surface.Doorway
	name   string // of a flight: its own
	origin scenario.Origin

	net, most [2]int       // by direction: those who have passed less those who came back, and the most that that has been
	times     [2][]float64 // when it last rose to a new most, s
	peak      float64      // sustained, people/s
	latest    []float64    // the last crossings either way, s
	reached   bool         // its MaxFlow
}

// NewFlows returns the watcher of a plan.
func NewFlows(sc *scenario.Scenario, layout *surface.Layout) *Flows {
	f := &Flows{scenario: sc, byName: map[string]*opening{}}
	for index, d := range layout.Doorways {
		if d.Gate == surface.NoGate {
			continue
		}
		if part := f.byName[d.Name]; part != nil {
			part.Width += d.Width
			continue
		}
		o := &opening{Doorway: d, name: d.Name}
		switch {
		case d.Exit != nil:
			o.origin = sc.Exits[index].Origin
		case d.Flight != nil:
			o.name, o.origin = d.Flight.Name, sc.Stairs[d.Flight.Index].Origin
		default:
			o.origin = sc.Doors[d.Gate].Origin
		}
		f.openings, f.byName[d.Name] = append(f.openings, o), o
	}
	return f
}

func (f *Flows) byDesign() bool {
	return f.scenario.Settings.Movement == "sfpe" || f.scenario.Settings.Flows == scenario.DesignFlows
}

// capacity returns the most that an opening can carry, whatever its own limit, people/s.
func (f *Flows) capacity(o *opening) float64 {
	if f.byDesign() {
		return sfpe.Capacity(&o.Doorway, f.scenario.Settings.SFPE.BoundaryLayer)
	}
	return reachable * o.Width
}

func (o *opening) isSecondEnd() bool { return o.Flight != nil && o.Gate == o.Flight.Ends[1] }

// Limits warns of each `max_flow` that cannot bind.
func (f *Flows) Limits(warnings *scenario.Problems) {
	for _, o := range f.openings {
		most := f.capacity(o)
		if math.IsInf(o.MaxFlow, 1) || o.MaxFlow <= most || o.isSecondEnd() {
			continue
		}
		cause, hint := "people cannot reach more than", ""
		if f.byDesign() {
			cause = "SFPE's flow limits it to"
		}
		if o.MaxFlow >= 5 && o.MaxFlow/60 <= reachable*o.Width {
			hint = fmt.Sprintf("; was %g/min meant?", o.MaxFlow)
		}
		warnings.Add(o.origin, "max_flow", "the `max_flow` of `%s`, %.3g people a second, cannot bind: at a width of %.2f m %s %.2g%s", o.name, o.MaxFlow, o.Width, cause, most, hint)
	}
}

// Note takes in the crossings of one step.
func (f *Flows) Note(crossings []roster.Crossing) {
	for _, c := range crossings {
		o, way := f.byName[c.Line], (c.Direction+1)/2
		if o == nil {
			continue
		}
		o.net[way]++
		o.net[1-way] = max(o.net[1-way]-1, o.most[1-way]-sustained) // a later stream the other way starts afresh
		if o.net[way] <= o.most[way] {
			continue
		}
		o.most[way] = o.net[way]
		o.times[way] = append(o.times[way][max(0, len(o.times[way])-sustained):], c.Time)
		o.peak = max(o.peak, flowOver(o.times[way], sustained))
	}
	for _, c := range crossings { // a limit holds for both ways together
		if o := f.byName[c.Line]; o != nil && !o.reached && !math.IsInf(o.MaxFlow, 1) {
			o.latest = append(o.latest[max(0, len(o.latest)-atLimit):], c.Time)
			o.reached = flowOver(o.latest, atLimit) >= 0.9*o.MaxFlow
		}
	}
}

// flowOver returns the flow over the last so many gaps, or 0 if there are fewer.
func flowOver(times []float64, gaps int) float64 {
	if len(times) <= gaps {
		return 0
	}
	return float64(gaps) / (times[len(times)-1] - times[len(times)-1-gaps])
}

// series is openings that differ only in their number, as the gates of a line do. The one at the far end may well stay idle.
type series struct {
	name    string
	maxFlow float64
}

func (o *opening) series() series { return series{strings.TrimRight(o.Name, "0123456789"), o.MaxFlow} }

// Conclude warns of flows that real people do not reach and, if everybody is through, of limits that were never reached.
func (f *Flows) Conclude(finished bool, warnings *scenario.Problems) {
	var idle []string
	reached := map[series]bool{}
	for _, o := range f.openings {
		reached[o.series()] = reached[o.series()] || o.reached
	}
	for _, o := range f.openings {
		f.queryPeak(o, warnings)
		if finished && !reached[o.series()] && o.MaxFlow <= f.capacity(o) && !math.IsInf(o.MaxFlow, 1) && !o.isSecondEnd() {
			idle = append(idle, "`"+o.name+"`")
		}
	}
	const listed = 6
	if len(idle) > listed {
		idle = append(idle[:listed], fmt.Sprintf("%d more", len(idle)-listed))
	}
	if idle != nil {
		warnings.Add(f.scenario.Origin, "", "the `max_flow` of %s was never reached: too few came, or something else limits the flow", strings.Join(idle, ", "))
	}
}

func (f *Flows) queryPeak(o *opening, warnings *scenario.Problems) {
	if o.Exit == nil || o.Exit.Region == nil {
		if o.peak > reachable*o.Width {
			warnings.Add(o.origin, "", "`%s` carried %.1f people a second through %.2f m, which real people do not reach; check their `speed` and `radius`, and the model's constants", o.Name, o.peak, o.Width)
		}
		return
	}
	width := 0.0 // at its broadest
	for _, edge := range o.Exit.Edges {
		for _, other := range o.Exit.Edges[:min(len(o.Exit.Edges), 64)] {
			width = max(width, plane.Distance(edge.A, other.A))
		}
	}
	most := reachable * width
	if f.byDesign() {
		most = sfpe.PeakFlow(width, f.scenario.Settings.SFPE.BoundaryLayer)
	}
	if o.peak > most {
		warnings.Add(o.origin, "shape", "exit `%s` takes people from all sides, and took %.1f a second: more than an opening of %.1f m carries; if it is a door, draw it as a `line` along its wall", o.Name, o.peak, width)
	}
}
