// Package importer recognises another program's file, and has the package for its format turn it into the text of a scenario.
package importer

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/archive"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/dxf"
	"github.com/wayfield-sim/wayfield/internal/format/fdsdeck"
	"github.com/wayfield-sim/wayfield/internal/format/geojson"
	"github.com/wayfield-sim/wayfield/internal/format/gis"
	"github.com/wayfield-sim/wayfield/internal/format/ifc"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/format/jupedsim"
	"github.com/wayfield-sim/wayfield/internal/format/pathfinder"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/format/vadere"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// DefaultGap is the widest gap between loose walls that is closed, unless Options give another, m.
const DefaultGap = draft.DefaultGap

// Options say what a drawing does not.
type Options = draft.Options

// Storey says at which height a part of a drawing lies.
type Storey = draft.Storey

// Source is the text of a scenario.
type Source = draft.Source

// Roles returns what a layer of a drawing can be.
func Roles() []string { return draft.Roles() }

// Load returns a scenario file as it is, and any other file that it knows as a scenario. Bad input gives a scenario.Problems error.
func Load(path string, options Options) (Source, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		d := draft.New(path, options)
		readFolder(d, archive.Open(os.DirFS(path)))
		return d.Finish()
	}
	data, err := textfile.Bytes(path)
	if err != nil {
		return Source{}, scenario.Problems{{File: path, Message: err.Error()}}
	}
	return convert(path, data, options)
}

// readFolder tells the format of a folder or an archive by the files in it.
func readFolder(d *draft.Draft, folder *archive.Folder) {
	switch models := slices.Concat(folder.Names(".ifc"), folder.Names(".ifcxml")); {
	case len(models) > 1:
		d.Fail("it holds %d IFC files; import the one with the architecture", len(models))
	case len(models) == 1:
		if data, err := folder.Read(models[0]); d.Check(err) {
			ifc.Import(d, data)
		}
	case geojson.IsIMDF(folder):
		geojson.ImportIMDF(d, folder)
	default:
		jupedsim.ImportFolder(d, folder)
	}
}

var (
	startsAsSTEP       = regexp.MustCompile(`^\x{feff}?\s*ISO-10303-21\s*;`)
	startsAsDXF        = regexp.MustCompile(`^\s*(999\s*\n.*\n\s*)*0\s*\n\s*SECTION\s`)
	startsAsWKT        = regexp.MustCompile(`(?i)^[\s"]*(SRID=\d+;|(GEOMETRYCOLLECTION|(MULTI)?(POLYGON|LINESTRING|POINT))\s*(ZM?|M)?\s*\()`)
	startsAsPathfinder = regexp.MustCompile(`(?im)^\s*\[(nodes|verts|navmesh|param)\]\s*$`)
)

func convert(path string, data []byte, options Options) (Source, error) {
	const sniffed = 1 << 16
	d := draft.New(path, options)
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case extension == ".pth":
		d.Fail("this is Pathfinder's own model; import the input file, a .txt, that it writes when it simulates")
		return d.Finish()
	case bytes.HasPrefix(data, []byte("PK\x03\x04")) && extension != ".xlsx" && extension != ".ods" || extension == ".zip" || extension == ".ifczip":
		if folder, err := archive.Unzip(data); d.Check(err) {
			readFolder(d, folder)
		}
		return d.Finish()
	case extension == ".ifc" || extension == ".ifcxml" || startsAsSTEP.Match(data[:min(len(data), sniffed)]):
		ifc.Import(d, data)
		return d.Finish()
	case extension == ".dxf" || extension == ".dwg" || dxf.IsBinary(data) || startsAsDXF.Match(data[:min(len(data), sniffed)]):
		dxf.Import(d, data)
		return d.Finish()
	}
	text := d.Decode(data)
	switch start := text[:min(len(text), sniffed)]; {
	case d.Failed():
	case extension == ".fds" || extension != ".yaml" && extension != ".yml" && fdsdeck.Recognises(start):
		fdsdeck.Import(d, text)
	case extension == ".wkt" || startsAsWKT.MatchString(start):
		gis.ImportWKT(d, text)
	case extension == ".csv" || extension == ".tsv":
		d.Tables = slices.Insert(slices.Clone(d.Tables), 0, path)
	case extension != ".yaml" && extension != ".yml" && startsAsPathfinder.MatchString(start):
		pathfinder.Import(d, text)
	case !readJSON(d, textfile.WithoutJSONComments(path, text), extension == ".geojson" || extension == ".scenario"):
		return Source{Path: path, Text: text, Notes: d.Notes()}, nil
	}
	return d.Finish()
}

// readJSON reports whether the text is another program's, which it must be if its name says so.
func readJSON(d *draft.Draft, text string, foreign bool) bool {
	mentions := func(key string) bool { return strings.Contains(text, `"`+key+`"`) }
	if !foreign && (!strings.HasPrefix(strings.TrimSpace(text), "{") || !slices.ContainsFunc([]string{"coordinates", "topography", "walkable_area_wkt"}, mentions)) {
		return false
	}
	switch root := jsontree.Parse(d, text); {
	case d.Failed():
	case root.Has("scenario") || root.Has("vadere"):
		vadere.Import(d, root)
	case root.Has("type"):
		geojson.Import(d, root)
	case root.Has("rooms") || root.Has("floors"):
		return false
	case root.Has("walkable_area_wkt") || root.Has("distributions") || root.Has("exits"):
		jupedsim.Import(d, root)
	default:
		d.Fail("this JSON is neither GeoJSON, nor a scenario of Vadere's or of the JuPedSim web app's")
	}
	return true
}
