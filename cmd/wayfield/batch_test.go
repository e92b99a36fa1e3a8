package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

const tinyHall = `
rooms: [{name: hall, shape: {file: hall.wkt}}]
exits: [{name: out, line: [[5, 2], [5, 3]]}]
crowds: [{name: visitors, in: hall, count: 6}]`

// workspace is a folder with a study in it. Its name would break a careless shell script.
type workspace struct {
	*testing.T
	dir string
}

func newWorkspace(t *testing.T, study string) workspace {
	t.Helper()
	w := workspace{t, filepath.Join(t.TempDir(), `it's 100% "$(touch hacked)" %j`)}
	if err := os.Mkdir(w.dir, 0o700); err != nil {
		t.Fatal(err)
	}
	w.write("hall.wkt", "POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))")
	w.write("my hall.yaml", tinyHall)
	w.write("study.yaml", "scenario: my hall.yaml\n"+study)
	return w
}

func (w workspace) write(name, text string) {
	w.Helper()
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600); err != nil {
		w.Fatal(err)
	}
}

func (w workspace) read(name string) string {
	w.Helper()
	data, err := os.ReadFile(filepath.Join(w.dir, name))
	if err != nil {
		w.Fatal(err)
	}
	return string(data)
}

func (w workspace) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(w.Context(), program, args...)
	cmd.Dir = w.dir
	return cmd
}

// batch runs the study into a folder, checks the exit status, and returns what was printed.
func (w workspace) batch(status int, folder string, flags ...string) string {
	w.Helper()
	cmd := w.command("wayfield", append([]string{"batch", "study.yaml", "-o", folder}, flags...)...)
	printed, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != status {
		w.Fatalf("status %d, want %d:\n%s", cmd.ProcessState.ExitCode(), status, printed)
	}
	return string(printed)
}

// journalLines counts the runs that were made for a folder, repeats included.
func (w workspace) journalLines(folder string) (count int) {
	entries, _ := os.ReadDir(filepath.Join(w.dir, folder, "journal"))
	for _, entry := range entries {
		count += strings.Count(w.read(filepath.Join(folder, "journal", entry.Name())), "\n")
	}
	return count
}

func (w workspace) await(what string, done func() bool) {
	w.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (w workspace) sameResults(a, b string) {
	w.Helper()
	for _, name := range []string{"runs.csv", "statistics.csv"} {
		if w.read(filepath.Join(a, name)) != w.read(filepath.Join(b, name)) {
			w.Errorf("%s differs between %s and %s", name, a, b)
		}
	}
}

func (w workspace) column(file, heading string) (cells []string) {
	w.Helper()
	rows, err := csv.NewReader(strings.NewReader(w.read(file))).ReadAll()
	if err != nil || !slices.Contains(rows[0], heading) {
		w.Fatalf("%s has no column %s: %v", file, heading, err)
	}
	for _, row := range rows[1:] {
		cells = append(cells, row[slices.Index(rows[0], heading)])
	}
	return cells
}

const gridStudy = "strategies: [static, dynamic]\nruns: 40\nvary: {settings.g: [1, 2.5], crowds.visitors.count: [3, 8]}"

func TestAStudySurvivesKillsShardsAndCompany(t *testing.T) {
	t.Parallel()
	const runs = 320
	w := newWorkspace(t, gridStudy)
	w.batch(0, "calm", "--threads", "1")

	for kills := 0; w.journalLines("killed") < runs-100; kills++ {
		cmd, before := w.command("wayfield", "batch", "study.yaml", "-o", "killed"), w.journalLines("killed")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		w.await("more runs", func() bool { return w.journalLines("killed") >= before+20*min(kills, 2) })
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
	w.write("killed/journal/torn.txt", `1234abcd {"combination":0,"run":0,"strategy":"sta`)
	w.batch(0, "killed")
	if w.journalLines("killed") != runs {
		t.Errorf("%d runs were made for %d rows", w.journalLines("killed"), runs)
	}
	w.sameResults("calm", "killed")

	w.batch(0, "sharded", "--shard", "3/3")
	w.batch(0, "sharded", "--shard", "1/3")
	w.batch(1, "sharded", "--merge")
	if printed := w.batch(0, "sharded"); !strings.Contains(printed, "runs made now: 107") {
		t.Errorf("a third was left, but:\n%s", printed)
	}
	w.sameResults("calm", "sharded")

	other := w.command("wayfield", "batch", "study.yaml", "-o", "shared")
	var printed bytes.Buffer
	other.Stderr = &printed
	if other.Start() != nil {
		t.Fatal("cannot start a second process")
	}
	w.batch(0, "shared")
	if other.Wait() != nil {
		t.Errorf("the second process failed: %s", &printed)
	}
	w.sameResults("calm", "shared")
}

func TestARowCanBeReplayed(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "runs: 2\nseed: 7\nvary: {crowds.visitors.speed: [1, {uniform: [0.5, 0.9]}], crowds.visitors.name: [\"=it's\"]}")
	w.batch(0, "out")
	replay, time := w.column("out/runs.csv", "replay")[3], w.column("out/runs.csv", "evacuation_time")[3]
	if printed, err := w.command("sh", "-c", replay+" -o replayed").CombinedOutput(); err != nil {
		t.Fatalf("%s: %s", replay, printed)
	}
	if seconds, _ := strconv.ParseFloat(time, 64); !strings.Contains(w.read("replayed/summary.json"), fmt.Sprintf(`"evacuation_time": %g,`, seconds)) {
		t.Errorf("%s does not give %s s", replay, time)
	}
}

func TestChangesAreNeverMixedIn(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "runs: 2")
	w.batch(0, "out")
	w.write("study.yaml", "scenario: my hall.yaml\nruns: 3 # one more")
	if printed := w.batch(0, "out"); !strings.Contains(printed, "runs made now: 1") {
		t.Errorf("more runs should add to those there:\n%s", printed)
	}
	for file, change := range map[string][2]string{
		"hall.wkt": {"0 5,", "0 6,"}, "my hall.yaml": {"count: 6", "count: 7"}, "study.yaml": {"runs: 3", "seed: 2\nruns: 3"}, "out/study.json": {`"build": "`, `"build": "0`},
	} {
		text := w.read(file)
		w.write(file, strings.Replace(text, change[0], change[1], 1))
		if printed := w.batch(2, "out"); !strings.Contains(printed, "has changed") && !strings.Contains(printed, "another build") {
			t.Errorf("after a change to %s: %s", file, printed)
		}
		w.write(file, text)
	}
	w.batch(2, ".")
}

func TestEveryCombinationIsCheckedFirst(t *testing.T) {
	t.Parallel()
	for study, want := range map[string]string{
		"vary: {crowds.visitors.count: [5, 900]}": "in the combination crowds.visitors.count=900",
		"vary: {settings.gg: [1]}":                "did you mean `g`?",
		"strategies: [static, dinamic]":           "study.yaml:2: unknown strategy",
		"vary: {settings.g: {from: 1, to: 2}}":    "needs `steps`",
		"design: latin-hypercube":                 "`samples`",
		"runs: many":                              "`runs` must be a number",
	} {
		w := newWorkspace(t, study)
		if printed := w.batch(2, "out"); !strings.Contains(printed, want) || exists(filepath.Join(w.dir, "out")) {
			t.Errorf("%s gives %s", study, printed)
		}
	}
}

func TestAFailingRunIsRecordedAndTheRestGoOn(t *testing.T) {
	t.Parallel()
	// With some seeds the one visitor is too broad for the exit.
	w := newWorkspace(t, "runs: 12\nvary: {crowds.visitors: [{at: [[1, 1]], radius: {uniform: [0.3, 0.6]}}]}")
	for seed := 1; exec.CommandContext(t.Context(), "wayfield", "check", filepath.Join(w.dir, "my hall.yaml"), "--seed", strconv.Itoa(seed),
		"--set", "crowds.visitors={at: [[1, 1]], radius: {uniform: [0.3, 0.6]}}").Run() != nil; seed++ {
		w.write("my hall.yaml", tinyHall+fmt.Sprintf("\nsettings: {seed: %d}", seed+1))
	}
	w.batch(1, "out")
	if statuses := w.column("out/runs.csv", "status"); len(statuses) != 12 || !slices.Contains(statuses, "failed") || statuses[0] != "finished" {
		t.Errorf("got %v", statuses)
	}
}

func TestALatinHypercubeCoversEachStratumOnce(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "runs: 1\ndesign: latin-hypercube\nsamples: 10\nvary: {settings.g: {from: 0, to: 10}, settings.h: {from: 0, to: 10}, settings.p: [0, 1]}")
	w.batch(0, "out")
	strata := func(key string) (digits string) {
		for _, value := range w.column("out/runs.csv", key) {
			digits += value[:1]
		}
		return digits
	}
	sorted := func(digits string) string { return string(slices.Sorted(slices.Values([]byte(digits)))) }
	if g, h, p := strata("settings.g"), strata("settings.h"), strata("settings.p"); sorted(g) != "0123456789" || sorted(h) != sorted(g) || g == h || sorted(p) != "0000011111" {
		t.Errorf("the strata are %s, %s and %s", g, h, p)
	}
}

func TestAutoAddsRunsUntilThePrecisionIsReached(t *testing.T) {
	t.Parallel()
	w := newWorkspace(t, "strategies: [gsp]\nruns: auto\nprecision: {mean: 0.025, p95: 0.2}\nvary: {crowds.visitors.speed: [1.3, {uniform: [0.5, 2]}]}")
	w.batch(0, "whole")
	runs, mean, high := w.column("whole/statistics.csv", "runs"), w.column("whole/statistics.csv", "evacuation_time"), w.column("whole/statistics.csv", "evacuation_time_high")
	number := func(text string) float64 { x, _ := strconv.ParseFloat(text, 64); return x }
	if number(runs[0]) < 80 || number(runs[1]) <= 2*number(runs[0]) || number(high[1]) > 1.025*number(mean[1]) {
		t.Errorf("%v runs give means of %v, up to %v", runs, mean, high)
	}
	w.batch(0, "parts", "--shard", "2/2")
	w.batch(0, "parts")
	w.sameResults("whole", "parts")
}
