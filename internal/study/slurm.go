package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/report"
)

// Slurm says how to submit a study.
type Slurm struct {
	Tasks   int      // of the array, at most
	Options []string // for sbatch
}

// Submission is the jobs that were submitted.
type Submission struct {
	Array, Merge string // job ids
	Tasks        int
}

// command runs one of Slurm's programs, and returns what it prints.
func command(ctx context.Context, input, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	printed, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %w\n%s", name, err, strings.TrimSpace(complaint.String()))
	}
	return strings.TrimSpace(string(printed)), nil
}

var arrayLimit = regexp.MustCompile(`(?im)(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`)

// arraySize lowers a number of tasks to what the cluster allows.
func arraySize(ctx context.Context, tasks int) (int, error) {
	configuration, err := command(ctx, "", "scontrol", "show", "config")
	for _, found := range arrayLimit.FindAllStringSubmatch(configuration, -1) {
		limit, _ := strconv.Atoi(found[1]) // the pattern makes it a number
		tasks = min(tasks, limit)
	}
	if err == nil && tasks < 1 {
		err = errors.New("this cluster allows no job arrays; submit jobs with --shard")
	}
	return tasks, err
}

// Submit hands the missing runs to Slurm as a job array, with a job after it that merges.
func (b *Batch) Submit(ctx context.Context, s Slurm) (done Submission, err error) {
	shards, err := arraySize(ctx, s.Tasks)
	if err != nil {
		return done, err
	}
	needed := make([]bool, shards)
	for combination, run := range b.Missing(Shard{}) {
		if shard := b.unit(combination, run) % shards; !needed[shard] {
			needed[shard], done.Tasks = true, done.Tasks+1
		}
	}
	preamble, err := b.preamble()
	if err != nil {
		return done, err
	}
	submit := func(role, arguments string, options ...string) (string, error) {
		// The scripts send their own output to the folder: sbatch would take a % in its path for a pattern.
		defaults := []string{"--job-name=wayfield-" + report.Slug(b.Name, "study") + role, "--output=/dev/null"}
		printed, err := command(ctx, preamble+arguments+"\n", "sbatch", append(append(append(defaults, s.Options...), "--parsable"), options...)...)
		id, _, _ := strings.Cut(printed[strings.LastIndex(printed, "\n")+1:], ";")
		return id, err
	}
	done.Array, err = submit("", fmt.Sprintf(` --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d" --threads "${SLURM_CPUS_PER_TASK:-1}"`, shards), "--array="+ranges(needed))
	if err != nil {
		return done, err
	}
	// After any outcome, so that a cancelled task leaves a message and not a job that waits for ever.
	if done.Merge, err = submit("-merge", " --merge --threads 1", "--dependency=afterany:"+done.Array); err != nil {
		err = fmt.Errorf("job %s was submitted, but not the job that merges it: %w", done.Array, err)
	}
	return done, err
}

// preamble returns a job's script, up to the flags that differ between jobs.
func (b *Batch) preamble() (string, error) {
	program, errProgram := os.Executable()
	study, errStudy := filepath.Abs(b.Plan.Path)
	folder, errFolder := filepath.Abs(b.Store.Path)
	logs := filepath.Join(folder, "slurm")
	script := fmt.Sprintf("#!/bin/sh\nexec >>%s/\"$SLURM_JOB_ID.log\" 2>&1\nexec %s batch %s -o %s", shellWord(logs), shellWord(program), shellWord(study), shellWord(folder))
	return script, errors.Join(errProgram, errStudy, errFolder, os.MkdirAll(logs, 0o777))
}

// ranges writes the marked indices as 0-3,7.
func ranges(marked []bool) string {
	var parts []string
	for first := 0; first < len(marked); first++ {
		if !marked[first] {
			continue
		}
		last := first
		for last+1 < len(marked) && marked[last+1] {
			last++
		}
		parts = append(parts, strconv.Itoa(first))
		if last > first {
			parts[len(parts)-1] += "-" + strconv.Itoa(last)
		}
		first = last
	}
	return strings.Join(parts, ",")
}
