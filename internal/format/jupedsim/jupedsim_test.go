package jupedsim

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/wayfield-sim/wayfield/internal/format/archive"
	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/draft/drafttest"
)

var (
	format        = drafttest.JSON(Import)
	archiveFormat = drafttest.Bytes(func(d *draft.Draft, data []byte) {
		if folder, err := archive.Unzip(data); d.Check(err) {
			ImportFolder(d, folder)
		}
	})
)

func zipped(t testing.TB, files ...string) []byte {
	t.Helper()
	var data bytes.Buffer
	writer := zip.NewWriter(&data)
	for file := range slices.Chunk(files, 2) {
		member, _ := writer.Create(file[0])
		_, _ = member.Write([]byte(file[1]))
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestWebExportKeepsTheOrderOfCheckpoints(t *testing.T) {
	source := format.MustImport(t, "web.json", drafttest.Sample(t, "web.json"), draft.Options{})
	drafttest.Near(t, drafttest.Evacuate(t, source, 7), 158, 1e-6)
	drafttest.Contains(t, source, "[{goto: z}, {wait: 2}, {goto: a}], goal: out", "weibull: [2, 4]", "max_flow: 0.8")
	geometry, rest, _ := strings.Cut(string(drafttest.Sample(t, "web.json")), "\n")
	packedFiles := zipped(t, "web/config.json", "{"+rest, "web/geometry.wkt", strings.Split(geometry, `"`)[3])
	if packed := archiveFormat.MustImport(t, "web.zip", packedFiles, draft.Options{}); !bytes.Equal(drafttest.Parse(t, packed).YAML(), drafttest.Parse(t, source).YAML()) {
		t.Errorf("the archive gives\n%s", packed.Text)
	}
}

func TestFaultsAndLimitsAreNamed(t *testing.T) {
	archiveFormat.Refuses(t, "a.zip", string(zipped(t, "a.json", strings.Repeat(" ", 129<<20))), "limit of 128 MB")
}

func FuzzWeb(f *testing.F) { format.Fuzz(f, "a.json", drafttest.Sample(f, "web.json")) }

func FuzzArchive(f *testing.F) {
	archiveFormat.Fuzz(f, "a.zip", zipped(f, "a.json", string(drafttest.Sample(f, "web.json"))))
}
