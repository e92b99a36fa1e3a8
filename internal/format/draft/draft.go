// Package draft builds the text of a scenario for an importer, and lists what the importer leaves out or assumes.
//
// An importer is a function that fills in a [Draft]. It adds each [Item] to a section itself, or passes a drawing to
// [Draft.AddFigures], which works out floors, doors and crowds. It reports through [Draft.Note], [Draft.Skip],
// [Draft.Warn], [Draft.List] and [Draft.Fail], and returns no error. Package importer recognises the file, calls that function, and then [Draft.Finish].
package draft

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// DefaultGap is narrower than any body, so closing such gaps bars nobody's way, m.
const DefaultGap = 0.25

// Options say what a drawing does not.
type Options struct {
	Layers map[string]string // by name, in upper case: one of Roles
	Unit   float64           // metres in one unit of the drawing; 0 to work it out
	Gap    float64           // between walls, up to which it is closed, m; 0 for DefaultGap
	Tables []string          // CSV files of people or arrivals
	Folder string            // that the scenario will lie in

	Occupancy float64  // m² of each room for one person; 0 to go by the file
	Storeys   []Storey // of a drawing
	Drawings  []string // the files of more storeys, upwards
}

// Storey says at which height a part of a drawing lies.
type Storey struct {
	Name string // of a file, or a part of the names of layers
	Z    float64
}

// Source is the text of a scenario.
type Source struct {
	Path     string // for scenario.Parse
	Text     string
	Imported bool
	Notes    scenario.Problems
}

var sections = []string{"rooms", "obstacles", "doors", "barriers", "stairs", "lifts", "exits", "areas", "lines", "hazards", "crowds", "sources", "events"}

// IsSection reports whether a scenario has a list of that name.
func IsSection(name string) bool { return slices.Contains(sections, name) }

const maxProblems = 50

// Draft is a scenario being written.
type Draft struct {
	Options
	Path string // of the file being read
	Line int    // at which problems are reported, where a file has a record on each; else 0

	Name, Description  string
	Profiles, Settings Item
	Vehicles, Teams    Item
	FDS                Item
	// Furnished has Finish put people in the rooms by their use, unless the file or a table has some.
	Furnished bool

	lists     map[string][]Item // by section
	taken     map[string]int    // names
	flights   []Flight
	notes     []*note
	noted     map[string]*note
	tenancies map[string]Tenancy // by the name of a room
	problems  scenario.Problems
}

// New starts a draft for the file at path.
func New(path string, options Options) *Draft {
	options.Gap = cmp.Or(options.Gap, DefaultGap)
	options.Folder = cmp.Or(options.Folder, filepath.Dir(path))
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return &Draft{Options: options, Path: path, Name: name, lists: map[string][]Item{}, taken: map[string]int{}, noted: map[string]*note{}, tenancies: map[string]Tenancy{}}
}

// Add appends an item to a section, such as "rooms".
func (d *Draft) Add(section string, it Item) { d.lists[section] = append(d.lists[section], it) }

// AddDerived is Add for an item that the importer has worked out. If the plan proves not to take it, it is left out with a note.
func (d *Draft) AddDerived(section string, it Item) { d.Add(section, it.With(derivedKey, true)) }

// Has reports whether a section has any item.
func (d *Draft) Has(section string) bool { return len(d.lists[section]) > 0 }

// Named starts an item, under a name that nothing else has.
func (d *Draft) Named(name string, z float64) Item {
	wanted := strings.TrimSpace(name)
	for name = wanted; d.taken[name] > 0; name = fmt.Sprint(wanted, "-", d.taken[wanted]) {
		d.taken[wanted]++
	}
	d.taken[name] = 1
	return Item{}.With("name", name).Unless(0.0, "z", z)
}

// Fail records a problem. Reading may go on, but Finish will return no scenario.
func (d *Draft) Fail(format string, args ...any) { d.Check(fmt.Errorf(format, args...)) }

// Check records an error as a problem, and reports whether there was none.
func (d *Draft) Check(err error) bool {
	if err == nil {
		return true
	}
	problem := problemIn(d.Path, err)
	problem.Line = cmp.Or(d.Line, problem.Line)
	if !d.TooManyProblems() && !slices.Contains(d.problems, problem) {
		d.problems = append(d.problems, problem)
	}
	return false
}

// Failed reports whether there is any problem.
func (d *Draft) Failed() bool { return d.problems != nil }

// TooManyProblems reports whether further problems are dropped.
func (d *Draft) TooManyProblems() bool { return len(d.problems) >= maxProblems }

// Decode returns the text of a file, and notes any doubt about its encoding.
func (d *Draft) Decode(data []byte) string {
	text, err := textfile.Decode(data, "")
	d.Check(err)
	if text.Doubt != "" {
		d.Note("%s", text.Doubt)
	}
	return text.Body
}

func problemIn(path string, err error) scenario.Problem {
	if at, ok := errors.AsType[textfile.LineError](err); ok {
		return scenario.Problem{File: path, Line: at.Line, Message: at.Message}
	}
	return scenario.Problem{File: path, Message: err.Error()}
}
