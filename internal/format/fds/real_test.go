package fds_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/fds"
)

// openReal reads output that FDS wrote, which is not part of the repository. The values expected of it are fdsreader's.
func openReal(t *testing.T, name string, count int, z float64) fds.Run {
	path := filepath.Join("../../../../shared/fds", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the FDS output is absent: %v", err)
	}
	run, err := fds.Open(path, fds.Defaults)
	if err != nil {
		t.Fatal(err)
	}
	run.Warnings = slices.DeleteFunc(run.Warnings, func(w string) bool { return strings.HasPrefix(w, "slices of temperature") }) // their files were not kept
	if len(run.Slices) != count || float32(run.Slices[0].Z) != float32(z) || len(run.Warnings) > 0 {
		t.Errorf("read %d slices, the first at %g m, with warnings %q", len(run.Slices), run.Slices[0].Z, run.Warnings)
	}
	return run
}

func TestRealSlicesAtNodes(t *testing.T) {
	run := openReal(t, "fdsreader-two-meshes/smoke_sensor.smv", 2, 2.25)
	expect(t, run, fds.Extinction, head(2, 5, 120), 0.295889)
	expect(t, run, fds.Extinction, head(8, 2, 120), 0.539780)
	expect(t, run, fds.Extinction, head(2, 5.24, 120), 0.295889) // under a lintel, where the next node holds 0
}

func TestRealSlicesInCells(t *testing.T) {
	run := openReal(t, "fdsvismap-room-fire/model.smv", 8, 2.05)
	expect(t, run, fds.Extinction, head(2.05, 1.55, 180), 0.074738)
	expect(t, run, fds.Extinction, head(12.05, 3.95, 180), 0.381804)

	// The wall from y = 3 to 3.1 holds 0, with smoke on both sides.
	for inside, beside := range map[float64]float64{3.02: 2.95, 3.08: 3.15} {
		probe := head(1.55, beside, 180)
		want := fds.NewField(run.Slices, fds.Extinction).Read(&probe).Value
		if want < 0.1 {
			t.Errorf("the smoke beside the wall is %g", want)
		}
		expect(t, run, fds.Extinction, head(1.55, inside, 180), want)
	}
}
