package validate

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat"

	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/crowd"
	"github.com/wayfield-sim/wayfield/internal/results/measure"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// outcome is what is kept of one run. Its measures are NaN where there is nothing to measure.
type outcome struct {
	scenario             *scenario.Scenario
	status               sim.Status
	evacuation           float64
	people               []sim.Person
	jams                 []sim.Jam
	crossings            []sim.Crossing
	measure.Trajectories // its tracks are by id − 1, in the scenario's coordinates

	moving        time.Duration // spent by the mover
	personSeconds float64

	keepTracks bool
	intoWalls  float64 // the deepest that a body reached into a wall, m; kept with the tracks
}

type outcomes []*outcome

// mean returns the mean of a measure over the runs.
func (runs outcomes) mean(value func(*outcome) float64) float64 {
	return stat.Mean(runs.each(value), nil)
}

func (runs outcomes) each(value func(*outcome) float64) []float64 {
	values := make([]float64, len(runs))
	for i, o := range runs {
		values[i] = value(o)
	}
	return values
}

func (o *outcome) start(s *sim.Simulation, keepTracks bool) {
	o.scenario, o.keepTracks, o.Rate = s.Scenario(), keepTracks, 1/scenario.FrameInterval
}

func (o *outcome) observe(s *sim.Simulation) error {
	o.crossings = append(o.crossings, s.Crossings()...)
	o.moving, o.personSeconds = s.Timing().Move, o.personSeconds+float64(s.World().Len())*s.World().TimeStep
	frame, ok := s.Frame()
	if !ok || !o.keepTracks {
		return nil
	}
	w := s.World()
	o.Tracks = crowd.Resize(o.Tracks, s.Counts().Total)
	for i, state := range w.State {
		if state == crowd.Outside {
			continue
		}
		t := &o.Tracks[w.ID[i]-1]
		if t.Points == nil {
			t.ID, t.First = int(w.ID[i]), frame
		}
		t.Points = append(t.Points, w.Mesh.World(w.Position[i]))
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

// passings are the first crossings of a line.
func (o *outcome) passings(line string) measure.Passings {
	var crossings []measure.Passing
	for _, c := range o.crossings {
		if c.Line == line {
			crossings = append(crossings, measure.Passing{ID: c.ID, Time: c.Time, Direction: c.Direction})
		}
	}
	return measure.FirstPassings(crossings)
}

// firstCrossings returns when each person first crossed a line, by id.
func (o *outcome) firstCrossings(line string) map[int]float64 {
	first := map[int]float64{}
	for _, p := range o.passings(line) {
		first[p.ID] = p.Time
	}
	return first
}

func during(from, to float64) measure.Window { return measure.Window{From: from, To: to} }

func always(w measure.Window) func(*outcome) measure.Window {
	return func(*outcome) measure.Window { return w }
}

func regionOf(area r2.Box) plane.Region { return plane.Region{{area.Vertices()}} }

// densityAndSpeed measures an area that is all floor, by the classic method.
func (o *outcome) densityAndSpeed(area r2.Box, w measure.Window) (density, speed float64) {
	return o.Classic(regionOf(area), area.Size().X*area.Size().Y, w)
}

func (runs outcomes) densityAndSpeed(area r2.Box, when func(*outcome) measure.Window) (density, speed float64) {
	for _, o := range runs {
		d, v := o.densityAndSpeed(area, when(o))
		density, speed = density+d/float64(len(runs)), speed+v/float64(len(runs))
	}
	return density, speed
}

// meanOf returns the mean of a measure over the people of whom it is not NaN.
func (o *outcome) meanOf(value func(sim.Person) float64) float64 {
	var values []float64
	for _, p := range o.people {
		if x := value(p); !math.IsNaN(x) {
			values = append(values, x)
		}
	}
	return stat.Mean(values, nil)
}
