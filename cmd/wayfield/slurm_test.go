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

func TestSlurmQueuesAStudyOnceAndKeepsItsReasons(t *testing.T) {
	w := newWorkspace(t, "runs: 200000")
	slurm := func(program string, args ...string) string {
		printed, err := w.command(program, args...).CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %s", program, printed)
		}
		return strings.TrimSpace(string(printed))
	}
	flags := []string{"--slurm", "--partition", "open", "--max-running", "1"}
	for _, option := range []string{"--array=0-3%2", "--arr=1", "-a0-3", "--wrap=true"} {
		if printed := w.batch(2, "cluster", "--slurm", "--sbatch="+option); !strings.Contains(printed, "--max-running") {
			t.Errorf("%s gives %s", option, printed)
		}
	}
	t.Setenv("SBATCH_ARRAY_INX", "0-1")
	t.Setenv("SQUEUE_PARTITION", "closed")
	jobs := regexp.MustCompile(`as job (\d+), .* Job (\d+) then`).FindStringSubmatch(w.batch(0, "cluster", flags...))
	array, merge := jobs[1], jobs[2]
	if printed := w.batch(0, "cluster", flags...); !strings.Contains(printed, "Job "+array+" of this study is still") {
		t.Errorf("the same command again gives %s", printed)
	}
	if shown := slurm("scontrol", "show", "job", array); !strings.Contains(shown, "ArrayTaskThrottle=1") {
		t.Errorf("the array is not throttled:\n%s", shown)
	}
	if shown := slurm("scontrol", "show", "job", merge); strings.Contains(shown, "ArrayTaskId") {
		t.Errorf("the merge is an array:\n%s", shown)
	}

	w.await("the first runs", func() bool { return w.journalLines("cluster") > 0 })
	task := slurm("squeue", "--partition=open", "--noheader", "--states=running", "--format=%A")
	slurm("scancel", merge, array)
	idle := func() bool { return slurm("squeue", "--partition=open", "--noheader") == "" }
	w.await("the array to end", idle)
	if log := w.read("cluster/slurm/" + task + ".log"); !strings.Contains(log, "CANCELLED") || !strings.Contains(log, "Interrupted") {
		t.Errorf("the log lacks Slurm's reason, or the program's last words: %s", log)
	}

	w.write("cluster/slurm/submitted-99999", "") // one that Slurm has forgotten
	if printed := w.batch(0, "cluster", append(flags, "--sbatch=--hold")...); !strings.Contains(printed, "Submitted") {
		t.Errorf("after the array has ended: %s", printed)
	}
	slurm("scancel", "--partition=open")
	w.await("the queue to empty", idle)
}
