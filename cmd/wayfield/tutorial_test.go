package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestTheTutorialRunsAsWritten(t *testing.T) {
	if testing.Short() {
		t.Skip("makes over a hundred runs")
	}
	text, err := os.ReadFile("../../docs/tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for _, file := range regexp.MustCompile("(?s)ave this as `(.*?)`.*?```yaml\n(.*?)```").FindAllSubmatch(text, -1) {
		if err := os.WriteFile(filepath.Join(folder, string(file[1])), file[2], 0o600); err != nil {
			t.Fatal(err)
		}
	}
	commands := regexp.MustCompile("(?m)^wayfield (.*)$").FindAllStringSubmatch(string(text), -1)
	if len(commands) == 0 {
		t.Fatal("it has no commands")
	}
	for _, line := range commands {
		command := exec.CommandContext(t.Context(), "wayfield", strings.Fields(line[1])...)
		command.Dir = folder
		if printed, err := command.CombinedOutput(); err != nil || strings.Contains(string(printed), "warning") {
			t.Errorf("%s: %v\n%s", line[0], err, printed)
		}
	}
}
