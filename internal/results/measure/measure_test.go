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

const corridor = `
rooms: [{shape: [[0, 0], [20, 0], [20, 2], [0, 2]]}]
areas: [{shape: [[8, 0], [12, 0], [12, 2], [8, 2]]}]
lines: [{line: [[10, 0], [10, 2]]}]`

// walk returns rows for somebody who is at each x in turn, so many frames apart.
func walk(id, stride int, xs ...float64) (rows string) {
	for k, x := range xs {
		rows += fmt.Sprintf("%d %d %g 1\n", id, k*stride, x)
	}
	return rows
}

func TestLinesCountNetCrossings(t *testing.T) {
	for name, c := range map[string]struct {
		rows               string
		people, east, west int
	}{
		"jostled through":   {walk(1, 10, 9, 10.2, 9.8, 10.1, 9.9, 11), 1, 1, 0},
		"pushed back":       {walk(1, 10, 9, 10.3, 9.5, 8), 0, 0, 0},
		"touches the line":  {walk(1, 10, 9, 10, 9), 0, 0, 0},
		"stops on the line": {walk(1, 10, 9, 10, 10, 11), 1, 1, 0},
		"counterflow":       {walk(1, 10, 9.5, 10.5) + walk(2, 10, 10.5, 9.5), 2, 1, 1},
		"there and back":    {walk(1, 10, 9, 10.5, 12, 10.5, 9), 1, 1, 1},
	} {
		if got := survey(t, corridor, c.rows).Lines[0].Passings; got.People() != c.people || got.Towards(1) != c.east || got.Towards(-1) != c.west {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestShortGapsAreBridged(t *testing.T) {
	for _, stride := range []int{1, 2, 7, 20} {
		s := survey(t, corridor, walk(1, stride, 9, 9+0.07*float64(stride), 9+0.14*float64(stride))+fmt.Sprintf("1 %d %g 1\n", 2*stride+1, 9.07+0.14*float64(stride)))
		mean := Mean(s.Areas[0].Samples)
		if math.Abs(mean.ClassicDensity-1.0/8) > 1e-9 || math.Abs(mean.ClassicSpeed-0.7) > 1e-9 || math.Abs(mean.VoronoiDensity-1.0/40) > 1e-9 {
			t.Errorf("every %d frames: %+v", stride, mean)
		}
		if warned := strings.Contains(fmt.Sprint(s.Warnings), "filled in"); warned != (stride > 1) {
			t.Errorf("every %d frames: %v", stride, s.Warnings)
		}
	}
	if got := survey(t, corridor, "1 0 9.6 1\n1 1 9.7 1\n1 8 10.4 1\n").Lines[0].Passings; len(got) != 1 || math.Abs(got[0].Time-0.4) > 1e-9 {
		t.Errorf("a crossing within a gap gives %v", got)
	}
}

func TestLongGapsAreReportedAndGiveNoSpeed(t *testing.T) {
	s := survey(t, corridor, walk(7, 30, 8.5, 11.5))
	mean := Mean(s.Areas[0].Samples)
	if len(s.Lines[0].Passings) != 0 || !math.IsNaN(mean.ClassicSpeed) || !math.IsNaN(mean.VoronoiSpeed) || !strings.Contains(fmt.Sprint(s.Warnings), "person 7 from frame 0 to 30 (3.0 s)") {
		t.Errorf("got %v, %+v, %v", s.Lines[0].Passings, mean, s.Warnings)
	}
}

func TestFaultyCellsAreNamedAtTheirOwnLine(t *testing.T) {
	for text, want := range map[string]string{
		"1 0 1 0\n1 1 1 1 0":               ":1: this row has 4 values",
		"1,0,1,1,\n1,1,1,1,0":              ":1: this row has 4 values",
		"1\t0\t\t1\t0\n1\t1\t1\t1\t0":      ":1: this row has 4 values",
		"id\tframe\tx\ty\tz\n1\t0\t\t1\t0": ":2: the cell for x is empty",
		"1\t0\t1\t1\t0\n1\t1\t1\t\t0":      ":2: the cell for y is empty",
		";0;1;1\n1;1;1;1":                  ":1: the cell for id is empty",
		"p1 0 1 1\n1 1 1 1":                ":1: id must be a number",
		"1 0 1 1\n1 1 1 1\n1 2 1 1 0":      ":3: expected 4 values",
		"1 3000000000 1 1":                 ":1: frame is `3000000000`, beyond the limit",
		"90071992547409930 0 1 1":          ":1: id is `90071992547409930`, beyond the limit",
	} {
		if _, err := read(t, text, Reading{Rate: 10}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}

func TestLargeIdsAndAnIndexColumnAreRead(t *testing.T) {
	got := survey(t, corridor, ",id,frame,x,y\n0,5000000001,0,9.9,1\n1,5000000001,1,10.1,1\n").Lines[0].Passings
	if len(got) != 1 || got[0].ID != 5_000_000_001 {
		t.Errorf("got %v", got)
	}
}

func FuzzTrajectories(f *testing.F) {
	f.Add("# framerate: 16\nid;frame;x/cm;y/cm\n1;0;1,5;2\n1;1;2;2\n")
	f.Add("# framerate: 10\n1 0 1 1 0\n2 0 2 1 0\n")
	f.Fuzz(func(t *testing.T, text string) { _, _ = read(t, text, Reading{}) })
}

func TestPeopleWhoCrossAtOnceGiveNoFlow(t *testing.T) {
	if flow := (Passings{{Time: 0.15}, {Time: 0.15 + 1e-16}}).WholeFlow(); !math.IsNaN(flow) {
		t.Errorf("flow %g", flow)
	}
}
