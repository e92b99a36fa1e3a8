package importer

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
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

func (d *draft) finish() (Source, error) {
	d.addTables()
	if d.failed() {
		return Source{}, d.problems
	}
	if !d.has("exits") {
		d.note("it has no exits; add them under `exits`")
	}
	var out strings.Builder
	comment := func(text string) {
		quoted := strconv.Quote(text) // so that no name can end the line
		out.WriteString("# " + strings.ReplaceAll(quoted[1:len(quoted)-1], `\"`, `"`) + "\n")
	}
	comment("Imported from " + filepath.Base(d.path))
	notes := d.listNotes()
	for _, note := range notes {
		comment("- " + note.Message)
	}
	for _, e := range (item{}).with("version", scenario.FormatVersion).with("name", d.name).unless("", "description", d.description) {
		out.WriteString(e.key + ": " + e.text + "\n")
	}
	for _, section := range sections {
		if d.has(section) {
			out.WriteString(section + ":\n")
		}
		for _, it := range d.lists[section] {
			out.WriteString("  - " + format(it) + "\n")
		}
	}
	for _, e := range []struct {
		key string
		item
	}{{"vehicles", d.vehicles}, {"teams", d.teams}, {"profiles", d.profiles}, {"settings", d.settings}} {
		if len(e.item) > 0 {
			out.WriteString(e.key + ":\n")
		}
		for _, inner := range e.item {
			out.WriteString("  " + flow.Text(inner.key) + ": " + inner.text + "\n")
		}
	}
	return Source{Path: filepath.Join(d.Folder, filepath.Base(d.path)+" (as imported)"), Text: out.String(), Imported: true, Notes: notes}, nil
}
