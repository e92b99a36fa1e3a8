package scenario

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"
)

// Path leads to a value of a file, by keys and by positions from 0.
type Path []any

// Written is something placed, as a file has it before anything is resolved. An editor draws it.
type Written struct {
	Path    Path   `json:"path"`
	Section string `json:"section"`
	Name    string `json:"name"`
	In      string `json:"in"`
	Copies  []Copy `json:"copies"` // more than one on a repeated floor

	Form   string           `json:"form"` // of its shape: points, wkt, circle or file
	Shape  [][][][2]float64 `json:"shape"`
	Circle []float64        `json:"circle"`
	Line   [][2]float64     `json:"line"`
	At     [][2]float64     `json:"at"`
	Across [][][2]float64   `json:"across"` // a flight's lines, from From to To
	Ends   [2]float64       `json:"ends"`   // the heights of those two above its own
}

// Copy is one of the places at which something written lies.
type Copy struct {
	Z      float64 `json:"z"`
	Suffix string  `json:"suffix"` // of its name
}

// Read returns all that is placed in a file, however faulty the rest is. What cannot be read of its geometry is left out.
func Read(path, text string) ([]Written, error) {
	const mostCopies = 500
	root, err := parseScenario(path, text)
	if err != nil {
		return nil, err
	}
	d := &decoder{dir: filepath.Dir(path)}
	all := d.written(root, nil, []Copy{{}})
	for k, floor := range root.itemsOf("floors") {
		copies := []Copy{{Z: d.length(floor, "z")}}
		if repeat := d.length(floor, "repeat"); repeat >= 1 {
			first, z := 1.0, copies[0].Z
			if floor.get("number") != nil {
				first = d.length(floor, "number")
			}
			copies = nil
			for n := 0.0; n < min(repeat, mostCopies); n++ {
				copies = append(copies, Copy{z + n*d.length(floor, "height"), fmt.Sprint("-", first+n)})
			}
		}
		all = append(all, d.written(floor, Path{"floors", k}, copies)...)
	}
	return all, nil
}

// readKey decodes one, and reports whether it is there and sound.
func (d *decoder) readKey(n *node, key string, into any) bool {
	if d.problems = nil; n.get(key) != nil {
		d.value(n.get(key), reflect.ValueOf(into).Elem(), field{key: key, unit: "m", low: -maxCoordinate, high: maxCoordinate})
	}
	return n.get(key) != nil && d.problems == nil
}

func (d *decoder) length(n *node, key string) (x float64) {
	if !d.readKey(n, key, &x) {
		return 0
	}
	return x
}

func pairs(points []r2.Vec) (list [][2]float64) {
	for _, p := range points {
		list = append(list, [2]float64{p.X, p.Y})
	}
	return list
}

func (d *decoder) written(holder *node, path Path, copies []Copy) (all []Written) {
	sections := []string{"lifts"}
	for _, f := range fieldsOf(reflect.TypeFor[Contents]()) {
		sections = append(sections, f.key)
	}
	for _, section := range sections {
		for k, n := range holder.itemsOf(section) {
			if n.kind != mapNode || holder.get(section).kind != listNode {
				continue
			}
			w := Written{Path: slices.Concat(path, Path{section, k}), Section: section, Name: n.textOf("name"), In: n.textOf("in")}
			for _, c := range copies {
				w.Copies = append(w.Copies, Copy{math.Round((c.Z+d.length(n, "z"))*1e6)/1e6 + 0, c.Suffix})
			}
			d.readShape(n, &w)
			d.readLines(n, &w)
			all = append(all, w)
		}
	}
	return all
}

func (d *decoder) readShape(n *node, w *Written) {
	var shape Shape
	if !d.readKey(n, "shape", &shape) {
		return
	}
	for _, rings := range shape {
		var polygon [][][2]float64
		for _, ring := range rings {
			if last := len(ring) - 1; n.get("shape").kind == scalarNode && ring[0] == ring[last] {
				ring = ring[:last]
			}
			polygon = append(polygon, pairs(ring))
		}
		w.Shape = append(w.Shape, polygon)
	}
	switch value := n.get("shape"); {
	case value.kind == listNode:
		w.Form = "points"
	case value.kind == scalarNode:
		w.Form = "wkt"
	case d.readKey(value, "circle", &w.Circle):
		w.Form = "circle"
	default:
		w.Form = "file"
	}
}

func (d *decoder) readLines(n *node, w *Written) {
	var line, at Points
	if d.readKey(n, "line", &line) {
		w.Line = pairs(line)
	}
	if d.readKey(n, "at", &at) {
		w.At = pairs(at)
	}
	var stair Stair
	if !d.readKey(n, "from", &stair.From) || !d.readKey(n, "to", &stair.To) {
		return
	}
	if !d.readKey(n, "via", &stair.Via) || slices.ContainsFunc(stair.Via, func(line Points) bool { return len(line) != 2 }) {
		stair.Via = nil
	}
	for _, line := range stair.Lines() {
		w.Across = append(w.Across, pairs(line))
	}
	w.Ends = [2]float64{stair.From.Z, stair.To.Z}
}

// NamedFiles returns the value of every key `file`. Those are all the files that loading would read, but for the slices that FDS's index lists.
func NamedFiles(path, text string) (names []string) {
	root, _ := parseScenario(path, text) // text that is not parsed names nothing
	seen := map[*node]bool{nil: true}
	var walk func(n *node)
	walk = func(n *node) {
		if seen[n] {
			return
		}
		seen[n] = true
		if name := n.textOf("file"); name != "" {
			names = append(names, name)
		}
		for _, value := range n.values {
			walk(value)
		}
	}
	walk(root)
	return names
}

// Located is a problem with the thing that it is about, if that is known.
type Located struct {
	Message string `json:"message"`
	Line    int    `json:"line"`
	Doubt   bool   `json:"doubt"` // it does not stop a run
	Path    Path   `json:"path"`
}

// Examine is Diagnose for an editor. SetUp also returns the warnings of a scenario that can run.
func Examine(path, text string, setUp func(*Scenario) (Problems, error)) ([]Located, error) {
	root, err := parseScenario(path, text)
	var warnings, faults Problems
	if err == nil {
		d := &decoder{dir: filepath.Dir(path)}
		err = d.diagnose(path, d.withTables(root), func(sc *Scenario) (err error) {
			warnings, err = setUp(sc)
			return err
		})
	}
	if err != nil && !errors.As(err, &faults) {
		return nil, err
	}
	places := placesIn(root)
	var all []Located
	for k, p := range slices.Concat(faults, warnings) {
		found := Located{Message: p.Message, Line: p.Line, Doubt: p.Doubt || k >= len(faults), Path: places[p.node]}
		if p.File != path && p.File != "" {
			found.Message, found.Line = strings.TrimPrefix(p.String(), filepath.Dir(path)+string(filepath.Separator)), 0
		}
		if !slices.ContainsFunc(all, func(other Located) bool { return other.Message == found.Message && other.Line == found.Line }) {
			all = append(all, found)
		}
	}
	return all, nil
}

// placesIn gives for each node of an item the path of that item.
func placesIn(root *node) map[*node]Path {
	places := map[*node]Path{}
	var mark func(n *node, path Path)
	mark = func(n *node, path Path) {
		if places[n] != nil {
			return
		}
		places[n] = path
		for _, part := range slices.Concat(n.keys, n.values) {
			mark(part, path)
		}
	}
	var visit func(holder *node, path Path)
	visit = func(holder *node, path Path) {
		for at, key := range holder.keys {
			for k, item := range holder.values[at].values {
				if key.text == "floors" && path == nil {
					visit(item, Path{"floors", k})
				} else if holder.values[at].kind == listNode {
					mark(item, slices.Concat(path, Path{key.text, k}))
				}
			}
		}
	}
	if root != nil {
		visit(root, nil)
	}
	return places
}
