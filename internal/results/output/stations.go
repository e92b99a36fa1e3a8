package output

import (
	"math"

	"github.com/wayfield-sim/wayfield/internal/sim"
)

// TrainStop is one train's stop in summary.json. A time is null for what did not happen.
type TrainStop struct {
	Train      string   `json:"train"`
	Name       string   `json:"name"`
	Due        float64  `json:"due"`
	Arrived    float64  `json:"arrived"`
	Departed   *float64 `json:"departed"`
	Alighted   int      `json:"alighted"`
	Boarded    int      `json:"boarded"`
	LeftBehind int      `json:"left_behind"`
	Clearance  *float64 `json:"clearance_time"`
}

// Desk is what one area with a time of service did. Times are means, in seconds.
type Desk struct {
	Served  int     `json:"served"`
	Wait    float64 `json:"mean_wait"`    // from joining the queue to being called
	WalkUp  float64 `json:"mean_walk_up"` // from then to being at the desk
	Service float64 `json:"mean_service"`
}

func known(seconds float64) *float64 {
	if math.IsNaN(seconds) {
		return nil
	}
	return new(thousandths(seconds))
}

func trainStops(s *sim.Simulation) (stops []TrainStop) {
	for _, t := range s.Trains() {
		stops = append(stops, TrainStop{t.Train, t.Name, thousandths(t.Due), thousandths(t.Arrived), known(t.Departed), t.Alighted, t.Boarded, t.LeftBehind, known(t.Clearance)})
	}
	return stops
}

func desks(s *sim.Simulation) map[string]Desk {
	if len(s.Services()) == 0 {
		return nil
	}
	all := map[string]Desk{}
	for _, v := range s.Services() {
		d := all[v.Area]
		all[v.Area] = Desk{d.Served + 1, d.Wait + v.Called - v.Joined, d.WalkUp + v.Started - v.Called, d.Service + v.Ended - v.Started}
	}
	for name, d := range all {
		n := float64(d.Served)
		all[name] = Desk{d.Served, thousandths(d.Wait / n), thousandths(d.WalkUp / n), thousandths(d.Service / n)}
	}
	return all
}

func (r *Recorder) writeTrains(s *sim.Simulation) error {
	if len(s.Scenario().Trains) == 0 {
		return nil
	}
	t, err := NewCSV(r.folder, "trains.csv", "train", "name", "due", "arrived", "departed", "alighted", "boarded", "left_behind", "clearance_time")
	if err != nil {
		return err
	}
	for _, stop := range s.Trains() {
		t.Text(stop.Train).Text(stop.Name).Number(stop.Due, 3).Number(stop.Arrived, 3).Number(stop.Departed, 3)
		t.Integer(stop.Alighted).Integer(stop.Boarded).Integer(stop.LeftBehind).Number(stop.Clearance, 3).EndRow()
	}
	return t.Close()
}

func (r *Recorder) writeServices(s *sim.Simulation) error {
	if len(s.Services()) == 0 {
		return nil
	}
	t, err := NewCSV(r.folder, "services.csv", "area", "id", "joined", "called", "started", "ended")
	if err != nil {
		return err
	}
	for _, v := range s.Services() {
		t.Text(v.Area).Integer(v.ID).Number(v.Joined, 3).Number(v.Called, 3).Number(v.Started, 3).Number(v.Ended, 3).EndRow()
	}
	return t.Close()
}
