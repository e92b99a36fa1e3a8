package importer

import (
	"os"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var format = drafttest.Format(convert)

// samples has a file of each format, with something that only its importer writes.
var samples = map[string]string{
	"../dxf/testdata/hall.dxf":            "read in centimetres",
	"../geojson/testdata/site.geojson":    "projected to metres",
	"../jupedsim/testdata/web.json":       "max_flow: 0.8",
	"../pathfinder/testdata/building.txt": "strategy: sfpe",
	"../vadere/testdata/new.scenario":     "`teleporter`",
	"../vadere/testdata/old.scenario":     "profile: pedestrian",
}

const square = "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))"

func contents(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestFormatsAreKnownWithOrWithoutAnExtension(t *testing.T) {
	for path, want := range samples {
		for _, name := range []string{path, "plan"} {
			drafttest.Contains(t, format.MustImport(t, name, contents(t, path), Options{}), want)
		}
	}
	for _, name := range []string{"plan.wkt", "plan"} {
		drafttest.Contains(t, format.MustImport(t, name, []byte(square), Options{}), "name: floor")
	}
}

func TestAnExportIsKnownAsAFolderOrArchive(t *testing.T) {
	const folder = "../jupedsim/testdata"
	source, err := Load(folder, Options{})
	if err != nil {
		t.Fatal(err)
	}
	drafttest.Contains(t, source, "max_flow: 0.8")
	format.Refuses(t, "plan", "PK\x03\x04", "the archive cannot be read")
}

func TestAScenarioIsLeftAsItIs(t *testing.T) {
	for _, text := range []string{"rooms: []\n", `{"rooms": [], "description": "coordinates"}`} {
		if source := format.MustImport(t, "plan", []byte(text), Options{}); source.Imported || source.Text != text {
			t.Errorf("%q gives %+v", text, source)
		}
	}
}

func TestUnusableFilesAreRefused(t *testing.T) {
	format.Refuses(t, "a.pth", "", "Pathfinder's own model")
	format.Refuses(t, "a.dwg", "AC1027\x00", "ASCII DXF")
	format.Refuses(t, "a.geojson", "{}", "neither GeoJSON")
	format.Refuses(t, "a.scenario", "{,}", "not valid JSON")
}

func FuzzRecognition(f *testing.F) {
	seeds := [][]byte{[]byte(square)}
	for path := range samples {
		seeds = append(seeds, contents(f, path))
	}
	format.Fuzz(f, "plan", seeds...)
}

func TestOtherProgramsJSONMayHaveComments(t *testing.T) {
	for _, path := range []string{"../geojson/testdata/site.geojson", "../jupedsim/testdata/web.json", "../vadere/testdata/new.scenario"} {
		commented := append([]byte("// a note\n/* another */"), contents(t, path)...)
		for _, name := range []string{path, "plan"} {
			drafttest.Contains(t, format.MustImport(t, name, commented, Options{}), samples[path])
		}
	}
}
