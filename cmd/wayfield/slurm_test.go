//go:build slurm

package main

import (
	"regexp"
	"strings"
	"testing"
)

// TestSlurmGivesTheLocalResult needs the cluster of .ci/slurm, whose arrays hold four tasks and whose default partition is down.
func TestSlurmGivesTheLocalResult(t *testing.T) {
	const runs = 160
	w := newWorkspace(t, "name: \"a 'name'; $(touch hacked)\"\nstrategies: [static, dynamic]\nruns: 40\nvary: {crowds.visitors.count: [60, 90]}")
	slurm := func(program string, args ...string) string {
		printed, err := w.command(program, args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %s", program, printed)
		}
		return strings.TrimSpace(string(printed))
	}
	submit := func(tasks string) (job string) {
		printed := w.batch(0, "cluster", "--slurm", "--partition", "open", "--time", "7", "--sbatch=--comment=two words")
		found := regexp.MustCompile(`as job (\d+), of ` + tasks + ` tasks`).FindStringSubmatch(printed)
		if found == nil {
			t.Fatalf("want %s tasks: %s", tasks, printed)
		}
		return found[1]
	}
	idle := func() bool { return slurm("squeue", "--noheader") == "" }

	job := submit("4")
	if shown := slurm("scontrol", "show", "job", job); !strings.Contains(shown, "TimeLimit=00:07:00") || !strings.Contains(shown, "Comment=two words") {
		t.Errorf("the options did not pass through:\n%s", shown)
	}
	w.await("the first runs", func() bool { return w.journalLines("cluster") >= 20 })
	slurm("scancel", job+"_0")
	w.await("the array to end", idle)
	if made := w.journalLines("cluster"); made < runs*3/4 || made == runs || exists(w.dir+"/cluster/runs.csv") {
		t.Fatalf("with one task of four cancelled, %d of %d runs were made, and there should be no runs.csv", made, runs)
	}

	submit("1")
	w.await("the second array to end", idle)
	if made := w.journalLines("cluster"); made != runs || exists(w.dir+"/hacked") {
		t.Errorf("%d runs were made for %d rows, or a name was run as a command", made, runs)
	}
	w.batch(0, "local")
	w.sameResults("local", "cluster")
}
