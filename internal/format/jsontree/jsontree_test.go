package jsontree_test

import (
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/format/jsontree"
)

var format = drafttest.JSON(func(*draft.Draft, *jsontree.Value) {})

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	format.Refuses(t, "a.geojson", strings.Repeat("[", 100)+strings.Repeat("]", 100), "limit of 64")
	format.Refuses(t, "a.scenario", "{\n\"scenario\": ,}", "a.scenario:2: this is not valid JSON")
}
