package fdsdeck

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

var format = drafttest.Text(Import)

// room is 10 × 5 m, with a door 1 m wide in its west side.
const room = `&MESH IJK=50,25,15, XB=0,10,0,5,0,3 /
&VENT XB=0,0,2,3,0,2.1, SURF_ID='OPEN', ID='door' /
`

func read(t testing.TB, text string) draft.Source {
	t.Helper()
	return format.MustImport(t, filepath.Join(t.TempDir(), "deck.fds"), []byte(text), draft.Options{})
}

func sample(t testing.TB, name string) string { return string(drafttest.Sample(t, name)) }

// plan returns the scenario, even if it has nobody or no exits.
func plan(t testing.TB, source draft.Source) *scenario.Scenario {
	t.Helper()
	text, _, _ := strings.Cut(source.Text, "\ncrowds:")
	sc, err := scenario.ParsePart(source.Path, text)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	return sc
}

// checkFloors compares the area at each height, m², with values worked out by hand.
func checkFloors(t *testing.T, source draft.Source, want map[float64]float64) {
	t.Helper()
	got := map[float64]float64{}
	for _, r := range plan(t, source).Rooms {
		for _, rings := range r.Shape {
			for k, ring := range rings {
				got[r.Z] += math.Abs(plane.Ring(ring).SignedArea()) * float64(1-2*min(k, 1))
			}
		}
	}
	if len(got) != len(want) {
		t.Fatalf("floors are %v, want %v\n%s", got, want, source.Text)
	}
	for z, area := range want {
		drafttest.Near(t, got[z], area, 0.005)
	}
}

func lacks(t *testing.T, source draft.Source, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(source.Text, part) {
			t.Errorf("%q is in\n%s", part, source.Text)
		}
	}
}

// evacuate returns the time that so many people take to leave, s.
func evacuate(t *testing.T, source draft.Source, people int) float64 {
	t.Helper()
	s, err := sim.New(drafttest.Parse(t, source), sim.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	defer s.Close()
	if err := s.Run(t.Context()); err != nil || s.Status() != sim.Finished || s.Counts().Exited != people {
		t.Fatalf("%s with %+v, want %d out; %v\n%s", s.Status(), s.Counts(), people, err, source.Text)
	}
	return s.Time()
}

func TestNamelistsInAnySpellingGiveOnePlan(t *testing.T) {
	const plain = "&OBST XB=4,5,1,1.5,0,3 /\n"
	want := read(t, room+plain)
	checkFloors(t, want, map[float64]float64{0: 49.5})
	for name, text := range map[string]string{
		"lower case":       "  &obst xb = 4, 5, 1, 1.5, 0, 3/",
		"blanks":           "&OBST\tXB=4 5 1 1.5 0 3 SURF_ID='A' /",
		"exponents":        "&OBST XB=4.D0,.5d+1,1E0,15-1,+0.,3. /",
		"either order":     "&OBST XB=5,4,1.5,1,3,0 /",
		"slices":           "&OBST XB(5:6)=0,3 XB(1:3:2)=4,1, XB( 2 )=5 XB(4)=1.5 /",
		"nulls":            "&OBST XB=2*9,1,1.5,0,9, XB=4,5,,1*,,3,, /",
		"quotes":           `&OBST FYI='a / b & c''s ! d', SURF_ID="x/y" XB=4,5,1,1.5,0,3 / it's a "wall`,
		"comments":         "it's prose & more / \n OBST XB=0,9,0,5,0,3 /\n!&OBST XB=0,9,0,5,0,3 /\n&OBST XB=4,5, ! x / y\n 1,1.5,0,3 /",
		"old end":          "&OBST XB=4,5,1,1.5,0,3 &END",
		"other records":    "&MATL ID='a/b', NU_SPEC(1,1:2)=2*0.5 /\n" + plain + "&TAIL /\nthe end",
		"logical, no dots": "&OBST XB=4,5,1,1.5,0,3 PERMIT_HOLE=F EVACUATION=.false./",
		"a box of GEOM":    "&GEOM XB=4,5,1,1.5,0,3 /",
	} {
		if got := read(t, room+text); got.Text != want.Text {
			t.Errorf("%s:\n%s\nwant\n%s", name, got.Text, want.Text)
		}
	}
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(room+plain, "\n", "\r\n"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	if got := read(t, string(wide)); got.Text != want.Text {
		t.Errorf("UTF-16 with CRLF:\n%s", got.Text)
	}
}

func TestBadDecksAreRefusedAtTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"&OBST XB=1,2,1,2,0,3\n&OBST XB=1,2,1,2,0,3 /":       ":3: the &OBST record has no `/`",
		"&OBST ID='wall, XB=1,2,1,2,0,3 /\n&TAIL /":          ":3: a quote (') is opened",
		"\n&OBST XB=1,2,1,2,0 /":                             ":4: &OBST: it needs XB",
		"&OBST XB=1,5,2,1,2,0,3 /":                           "XB takes 6 values",
		"&OBST XB=1,2,1,2,0,3m /":                            "XB has `3m`, which is no number",
		"&OBST XB=1,2,1,2,0,NaN /":                           "which is no number",
		"&OBST XB(7)=1 /":                                    "XB(7) is outside the array",
		"&OBST XB=1,2,1,2,0,1e30 /":                          "beyond the limit of 1e+07 m",
		"&OBST XB=1,2,1,2,0,3, MULT_ID='m' /":                "no &MULT has that ID",
		"&HOLE XB=1,2,1,2,0,3, DEVC_ID='d' /":                "no &DEVC has that ID",
		"&OBST XB=1,2,1,2,0,3, PERMIT_HOLE=1 /":              "must be .TRUE. or .FALSE.",
		"&VENT MB='XMIN', SURF_ID=‘OPEN’ /":                  "typographic quotes",
		"&VENT MB='WEST', SURF_ID='OPEN' /":                  "must be one of XMIN",
		"&MESH XB=0,30000,0,1,0,1 /":                         "the limit is 20000 m",
		"&CATF OTHER_FILES='absent.fds' /":                   ":3: &CATF: cannot read `absent.fds`",
		"&CATF OTHER_FILES='../other.fds' /":                 "not within the deck's folder",
		"&OBST XB=0,10,0,5,1,1.2 /\n&OBST XB=0,10,0,5,2,3 /": "there is no floor in it",
	} {
		format.Refuses(t, "deck.fds", room+text, want)
	}
	format.Refuses(t, "deck.fds", "MESH XB=0,1,0,1,0,1 /", "there is no &MESH")
}

func TestLimitsAreRefusedByName(t *testing.T) {
	const crossing = `&MESH XB=0,900,0,900,0,3 /
&MULT ID='x', DX=0.1, I_UPPER=8000 /
&MULT ID='y', DY=0.1, J_UPPER=8000 /
&OBST XB=0,0.05,0,900,0,1, MULT_ID='x' /
&OBST XB=0,900,0,0.05,0,1, MULT_ID='y' /`
	for text, want := range map[string]string{
		room + "&MULT ID='m', I_UPPER=9999, J_UPPER=9999, K_UPPER=9999 /\n&OBST XB=0,1,0,1,0,1, MULT_ID='m' /": "limit of 500000 boxes",
		"&MULT ID='m', I_UPPER=20000 /\n&MESH XB=0,1,0,1,0,3, MULT_ID='m' /":                                   "limit of 10000 meshes",
		room + "&OBST XB=999999999*1 /":           "repeat count",
		strings.Repeat("&SLCF /\n", maxRecords+1): "limit of 500000 records",
		crossing: "million steps of geometry",
	} {
		format.Refuses(t, "deck.fds", text, want)
	}
}

func TestWhatIsNotReadIsNamed(t *testing.T) {
	drafttest.Contains(t, read(t, room+`&GEOM ID='dome', SPHERE_RADIUS=1 /
&OBTS XB=1,2,1,2,0,3 /
&OBST XB=1,2,1,2,0,3 / &OBST XB=3,4,1,2,0,3 /
&OBST ID='far', XB=50,51,1,2,0,3 /
&EVAC XB=1,2,1,2,0,1 /
&TAIL /
&OBST XB=5,6,1,2,0,3 /`), "GEOM `dome`", "not read: &OBTS", "not read: line 5", "OBST `far`", "EVACUATION=.TRUE.: &EVAC", "&OBST on line 9")
}

func TestIncludedFilesAreRead(t *testing.T) {
	folder := t.TempDir()
	path, text := filepath.Join(folder, "deck.fds"), room+"&CATF OTHER_FILES='walls.txt' /"
	write(t, filepath.Join(folder, "walls.txt"), "&OBST XB=8,10,0,5,0,3 /")
	checkFloors(t, format.MustImport(t, path, []byte(text), draft.Options{}), map[float64]float64{0: 40})
	write(t, filepath.Join(folder, "walls.txt"), "\n&OBST XB=8,10 /")
	format.Refuses(t, path, text, "deck.fds:3: walls.txt:2: &OBST: it needs XB")
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestRecognises(t *testing.T) {
	for text, want := range map[string]bool{room: true, "Notes\n &head chid='a' /": true, "a: &MESH [1]": false, "rooms:\n  &TIME x: 1": false} {
		if Recognises(text) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

// offices returns two storeys of so many by so many rooms of 4 × 4 m, each with two doors and a desk.
func offices(across, along int) string {
	var text strings.Builder
	fmt.Fprintf(&text, "&MESH IJK=%d,%d,30, XB=0,%d,0,%d,0,6 /\n", 20*across, 20*along, 4*across, 4*along)
	fmt.Fprintf(&text, "&VENT XB=0,0,1,2,0,2, SURF_ID='OPEN' /\n&OBST XB=0,%d,0,%d,2.8,3 /\n", 4*across, 4*along)
	for k := range 2 * across * along {
		x, y, z := float64(k%across*4), float64(k/across%along*4), float64(k/across/along*3)
		for _, b := range []struct {
			group string
			xb    [6]float64
		}{
			{"OBST", [6]float64{3.8, 4, 0, 4, 0, 2.8}}, {"OBST", [6]float64{0, 4, 3.8, 4, 0, 2.8}}, {"OBST", [6]float64{1, 2.6, 2.4, 3.2, 0, 0.8}},
			{"HOLE", [6]float64{3.7, 4.1, 1, 2, 0, 2}}, {"HOLE", [6]float64{2.8, 3.6, 3.7, 4.1, 0, 2}},
		} {
			fmt.Fprintf(&text, "&%s XB=%g,%g,%g,%g,%g,%g /\n", b.group, x+b.xb[0], x+b.xb[1], y+b.xb[2], y+b.xb[3], z+b.xb[4], z+b.xb[5])
		}
	}
	return text.String()
}

// Bytes allocated stand for time as well, since the clock of a shared machine is no measure.
func TestTenTimesTheRoomsTakeAtMostTwelveTimesTheMemory(t *testing.T) {
	allocated := func(text string) float64 {
		var before, after runtime.MemStats
		d := draft.New("deck.fds", draft.Options{})
		runtime.ReadMemStats(&before)
		Import(d, text)
		runtime.ReadMemStats(&after)
		if !d.Has("rooms") {
			t.Fatal("no rooms")
		}
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if ratio := allocated(offices(40, 25)) / allocated(offices(10, 10)); ratio > 12 {
		t.Errorf("%.1f times", ratio)
	}
}

func BenchmarkImport(b *testing.B) {
	for _, size := range [][2]int{{10, 10}, {40, 25}, {100, 100}} {
		text := offices(size[0], size[1])
		b.Run(fmt.Sprint(2*size[0]*size[1], "rooms"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				Import(draft.New("deck.fds", draft.Options{}), text)
			}
		})
	}
}

func FuzzImport(f *testing.F) {
	seeds := [][]byte{[]byte(room + "&MULT ID='m' DX=2 I_UPPER=2 /\n&OBST XB=2*1,1,2,0,3 MULT_ID='m' /")}
	names, _ := filepath.Glob("testdata/*.fds") // the pattern is sound
	for _, name := range slices.Sorted(slices.Values(names)) {
		seeds = append(seeds, drafttest.Sample(f, filepath.Base(name)))
	}
	format.Fuzz(f, "deck.fds", seeds...)
}
