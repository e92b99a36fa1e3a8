package scenario

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	station = `name: Gare de l'Été
rooms: [{name: quai, shape: [[0, 0], [20, 0], [20, 10], [0, 10]]}]
exits: [{name: sortie, line: [[0, 4], [0, 4.9]]}]
crowds: [{file: people.csv}]
sources: [{file: trains.csv, in: quai}]
`
	people = "name,x,y,speed,delay\nZoé,1.5,2.25,1.2,120\nB,3,4,,0\n"
	trains = "train,time,count\nfirst,30,40\nsecond,90,25\n"
)

func loadStation(t *testing.T, plan, people, trains string) (*Scenario, error) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"plan.yaml": plan, "people.csv": people, "trains.csv": trains} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Load(filepath.Join(dir, "plan.yaml"))
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	clean, err := loadStation(t, station, people, trains)
	if err != nil {
		t.Fatal(err)
	}
	if first := clean.Crowds[0].People[0]; first.Name != "Zoé" || first.At[0].Y != 2.25 || *first.Delay != 120 || clean.Sources[1].From != 90 || *clean.Sources[1].Count != 25 {
		t.Fatalf("the clean files give\n%s", clean.YAML())
	}
	in := func(e encoding.Encoding) func(string) string {
		return func(text string) string { text, _ = e.NewEncoder().String(text); return text }
	}
	tables := func(pairs ...string) func(string) string {
		return func(text string) string {
			if text == station {
				return text
			}
			return strings.NewReplacer(pairs...).Replace("^" + text)
		}
	}
	for name, save := range map[string]func(string) string{
		"byte-order mark":     in(unicode.UTF8BOM),
		"UTF-16":              in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 with no mark": in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":        in(charmap.Windows1252),
		"CRLF":                strings.NewReplacer("\n", "\r\n").Replace,
		"units":               strings.NewReplacer("4.9]", "490 cm]", "120", "2 min", "1.2,", "4.32 km/h,").Replace,
		"decimal commas":      tables("^", "", ",", ";", ".", ","),
		"tabs":                tables("^", "", ",", "\t"),
		"case and spaces":     tables("^", "", "name,x,y,speed", " Name , X (m), Y ,Desired Speed [m/s]", "count", "PASSENGERS"),
		"units in headings":   tables("^", "", "time", "time (min)", "30", "0.5", "90", "1.5"),
		"empty rows":          tables("^", "\n", "\n", "\n,,\n\n"),
		"title":               tables("^", "Counted on Monday, by hand\n\n"),
	} {
		if got, err := loadStation(t, save(station), save(people), save(trains)); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if !bytes.Equal(got.YAML(), clean.YAML()) {
			t.Errorf("%s gives\n%s", name, got.YAML())
		}
	}
}

func TestAmbiguousTablesAreRefusedWithTheCause(t *testing.T) {
	cyrillic, _ := charmap.Windows1251.NewEncoder().String("name,x,y\nПётр,1,1\n")
	for _, c := range []struct{ people, trains, want string }{
		{"x,y\n1,5,2,5\n", trains, "people.csv:2: this row has 4 cells"},
		{people, "time;count\n0;1.200\n", "trains.csv:2: `1.200` could have decimals"},
		{"x,y,speed,v0\n1,1,1,1\n", trains, "both give `speed`"},
		{"x,y,speed\n1,1,3 min\n", trains, "its units are m/s"},
		{"east,north\n1,1\n", trains, "needs a row of headings"},
		{people, trains + "Total,120,65\n", "trains.csv:4: this row looks like the sum"},
		{cyrillic, trains, "WAYFIELD_ENCODING"},
	} {
		if _, err := loadStation(t, station, c.people, c.trains); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestTimesOfDayCountFromTheFirst(t *testing.T) {
	s, err := loadStation(t, station, people, "arrival,passengers,duration\n23:59,60,30\n0:01:30,10,\n")
	if err != nil {
		t.Fatal(err)
	}
	if s.Sources[0].From != 0 || s.Sources[0].Rate.Constant != 2 || s.Sources[1].From != 150 {
		t.Errorf("got\n%s", s.YAML())
	}
}

func TestYAMLBeyondTheLimitsIsRefused(t *testing.T) {
	laughs := "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for c := 'b'; c < 'm'; c++ {
		laughs += string(c) + ": &" + string(c) + " [" + strings.Repeat("*"+string(c-1)+", ", 10) + "1]\n"
	}
	for want, text := range map[string]string{"aliases": laughs, "depth": "rooms: " + strings.Repeat("[", 100_000), "limit": "rooms: [" + strings.Repeat("1, ", 3_000_000) + "]"} {
		if _, err := Parse("a.yaml", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %.200v", text, err)
		}
	}
}

// FuzzScenario holds that what is read can be written and read again.
func FuzzScenario(f *testing.F) {
	building, _ := os.ReadFile("../../cmd/wayfield/testdata/building.yaml")
	f.Add(string(building))
	f.Add("rooms: [&r {shape: {circle: [0, 0, 3 m]}}]\nexits: [{<<: *r}]\nsources: [{shape: 'POLYGON ((0 0, 1 0, 1 1, 0 0))', rate: [[0, 1], [9, 2]], speed: {normal: [1, 0.1]}}]")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(text, "file") { // it could name any
			return
		}
		s, err := Parse("a.yaml", text)
		if err != nil {
			_ = Diagnose("a.yaml", text, func(*Scenario) error { return nil })
		} else if _, err := Parse("a.yaml", string(s.YAML())); err != nil {
			t.Errorf("%v\n%s", err, s.YAML())
		}
	})
}

func FuzzTables(f *testing.F) {
	f.Add(people)
	f.Add("Title\nArrival;Passengers;duration (min)\n08:15;1 200;1,5\n")
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = loadStation(t, station, text, text)
	})
}

func FuzzStudy(f *testing.F) {
	f.Add("scenario: corner\nruns: auto\nprecision: {mean: 2 %}\nvary: {settings.g: [1, 2], settings.h: {from: 0, to: 1, steps: 3}}")
	path := filepath.Join(f.TempDir(), "study.yaml")
	f.Fuzz(func(t *testing.T, text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		_, _ = LoadStudy(path)
	})
}

func TestBadCellsGoByTheirColumn(t *testing.T) {
	for _, c := range [][3]string{
		{"x,y\n1,1\nleft,2\n", trains, "people.csv:3: `x` must be a number"},
		{"x,y\n1,1e9\n", trains, "people.csv:2: `y` is 1e9"},
		{people, "time,count\nsoon,5\n", "trains.csv:2: `time` must be a number"},
	} {
		if _, err := loadStation(t, station, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) || strings.Contains(err.Error(), "\n") {
			t.Errorf("got %v; want only %q", err, c[2])
		}
	}
}

func TestJSONMayHaveComments(t *testing.T) {
	const rest = `"rooms": [{"shape": [[0, 0], [4, 0], [4, 4]]}], "exits": [{"line": [[4, 1], [4, 2]]}], "crowds": [{"at": [[3, 1]]}]}`
	for _, text := range []string{
		"// plan\n{\"name\": \"a // b\", " + rest,
		"/* two\nlines */ {\"name\": /* it's: here */ \"a // b\", " + rest + " // end",
		"{\n// first\n\"name\": \"a // b\", // second\n" + rest,
		"{name: a // b, " + rest, // YAML
	} {
		for _, path := range []string{"plan.json", "plan.yaml"} {
			if sc, err := Parse(path, text); err != nil || sc.Name != "a // b" {
				t.Errorf("%s with %q: %v", path, text, err)
			}
		}
	}
	if _, err := Parse("plan.json", "/* one\ntwo */\n{\"nmae\": 1, "+rest); err == nil || !strings.Contains(err.Error(), "plan.json:3: unknown key") {
		t.Errorf("a fault below a comment gives %v", err)
	}
}
