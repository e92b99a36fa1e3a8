package sim_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

// fdsRun writes files as the description of FDS's format has them: two meshes of 10 × 4 × 3 m, side by side, with cells of 1 m.
type fdsRun struct {
	dir, index string
	files      int
}

func newFDSRun(t testing.TB) *fdsRun {
	r := &fdsRun{dir: t.TempDir(), index: "TITLE\n test\n\n"}
	for mesh := range 2 {
		r.index += fmt.Sprintf("GRID   mesh-%d\n 10 4 3 0 0\n\nPDIM\n %d %d 0 4 0 3 0 0 0\n\n", mesh, 10*mesh, 10*mesh+10)
		for axis, cells := range []int{10, 4, 3} {
			r.index += fmt.Sprintf("TRN%c\n 1\n 1 0.0 0.0\n", 'X'+axis)
			for node := range cells + 1 {
				r.index += fmt.Sprintf("%5d %.5E\n", node, float64(node+10*mesh*(1-min(axis, 1))))
			}
		}
		r.index += "OBST\n 1\n 0 1 0 1 0 0 1\n 0 1 0 1 0 0 -1 -1\n" // a flat one on the floor
	}
	return r
}

// add writes a horizontal slice over both meshes, with frames at 0 and 100 s and half of a third.
func (r *fdsRun) add(t testing.TB, keyword, quantity, unit string, k int32, value func(x, y, time float32) float32) {
	for mesh := range 2 {
		var data []byte
		record := func(payload any) {
			size := uint32(binary.Size(payload))
			data, _ = binary.Append(binary.LittleEndian.AppendUint32(data, size), binary.LittleEndian, payload)
			data = binary.LittleEndian.AppendUint32(data, size)
		}
		for range 3 {
			record([30]byte{})
		}
		record([6]int32{0, 10, 0, 4, k, k})
		for _, time := range []float32{0, 100, 200} {
			var values []float32
			for node := range 11 * 5 {
				values = append(values, value(float32(node%11+10*mesh), float32(node/11), time))
			}
			record(time)
			record(values)
		}
		r.files++
		name := fmt.Sprintf("case_%d.sf", r.files)
		r.index += fmt.Sprintf("%s %d # STRUCTURED & 0 10 0 4 %d %[3]d ! 1 0 3\n %s\n %s\n short\n %s\n", keyword, mesh+1, k, name, quantity, unit)
		write(t, filepath.Join(r.dir, name), data[:len(data)-100])
	}
	write(t, r.path(), []byte(r.index))
}

func (r *fdsRun) path() string { return filepath.Join(r.dir, "case.smv") }

func write(t testing.TB, path string, data []byte) {
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func smokyCorridor(t *testing.T) (*fdsRun, string) {
	r := newFDSRun(t)
	r.add(t, "SLCF", "SOOT EXTINCTION COEFFICIENT", "1/m", 2, func(x, y, time float32) float32 { return x/10 + y + time/50 })
	r.add(t, "SLCF", "SOOT EXTINCTION COEFFICIENT", "1/m", 1, func(_, _, _ float32) float32 { return 50 })
	r.add(t, "SLCF", "EXTINCTION", "", 2, func(_, _, _ float32) float32 { return 99 })
	r.add(t, "SLCC", "CARBON MONOXIDE VOLUME FRACTION", "mol/mol", 2, func(x, _, _ float32) float32 { return x * 0.001 })
	return r, fmt.Sprintf(`
rooms: [{shape: [[100, 0], [120, 0], [120, 4], [100, 4]], z: 6}]
exits: [{line: [[120, 0], [120, 4]], z: 6}]
crowds: [{at: [[104.2, 2]], z: 6, delay: 999}]
fds: {file: %q, offset: [100, 0, 6], start: 50}`, r.path())
}

func TestFDSSlicesAreReadWhereAndWhenPeopleAre(t *testing.T) {
	_, text := smokyCorridor(t)
	s, err := start(text)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if got := s.Smoke(0, r2.Vec{X: 12.5, Y: 1.25}); math.Abs(got-(1.25+1.25+1)) > 1e-5 {
		t.Errorf("the smoke at the start is %g", got)
	}
	if warnings := s.Warnings().Error(); !strings.Contains(warnings, "OXYGEN VOLUME FRACTION cover about 0 %") || !strings.Contains(warnings, "end 50 s into the run") {
		t.Errorf("warned of %s", warnings)
	}
	// The person is in the cell that ends at x = 5, which holds 5000 ppm.
	if w := run(t, text); math.Abs(w.People()[0].Incapacitated-319.5) > 0.5 || math.Abs(w.Smoke(0, r2.Vec{})-2) > 1e-5 {
		t.Errorf("got %+v, in smoke of %g", w.People()[0], w.Smoke(0, r2.Vec{}))
	}
}

func TestNobodySuffocatesUnderALintel(t *testing.T) {
	r := newFDSRun(t)
	r.index += "OBST\n 1\n 14 16 0 4 2 3 1\n 4 6 0 4 2 3 -1 -1\n"
	r.add(t, "SLCC", "OXYGEN MASS FRACTION", "kg/kg", 3, func(x, _, _ float32) float32 {
		if x == 15 || x == 16 {
			return 0
		}
		return 0.231
	})
	w := run(t, fmt.Sprintf(`
rooms: [{shape: [[0, 0], [20, 0], [20, 4], [0, 4]]}]
exits: [{line: [[20, 0], [20, 4]]}]
crowds: [{at: [[15, 2]], delay: 30}]
fds: {file: %q}`, r.path()))
	if p := w.People()[0]; p.Dose != 0 || !(p.Exited > 30) {
		t.Errorf("got %+v", p)
	}
}

func TestThePlansWallsKeepFDSSmokeInItsRoom(t *testing.T) {
	r := newFDSRun(t)
	r.index += "OBST\n 1\n 14 15 0 4 0 3 1\n 4 5 0 4 0 3 -1 -1\n" // the wall is 0.1 m thick in the plan
	r.add(t, "SLCC", "SOOT VISIBILITY", "m", 2, func(x, _, _ float32) float32 {
		return map[float32]float32{14: 30, 16: 2}[x]
	})
	s, err := start(fmt.Sprintf(`
rooms: [{shape: [[110, 0], [114, 0], [114, 4], [110, 4]]}, {shape: [[114.1, 0], [120, 0], [120, 4], [114.1, 4]]}]
exits: [{line: [[120, 0], [120, 4]]}]
crowds: [{at: [[118, 2]]}]
fds: {file: %q, offset: [100, 0, 0], visibility_factor: 8}`, r.path()))
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for x, want := range map[float64]float64{113.9: 0, 114.3: 4} {
		if got := s.Smoke(0, s.World().Mesh.Local(r2.Vec{X: x, Y: 2})); got != want {
			t.Errorf("the smoke at x = %g is %g, want %g", x, got, want)
		}
	}
}

func TestFDSHeightsAreListedAndDoubted(t *testing.T) {
	const text = `
rooms: [{shape: [[0, 0], [20, 0], [20, 4], [0, 4]]}, {shape: [[0, 0], [20, 0], [20, 4], [0, 4]], z: 4}]
exits: [{line: [[20, 0], [20, 4]]}]
crowds: [{at: [[4, 2]]}]
fds: {file: %q, offset: [0, 0, %g]}`
	r := newFDSRun(t)
	r.add(t, "SLCC", "SOOT OPTICAL DENSITY", "1/m", 1, func(_, _, _ float32) float32 { return 1 })
	for offset, c := range map[float64]struct{ height, warning string }{
		0:   {"0.50", "on the floor at z = 0, the FDS slices of smoke are read at 0.50 m above the floor: well below"},
		1.5: {"2.00", ""},
		2:   {"2.50", "2.50 m above the floor: well above"},
	} {
		s, err := start(fmt.Sprintf(text, r.path(), offset))
		if err != nil {
			t.Fatal(err)
		}
		s.Close()
		use, warnings := s.SliceUses()[0], s.Warnings().Error()
		if use.Above.String() != c.height || use.Z.String() != "0.50" || use.Source != "SOOT OPTICAL DENSITY" || math.Abs(use.Share-1) > 1e-9 {
			t.Errorf("at offset %g, uses %+v", offset, use)
		}
		if !strings.Contains(warnings, c.warning) || strings.Contains(warnings, "are read at") != (c.warning != "") ||
			!strings.Contains(warnings, "on the floor at z = 4, there is no FDS slice of smoke") {
			t.Errorf("at offset %g, warned of %s", offset, warnings)
		}
	}
}

func TestFDSSlicesInsideSolidsAreNotTakenForCleanAirUnremarked(t *testing.T) {
	r, text := smokyCorridor(t)
	const flat, solid = " 0 1 0 1 0 0 -1", " 0 10 0 4 0 3 -1"
	write(t, r.path(), []byte(strings.ReplaceAll(r.index, flat, solid)))
	refused(t, "lie inside obstructions", text)
	write(t, r.path(), []byte(strings.Replace(r.index, flat, solid, 1)))
	s, err := start(text)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if warnings := s.Warnings().Error(); !strings.Contains(warnings, "over about 32") || !strings.Contains(warnings, "smoke, CO lie in or beyond a solid") {
		t.Errorf("warned of %s", warnings) // 8 × 4 m are more than 2 m from gas
	}
}

func TestFaultyFDSFilesAreRefused(t *testing.T) {
	r, text := smokyCorridor(t)
	refused(t, "no FDS slice lies over the plan", text, "fds.offset=[0, 0, 6]")
	refused(t, "not those that this scenario was run with", text, "fds.sha256=abc")
	for want, change := range map[string][2]string{
		"beyond the TRNX":     {"& 0 10 0", "& 0 11 0"},
		"other cells":         {"& 0 10 0", "& 1 10 0"},
		"has no GRID":         {"SLCF 2 #", "SLCF 3 #"},
		"not in mol/mol":      {"mol/mol", "ppm"},
		"case_9.sf: no such":  {"case_1.sf", "case_9.sf"},
		"lists no horizontal": {"SLC", "BND"},
	} {
		write(t, r.path(), []byte(strings.ReplaceAll(r.index, change[0], change[1])))
		refused(t, want, text)
	}
	for end := 0; end < len(r.index); end += 37 { // must not panic
		write(t, r.path(), []byte(r.index[:end]))
		if s, err := start(text); err == nil {
			s.Close()
		}
	}
	write(t, r.path(), []byte(r.index))
	write(t, filepath.Join(r.dir, "case_1.sf"), make([]byte, 2000))
	refused(t, "is the file damaged", text)
}

func FuzzFDS(f *testing.F) {
	r := newFDSRun(f)
	r.add(f, "SLCC", "SOOT EXTINCTION COEFFICIENT", "1/m", 2, func(x, _, _ float32) float32 { return x })
	first := filepath.Join(r.dir, "case_1.sf")
	data, _ := os.ReadFile(first)
	f.Add([]byte(r.index), data)
	f.Fuzz(func(t *testing.T, index, data []byte) {
		write(t, r.path(), index)
		write(t, first, data)
		slices, _, _ := fds.Read(r.path())
		for _, slice := range slices {
			probe := fds.Probe{At: slice.Bounds().Center(), Z: slice.Z, Time: 50}
			if got := fds.NewField(slices, slice.Quantity).Read(&probe); !(got.Value >= 0) || got.Slice == nil && !got.Buried {
				t.Error("a slice that was read holds no number")
			}
		}
	})
}
