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
		d := New(path, options)
		readWebFolder(d, os.DirFS(path))
		return d.Finish()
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
	d := New(path, options)
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case extension == ".pth":
		d.Fail("this is Pathfinder's own model; import the input file, a .txt, that it writes when it simulates")
		return d.Finish()
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) && extension != ".xlsx" && extension != ".ods" || extension == ".zip":
		readWebArchive(d, data)
		return d.Finish()
	case extension == ".dxf" || extension == ".dwg" || startsAsDXF.Match(data[:min(len(data), sniffed)]):
		readDXF(d, data)
		return d.Finish()
	}
	text := d.Decode(data)
	switch start := text[:min(len(text), sniffed)]; {
	case d.Failed():
	case extension == ".wkt" || startsAsWKT.MatchString(start):
		readWKT(d, text)
	case extension == ".csv" || extension == ".tsv":
		d.Tables = slices.Insert(slices.Clone(d.Tables), 0, path)
	case extension != ".yaml" && extension != ".yml" && startsAsPathfinder.MatchString(start):
		readPathfinder(d, text)
	case !readJSON(d, text, extension == ".geojson" || extension == ".scenario"):
		return Source{Path: path, Text: text, Notes: d.Notes()}, nil
	}
	return d.Finish()
}

// readJSON reports whether the text is another program's, which it must be if its name says so.
func readJSON(d *Draft, text string, foreign bool) bool {
	mentions := func(key string) bool { return strings.Contains(text, `"`+key+`"`) }
	if !foreign && (!strings.HasPrefix(strings.TrimSpace(text), "{") || !slices.ContainsFunc([]string{"coordinates", "topography", "walkable_area_wkt"}, mentions)) {
		return false
	}
	switch root := Parse(d, text); {
	case d.Failed():
	case root.Has("scenario") || root.Has("vadere"):
		readVadere(d, root)
	case root.Has("type"):
		readGeoJSON(d, root)
	case root.Has("rooms") || root.Has("floors"):
		return false
	case root.Has("walkable_area_wkt") || root.Has("distributions") || root.Has("exits"):
		readWebFile(d, root)
	default:
		d.Fail("this JSON is neither GeoJSON, nor a scenario of Vadere's or of the JuPedSim web app's")
	}
	return true
}
