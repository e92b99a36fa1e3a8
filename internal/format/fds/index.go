package fds

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// index is a .smv file being read.
type index struct {
	path     string
	lines    []string
	at       int
	sources  []source
	meshes   []*mesh
	slices   []Slice
	geometry bool // the run has &GEOM solids
}

func (x *index) parse() (err error) {
	for ; x.at < len(x.lines); x.at++ {
		words := strings.Fields(x.lines[x.at])
		if len(words) == 0 {
			continue
		}
		switch keyword := words[0]; keyword {
		case "TITLE", "CHID", "SURFACE", "MATERIAL":
			x.next() // the user's own words, which may be a keyword
		case "GRID":
			err = x.grid()
		case "TRNX", "TRNY", "TRNZ":
			err = x.nodes(int(keyword[3] - 'X'))
		case "OBST":
			err = x.obstructions()
		case "SHOW_OBST", "HIDE_OBST":
			err = x.event(words)
		case "GEOM":
			x.geometry = x.geometry || len(words) == 1 || words[1] != "0"
		case "SLCF", "SLCC":
			err = x.slice(keyword == "SLCC")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// next returns the next line, or nothing after the last.
func (x *index) next() string {
	x.at++
	if x.at >= len(x.lines) {
		return ""
	}
	return strings.TrimSpace(x.lines[x.at])
}

// numbers returns the first so many of the next line.
func (x *index) numbers(count int) ([]float64, error) {
	fields, values := strings.Fields(x.next()), make([]float64, count)
	if len(fields) < count {
		return nil, fmt.Errorf("expected %d numbers; is the file cut short?", count)
	}
	for i := range values {
		var err error
		if values[i], err = strconv.ParseFloat(fields[i], 64); err != nil || !(math.Abs(values[i]) < 1e8) {
			return nil, fmt.Errorf("expected a number, not `%.30s`", fields[i])
		}
	}
	return values, nil
}

// integers returns the first so many of the next line.
func (x *index) integers(count int) ([]int, error) {
	values, err := x.numbers(count)
	whole := make([]int, len(values))
	for i, value := range values {
		if value != math.Trunc(value) {
			return nil, fmt.Errorf("expected a whole number, not %g", value)
		}
		whole[i] = int(value)
	}
	return whole, err
}

func (x *index) grid() error {
	counts, err := x.integers(3)
	if err != nil {
		return err
	}
	if min(counts[0], counts[1], counts[2]) < 1 {
		return fmt.Errorf("a GRID needs at least one cell along each axis, not %v", counts)
	}
	x.meshes = append(x.meshes, &mesh{cells: [3]int(counts)})
	return nil
}

func (x *index) nodes(axis int) error {
	mesh := len(x.meshes) - 1
	if mesh < 0 {
		return fmt.Errorf("TRN%c comes before any GRID", 'X'+axis)
	}
	skipped, err := x.numbers(1)
	if err != nil {
		return err
	}
	x.at += max(0, int(skipped[0]))
	var nodes []float64
	for range x.meshes[mesh].cells[axis] + 1 {
		node, err := x.numbers(2)
		if err != nil {
			return err
		}
		if len(nodes) > 0 && node[1] <= nodes[len(nodes)-1] {
			return fmt.Errorf("the coordinates of TRN%c do not rise", 'X'+axis)
		}
		nodes = append(nodes, node[1])
	}
	x.meshes[mesh].nodes[axis] = nodes
	return nil
}

var sliceLine = regexp.MustCompile(`^\s*SLC[FC]\s+(\d+).*&\s*(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+(\d+)`)

func (x *index) slice(centred bool) error {
	start := x.at
	found, file, name, _, unit := sliceLine.FindStringSubmatch(x.lines[x.at]), x.next(), x.next(), x.next(), x.next()
	end := x.at
	x.at = start
	if end >= len(x.lines) {
		return fmt.Errorf("the slice lacks some of its four lines; is the file cut short?")
	}
	if file == "" || name == "" {
		return fmt.Errorf("expected the slice's file and quantity on the next two lines")
	}
	source, err := findSource(x.sources, name, unit)
	if source == nil {
		if err == nil {
			x.at = end
		}
		return err
	}
	if found == nil {
		return fmt.Errorf("expected `SLCF mesh … & i1 i2 j1 j2 k1 k2`, as FDS 6 writes it")
	}
	mesh, _ := strconv.Atoi(found[1]) // the pattern makes it a number, and one too large is refused below
	if mesh < 1 || mesh > len(x.meshes) {
		return fmt.Errorf("the slice is in mesh %s, which has no GRID before it", found[1])
	}
	s := Slice{Quantity: source.quantity, source: source, mesh: x.meshes[mesh-1], centred: centred}
	s.path = filepath.Join(filepath.Dir(x.path), filepath.Base(file))
	var along [3][]float64
	for axis, nodes := range s.mesh.nodes {
		first, _ := strconv.Atoi(found[2+2*axis])
		last, _ := strconv.Atoi(found[3+2*axis])
		if first > last || last >= len(nodes) {
			return fmt.Errorf("the slice reaches beyond the TRN%c of mesh %d", 'X'+axis, mesh)
		}
		along[axis], s.bounds[2*axis], s.bounds[2*axis+1] = nodes[first:last+1], int32(first), int32(last)
	}
	x.at = end
	if len(along[2]) == 1 && len(along[0]) > 1 && len(along[1]) > 1 {
		s.xs, s.ys = along[0], along[1]
		s.setHeight()
		x.slices = append(x.slices, s)
	}
	return nil
}
