package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// tableKind is what the `file` of a crowd, a source or a train holds.
type tableKind struct {
	needs    []string          // columns
	others   []string          // beyond those
	profiled bool              // and the keys of a Profile that take a number
	synonyms map[string]string // by heading
	expand   func(*sheet) []*node
}

var peopleTable = tableKind{
	needs: []string{"x", "y"}, others: []string{"z", "name", "crowd", "profile", "goal", "strategy", "party"}, profiled: true, expand: (*sheet).crowds,
	synonyms: map[string]string{
		"pos_x": "x", "pos_y": "y", "pos_z": "z", "id": "name", "person": "name", "group": "crowd", "exit": "goal", "target": "goal", "destination": "goal",
		"v0": "speed", "desired_speed": "speed", "walking_speed": "speed", "premovement": "delay", "pre_movement": "delay", "start_delay": "delay",
	},
}

var timetable = tableKind{
	needs: []string{"time", "count"}, others: []string{"name", "in", "rate", "duration", "profile", "goal", "strategy"}, profiled: true, expand: (*sheet).sources,
	synonyms: map[string]string{
		"arrival": "time", "arrival_time": "time", "from": "time", "people": "count", "passengers": "count", "persons": "count", "number": "count",
		"train": "name", "id": "name", "platform": "in", "area": "in", "room": "in", "exit": "goal", "destination": "goal",
	},
}

var callTable = tableKind{
	needs: []string{"time"}, others: []string{"name", "dwell", "alighting", "load", "capacity"}, expand: (*sheet).train,
	synonyms: map[string]string{
		"arrival": "time", "arrival_time": "time", "train": "name", "id": "name", "service": "name", "dwell_time": "dwell",
		"count": "alighting", "off": "alighting", "alight": "alighting", "alighters": "alighting", "on_board": "load", "passengers": "load",
	},
}

// columns returns the key of each heading, or nil if one that is needed is missing.
func (kind tableKind) columns(headings []textfile.Heading) (keys []string) {
	for _, h := range headings {
		keys = append(keys, cmp.Or(kind.synonyms[h.Name], h.Name))
	}
	if slices.ContainsFunc(kind.needs, func(key string) bool { return !slices.Contains(keys, key) }) {
		return nil
	}
	return keys
}

// SectionOfTable returns "crowds" for the text of a table of people, and "sources" for that of a timetable.
func SectionOfTable(text string) (section string, err error) {
	_, err = textfile.ParseTable(text, func(headings []textfile.Heading) bool {
		if peopleTable.columns(headings) != nil {
			section = "crowds"
		} else if timetable.columns(headings) != nil {
			section = "sources"
		}
		return section != ""
	})
	if errors.Is(err, textfile.ErrNoHeadings) {
		err = errors.New("a table needs a row of headings: `x` and `y` for people, or `time` and `count` for arrivals")
	}
	return section, err
}

// sheet is a table being turned into items of a scenario.
type sheet struct {
	*textfile.Table
	*decoder
	path    string
	item    *node    // that names the file; its other keys hold for every row
	columns []string // by heading: its key, or "" if it is not used
}

// withTables returns contents, or a scenario, with each crowd and source that names a file replaced by those of the file.
func (d *decoder) withTables(contents *node) *node {
	for _, section := range []string{"crowds", "sources", "trains", "floors"} {
		list := contents.get(section)
		if list == nil || list.kind != listNode {
			continue
		}
		changed := *list
		changed.values = nil
		for _, item := range list.values {
			switch {
			case section == "floors":
				changed.values = append(changed.values, d.withTables(item.without("floors")).with("floors", item.get("floors")))
			case item.get("file") == nil:
				changed.values = append(changed.values, item)
			case section == "crowds":
				changed.values = append(changed.values, d.readTable(item, peopleTable)...)
			case section == "trains":
				changed.values = append(changed.values, d.readTable(item, callTable)...)
			default:
				changed.values = append(changed.values, d.readTable(item, timetable)...)
			}
		}
		contents = contents.with(section, &changed)
	}
	return contents
}

func (d *decoder) readTable(item *node, kind tableKind) []*node {
	file := item.get("file")
	if !d.expect(file, scalarNode, "file", "the name of a CSV file") {
		return nil
	}
	s := sheet{decoder: d, path: d.pathTo(file.text), item: item.without("file")}
	text, err := d.read(s.path)
	if err == nil {
		s.Table, err = textfile.ParseTable(text, func(headings []textfile.Heading) bool {
			s.columns = kind.columns(headings)
			return s.columns != nil
		})
	}
	switch at, isAtLine := errors.AsType[textfile.LineError](err); {
	case isAtLine:
		d.problems.at(s.at(at.Line, scalarNode), "%s", at.Message)
	case errors.Is(err, textfile.ErrNoHeadings):
		d.problems.at(file, "%s needs a row of headings with `%s`", s.path, strings.Join(kind.needs, "` and `"))
	case err != nil:
		d.problems.at(file, "cannot read %s: %v", s.path, err)
	case len(s.Rows) == 0:
		d.problems.at(file, "%s has no rows below its headings", s.path)
	case d.spend(file, len(s.Rows)):
		s.chooseColumns(kind)
		return kind.expand(&s)
	}
	return nil
}

func (s *sheet) at(line int, kind nodeKind) *node { return &node{kind: kind, file: s.path, line: line} }

func (s *sheet) chooseColumns(kind tableKind) {
	known, header := slices.Concat(kind.needs, kind.others), s.at(s.Line, scalarNode)
	for _, f := range fieldsOf(reflect.TypeFor[Profile]()) {
		if kind.profiled && (f.unit != "" && f.key != "familiar" || f.key == "uses_stairs") {
			known = append(known, f.key)
		}
	}
	for i, key := range s.columns[:len(s.Headings)] {
		switch first := slices.Index(s.columns, key); {
		case !slices.Contains(known, key):
			s.columns[i] = ""
			if slices.ContainsFunc(s.Rows, func(row textfile.Row) bool { return row.Cells[i] != "" }) {
				s.warnings.at(header, "column %d, `%s`, is not used%s", i+1, s.Headings[i].Text, Suggest(key, known))
			}
		case first < i && key == "name":
			s.columns[i] = ""
			s.warnings.at(header, "column `%s` is not used; names come from `%s`", s.Headings[i].Text, s.Headings[first].Text)
		case first < i:
			s.problems.at(header, "the columns `%s` and `%s` both give `%s`; remove one", s.Headings[first].Text, s.Headings[i].Text, key)
		}
	}
}

// cells returns a row as keys and values, without its empty cells.
func (s *sheet) cells(row textfile.Row, needed ...string) *node {
	n := s.at(row.Line, mapNode)
	for i, text := range row.Cells {
		key := s.columns[i]
		if key == "" || text == "" {
			continue
		}
		if !slices.Contains([]string{"name", "crowd", "profile", "goal", "strategy", "party", "in", "uses_stairs"}, key) && !strings.Contains(text, ":") {
			counts := slices.Contains([]string{"count", "alighting", "load", "capacity"}, key)
			number, err := s.Number(text, counts)
			if err != nil {
				s.problems.at(n, "%v", err)
				number = "0"
			}
			text = number
			if !counts && s.Headings[i].Unit != "" && strings.ContainsAny(text[len(text)-1:], "0123456789.") {
				text += " " + s.Headings[i].Unit
			}
		}
		n.set(key, n.scalar(text))
	}
	if slices.Contains([]string{"total", "sum", "summe", "gesamt"}, strings.ToLower(strings.TrimRight(row.Cells[0], ":"))) {
		s.problems.at(n, "this row looks like the sum of the others; remove it")
	}
	for _, key := range needed {
		if n.get(key) == nil {
			s.problems.at(n, "this row has no `%s`", key)
			n.set(key, n.scalar("0"))
		}
	}
	return n
}

// merged returns a row's keys, and the item's where the row has none, under a name that is not yet taken.
func (s *sheet) merged(row *node, name string, taken map[string]int) *node {
	merged := *row
	merged.keys, merged.values = slices.Clone(row.keys), slices.Clone(row.values)
	for i, key := range s.item.keys {
		if row.get(key.text) == nil {
			merged.keys, merged.values = append(merged.keys, key), append(merged.values, s.item.values[i])
		}
	}
	if given := s.item.get("name"); name == "" && given != nil {
		name = given.text
	}
	name = cmp.Or(name, baseName(s.path))
	for taken[name]++; taken[name] > 1; taken[name]++ {
		name = fmt.Sprint(name, "-", taken[name])
	}
	return merged.with("name", row.scalar(name))
}

// crowds gathers the people who differ only in what an Individual holds.
func (s *sheet) crowds() (crowds []*node) {
	byKeys, taken := map[string]*node{}, map[string]int{}
	for _, row := range s.Rows {
		cells, person := s.cells(row, "x", "y"), s.at(row.Line, mapNode)
		x := s.number(cells.get("x"), field{key: "x", unit: "m", low: -maxCoordinate, high: maxCoordinate})
		y := s.number(cells.get("y"), field{key: "y", unit: "m", low: -maxCoordinate, high: maxCoordinate})
		if math.IsNaN(x + y) { // reported here, under the column's name
			continue
		}
		at := s.at(row.Line, listNode)
		at.values = []*node{cells.get("x"), cells.get("y")}
		person.set("at", at)
		own := []string{"name", "speed", "radius", "delay"}
		for _, key := range own {
			person.set(key, cells.get(key))
		}
		shared := cells.without(append(own, "x", "y")...)
		people := byKeys[shared.yaml()]
		if people == nil {
			people = s.at(row.Line, listNode)
			byKeys[shared.yaml()] = people
			crowds = append(crowds, s.merged(shared.without("crowd"), shared.textOf("crowd"), taken).with("people", people))
		}
		people.values = append(people.values, person)
	}
	return crowds
}

func (d *decoder) pathTo(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(d.dir, name)
}

// read returns a file that the scenario names.
func (d *decoder) read(path string) (string, error) {
	text, err := textfile.Read(path)
	d.warnings.doubt(path, text)
	d.bytesRead += len(text.Body)
	if d.bytesRead > textfile.MaxBytes {
		return "", fmt.Errorf("the files of this scenario are together beyond the limit of %d MB", textfile.MaxBytes>>20)
	}
	return text.Body, err
}
