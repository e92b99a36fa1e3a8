package main

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestEveryCommandHasExamplesWithItsOwnFlags(t *testing.T) {
	app := newApp()
	for _, command := range app.Commands {
		if len(usageExamples[command.Name]) == 0 {
			t.Errorf("`%s` has no example", command.Name)
		}
		for _, example := range usageExamples[command.Name] {
			for word := range strings.FieldsSeq(example) {
				if strings.HasPrefix(word, "--") && !slices.Contains(completions(app, []string{command.Name, word}), word) {
					t.Errorf("`%s` has no flag %s", command.Name, word)
				}
			}
		}
	}
}

func TestBashCompletes(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("no bash")
	}
	for words, want := range map[string]string{
		"co": "compare completion", "run hosp": "hospital-ward", "run x --stra": "--strategy", "compare x --movements sfpe,g": "sfpe,gcfm", "run help_t": "help_test.go",
	} {
		script := `source <(wayfield completion bash); COMP_WORDS=(wayfield ` + words + `); COMP_CWORD=$((${#COMP_WORDS[@]}-1)); _wayfield; echo "${COMPREPLY[@]}"`
		bash := exec.CommandContext(t.Context(), "bash", "-c", script)
		bash.Stderr = os.Stderr
		if got, err := bash.Output(); err != nil || strings.TrimSpace(string(got)) != want {
			t.Errorf("`%s` completes to %q, want %q; %v", words, got, want, err)
		}
	}
}
