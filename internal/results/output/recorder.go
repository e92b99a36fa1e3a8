package output

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// stream is a file that grows with the run, a frame at a time.
type stream interface {
	frame(s *sim.Simulation, frame int) error
	close() error
}

var trajectoryFormats = map[string]func(*Folder, *sim.Simulation) (stream, error){
	"txt":    newPedPyText,
	"csv":    newPositionTable,
	"sqlite": newDatabase,
	"vtk":    newVTK,
}

// ParseTrajectories reads a list such as "txt,csv", or "none".
func ParseTrajectories(list string) ([]string, error) {
	if list == "none" {
		return nil, nil
	}
	var formats []string
	for format := range strings.SplitSeq(list, ",") {
		format = strings.TrimSpace(format)
		if _, known := trajectoryFormats[format]; !known {
			return nil, scenario.Problems{{File: "--trajectories", Message: fmt.Sprintf("unknown format `%s`; give none, or some of %s",
				format, strings.Join(slices.Sorted(maps.Keys(trajectoryFormats)), ","))}}
		}
		if !slices.Contains(formats, format) {
			formats = append(formats, format)
		}
	}
	return formats, nil
}

// Options choose the optional files.
type Options struct {
	Trajectories []string
	FieldFrames  int // between two saved fields; 0 for none
}

// Recorder writes the data of one run into a folder.
type Recorder struct {
	folder    *Folder
	crossings *Table
	streams   []stream
}

// NewRecorder writes the scenario and starts the files that grow with the run.
func NewRecorder(folder *Folder, s *sim.Simulation, options Options) (*Recorder, error) {
	if err := folder.WriteEditable("scenario.yaml", s.Scenario().YAML()); err != nil {
		return nil, err
	}
	crossings, err := NewCSV(folder, "crossings.csv", "line", "id", "time", "direction")
	if err != nil {
		return nil, err
	}
	r := &Recorder{folder: folder, crossings: crossings}
	for _, format := range options.Trajectories {
		started, err := trajectoryFormats[format](folder, s)
		if err != nil {
			return nil, errors.Join(err, r.closeStreams())
		}
		r.streams = append(r.streams, started)
	}
	if len(options.Trajectories) > 0 && len(s.Scenario().Vehicles) > 0 {
		t, err := NewCSV(folder, "vehicles.csv", "id", "frame", "x", "y", "z", "facing")
		if err != nil {
			return nil, errors.Join(err, r.closeStreams())
		}
		r.streams = append(r.streams, poses{t})
	}
	if options.FieldFrames > 0 {
		r.streams = append(r.streams, &fieldArrays{folder: folder, stride: options.FieldFrames})
	}
	return r, nil
}

// Warnings returns what other programs will make of the files.
func (r *Recorder) Warnings() (warnings []string) {
	for _, stream := range r.streams {
		if doubtful, ok := stream.(interface{ warnings() []string }); ok {
			warnings = append(warnings, doubtful.warnings()...)
		}
	}
	return warnings
}

// Observe is a sim.Observer.
func (r *Recorder) Observe(s *sim.Simulation) error {
	for _, c := range s.Crossings() {
		r.crossings.Text(c.Line).Integer(c.ID).Number(c.Time, 3).Integer(c.Direction).EndRow()
	}
	if frame, ok := s.Frame(); ok {
		for _, stream := range r.streams {
			if err := stream.frame(s, frame); err != nil {
				return err
			}
		}
	}
	return r.crossings.Err()
}

func (r *Recorder) closeStreams() error {
	err := r.crossings.Close()
	for _, stream := range r.streams {
		err = errors.Join(err, stream.close())
	}
	return err
}

// Abandon closes the files of a run that failed. It writes no summary, so nobody takes them for a result.
func (r *Recorder) Abandon() { _ = r.closeStreams() } // the first failure is the one to report

// Finish writes the files that describe the whole run. The summary is there only if the data files are whole.
func (r *Recorder) Finish(s *sim.Simulation, result digest.Result) error {
	if err := errors.Join(r.closeStreams(), r.writePeople(s, result.Ledger), r.writeJams(s), r.writeTags(s), r.writeTrains(s), r.writeServices(s),
		r.writePlaces(result.Digest), r.writeHistories(result.Ledger), r.folder.WriteJSON("timing.json", timingOf(s))); err != nil {
		return err
	}
	summary := Summarise(s)
	summary.LostTime, summary.PreMovement, summary.Findings = result.LostTime, result.PreMovement, result.Finding().Sentences
	return r.folder.WriteJSON("summary.json", summary)
}

func (r *Recorder) writePeople(s *sim.Simulation, ledger *places.Ledger) error {
	t, err := NewCSV(r.folder, "people.csv", "id", "crowd", "speed", "entered", "started", "exited", "exit", "distance", "jam_time", "radius", "due", "arrived",
		"profile", "party", "investigated", "dose", "incapacitated", "name", "vehicle", "lost_time")
	if err != nil {
		return err
	}
	groups := s.Scenario().Groups()
	for _, p := range s.People() {
		exit := ""
		if p.Exit >= 0 {
			exit = s.Scenario().Exits[p.Exit].Name
		}
		t.Integer(p.ID).Text(groups[p.Group].Name).Number(p.Speed, 4).Number(p.Entered, 3).Number(p.Started, 3).Number(p.Exited, 3).Text(exit)
		t.Number(p.Distance, 3).Number(p.JamTime, 3).Number(p.Radius, 4).Number(p.Due, 3).Number(p.Arrived, 3)
		t.Text(p.Profile).Integer(p.Party).Number(p.Investigated, 3).Number(p.Dose, 4).Number(p.Incapacitated, 3).Text(p.Name).Text(p.Vehicle)
		t.Number(ledger.LostTime(p.ID), 3).EndRow()
	}
	return t.Close()
}

func (r *Recorder) writeTags(s *sim.Simulation) error {
	if !slices.ContainsFunc(s.People(), func(p sim.Person) bool { return p.Tags != nil }) {
		return nil
	}
	t, err := NewCSV(r.folder, "tags.csv", "tag", "id", "time")
	if err != nil {
		return err
	}
	for _, p := range s.People() {
		for _, tag := range p.Tags {
			t.Text(tag.Name).Integer(p.ID).Number(tag.Time, 3).EndRow()
		}
	}
	return t.Close()
}

func (r *Recorder) writeJams(s *sim.Simulation) error {
	t, err := NewCSV(r.folder, "jams.csv", "door", "time", "people", "area")
	if err != nil {
		return err
	}
	for _, jam := range s.Jams() {
		for second, people := range jam.People {
			if people > 0 {
				t.Text(jam.Door).Integer(second).Integer(int(people)).Number(float64(jam.Area[second]), 3).EndRow()
			}
		}
	}
	return t.Close()
}
