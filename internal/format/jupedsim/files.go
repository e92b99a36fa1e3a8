package jupedsim

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/format/archive"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

// ImportFolder reads an export of the JuPedSim web app: one .json and one .wkt.
func ImportFolder(d *draft.Draft, folder *archive.Folder) {
	known := slices.Concat(folder.Names(".json"), folder.Names(".wkt"))
	for _, name := range folder.Names("") {
		if !slices.Contains(known, name) {
			d.Skip("the file %.60s", name)
		}
	}
	if text := onlyFile(d, folder, ".json"); !d.Failed() {
		readWithGeometry(d, jsontree.Parse(d, text), folder)
	}
}

// Import adds a scenario to the draft. If it holds no floor, that is read from the .wkt file beside it.
func Import(d *draft.Draft, root *jsontree.Value) {
	readWithGeometry(d, root, archive.Open(os.DirFS(filepath.Dir(d.Path))))
}

// readWithGeometry takes the floor from the scenario itself, or else from the .wkt file in its folder.
func readWithGeometry(d *draft.Draft, root *jsontree.Value, folder *archive.Folder) {
	if root.Has("walkable_area_wkt") {
		readScenario(d, root, root.Get("walkable_area_wkt").Text())
	} else if !d.Failed() {
		readScenario(d, root, onlyFile(d, folder, ".wkt"))
	}
}

func onlyFile(d *draft.Draft, folder *archive.Folder, extension string) string {
	found := folder.Names(extension)
	if len(found) != 1 {
		d.Fail("an export of the JuPedSim web app has one %s file, and here there are %d", extension, len(found))
		return ""
	}
	data, err := folder.Read(found[0])
	d.Check(err)
	return d.Decode(data)
}
