package jupedsim

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// ImportArchive is ImportFolder for a ZIP archive.
func ImportArchive(d *draft.Draft, data []byte) {
	const mostMembers = 1000
	if bytes.Count(data, []byte("PK\x01\x02")) > mostMembers {
		d.Fail("the archive is beyond the limit of %d files", mostMembers)
		return
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		d.Fail("the archive cannot be read: %v", err)
		return
	}
	ImportFolder(d, archive)
}

// ImportFolder reads an export of the JuPedSim web app: one .json and one .wkt, perhaps within one more folder.
func ImportFolder(d *draft.Draft, files fs.FS) {
	folder := "."
	if entries := visible(files, folder); len(entries) == 1 && entries[0].IsDir() {
		folder = entries[0].Name()
	}
	for _, entry := range visible(files, folder) {
		if extension := strings.ToLower(path.Ext(entry.Name())); extension != ".json" && extension != ".wkt" {
			d.Skip("the file %.60s", entry.Name())
		}
	}
	text := onlyFile(d, files, folder, ".json")
	if d.Failed() {
		return
	}
	readWithGeometry(d, jsontree.Parse(d, text), files, folder)
}

// Import adds a scenario to the draft. If it holds no floor, that is read from the .wkt file beside it.
func Import(d *draft.Draft, root *jsontree.Value) {
	readWithGeometry(d, root, os.DirFS(filepath.Dir(d.Path)), ".")
}

// readWithGeometry takes the floor from the scenario itself, or else from the .wkt file in its folder.
func readWithGeometry(d *draft.Draft, root *jsontree.Value, files fs.FS, folder string) {
	if root.Has("walkable_area_wkt") {
		readScenario(d, root, root.Get("walkable_area_wkt").Text())
	} else if !d.Failed() {
		readScenario(d, root, onlyFile(d, files, folder, ".wkt"))
	}
}

func visible(files fs.FS, folder string) []fs.DirEntry {
	entries, _ := fs.ReadDir(files, folder) // what is missing is reported then
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") || e.Name() == "__MACOSX" })
}

func onlyFile(d *draft.Draft, files fs.FS, folder, extension string) string {
	found := slices.DeleteFunc(visible(files, folder), func(e fs.DirEntry) bool { return !strings.EqualFold(path.Ext(e.Name()), extension) })
	if len(found) != 1 {
		d.Fail("an export of the JuPedSim web app has one %s file, and here there are %d", extension, len(found))
		return ""
	}
	if info, err := found[0].Info(); err == nil && uint64(info.Size()) > textfile.MaxBytes { // an archive's reader holds a file to its stated size
		d.Fail("%.60s is larger than the limit of %d MB", found[0].Name(), textfile.MaxBytes>>20)
		return ""
	}
	file, err := files.Open(path.Join(folder, found[0].Name()))
	if !d.Check(err) {
		return ""
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, textfile.MaxBytes))
	d.Check(err)
	return d.Decode(data)
}
