package importer

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/flow"
	"github.com/wayfield-sim/wayfield/internal/plane"
	"github.com/wayfield-sim/wayfield/internal/quantity"
	"github.com/wayfield-sim/wayfield/scenario"
)

var sections = []string{"rooms", "obstacles", "doors", "barriers", "stairs", "lifts", "exits", "areas", "lines", "hazards", "crowds", "sources", "events"}

const mostProblems = 50

// draft is a scenario being written.
type draft struct {
	Options
	path               string
	name, description  string
	lists              map[string][]item
	profiles, settings item
	taken              map[string]int // names
	notes              []string
	counts             map[string]int // by note
	problems           scenario.Problems
	line               int // being read, where a file has a record on each
	flights            []flight
}

func newDraft(path string, options Options) *draft {
	options.Gap, options.Folder = cmp.Or(options.Gap, DefaultGap), cmp.Or(options.Folder, filepath.Dir(path))
	name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	return &draft{Options: options, path: path, name: name, lists: map[string][]item{}, taken: map[string]int{}, counts: map[string]int{}}
}

func (d *draft) add(section string, it item) { d.lists[section] = append(d.lists[section], it) }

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
func (d *draft) note(format string, args ...any) { d.tally(fmt.Sprintf(format, args...), 1) }

// skip lists something that is not carried over.
func (d *draft) skip(format string, args ...any) { d.note("not carried over: "+format, args...) }

func (d *draft) tally(note string, count int) {
	if d.counts[note] == 0 {
		d.notes = append(d.notes, note)
	}
	d.counts[note] += count
}

func (d *draft) fail(format string, args ...any) { d.check(fmt.Errorf(format, args...)) }

// check reports whether there is no error.
func (d *draft) check(err error) bool {
	if err == nil {
		return true
	}
	problem := problemIn(d.path, err)
	if problem.Line = cmp.Or(d.line, problem.Line); len(d.problems) < mostProblems && !slices.Contains(d.problems, problem) {
		d.problems = append(d.problems, problem)
	}
	return false
}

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
	if d.addTables(); d.problems != nil {
		return Source{}, d.problems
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
		if len(d.lists[section]) > 0 {
			out.WriteString(section + ":\n")
		}
		for _, it := range d.lists[section] {
			out.WriteString("  - " + format(it) + "\n")
		}
	}
	for _, e := range []struct {
		key string
		item
	}{{"profiles", d.profiles}, {"settings", d.settings}} {
		if len(e.item) > 0 {
			out.WriteString(e.key + ":\n")
		}
		for _, inner := range e.item {
			out.WriteString("  " + flow.Text(inner.key) + ": " + inner.text + "\n")
		}
	}
	return Source{Path: filepath.Join(d.Folder, filepath.Base(d.path)+" (as imported)"), Text: out.String(), Imported: true, Notes: notes}, nil
}

// item is keys with their values written out.
type item []entry

type entry struct{ key, text string }

// written is a value that is YAML already.
type written string

// with returns a copy in which key has a value. An empty item or list leaves the key out.
func (it item) with(key string, value any) item {
	it = slices.DeleteFunc(slices.Clone(it), func(e entry) bool { return e.key == key })
	if text := format(value); text != "{}" && text != "[]" {
		return append(it, entry{key, text})
	}
	return it
}

// unless is with, but leaves out the usual value.
func (it item) unless(usual any, key string, value any) item {
	if format(value) == format(usual) {
		return it
	}
	return it.with(key, value)
}

func (it item) and(more item) item {
	for _, e := range more {
		it = it.with(e.key, written(e.text))
	}
	return it
}

func (it item) has(key string) bool {
	return slices.ContainsFunc(it, func(e entry) bool { return e.key == key })
}

// name returns that of an item which draft.named has started.
func (it item) name() string {
	if name, err := strconv.Unquote(it[0].text); err == nil {
		return name
	}
	return it[0].text
}

func formatAll[T any](values []T) (texts []string) {
	for _, value := range values {
		texts = append(texts, format(value))
	}
	return texts
}

// format writes numbers to six decimals.
func format(value any) string {
	switch v := value.(type) {
	case string:
		return flow.Text(v)
	case float64:
		return flow.Number(math.Round(v*1e6)/1e6 + 0)
	case r2.Vec:
		return format([]float64{v.X, v.Y})
	case []float64:
		return flow.List(formatAll(v))
	case [][]float64:
		return flow.List(formatAll(v))
	case []r2.Vec:
		return flow.List(formatAll(v))
	case []string:
		return flow.List(formatAll(v))
	case []item:
		return flow.List(formatAll(v))
	case plane.Region:
		return formatRegion(v)
	case item:
		var entries []string
		for _, e := range v {
			entries = append(entries, flow.Text(e.key)+": "+e.text)
		}
		return flow.Map(entries)
	}
	return fmt.Sprint(value)
}

// formatRegion writes a simple outline as a list, and others as WKT.
func formatRegion(region plane.Region) string {
	const longestList = 200
	if len(region) == 1 && len(region[0]) == 1 && len(region[0][0]) <= longestList {
		return format([]r2.Vec(region[0][0]))
	}
	var polygons []string
	for _, polygon := range region {
		var rings []string
		for _, ring := range polygon {
			var points []string
			for _, p := range slices.Concat(ring, ring[:min(1, len(ring))]) {
				points = append(points, format(p.X)+" "+format(p.Y))
			}
			rings = append(rings, "("+strings.Join(points, ", ")+")")
		}
		polygons = append(polygons, "("+strings.Join(rings, ", ")+")")
	}
	if len(polygons) == 1 {
		return `"POLYGON ` + polygons[0] + `"`
	}
	return `"MULTIPOLYGON (` + strings.Join(polygons, ", ") + `)"`
}

func law(name string, parameters ...float64) item { return item{}.with(name, parameters) }

func step(action string, value any) []item { return []item{item{}.with(action, value)} }

// branch is one of several itineraries.
type branch struct {
	weight float64
	steps  []item
}

// choice returns the steps that take one of some branches.
func choice(branches []branch) []item {
	branches = slices.DeleteFunc(branches, func(b branch) bool { return b.weight <= 0 })
	if len(branches) == 1 {
		return branches[0].steps
	}
	var items []item
	for _, b := range branches {
		items = append(items, item{}.with("weight", b.weight).with("itinerary", b.steps))
	}
	if items == nil {
		return nil
	}
	return step("choose", items)
}

// following gives a group its steps, and writes a last walk as its goal.
func (it item) following(steps []item) item {
	if last := len(steps) - 1; last >= 0 && steps[last].has("goto") {
		return it.with("itinerary", steps[:last]).with("goal", written(steps[last][0].text))
	}
	return it.with("itinerary", steps)
}

// number returns a key's value in a unit, or 0.
func (it item) number(key, unit string) (x float64) {
	if at := slices.IndexFunc(it, func(e entry) bool { return e.key == key }); at >= 0 {
		x, _ = quantity.Parse(strings.Trim(it[at].text, `"`), unit) // 0 if it is none
	}
	return x
}
