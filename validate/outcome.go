package validate

import (
	"math"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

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
	services      []sim.Service
	trains        []sim.Train

	trial     trial
	intoWalls float64 // the deepest that a body reached into a wall, m, if the trial measures it
}

// body is somebody in one frame.
type body struct {
	id     int
	at     r2.Vec  // in the scenario's coordinates
	radius float64 // m
	facing float64 // of their vehicle, degrees anticlockwise from x
}

func newOutcome(s *sim.Simulation, t trial) *outcome {
	return &outcome{scenario: s.Scenario(), trial: t, Trajectories: measure.Trajectories{Rate: 1 / scenario.FrameInterval}}
}

func (o *outcome) observe(s *sim.Simulation) error {
	w := s.World()
	o.crossings = append(o.crossings, s.Crossings()...)
	o.personSeconds += float64(w.Len()) * w.TimeStep
	frame, ok := s.Frame()
	if !ok || !o.trial.tracks && o.trial.intoWalls == nil {
		return nil
	}
	radii := map[int]float64{}
	if o.trial.intoWalls != nil {
		for i, id := range w.ID {
			radii[int(id)] = w.Radius[i]
		}
	}
	for p := range s.Inside() {
		seen := body{p.ID, w.Mesh.World(p.Position), radii[p.ID], p.Facing}
		if o.trial.tracks {
			o.extendTrack(frame, seen)
		}
		if o.trial.intoWalls != nil {
			o.intoWalls = max(o.intoWalls, o.trial.intoWalls(seen))
		}
	}
	return nil
}

func (o *outcome) extendTrack(frame int, seen body) {
	for len(o.Tracks) < seen.id {
		o.Tracks = append(o.Tracks, measure.Track{})
	}
	t := &o.Tracks[seen.id-1]
	if t.Points == nil {
		t.ID, t.First = seen.id, frame
	}
	t.Points = append(t.Points, seen.at)
}

func (o *outcome) finish(s *sim.Simulation) {
	o.status, o.people, o.jams, o.moving = s.Status(), s.People(), s.Jams(), s.Timing().Move
	o.services, o.trains, o.evacuation = s.Services(), s.Trains(), math.NaN()
	if seconds, ok := s.EvacuationTime(); ok {
		o.evacuation = seconds
	}
}
