// Package fds reads the horizontal slices of smoke and gases that the Fire Dynamics Simulator writes.
// It has been checked against the format's description only, not against files that FDS wrote.
package fds

import (
	"crypto/sha256"
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
)

// Quantity is something in the air.
type Quantity int

// Extinction is in 1/m, CO in ppm, and CO2 and O2 in %.
const (
	Extinction Quantity = iota
	CO
	CO2
	O2
	Quantities
)

// Names gives what FDS calls each Quantity.
var Names = [Quantities]string{"SOOT EXTINCTION COEFFICIENT", "CARBON MONOXIDE VOLUME FRACTION", "CARBON DIOXIDE VOLUME FRACTION", "OXYGEN VOLUME FRACTION"}

var (
	units  = [Quantities]string{"1/m", "mol/mol", "mol/mol", "mol/mol"}
	scales = [Quantities]float32{1, 1e6, 100, 100}
)

// index is a .smv file being read.
type index struct {
	path   string
	lines  []string
	at     int
	meshes [][3][]float64 // the coordinates of the nodes along each axis
	cells  [][3]int       // by mesh
	slices []Slice
}

// Read returns the slices that a .smv file lists, and a digest of them.
func Read(path string) (found []Slice, digest string, err error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	x := index{path: path, lines: strings.Split(text.Body, "\n")}
	if err := x.parse(); err != nil {
		return nil, "", fmt.Errorf("%s:%d: %w", path, min(x.at+1, len(x.lines)), err)
	}
	if len(x.slices) == 0 {
		return nil, "", fmt.Errorf("%s lists no horizontal slice of %s; it should be the .smv file of a run with such &SLCF lines", path, strings.Join(Names[:], ", "))
	}
	hash := sha256.New()
	for i := range x.slices {
		s := &x.slices[i]
		_, _ = fmt.Fprintln(hash, s.Quantity, s.Z, s.xs, s.ys, s.centred) // a hash takes all
		if err := s.load(hash); err != nil {
			return nil, "", fmt.Errorf("%s: %w", s.path, err)
		}
	}
	return x.slices, fmt.Sprintf("%x", hash.Sum(nil)), nil
}

func (x *index) parse() (err error) {
	for ; x.at < len(x.lines); x.at++ {
		switch keyword, _, _ := strings.Cut(strings.TrimSpace(strings.ReplaceAll(x.lines[x.at], "\t", " ")), " "); keyword {
		case "GRID":
			err = x.grid()
		case "TRNX", "TRNY", "TRNZ":
			err = x.nodes(int(keyword[3] - 'X'))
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

func (x *index) grid() error {
	counts, err := x.numbers(3)
	if err == nil {
		x.meshes, x.cells = append(x.meshes, [3][]float64{}), append(x.cells, [3]int{int(counts[0]), int(counts[1]), int(counts[2])})
	}
	return err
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
	for range x.cells[mesh][axis] + 1 {
		node, err := x.numbers(2)
		if err != nil {
			return err
		}
		if len(nodes) > 0 && node[1] <= nodes[len(nodes)-1] {
			return fmt.Errorf("the coordinates of TRN%c do not rise", 'X'+axis)
		}
		nodes = append(nodes, node[1])
	}
	x.meshes[mesh][axis] = nodes
	return nil
}

var sliceLine = regexp.MustCompile(`^\s*SLC[FC]\s+(\d+).*&\s*(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+(\d+)\s+(\d+)`)

func (x *index) slice(centred bool) error {
	start := x.at
	found, file, name, _, unit := sliceLine.FindStringSubmatch(x.lines[x.at]), x.next(), x.next(), x.next(), x.next()
	if name == "EXTINCTION COEFFICIENT" {
		name = Names[Extinction]
	}
	s := Slice{Quantity: Quantity(slices.Index(Names[:], name)), centred: centred, path: filepath.Join(filepath.Dir(x.path), filepath.Base(file))}
	if s.Quantity < 0 {
		return nil
	}
	end := x.at
	x.at = start
	if found == nil {
		return fmt.Errorf("expected `SLCF mesh … & i1 i2 j1 j2 k1 k2`, as FDS 6 writes it")
	}
	mesh, _ := strconv.Atoi(found[1]) // the pattern makes it a number, and one too large is refused below
	if mesh < 1 || mesh > len(x.meshes) {
		return fmt.Errorf("the slice is in mesh %s, which has no GRID before it", found[1])
	}
	if unit != units[s.Quantity] {
		return fmt.Errorf("%s is in `%.30s`, not in %s", name, unit, units[s.Quantity])
	}
	var along [3][]float64
	for axis, nodes := range x.meshes[mesh-1] {
		first, _ := strconv.Atoi(found[2+2*axis])
		last, _ := strconv.Atoi(found[3+2*axis])
		if first > last || last >= len(nodes) {
			return fmt.Errorf("the slice reaches beyond the TRN%c of mesh %d", 'X'+axis, mesh)
		}
		along[axis], s.bounds[2*axis], s.bounds[2*axis+1] = nodes[first:last+1], int32(first), int32(last)
	}
	x.at = end
	if len(along[2]) == 1 && len(along[0]) > 1 && len(along[1]) > 1 {
		s.xs, s.ys, s.Z = along[0], along[1], along[2][0]
		x.slices = append(x.slices, s)
	}
	return nil
}
