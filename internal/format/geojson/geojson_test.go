package geojson

import (
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var format = drafttest.JSON(Import)

func TestGeoJSONIsProjected(t *testing.T) {
	source := format.MustImport(t, "site.geojson", drafttest.Sample(t, "site.geojson"), draft.Options{})
	drafttest.Near(t, drafttest.Evacuate(t, source, 9), 0.0004*55800*0.0001*111412, 0.05) // the lengths of a degree at 60° N
	drafttest.Contains(t, source, "Café", "`colour`", "name: gate")
}

func FuzzGeoJSON(f *testing.F) { format.Fuzz(f, "a.geojson", drafttest.Sample(f, "site.geojson")) }
