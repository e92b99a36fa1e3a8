// Package drafttest has what the tests of all importers share.
package drafttest

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
	"github.com/wayfield-sim/wayfield/internal/geom/surface"
	"github.com/wayfield-sim/wayfield/internal/scenario"
	"github.com/wayfield-sim/wayfield/internal/scenario/building"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// Format imports the contents of a file.
type Format func(path string, data []byte, options draft.Options) (draft.Source, error)

// Bytes returns the format of an importer that takes a file as it is.
func Bytes(read func(*draft.Draft, []byte)) Format {
	return func(path string, data []byte, options draft.Options) (draft.Source, error) {
		d := draft.New(path, options)
		read(d, data)
		return d.Finish()
	}
}

// Text returns the format of an importer that takes decoded text.
func Text(read func(*draft.Draft, string)) Format {
	return Bytes(func(d *draft.Draft, data []byte) {
		if text := d.Decode(data); !d.Failed() {
			read(d, text)
		}
	})
}

// JSON returns the format of an importer that takes parsed JSON.
func JSON(read func(*draft.Draft, *jsontree.Value)) Format {
	return Text(func(d *draft.Draft, text string) {
		if root := jsontree.Parse(d, text); !d.Failed() {
			read(d, root)
		}
	})
}

// MustImport ends the test if the file is refused.
func (format Format) MustImport(t testing.TB, name string, data []byte, options draft.Options) draft.Source {
	t.Helper()
	source, err := format(name, data, options)
	if err != nil {
		t.Fatal(err)
	}
	return source
}

// Refuses checks that a file is refused, with a message that contains want.
func (format Format) Refuses(t *testing.T, name, text, want string) {
	t.Helper()
	if _, err := format(name, []byte(text), draft.Options{}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

// Fuzz checks that whatever is imported is YAML, and is refused or meshed without a panic.
func (format Format) Fuzz(f *testing.F, name string, seeds ...[]byte) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := format(filepath.Join(os.DevNull, name), data, draft.Options{})
		if err != nil || !source.Imported {
			return
		}
		sc, err := scenario.Parse(source.Path, source.Text)
		if err == nil {
			_, _, _ = building.Mesh(sc)
		} else if strings.Contains(err.Error(), "YAML") {
			t.Errorf("%v\n%s", err, source.Text)
		}
	})
}

// Sample returns a file of testdata.
func Sample(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// Parse returns the scenario, which must be valid.
func Parse(t testing.TB, source draft.Source) *scenario.Scenario {
	t.Helper()
	sc, err := scenario.Parse(source.Path, source.Text)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	return sc
}

// Evacuate runs a scenario, checks that so many people leave, and returns the area of its floors.
func Evacuate(t *testing.T, source draft.Source, people int) float64 {
	t.Helper()
	s, err := sim.New(Parse(t, source), sim.Options{Threads: 1})
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	defer s.Close()
	if err := s.Run(t.Context()); err != nil || s.Status() != sim.Finished || s.Counts().Exited != people {
		t.Errorf("%s with %+v, want %d out; %v\n%s", s.Status(), s.Counts(), people, err, source.Text)
	}
	return Area(s.World().Mesh)
}

// Area returns that of all floors, m².
func Area(mesh *surface.Mesh) (area float64) {
	for _, level := range mesh.Levels[:mesh.Floors] {
		area += level.Area()
	}
	return area
}

// Mesh meshes a plan that has no people.
func Mesh(t *testing.T, source draft.Source) *surface.Mesh {
	t.Helper()
	source.Text += "crowds: [{at: [[1, 1]], goal: floor}]\n"
	mesh, _, err := building.Mesh(Parse(t, source))
	if err != nil {
		t.Fatal(err)
	}
	return mesh
}

// Contains checks that the scenario's text has each part.
func Contains(t *testing.T, source draft.Source, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(source.Text, part) {
			t.Errorf("no %q in\n%s", part, source.Text)
		}
	}
}

// Near checks a number.
func Near(t *testing.T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("got %.4f, want %.4f ± %g", got, want, tolerance)
	}
}

// Shared returns a file from the folder `shared` beside the repository, and skips the test if it is absent. The package must lie in internal/format.
func Shared(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../../../../shared", name))
	if err != nil {
		t.Skip(err)
	}
	return data
}

// Plan returns a scenario that need not have people or exits, and the area of its floor at each height, m².
func Plan(t *testing.T, source draft.Source) (*scenario.Scenario, map[float64]float64) {
	t.Helper()
	sc, err := scenario.ParsePart(source.Path, source.Text)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	mesh, _, err := building.Mesh(sc)
	if err != nil {
		t.Fatalf("%v\n%s", err, source.Text)
	}
	areas := map[float64]float64{}
	for _, level := range mesh.Levels[:mesh.Floors] {
		areas[level.Z] += level.Area()
	}
	return sc, areas
}
