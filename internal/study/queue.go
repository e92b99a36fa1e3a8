package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// An empty file named so, and by the job's id, stands among the logs for each array that may still be in Slurm's queue.
const submittedPrefix = "submitted-"

func (b *Batch) logFolder() string { return filepath.Join(b.Store.Path, "slurm") }

// noteSubmitted takes a job as sbatch prints it: its id, and after a semicolon its cluster if that was chosen.
func (b *Batch) noteSubmitted(job string) error {
	return os.WriteFile(filepath.Join(b.logFolder(), submittedPrefix+job), nil, 0o666)
}

// queuedArray returns the id of an array of this study that still waits or runs, or "".
func (b *Batch) queuedArray(ctx context.Context) (string, error) {
	entries, err := os.ReadDir(b.logFolder())
	if err != nil && !errors.Is(err, os.ErrNotExist) {
		return "", err
	}
	for _, entry := range entries {
		job, isNote := strings.CutPrefix(entry.Name(), submittedPrefix)
		if !isNote {
			continue
		}
		id, cluster, _ := strings.Cut(job, ";")
		args := []string{"--noheader", "--format=%F", "--jobs=" + id}
		if cluster != "" {
			args = append(args, "--clusters="+cluster)
		}
		printed, err := command(ctx, "", "squeue", args...)
		if err != nil && !strings.Contains(err.Error(), "Invalid job id") { // as Slurm calls one that ended long ago
			return "", fmt.Errorf("cannot tell whether job %s of this study has ended, so nothing was submitted: %w", id, err)
		}
		for line := range strings.Lines(printed) {
			if strings.TrimSpace(line) == id {
				return id, nil
			}
		}
		_ = os.Remove(filepath.Join(b.logFolder(), entry.Name())) // or it is asked after again
	}
	return "", nil
}
