package measure

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
)

func read(t *testing.T, text string, given Reading) (*Recording, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "walk.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Read(path, given)
}

func survey(t *testing.T, plan, rows string) *Survey {
	t.Helper()
	sc, err := scenario.Parse("plan.yaml", plan+"\nexits: [{line: [[0, 0], [0, 1]]}]\ncrowds: [{at: [[1, 1]]}]")
	if err != nil {
		t.Fatal(err)
	}
	mesh, _, err := building.Mesh(sc)
	if err != nil {
		t.Fatal(err)
	}
	r, err := read(t, rows, Reading{Rate: 10, Unit: "m"})
	if err != nil {
		t.Fatal(err)
	}
	s, err := NewSurvey(r, mesh, Window{math.Inf(-1), math.Inf(1)})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAMarchingGridHasItsOwnDensitySpeedAndFlow(t *testing.T) {
	var rows strings.Builder // 0.5 m apart across and 0.8 m along: 2.5 people/m², at 1.2 m/s
	for id := range 4 * 30 {
		for frame := range 41 {
			fmt.Fprintf(&rows, "%d %d %g %g\n", id, frame, 0.33+0.8*float64(id/4)+0.12*float64(frame), 0.25+0.5*float64(id%4))
		}
	}
	s := survey(t, `
rooms: [{shape: [[0, 0], [30, 0], [30, 2], [0, 2]]}]
areas: [{shape: [[10, -1], [11.3, -1], [11.1, 3], [10, 3]]}]
lines: [{line: [[12, 0], [12, 2]]}]`, rows.String())
	for _, sample := range s.Areas[0].Samples {
		if math.Abs(sample.VoronoiDensity-2.5) > 1e-6 || math.Abs(sample.VoronoiSpeed-1.2) > 1e-6 || math.Abs(sample.ClassicSpeed-1.2) > 1e-6 {
			t.Fatalf("got %+v", sample)
		}
	}
	if mean := Mean(s.Areas[0].Samples); math.Abs(mean.ClassicDensity-2.5) > 0.1 || math.Abs(s.Lines[0].Passings.Flow(s.Window)-6) > 1e-9 {
		t.Errorf("classic density %g, flow %g", mean.ClassicDensity, s.Lines[0].Passings.Flow(s.Window))
	}
}

func TestCellsEndAtWallsAndPeopleCountOnce(t *testing.T) {
	s := survey(t, `
rooms: [{shape: [[0, 0], [4, 0], [4, 2], [0, 2]]}, {shape: [[0, 2], [4, 2], [4, 4], [0, 4]]}]
areas: [{shape: [[0, 0], [2, 0], [2, 2], [0, 2]]}, {shape: [[0, 2], [2, 2], [2, 4], [0, 4]]}]
lines: [{line: [[1.05, 0], [1.05, 2]]}]`, "1 0 1 1\n1 1 1.1 1\n1 2 1 1\n1 3 1.1 1\n")
	if here, behind := s.Areas[0].Samples[0], s.Areas[1].Samples[0]; math.Abs(here.VoronoiDensity-1.0/8) > 1e-9 || behind.VoronoiDensity != 0 {
		t.Errorf("one person in 8 m² gives %g there, and %g behind the wall", here.VoronoiDensity, behind.VoronoiDensity)
	}
	if got := s.Lines[0].Passings; len(got) != 1 || math.Abs(got[0].Time-0.05) > 1e-9 {
		t.Errorf("got %v", got)
	}
}

func TestSavedFormsReadTheSame(t *testing.T) {
	const plain = "# framerate: 10\n# id frame x/m y/m z/m\n1 0 0.5 1.25 0\n1 1 0.625 1.25 0\n"
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	if err != nil {
		t.Fatal(err)
	}
	want, _ := read(t, plain, Reading{})
	for _, text := range []string{
		utf16, "\ufeff" + plain, strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		"Run 1, framerate: 10, in m\n\nID;Frame;X;Y;Z\n1;1;0,625;1,25;0\n;;;;\n1;0;0,5;1,25;0\n",
		"#framerate:\t10.00\n# x/cm\n1\t0\t50\t125\t0\n1\t1\t62,5\t125\t0\n", "# framerate 10, in m\nid, frame, x, y\n1, 0, 0.5, 1.25\n1, 1, 0.625, 1.25",
	} {
		if got, err := read(t, text, Reading{}); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%q reads as %v, %v", text, got, err)
		}
	}
}

func TestDoubtfulFilesAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 0 1 1\n": "does not state its frame rate",
		"# framerate: 16\n1 0 160 780\n1 1 160 771": "--unit cm",
		"# framerate: 16\n1 0 1 1\n1 0 1 2":         "in frame 0 twice",
		"# framerate: 16\n1 0 1 1\n1 1 1":           "walk.txt:3: expected 4 values",
		"# framerate: 16\n1 0 1 nan":                "y must be a number",
		"":                                          "no rows",
	} {
		if _, err := read(t, text, Reading{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func TestTrajectoriesAsPeopleSaveThem(t *testing.T) {
	clean, err := read(t, "# framerate: 16\n# id frame x/m y/m\n1 0 1.5 2.25\n1 1 1.75 2.25\n", Reading{})
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"\ufeff# framerate: 16\r\n\r\n# id frame x/m y/m\r\n1 0 1.5 2.25\r\n1 1 1.75 2.25",
		"Run 3\n# framerate: 16\nID; Frame; X (m); Y (m)\n1;0;1,5;2,25\n;;;\n1;1;1,75;2,25\n",
		"# framerate: 16\nframe,id,y/cm,x/cm\n0,1,225,150\n1,1,225,175\n",
	} {
		if got, err := read(t, text, Reading{}); err != nil || !reflect.DeepEqual(got, clean) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func FuzzTrajectories(f *testing.F) {
	f.Add("# framerate: 16\nid;frame;x/cm;y/cm\n1;0;1,5;2\n1;1;2;2\n")
	f.Add("# framerate: 10\n1 0 1 1 0\n2 0 2 1 0\n")
	f.Fuzz(func(t *testing.T, text string) { _, _ = read(t, text, Reading{}) })
}
