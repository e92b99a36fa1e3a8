package output

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/crowd"
	"github.com/wayfield-sim/wayfield/internal/picture"
	"github.com/wayfield-sim/wayfield/scenario"
	"github.com/wayfield-sim/wayfield/sim"
)

// trajectoryFormats are the files of positions, by extension. The header of txt is what PedPy reads.
var trajectoryFormats = map[string]struct {
	header    string
	separator byte
}{
	"txt": {"# framerate: 10\n# id frame x/m y/m z/m", ' '},
	"csv": {"id,frame,x,y,z", ','},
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
	Picture      bool
}

// Recorder writes one run into a folder.
type Recorder struct {
	folder       *Folder
	crossings    *Table
	trajectories []*Table
	paths        *picture.Paths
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
	for _, extension := range options.Trajectories {
		format := trajectoryFormats[extension]
		t, err := newTable(folder, "trajectories."+extension, format.separator)
		if err != nil {
			return nil, errors.Join(err, r.closeTables())
		}
		_, t.err = t.out.WriteString(format.header + "\n")
		r.trajectories = append(r.trajectories, t)
	}
	if options.Picture {
		r.paths = picture.NewPaths()
	}
	return r, nil
}

// Observe is a sim.Observer.
func (r *Recorder) Observe(s *sim.Simulation) error {
	for _, c := range s.Crossings() {
		r.crossings.Text(c.Line).Integer(c.ID).Number(c.Time, 3).Integer(c.Direction).EndRow()
	}
	frame, ok := s.Frame()
	if !ok {
		return r.crossings.Err()
	}
	if r.paths != nil {
		r.paths.Observe(s)
	}
	w := s.World()
	for _, t := range r.trajectories {
		for i, state := range w.State {
			if state == crowd.Outside {
				continue
			}
			p := w.Mesh.World(w.Position[i])
			t.Integer(int(w.ID[i])).Integer(frame).Number(p.X, 4).Number(p.Y, 4).Number(w.Mesh.Levels[w.Level[i]].Z, 2).EndRow()
		}
		if err := t.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (r *Recorder) closeTables() error {
	err := r.crossings.Close()
	for _, t := range r.trajectories {
		err = errors.Join(err, t.Close())
	}
	return err
}

// Abandon closes the files of a run that failed. It writes no summary, so nobody takes them for a result.
func (r *Recorder) Abandon() error { return r.closeTables() }

// Finish writes the files that describe the whole run. The summary is there only if the data files are whole.
func (r *Recorder) Finish(s *sim.Simulation) error {
	if err := errors.Join(r.closeTables(), r.writePeople(s), r.writeJams(s)); err != nil {
		return err
	}
	if err := errors.Join(r.folder.WriteJSON("timing.json", timingOf(s)), r.folder.WriteJSON("summary.json", Summarise(s))); err != nil || r.paths == nil {
		return err
	}
	var image bytes.Buffer
	if err := r.paths.WritePNG(&image, s); err != nil {
		return err
	}
	return r.folder.Write("paths.png", image.Bytes())
}

func (r *Recorder) writePeople(s *sim.Simulation) error {
	t, err := NewCSV(r.folder, "people.csv", "id", "crowd", "speed", "entered", "started", "exited", "exit", "distance", "jam_time", "radius", "due", "arrived")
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
		t.Number(p.Distance, 3).Number(p.JamTime, 3).Number(p.Radius, 4).Number(p.Due, 3).Number(p.Arrived, 3).EndRow()
	}
	return t.Close()
}

func (r *Recorder) writeJams(s *sim.Simulation) error {
	t, err := NewCSV(r.folder, "jams.csv", "door", "time", "people", "area")
	if err != nil {
		return err
	}
	for doorway, jam := range s.Jams() {
		for second, people := range jam.People {
			if people > 0 {
				t.Text(jamName(s, doorway)).Integer(second).Integer(int(people)).Number(float64(jam.Area[second]), 3).EndRow()
			}
		}
	}
	return t.Close()
}
