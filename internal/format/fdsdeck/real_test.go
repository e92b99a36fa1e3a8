package fdsdeck

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

const shared = "../../../../shared/fds"

func realDeck(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(shared, "inputs", name))
	if err != nil {
		t.Skipf("the reference decks are absent: %v", err)
	}
	return string(data)
}

func TestTheExamplesOfFDSEvacRun(t *testing.T) {
	first := read(t, realDeck(t, "evac_example1aA.fds"))
	checkFloors(t, first, map[float64]float64{0: 100 - 1 + 1.2*0.2 + 1.2*1.6})
	evacuate(t, first, 100)
	evacuate(t, read(t, realDeck(t, "evac_example2aA.fds")), 150)
}

func TestTheSportsHallHasItsPeopleAtItsDoors(t *testing.T) {
	byDoor := map[string]int{}
	for _, crowd := range drafttest.Parse(t, read(t, realDeck(t, "sportshall_A.fds"))).Crowds {
		byDoor[strings.Join(crowd.Goal, " ")] += *crowd.Count
	}
	for door, want := range map[string]int{"Door1": 129, "Door2": 62, "Door4": 75, "Door5": 234} {
		if byDoor[door] != want || len(byDoor) != 4 {
			t.Errorf("%v, want %d at %s", byDoor, want, door)
		}
	}
}

// The deck has no door, so the test opens one.
func TestPeopleComeDownTheTownHouse(t *testing.T) {
	text := realDeck(t, "thouse5.fds")
	source := read(t, text)
	var heights []float64
	for _, r := range plan(t, source).Rooms {
		heights = append(heights, r.Z)
	}
	if !slices.Equal(slices.Compact(heights), []float64{0, 2.5}) {
		t.Errorf("rooms at %v", heights)
	}
	drafttest.Contains(t, source, "it has no exits", "may be shut doors", "from: [[5.2, 6.8, 0], [6.4, 6.8, 0]], to: [[5.2, 4, 2.5], [6.4, 4, 2.5]]")
	source = format.MustImport(t, "house.fds", []byte("&VENT XB=4,5,8,8,0,2, SURF_ID='OPEN' /\n"+text), draft.Options{Occupancy: 5})
	drafttest.Contains(t, source, "{name: room-2, in: room-2, count: 4}")
	evacuate(t, source, 10)
}

func TestOutputBesideTheDeckGivesSmoke(t *testing.T) {
	text, folder := realDeck(t, "fdsvismap-room_fire.fds"), t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(filepath.Join(shared, "fdsvismap-room-fire"))); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(folder, "deck.fds")
	source := format.MustImport(t, path, []byte("&MISC VISIBILITY_FACTOR=8 /\n"+text), draft.Options{})
	checkFloors(t, source, map[float64]float64{0: 200 - 2 - 2*1.96 - 0.6 + 3*0.16 + 0.2})
	smoke := drafttest.Parse(t, source).FDS
	if smoke == nil || len(smoke.Slices) != 8 || smoke.VisibilityFactor != 8 || !slices.Equal(smoke.Offset, []float64{0, 0, 0}) {
		t.Errorf("no eight slices at the origin in\n%s", source.Text)
	}
	lacks(t, format.MustImport(t, path, []byte("&MISC EVACUATION_DRILL=T /\n"+text), draft.Options{}), "fds:")
}

func TestOutputWithoutSmokeIsReported(t *testing.T) {
	folder := t.TempDir()
	write(t, filepath.Join(folder, "deck.smv"), "TITLE\n none\n")
	source := format.MustImport(t, filepath.Join(folder, "deck.fds"), []byte(room), draft.Options{})
	drafttest.Contains(t, source, "check: the air is clean, since")
	lacks(t, source, "\nfds:")
}
