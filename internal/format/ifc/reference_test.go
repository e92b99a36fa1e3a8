//go:build reference

package ifc

import (
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
)

// measures are what IfcOpenShell finds in a model.
type measures struct {
	Storeys []struct {
		Name    string
		Z, Area float64
	}
	Doors []struct {
		Name           string
		X, Y, Z, Width float64
	}
}

var floorWithNoSpace = regexp.MustCompile(` (room|outdoors)(-\d+)?$`)

func python(t *testing.T, script, argument string) []byte {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), "python3", filepath.Join("testdata", script), argument)
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%s needs python3 with ifcopenshell and shapely: %v\n%s", script, err, &messages)
	}
	return output
}

func TestReferenceBuildings(t *testing.T) {
	folder := t.TempDir()
	python(t, "author.py", folder)
	// The floors less their wells, columns and what lies under stairs, at 10 m² each: 662, 118 and 268 m².
	for name, people := range map[string]int{"office.ifc": 66, "house.ifc": 12, "hall.ifc": 27} {
		t.Run(name, func(t *testing.T) {
			p := compare(t, filepath.Join(folder, name))
			p.hasNoDoubts(t)
			drafttest.Evacuate(t, p.Source, people)
		})
	}
}

func TestReferenceOnRealModels(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(sharedModels, "*.ifc")) // the pattern is valid
	if paths == nil {
		t.Skip("there are no real models beside the repository")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) { compare(t, path) })
	}
}

// compare holds a storey's area to 3 %, and a door's clear width to 3 cm. A door that is not at its place must be named in a note.
func compare(t *testing.T, path string) plan {
	const areaShare, widthTolerance, reach = 0.03, 0.03, 0.5
	output := python(t, "measure.py", path)
	var want measures
	if err := json.Unmarshal(output, &want); err != nil || len(want.Doors) == 0 {
		t.Fatalf("%v\n%s", err, output)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p := importPlan(t, data, 10)
	for _, storey := range want.Storeys {
		area := 0.0
		for _, room := range p.Rooms {
			if math.Abs(room.Z-storey.Z) < 0.15 && !floorWithNoSpace.MatchString(room.Name) {
				area += areaOf(room.Shape)
			}
		}
		t.Logf("%s: %.1f m², against %.1f", storey.Name, area, storey.Area)
		drafttest.Near(t, area, storey.Area, areaShare*storey.Area)
	}
	notes, _, _ := strings.Cut(p.Text, "\nversion:")
	doors, named, worst := p.doors(), 0, 0.0
	for _, door := range want.Doors {
		name := shortName(door.Name)
		at := slices.IndexFunc(doors, func(d passage) bool {
			middle := plane.Segment{A: d.line[0], B: d.line[1]}.At(0.5)
			return strings.HasPrefix(d.Name, name) && math.Abs(d.Z-door.Z) < reach && plane.Distance(middle, r2.Vec{X: door.X, Y: door.Y}) < reach
		})
		if at < 0 {
			named++
			if !strings.Contains(notes, "`"+name+"`") {
				t.Errorf("door %+v is neither there nor named", door)
			}
			continue
		}
		width := widthOf(doors[at].line)
		worst = max(worst, math.Abs(width-door.Width))
		if math.Abs(width-door.Width) > widthTolerance {
			t.Errorf("door %+v is %.3f m wide", door, width)
		}
		doors = slices.Delete(doors, at, at+1)
	}
	if len(doors) > 0 {
		t.Errorf("the model has none of the doors %v", doors)
	}
	t.Logf("%d doors, of which %d are only named; widths differ by up to %.3f m", len(want.Doors), named, worst)
	return p
}
