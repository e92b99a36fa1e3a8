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
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/report"
)

// Slurm says how to submit a study.
type Slurm struct {
	Tasks   int      // of the array, at most
	Running int      // of those at once, at most; 0 for any number
	Options []string // for sbatch
}

// Submission is the jobs that were submitted.
type Submission struct {
	Array, Merge string // job ids
	Tasks        int
	Earlier      bool // nothing was submitted, since this Array is still in the queue
}

// command runs one of Slurm's programs, and returns what it prints.
func command(ctx context.Context, input, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &complaint
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { // these would hide jobs, or make an array of the merge
		return strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SBATCH_ARRAY_INX=")
	})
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
// It submits nothing while an earlier array of the study waits or runs.
func (b *Batch) Submit(ctx context.Context, s Slurm) (done Submission, err error) {
	if earlier, err := b.queuedArray(ctx); err != nil || earlier != "" {
		return Submission{Array: earlier, Earlier: earlier != ""}, err
	}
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
	logs, err := filepath.Abs(b.logFolder())
	if err != nil {
		return done, err
	}
	preamble, err := b.preamble(logs)
	if err != nil {
		return done, err
	}
	submit := func(role, arguments string, options ...string) (job string, err error) {
		name := "--job-name=wayfield-" + report.Slug(b.Name, "study") + role
		printed, err := command(ctx, preamble+arguments+"\n", "sbatch", slices.Concat([]string{name}, logOptions(logs), s.Options, []string{"--parsable"}, options)...)
		job = printed[strings.LastIndex(printed, "\n")+1:]
		if err == nil && !submittedJob.MatchString(job) {
			err = fmt.Errorf("sbatch gave no job id, but `%.100s`", printed)
		}
		return job, err
	}
	array := "--array=" + ranges(needed)
	if s.Running > 0 {
		array += "%" + strconv.Itoa(s.Running)
	}
	job, err := submit("", fmt.Sprintf(` --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d" --threads "${SLURM_CPUS_PER_TASK:-1}"`, shards), array)
	if err != nil {
		return done, err
	}
	done.Array, _, _ = strings.Cut(job, ";")
	errNote := b.noteSubmitted(job)
	// After any outcome, so that a cancelled task leaves a message and not a job that waits for ever.
	if job, err = submit("-merge", " --merge --threads 1", "--dependency=afterany:"+done.Array); err != nil {
		return done, fmt.Errorf("job %s was submitted, but not the job that merges it: %w", done.Array, err)
	}
	done.Merge, _, _ = strings.Cut(job, ";")
	if errNote != nil {
		return done, fmt.Errorf("job %s was submitted, but could not be noted, so the same command would submit it again: %w", done.Array, errNote)
	}
	return done, nil
}

var submittedJob = regexp.MustCompile(`^\d+(;[\w.-]+)?$`)

// logOptions send Slurm's own messages, such as why it ended a job, to the file that the job's script writes to.
func logOptions(logs string) []string {
	if strings.Contains(logs, `\`) { // sbatch has no escape for it that keeps %j; its own slurm-ID.out serves
		return nil
	}
	return []string{"--output=" + strings.ReplaceAll(logs, "%", "%%") + "/%j.log", "--open-mode=append"}
}

// preamble returns a job's script, up to the flags that differ between jobs.
func (b *Batch) preamble(logs string) (string, error) {
	program, errProgram := os.Executable()
	study, errStudy := filepath.Abs(b.Plan.Path)
	folder, errFolder := filepath.Abs(b.Store.Path)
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
