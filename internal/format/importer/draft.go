package importer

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

var sections = []string{"rooms", "obstacles", "doors", "barriers", "stairs", "lifts", "exits", "areas", "lines", "hazards", "crowds", "sources", "events"}

func isSection(name string) bool { return slices.Contains(sections, name) }

const mostProblems = 50

// draft is a scenario being written.
type draft struct {
	Options
	path               string
	name, description  string
	lists              map[string][]item
	profiles, settings item
	vehicles, teams    item
	taken              map[string]int // names
	notes              []string
	counts             map[string]int // by note
	problems           scenario.Problems
	line               int // being read, where a file has a record on each
	flights            []flight
}

func newDraft(path string, options Options) *draft {
	options.Gap = cmp.Or(options.Gap, DefaultGap)
	options.Folder = cmp.Or(options.Folder, filepath.Dir(path))
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return &draft{Options: options, path: path, name: name, lists: map[string][]item{}, taken: map[string]int{}, counts: map[string]int{}}
}

func (d *draft) add(section string, it item) { d.lists[section] = append(d.lists[section], it) }

func (d *draft) has(section string) bool { return len(d.lists[section]) > 0 }

// named starts an item, under a name that nothing else has.
func (d *draft) named(name string, z float64) item {
	wanted := strings.TrimSpace(name)
	for name = wanted; d.taken[name] > 0; name = fmt.Sprint(wanted, "-", d.taken[wanted]) {
		d.taken[wanted]++
	}
	d.taken[name] = 1
	return item{}.with("name", name).unless(0.0, "z", z)
}

// note lists something that was assumed or changed.
func (d *draft) note(format string, args ...any) {
	note := fmt.Sprintf(format, args...)
	if d.counts[note] == 0 {
		d.notes = append(d.notes, note)
	}
	d.counts[note]++
}

// skip lists something that is not carried over.
func (d *draft) skip(format string, args ...any) { d.note("not carried over: "+format, args...) }

func (d *draft) fail(format string, args ...any) { d.check(fmt.Errorf(format, args...)) }

// check reports whether there is no error.
func (d *draft) check(err error) bool {
	if err == nil {
		return true
	}
	problem := problemIn(d.path, err)
	problem.Line = cmp.Or(d.line, problem.Line)
	if !d.tooManyProblems() && !slices.Contains(d.problems, problem) {
		d.problems = append(d.problems, problem)
	}
	return false
}

func (d *draft) failed() bool { return d.problems != nil }

func (d *draft) tooManyProblems() bool { return len(d.problems) >= mostProblems }

func (d *draft) listNotes() (notes scenario.Problems) {
	for _, note := range d.notes {
		if count := d.counts[note]; count > 1 {
			note += fmt.Sprintf(" (%d times)", count)
		}
		notes = append(notes, scenario.Problem{File: d.path, Message: note})
	}
	return notes
}

// DefaultGap is narrower than any body, so closing such gaps bars nobody's way, m.
const DefaultGap = 0.25

// Options say what a drawing does not.
type Options struct {
	Layers map[string]string // by name, in upper case: one of Roles
	Unit   float64           // metres in one unit of the drawing; 0 to work it out
	Gap    float64           // between walls, up to which it is closed, m; 0 for DefaultGap
	Tables []string          // CSV files of people or arrivals
	Folder string            // that the scenario will lie in
}

// Source is the text of a scenario.
type Source struct {
	Path     string // for scenario.Parse
	Text     string
	Imported bool
	Notes    scenario.Problems
}

func (d *draft) decode(data []byte) string {
	text, err := textfile.Decode(data, "")
	d.check(err)
	if text.Doubt != "" {
		d.note("%s", text.Doubt)
	}
	return text.Body
}

func problemIn(path string, err error) scenario.Problem {
	if at, ok := errors.AsType[textfile.LineError](err); ok {
		return scenario.Problem{File: path, Line: at.Line, Message: at.Message}
	}
	return scenario.Problem{File: path, Message: err.Error()}
}
