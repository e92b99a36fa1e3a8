package vadere

import (
	"bytes"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var format = drafttest.JSON(Import)

func TestVadereLayoutsAgree(t *testing.T) {
	newer := format.MustImport(t, "new.scenario", drafttest.Sample(t, "new.scenario"), draft.Options{})
	older := format.MustImport(t, "old.scenario", drafttest.Sample(t, "old.scenario"), draft.Options{})
	if a, b := drafttest.Parse(t, newer).YAML(), drafttest.Parse(t, older).YAML(); !bytes.Equal(a, b) {
		t.Errorf("the layouts differ:\n%s\n%s", a, b)
	}
	drafttest.Near(t, drafttest.Evacuate(t, newer, 6), 20*6-2, 1e-6)
	drafttest.Contains(t, newer, "seed: -9007199254740993", "`teleporter`", "{wait: 3}")
}

func FuzzVadere(f *testing.F) {
	format.Fuzz(f, "a.scenario", drafttest.Sample(f, "new.scenario"), drafttest.Sample(f, "old.scenario"))
}
