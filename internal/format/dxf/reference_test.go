//go:build reference

package dxf

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

func sameFloorThroughDWG(t *testing.T, text []byte) {
	in, out := filepath.Join(t.TempDir(), "a.dxf"), filepath.Join(t.TempDir(), "a.dwg")
	if err := os.WriteFile(in, text, 0o600); err != nil {
		t.Fatal(err)
	}
	if said, err := exec.CommandContext(t.Context(), "dxf2dwg", "-o", out, in).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%.500s", err, said)
	}
	data, err := os.ReadFile(out)
	if err != nil || !IsBinary(data) {
		t.Fatal("no DWG was written: ", err)
	}
	_, want := drafttest.Plan(t, format.MustImport(t, "a.dxf", text, draft.Options{}))
	_, got := drafttest.Plan(t, format.MustImport(t, "a.dwg", data, draft.Options{}))
	drafttest.Near(t, got[0], want[0], 0.01)
}

func TestReferenceDWGGivesTheSameFloor(t *testing.T) {
	t.Run("own", func(t *testing.T) { sameFloorThroughDWG(t, drafttest.Sample(t, "office.dxf")) })
	t.Run("pavilion", func(t *testing.T) { sameFloorThroughDWG(t, drafttest.Shared(t, "buildings/barcelona-2013.dxf")) })
}
