// Package pathfinder imports the input file, a .txt, that Pathfinder writes when it simulates.
package pathfinder

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

// reader is an input file of Pathfinder's being read, as its technical reference gives it.
type reader struct {
	*draft.Draft
	sections map[string][]record // those not yet read
	maxTime  float64             // s

	nodes      []*meshNode
	vertices   []r3.Vec
	doorNodes  []*meshNode // in the order of [doors]
	floors     []float64   // their heights
	liftNames  []string
	routeBytes int // bytes of routes

	curves, functions, behaviours, profileRecords map[int]*record
	routes                                        map[int][]draft.Item // by behaviour
	shapes                                        map[int]*record
	teamsByIndex                                  map[int]*team
	occupantNames                                 map[string]string // by id
	profileNames                                  map[int]string
}

// record is one line of a section.
type record struct {
	d           *draft.Draft
	line, index int
	text        string
}

var (
	sectionHeading = regexp.MustCompile(`^\[([\w-]+)\]$`)
	indexPrefix    = regexp.MustCompile(`^(\d{1,9}):\s*`)
	fieldPattern   = regexp.MustCompile(`"[^"]*"|[^\s,]+`)
)

// Import adds an input file to the draft.
func Import(d *draft.Draft, text string) {
	const mostLines = 2_000_000
	if strings.Count(text, "\n") > mostLines {
		d.Fail("the file is beyond the limit of %d lines", mostLines)
		return
	}
	p := &reader{Draft: d, sections: splitSections(d, text), routes: map[int][]draft.Item{}, profileNames: map[int]string{}}
	delete(p.sections, "geommesh") // the same floor, coarser
	delete(p.sections, "tags")     // behaviours name theirs
	for _, stage := range []func(){p.readParameters, p.readMesh, p.readTeams, p.readPeople, p.addTeams} {
		stage()
		if d.Failed() {
			return
		}
		d.Line = 0
	}
	for _, name := range slices.Sorted(maps.Keys(p.sections)) {
		d.Skip("the section [%.60s]", name)
	}
}

func splitSections(d *draft.Draft, text string) map[string][]record {
	sections := map[string][]record{}
	name := ""
	number := 0
	for line := range strings.Lines(text) {
		number++
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		if heading := sectionHeading.FindStringSubmatch(line); heading != nil {
			name = strings.ToLower(heading[1])
			continue
		}
		r := record{d: d, line: number, index: len(sections[name]), text: line}
		if prefix := indexPrefix.FindStringSubmatch(line); prefix != nil {
			r.index, _ = strconv.Atoi(prefix[1]) // the pattern makes it a number
			r.text = line[len(prefix[0]):]
		}
		if name == "" {
			d.Skip("text above the first section")
		} else {
			sections[name] = append(sections[name], r)
		}
	}
	return sections
}

// take returns the records of some sections, which then count as read.
func (p *reader) take(names ...string) (records []record) {
	for _, name := range names {
		records = append(records, p.sections[name]...)
		delete(p.sections, name)
	}
	return records
}

func (p *reader) byIndex(names ...string) map[int]*record {
	found := map[int]*record{}
	for _, r := range p.take(names...) {
		p.Line = r.line
		if found[r.index] != nil {
			p.Fail("the index %d is given twice in [%s]", r.index, names[0])
		}
		found[r.index] = &r
	}
	return found
}

// fields returns at least those that the layout names. Faults from here on are reported at this line.
func (r record) fields(layout string) []string {
	r.d.Line = r.line
	fields := fieldPattern.FindAllString(r.text, -1)
	wanted := strings.Fields(strings.TrimSuffix(layout, "…"))
	for i := range fields {
		fields[i] = strings.Trim(fields[i], `"`)
	}
	if len(fields) < len(wanted) {
		r.d.Fail("this line needs `%s`", layout)
		return slices.Repeat([]string{"0"}, len(wanted))
	}
	if len(fields) > len(wanted) && !strings.HasSuffix(layout, "…") {
		r.d.Skip("what follows `%s` on a line", layout)
	}
	return fields
}

func (r record) json() *jsontree.Value {
	r.d.Line = r.line
	return jsontree.Parse(r.d, r.text)
}

func (p *reader) numberIn(text string) float64 {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(math.Abs(x) < 1e8) {
		p.Fail("`%.40s` must be a number below 1e8", text)
		return 0
	}
	return x
}

// indexIn returns 0, with a fault, for what is not the index of one of so many things.
func (p *reader) indexIn(text, what string, count int) int {
	index, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || index < 0 || index >= count {
		p.Fail("there is no %s `%.40s`; the file has %d, counted from 0", what, text, count)
		return 0
	}
	return index
}

// lookUp returns the JSON of a record that another one names.
func (p *reader) lookUp(records map[int]*record, index, what string) *jsontree.Value {
	number, err := strconv.Atoi(strings.TrimSpace(index))
	if err != nil || records[number] == nil {
		p.Fail("there is no %s `%.40s`", what, index)
		return jsontree.Null(p.Draft)
	}
	return records[number].json()
}

func (p *reader) readParameters() {
	strategy := "locally-quickest"
	var others []string
	p.maxTime = 3600
	for _, r := range p.take("param") {
		switch f := r.fields("key value…"); strings.ToLower(f[0]) {
		case "max_time":
			if limit := p.numberIn(f[1]); limit > 0 {
				p.maxTime = min(limit, 1e6)
			}
		case "use_door_queues":
			if f[1] != "0" && f[1] != "false" {
				strategy = "sfpe"
			}
		case "density_max":
			p.Settings = p.Settings.With("sfpe", draft.Item{}.With("max_density", p.numberIn(f[1])))
		default:
			others = append(others, "`"+f[0]+"`")
		}
	}
	if strategy != "sfpe" {
		p.Settings = p.Settings.With("movement", "steering")
	}
	p.Settings = p.Settings.With("strategy", strategy).With("max_time", p.maxTime).With("find_doorways", false)
	if others != nil {
		p.Skip("the parameters %.600s", strings.Join(others, ", "))
	}
}
