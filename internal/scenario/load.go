package scenario

import (
	"path/filepath"
	"reflect"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// Load reads a scenario file and applies the overrides to it. Bad input gives a Problems error.
func Load(path string, overrides ...Override) (*Scenario, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, Problems{{File: path, Message: err.Error()}}
	}
	s, err := Parse(path, text.Body, overrides...)
	if err == nil {
		s.Warnings.doubt(path, text)
	}
	return s, err
}

// Parse is Load for text already in memory. The path labels messages, gives the default name,
// and is where the files that the scenario names are looked for.
func Parse(path, text string, overrides ...Override) (*Scenario, error) {
	return parseText(path, text, overrides, false)
}

// ParsePart is Parse for a scenario that may still lack whole sections, such as its people or its exits.
func ParsePart(path, text string, overrides ...Override) (*Scenario, error) {
	return parseText(path, text, overrides, true)
}

func parseText(path, text string, overrides []Override, partial bool) (*Scenario, error) {
	d, root, err := prepare(path, text, overrides)
	if err != nil {
		return nil, err
	}
	s, problems := d.scenario(path, root, partial)
	return s, problems.Err()
}

// ParsePlan is ParsePart without the people, the fire and the events, and so without their faults.
func ParsePlan(path, text string) (*Scenario, error) {
	root, err := parseScenario(path, text)
	if err != nil {
		return nil, err
	}
	others := []string{"crowds", "sources", "hazards", "fds", "events", "teams"}
	root = root.without(others...)
	if floors := root.get("floors"); floors != nil {
		floors = floors.without()
		for k, floor := range floors.values {
			floors.values[k] = floor.without(others...)
		}
		root.set("floors", floors)
	}
	d := &decoder{dir: filepath.Dir(path)}
	s, problems := d.scenario(path, d.withTables(root), true)
	return s, problems.Err()
}

// prepare returns a file's keys with the overrides applied and its tables read. If only a table is at fault, it returns the rest too.
func prepare(path, text string, overrides []Override) (*decoder, *node, error) {
	root, err := parseScenario(path, text)
	if err != nil {
		return nil, nil, err
	}
	for _, override := range overrides {
		if root, err = override.apply(root); err != nil {
			return nil, nil, err
		}
	}
	d := &decoder{dir: filepath.Dir(path)}
	root = d.withTables(root)
	d.points = 0 // the rows are counted again as points
	return d, root, d.problems.Err()
}

// scenario decodes and resolves one. If it is only a part, it may lack whole sections.
func (d *decoder) scenario(path string, root *node, part bool) (*Scenario, Problems) {
	s := &Scenario{Version: FormatVersion, Name: baseName(path), Settings: DefaultSettings()}
	s.Settings.setOrigin(root)
	d.structure(root, reflect.ValueOf(s).Elem(), "the scenario")
	if len(d.problems) > 0 {
		return nil, d.problems
	}
	if problems := s.resolve(part, &d.warnings); len(problems) > 0 {
		return nil, problems
	}
	s.Warnings = d.warnings
	return s, nil
}

func baseName(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func parseScenario(path, text string) (*node, error) {
	return parseFile(path, text, "a scenario has keys such as `rooms`, `exits` and `crowds`")
}

// parseFile returns the keys of a file in a version that can be read. Expected says what they should be.
func parseFile(path, text, expected string) (*node, error) {
	root, err := parseTree(path, textfile.WithoutJSONComments(path, text), true)
	if err != nil {
		return nil, err
	}
	var problems Problems
	if root.kind != mapNode {
		problems.at(root, "%s, but this file holds %s", expected, root.describe())
	} else if version := root.get("version"); version != nil {
		if number, err := strconv.Atoi(version.text); err == nil && number > FormatVersion {
			problems.at(version, "the file has format version %d, but this Wayfield reads up to %d; install a newer one", number, FormatVersion)
		}
	}
	return root, problems.Err()
}
