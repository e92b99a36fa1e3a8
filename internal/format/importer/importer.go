// Package importer turns other programs' files into the text of a scenario, and lists what it leaves out or assumes.
package importer

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Load returns a scenario file as it is, and any other file that it knows as a scenario. Bad input gives a scenario.Problems error.
func Load(path string, options Options) (Source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		d := newDraft(path, options)
		readWebFolder(d, os.DirFS(path))
		return d.finish()
	}
	data, err := textfile.Bytes(path)
	if err != nil {
		return Source{}, scenario.Problems{{File: path, Message: err.Error()}}
	}
	return convert(path, data, options)
}

var (
	startsAsDXF        = regexp.MustCompile(`^\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\s`)
	startsAsWKT        = regexp.MustCompile(`(?i)^[\s"]*(SRID=\d+;|(GEOMETRYCOLLECTION|(MULTI)?(POLYGON|LINESTRING|POINT))\s*(ZM?|M)?\s*\()`)
	startsAsPathfinder = regexp.MustCompile(`(?im)^\s*\[(nodes|verts|navmesh|param)\]\s*$`)
)

func convert(path string, data []byte, options Options) (Source, error) {
	const sniffed = 1 << 16
	d := newDraft(path, options)
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case extension == ".pth":
		d.fail("this is Pathfinder's own model; import the input file, a .txt, that it writes when it simulates")
		return d.finish()
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) && extension != ".xlsx" && extension != ".ods" || extension == ".zip":
		readWebArchive(d, data)
		return d.finish()
	case extension == ".dxf" || extension == ".dwg" || startsAsDXF.Match(data[:min(len(data), sniffed)]):
		readDXF(d, data)
		return d.finish()
	}
	text := d.decode(data)
	switch start := text[:min(len(text), sniffed)]; {
	case d.failed():
	case extension == ".wkt" || startsAsWKT.MatchString(start):
		readWKT(d, text)
	case extension == ".csv" || extension == ".tsv":
		d.Tables = slices.Insert(slices.Clone(d.Tables), 0, path)
	case extension != ".yaml" && extension != ".yml" && startsAsPathfinder.MatchString(start):
		readPathfinder(d, text)
	case !readJSON(d, text, extension == ".geojson" || extension == ".scenario"):
		return Source{Path: path, Text: text, Notes: d.listNotes()}, nil
	}
	return d.finish()
}

// readJSON reports whether the text is another program's, which it must be if its name says so.
func readJSON(d *draft, text string, foreign bool) bool {
	mentions := func(key string) bool { return strings.Contains(text, `"`+key+`"`) }
	if !foreign && (!strings.HasPrefix(strings.TrimSpace(text), "{") || !slices.ContainsFunc([]string{"coordinates", "topography", "walkable_area_wkt"}, mentions)) {
		return false
	}
	switch root := parseJSON(d, text); {
	case d.failed():
	case root.has("scenario") || root.has("vadere"):
		readVadere(d, root)
	case root.has("type"):
		readGeoJSON(d, root)
	case root.has("rooms") || root.has("floors"):
		return false
	case root.has("walkable_area_wkt") || root.has("distributions") || root.has("exits"):
		readWebFile(d, root)
	default:
		d.fail("this JSON is neither GeoJSON, nor a scenario of Vadere's or of the JuPedSim web app's")
	}
	return true
}
