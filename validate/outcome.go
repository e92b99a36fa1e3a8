package validate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/scenario"
	"github.com/wayfield-sim/wayfield/sim"
)

// outcome is what is kept of one run. Its measures are NaN where there is nothing to measure.
type outcome struct {
	scenario   *scenario.Scenario
	status     sim.Status
	evacuation float64
	people     []sim.Person
	jams       []sim.Jam
	crossings  []sim.Crossing
	tracks     []track // by id − 1
	keepTracks bool
	intoWalls  float64 // the deepest that a body reached into a wall, m; kept with the tracks
}

// track is one person's positions in the scenario's coordinates, from a first frame on.
type track struct {
	first  int
	points []r2.Vec
}

type outcomes []*outcome

// mean returns the mean of a measure over the runs.
func (runs outcomes) mean(measure func(*outcome) float64) float64 {
	return stat.Mean(runs.each(measure), nil)
}

func (runs outcomes) each(measure func(*outcome) float64) []float64 {
	values := make([]float64, len(runs))
	for i, o := range runs {
		values[i] = measure(o)
	}
	return values
}

func (o *outcome) start(s *sim.Simulation, keepTracks bool) {
	o.scenario, o.keepTracks = s.Scenario(), keepTracks
}

func (o *outcome) observe(s *sim.Simulation) error {
	o.crossings = append(o.crossings, s.Crossings()...)
	frame, ok := s.Frame()
	if !ok || !o.keepTracks {
		return nil
	}
	w := s.World()
	o.tracks = crowd.Resize(o.tracks, s.Counts().Total)
	for i, state := range w.State {
		if state == crowd.Outside {
			continue
		}
		t := &o.tracks[w.ID[i]-1]
		if t.points == nil {
			t.first = frame
		}
		t.points = append(t.points, w.Mesh.World(w.Position[i]))
		clearance := w.Mesh.Levels[w.Level[i]].Clearance(w.Position[i], w.Radius[i], w.Goals[w.Goal[i]].Passable)
		o.intoWalls = max(o.intoWalls, w.Radius[i]-clearance)
	}
	return nil
}

func (o *outcome) finish(s *sim.Simulation) {
	o.status, o.people, o.jams, o.evacuation = s.Status(), s.People(), s.Jams(), math.NaN()
	if seconds, ok := s.EvacuationTime(); ok {
		o.evacuation = seconds
	}
}

func evacuationTime(o *outcome) float64 { return o.evacuation }

// firstCrossings returns when each person first crossed a line, by id.
func (o *outcome) firstCrossings(line string) map[int]float64 {
	first := map[int]float64{}
	for _, c := range o.crossings {
		if _, seen := first[c.ID]; c.Line == line && !seen {
			first[c.ID] = c.Time
		}
	}
	return first
}

// passings are the times of the first crossings of a line, in order.
type passings []float64

func (o *outcome) passings(line string) passings {
	var times passings
	for _, time := range o.firstCrossings(line) {
		times = append(times, time)
	}
	slices.Sort(times)
	return times
}

// window is a span of time, s.
type window struct{ from, to float64 }

// middle returns the window from the 10 % to the 90 % crossing.
func (p passings) middle() window {
	if len(p) == 0 {
		return window{}
	}
	return window{p[len(p)/10], p[len(p)*9/10]}
}

// flow returns the crossings a second in a window.
func (p passings) flow(w window) float64 {
	count := 0.0
	for _, time := range p {
		if time > w.from && time <= w.to {
			count++
		}
	}
	return count / (w.to - w.from)
}

// wholeFlow returns (N − 1) / (last − first crossing).
func (p passings) wholeFlow() float64 {
	if len(p) == 0 {
		return math.NaN()
	}
	return p.flow(window{p[0], p[len(p)-1]})
}

// visit calls do for everybody in an area in each frame of a window, with their velocity over ±0.3 s.
func (o *outcome) visit(area r2.Box, w window, do func(frame, id int, at, velocity r2.Vec)) {
	const reach = 3 // frames
	first, last := w.frames()
	for index, t := range o.tracks {
		for k := max(0, first-t.first); k < len(t.points) && k+t.first <= last; k++ {
			if before, after := max(0, k-reach), min(len(t.points)-1, k+reach); after > before && plane.InBox(area, t.points[k]) {
				do(k+t.first, index+1, t.points[k], r2.Scale(1/(float64(after-before)*scenario.FrameInterval), r2.Sub(t.points[after], t.points[before])))
			}
		}
	}
}

func (w window) frames() (first, last int) {
	return int(math.Ceil(w.from / scenario.FrameInterval)), int(w.to / scenario.FrameInterval)
}

// densityAndSpeed measures an area by the classic method: heads over area, and their mean speed.
func (o *outcome) densityAndSpeed(area r2.Box, w window) (density, speed float64) {
	heads := 0.0
	o.visit(area, w, func(_, _ int, _, velocity r2.Vec) { heads, speed = heads+1, speed+plane.Length(velocity) })
	first, last := w.frames()
	return heads / float64(last-first+1) / (area.Size().X * area.Size().Y), speed / heads
}

func (runs outcomes) densityAndSpeed(area r2.Box, when func(*outcome) window) (density, speed float64) {
	for _, o := range runs {
		d, v := o.densityAndSpeed(area, when(o))
		density, speed = density+d/float64(len(runs)), speed+v/float64(len(runs))
	}
	return density, speed
}

func (w window) always(*outcome) window { return w }

// meanOf returns the mean of a measure over the people of whom it is not NaN.
func (o *outcome) meanOf(measure func(sim.Person) float64) float64 {
	var values []float64
	for _, p := range o.people {
		if value := measure(p); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	return stat.Mean(values, nil)
}
