package gis

import (
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var format = drafttest.Text(ImportWKT)

func TestWKTWithCollectionsAndHeights(t *testing.T) {
	const text = `GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (MULTIPOLYGON Z (((0 0 0, 4 0 0, 4 4 0, 0 4 0, 0 0 0)), ((4 0 0, 6 0 0, 6 4 0, 4 4 0, 4 0 0)))),
		POLYGON Z ((0 0 3, 5 0 3, 5 5 3, 0 5 3, 0 0 3), (2 2 3, 3 2 3, 3 3 3, 2 3 3, 2 2 3)), POINT (1 1))`
	source := format.MustImport(t, "a.wkt", []byte(text), draft.Options{})
	mesh := drafttest.Mesh(t, source)
	drafttest.Near(t, drafttest.Area(mesh), 24+24, 1e-6)
	if mesh.Floors != 2 {
		t.Errorf("%d floors, want 2", mesh.Floors)
	}
	drafttest.Contains(t, source, "not carried over: a Point")
}

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	format.Refuses(t, "a.wkt", strings.Repeat("GEOMETRYCOLLECTION (", 100_000), "more than 64 deep")
}

func FuzzWKT(f *testing.F) {
	format.Fuzz(f, "a.wkt", []byte("GEOMETRYCOLLECTION (POLYGON Z ((0 0 0, 4 0 0, 4 4 1, 0 4 1, 0 0 0)), LINESTRING (0 0, 1 1), MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1))))"))
}
