package ifc_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
	"github.com/wayfield-sim/wayfield/internal/format/ifc"
	"github.com/wayfield-sim/wayfield/internal/format/importer"
)

func loadZipped(t *testing.T, names ...string) (importer.Source, error) {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	for _, name := range names {
		member, _ := writer.Create(name)
		_, _ = member.Write([]byte(ifc.House()))
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "house.ifcZIP")
	if err := os.WriteFile(path, data.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return importer.Load(path, importer.Options{Occupancy: 10})
}

// The house has 53.8 m² of office upstairs, and 4 m² below.
func TestAZippedModel(t *testing.T) {
	source, err := loadZipped(t, "export/HOUSE.IFC")
	if err != nil {
		t.Fatal(err)
	}
	drafttest.Evacuate(t, source, 6)
	if _, err := loadZipped(t, "a.ifc", "b.ifc"); err == nil || !strings.Contains(err.Error(), "2 IFC files") {
		t.Errorf("two models give %v", err)
	}
}
