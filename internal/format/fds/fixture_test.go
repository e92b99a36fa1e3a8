package fds_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

// model writes FDS output for meshes of 4 × 4 × 3 m in a row along x, with cells of 0.5 m and frames at 0, 10 and 20 s.
type model struct {
	t      *testing.T
	dir    string
	index  string
	meshes [][]block
	files  int
}

// block is an obstruction by its nodes: i1, i2, j1, j2, k1, k2.
type block [6]int

const cellSize = 0.5

// newModel takes the obstructions of each mesh. A mesh with nil has no OBST block.
func newModel(t *testing.T, meshes ...[]block) *model {
	m := &model{t: t, dir: t.TempDir(), meshes: meshes, index: "TITLE\n OBST trial\n\n"}
	for number, blocks := range meshes {
		m.index += "GRID mesh\n 8 8 6 0\n\n"
		for axis, cells := range []int{8, 8, 6} {
			m.index += fmt.Sprintf("TRN%c\n 0\n", 'X'+axis)
			first := [3]int{8 * number}[axis]
			for node := range cells + 1 {
				m.index += fmt.Sprintln(node, float64(first+node)*cellSize)
			}
		}
		if blocks == nil {
			continue
		}
		m.index += fmt.Sprintf("OBST\n %d\n", len(blocks))
		for i := range blocks {
			m.index += fmt.Sprintln(" 0.0 0.0 0.0 0.0 0.0 0.0", i+1)
		}
		for _, b := range blocks {
			m.index += fmt.Sprintln("", b[0], b[1], b[2], b[3], b[4], b[5], -1, -1)
		}
	}
	return m
}

type gas func(x, time float64) float64

func uniform(value float64) gas { return func(_, _ float64) float64 { return value } }

// step is one value left of x = at, and another right of it.
func step(at, left, right float64) gas {
	return func(x, _ float64) float64 {
		if x < at {
			return left
		}
		return right
	}
}

func (m *model) solid(mesh, i, j, k int) bool {
	for _, b := range m.meshes[mesh] {
		if b[0] < i && i <= b[1] && b[2] < j && j <= b[3] && b[4] < k && k <= b[5] {
			return true
		}
	}
	return i < 1 || i > 8 || j < 1 || j > 8
}

// written is what FDS stores: the mean of the gas cells at a node or in a cell, and 0 if there is none.
func (m *model) written(mesh, i, j, k int, centred bool, value gas, time float64) float32 {
	around := 8
	if centred {
		around = 1
	}
	sum, count := 0.0, 0.0
	for n := range around {
		if !m.solid(mesh, i+n&1, j+n>>1&1, k+n>>2) {
			sum += value((float64(8*mesh+i+n&1)-0.5)*cellSize, time)
			count++
		}
	}
	return float32(sum / max(1, count))
}

// add writes a slice through every mesh at node k. The keyword is SLCF or SLCC.
func (m *model) add(keyword, name, unit string, k int, value gas) *model {
	for mesh := range m.meshes {
		var data []byte
		record := func(payload any) {
			size := uint32(binary.Size(payload))
			data, _ = binary.Append(binary.LittleEndian.AppendUint32(data, size), binary.LittleEndian, payload)
			data = binary.LittleEndian.AppendUint32(data, size)
		}
		for range 3 {
			record([30]byte{})
		}
		record([6]int32{0, 8, 0, 8, int32(k), int32(k)})
		for _, time := range []float64{0, 10, 20} {
			var values []float32
			for node := range 9 * 9 {
				values = append(values, m.written(mesh, node%9, node/9, k, keyword == "SLCC", value, time))
			}
			record(float32(time))
			record(values)
		}
		m.files++
		m.index += fmt.Sprintf("%s %d # STRUCTURED & 0 8 0 8 %d %[3]d ! 1 0 3\n %d.sf\n %s\n short\n %s\n", keyword, mesh+1, k, m.files, name, unit)
		m.write(fmt.Sprint(m.files, ".sf"), data)
	}
	return m
}

func (m *model) smoke(keyword string, k int, value gas) *model {
	return m.add(keyword, "SOOT EXTINCTION COEFFICIENT", "1/m", k, value)
}

func (m *model) write(name string, data []byte) string {
	path := filepath.Join(m.dir, name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		m.t.Fatal(err)
	}
	return path
}

func (m *model) open(constants fds.Constants) fds.Run {
	m.t.Helper()
	run, err := fds.Open(m.write("case.smv", []byte(m.index)), constants)
	if err != nil {
		m.t.Fatal(err)
	}
	return run
}

func head(x, y, time float64) fds.Probe { return fds.Probe{At: r2.Vec{X: x, Y: y}, Z: 1.6, Time: time} }

func expect(t *testing.T, run fds.Run, q fds.Quantity, probe fds.Probe, want float64) {
	t.Helper()
	got := fds.NewField(run.Slices, q).Read(&probe)
	if got.Slice == nil || !(math.Abs(got.Value-want) <= 1e-5*max(want, 0.1)) {
		t.Errorf("%v at %v and %g s is %g (found: %t), want %g", q, probe.At, probe.Time, got.Value, got.Slice != nil, want)
	}
}

func eachCentring(t *testing.T, test func(t *testing.T, keyword string)) {
	for _, keyword := range []string{"SLCF", "SLCC"} {
		t.Run(keyword, func(t *testing.T) { test(t, keyword) })
	}
}
