package wayfield_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/wayfield-sim/wayfield/"

// layers lists the packages from the bottom up, as docs/architecture.md does. None may depend on a higher layer.
var layers = [][]string{
	{"internal/base", "internal/study/statistics", "internal/model/flow"},
	{"internal/geom", "navmesh", "grid", "fim", "fmm", "force", "internal/model/crowd", "internal/model/scene"},
	{"internal/scenario", "internal/format", "examples"},
	{"internal/model"},
	{"internal/sim"},
	{"internal/results"},
	{"internal/study"},
	{"internal/validation", "validate", "internal/editor"},
	{"cmd", "tools"},
}

func layerOf(path string) int {
	return slices.IndexFunc(layers, func(folders []string) bool {
		return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") })
	})
}

// It follows that the five libraries hold nothing of the scenario or of any file format.
func TestImportsPointDown(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		if !strings.HasPrefix(paths[0], module) || strings.HasSuffix(paths[0], "test") { // the root, and helpers of tests
			continue
		}
		if layerOf(paths[0]) < 0 {
			t.Errorf("%s is in no layer", paths[0])
		}
		for _, dependency := range paths[1:] {
			if layerOf(dependency) > layerOf(paths[0]) {
				t.Errorf("%s depends on %s", paths[0], dependency)
			}
		}
	}
}
