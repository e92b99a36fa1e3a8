package main

import (
	"database/sql"
	"encoding/xml"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
)

func (w workspace) run(args ...string) {
	w.Helper()
	if printed, err := w.command("wayfield", args...).CombinedOutput(); err != nil {
		w.Fatalf("%v: %s", err, printed)
	}
}

func TestExportsHoldTheSameRun(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "")
	for range 2 { // the second replaces the first, vtk/ included
		w.run("run", "my hall.yaml", "--trajectories", "txt,csv,sqlite,vtk", "--fields", "1", "-o", "out")
	}
	frames := w.column("out/trajectories.csv", "frame")

	copied := filepath.Join(t.TempDir(), "copy.sqlite")
	if err := os.WriteFile(copied, []byte(w.read("out/trajectories.sqlite")), 0o600); err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", copied)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = db.Close() }()
	for query, want := range map[string]string{
		"SELECT count(*) FROM trajectory_data WHERE abs(ori_x * ori_x + ori_y * ori_y - 1) < 1e-9": fmt.Sprint(len(frames)),
		"SELECT printf('%.4f', pos_x) FROM trajectory_data WHERE frame = 0 AND id = 1":             w.column("out/trajectories.csv", "x")[0],
		"SELECT group_concat(key || '=' || value) FROM (SELECT * FROM metadata ORDER BY key)":      "fps=10,version=2,xmax=5,xmin=0,ymax=5,ymin=0",
		"SELECT count(*) = max(frame) + 1 FROM frame_data JOIN geometry ON hash = geometry_hash":   "1",
		"SELECT substr(wkt, 1, 9) FROM geometry":                                                   "POLYGON((",
	} {
		var got string
		if err := db.QueryRowContext(t.Context(), query).Scan(&got); err != nil || got != want {
			t.Errorf("%s gives %s, want %s: %v", query, got, want, err)
		}
	}

	var collection struct {
		Sets []struct {
			File string `xml:"file,attr"`
		} `xml:"Collection>DataSet"`
	}
	if err := xml.Unmarshal([]byte(w.read("out/trajectories.pvd")), &collection); err != nil {
		t.Fatal(err)
	}
	points := 0
	for _, set := range collection.Sets {
		var frame struct {
			Piece struct {
				Points int `xml:"NumberOfPoints,attr"`
			} `xml:"PolyData>Piece"`
		}
		if err := xml.Unmarshal([]byte(w.read("out/"+set.File)), &frame); err != nil {
			t.Fatal(err)
		}
		points += frame.Piece.Points
	}
	if points != len(frames) {
		t.Errorf("VTK has %d positions, not %d", points, len(frames))
	}

	var times []float32
	reader, err := npy.NewReader(strings.NewReader(w.read("out/field-1.npy")))
	if err != nil || reader.Read(&times) != nil || fmt.Sprint(reader.Header.Descr.Shape[1:]) != "[26 26]" || reader.Header.Descr.Shape[0] < 3 {
		t.Fatalf("the field has shape %v: %v", reader.Header.Descr.Shape, err)
	}
	if got := times[12*26+5]; got < 3.9 || got > 5.5 {
		t.Errorf("4 m from the exit, the field is %g", got)
	}
}

// TestAFullDiskIsAnError limits the size of files, which fails a write as a full disk does.
func TestAFullDiskIsAnError(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no ulimit")
	}
	t.Parallel()
	w := newWorkspace(t, "runs: 400")
	for _, args := range []string{
		"run 'my hall.yaml' --set crowds.0.count=60 --no-report --trajectories txt", "run 'my hall.yaml' --set crowds.0.count=60 --no-report --trajectories sqlite",
		"run 'my hall.yaml' --no-report --trajectories none --fields 0.1", "run 'my hall.yaml' --trajectories none", "batch study.yaml",
	} {
		out := t.TempDir()
		cmd := w.command("sh", "-c", "trap '' XFSZ; ulimit -f 40; exec wayfield "+args+" -o "+out)
		printed, _ := cmd.CombinedOutput()
		dataFailed := strings.Contains(args, "--no-report")
		if cmd.ProcessState.ExitCode() != 1 || !strings.Contains(string(printed), "write ") || exists(out+"/report.html") || dataFailed && exists(out+"/summary.json") {
			t.Errorf("%s: status %d: %s", args, cmd.ProcessState.ExitCode(), printed)
		}
	}
}
