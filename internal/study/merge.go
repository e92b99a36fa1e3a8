package study

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/output"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/results/report"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// resultFiles are made from the journals. Each appears whole or not at all, and runs.csv last.
var resultFiles = slices.Concat([]string{report.StoredFile, report.PageFile}, output.PlaceFiles(), []string{"statistics.csv", "runs.csv"})

// Results describe a whole study.
type Results struct {
	*recording.Document
	Examples []Row  // one for each status that occurred
	Slowest  string // the command that replays the slowest run, or one that did not finish
}

// Withdraw removes results that no longer cover all the study's runs.
func (b *Batch) Withdraw() {
	for _, name := range slices.Backward(resultFiles) {
		_ = os.Remove(filepath.Join(b.Store.Path, name)) // most often there is none
	}
}

// Merge writes the tables and the report of a study whose runs are all done.
func (b *Batch) Merge() (*Results, error) {
	b.sweep()
	scratch := filepath.Join(b.Store.Path, scratchPrefix+rand.Text())
	defer func() { _ = os.RemoveAll(scratch) }() // the next merge sweeps it up
	folder, err := output.NewFolder(scratch)
	if err != nil {
		return nil, err
	}
	results, err := b.write(folder)
	for _, name := range resultFiles {
		if err == nil {
			err = os.Rename(folder.PathOf(name), filepath.Join(b.Store.Path, name))
		}
	}
	return results, err
}

// sweep removes what killed processes left half written, once it is too old to be a living one's.
func (b *Batch) sweep() {
	entries, _ := os.ReadDir(b.Store.Path) // tidying may fail
	for _, e := range entries {
		if info, err := e.Info(); err == nil && strings.HasPrefix(e.Name(), scratchPrefix) && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(filepath.Join(b.Store.Path, e.Name()))
		}
	}
}

func (b *Batch) keys() (keys []string) {
	for _, v := range b.Vary {
		keys = append(keys, v.Key)
	}
	return keys
}

func (b *Batch) write(folder *output.Folder) (*Results, error) {
	runs, errRuns := output.NewCSV(folder, "runs.csv", slices.Concat([]string{"scenario"}, b.keys(), rowHeadings, exitHeadings(b.exits), []string{"replay"}, laterHeadings)...)
	table, errTable := output.NewCSV(folder, "statistics.csv", slices.Concat([]string{"scenario"}, b.keys(), statisticsHeadings, exitHeadings(b.exits), laterStatistics)...)
	tables, errTables := output.NewPlaceTables(folder, b.fire, slices.Concat([]string{"scenario"}, b.keys(), []string{"strategy"})...)
	if err := errors.Join(errRuns, errTable, errTables); err != nil {
		return nil, err
	}
	journals, shown, results, slowest := reader{b.Store, map[int32]*os.File{}}, newOverview(b), &Results{}, -1.0
	defer journals.close()
	never := math.Inf(1)
	var warnings runWarnings
	for number := range b.Combinations() {
		c, tally, seeds := b.Combination(number), NewTally(), &digest.Digest{Label: b.describe(number)}
		count, precise := b.wanted(number)
		var row Row
		for run := range count {
			var err error
			if row, err = journals.row(number, run); err != nil {
				return nil, errors.Join(err, runs.Close(), table.Close(), tables.Close())
			}
			c.write(runs)
			row.write(runs, b.exits)
			row.writeLater(runs.Text(b.replay(c.Scenario, c, row)))
			row.digestInto(seeds)
			tally.Add(row)
			warnings.add(row)
			if !slices.ContainsFunc(results.Examples, func(other Row) bool { return other.Status == row.Status }) {
				results.Examples = append(results.Examples, row)
			}
			if time := *cmp.Or(row.EvacuationTime, &never); time > slowest {
				slowest, results.Slowest = time, b.replay(b.sources[number/len(b.strategies)/len(b.points)].path, c, row)
			}
		}
		c.write(table)
		tally.Statistics().write(table.Text(row.Strategy), precise, b.Runs == 0, b.exits)
		tables.Add(seeds, func(t *output.Table) {
			c.write(t)
			t.Text(row.Strategy)
		})
		shown.add(number, row.Strategy, tally, precise)
		shown.addPlaces(seeds)
	}
	results.Document = shown.document()
	results.Alerts = append(results.Alerts, warnings.list()...)
	return results, errors.Join(runs.Close(), table.Close(), tables.Close(), report.Write(folder, results.Document))
}

func (c Combination) write(t *output.Table) {
	t.Text(c.Scenario)
	for _, value := range c.Values {
		t.Value(value)
	}
}

var statisticsHeadings = []string{
	"strategy", "runs", "finished", "evacuation_time", "evacuation_time_low", "evacuation_time_high",
	"p95", "p95_low", "p95_high", "precision_reached", "travel_time", "jam_time", "jam_area", "incapacitated",
}

var laterStatistics = []string{"lost_time", "lost_time_low", "lost_time_high", "pre_movement"}

func (s Statistics) write(t *output.Table, precise, auto bool, exits []string) {
	t.Integer(s.Runs).Integer(s.Statuses[sim.Finished])
	for _, x := range []*float64{s.EvacuationTime.Mean, s.EvacuationTime.Low, s.EvacuationTime.High, s.Percentile95, s.Percentile95Low, s.Percentile95High} {
		t.Number(orNaN(x), 3)
	}
	if auto {
		t.Text(strconv.FormatBool(precise))
	} else {
		t.Text("")
	}
	t.Number(orNaN(s.TravelTime.Mean), 3).Number(orNaN(s.JamTime.Mean), 3).Number(orNaN(s.JamArea.Mean), 3).Number(orNaN(s.Incapacitated.Mean), 3)
	for _, exit := range exits {
		share, known := s.ExitShares[exit]
		if !known {
			share = math.NaN()
		}
		t.Number(share, 4)
	}
	t.Number(orNaN(s.LostTime.Mean), 3).Number(orNaN(s.LostTime.Low), 3).Number(orNaN(s.LostTime.High), 3).Number(orNaN(s.PreMovement.Mean), 3).EndRow()
}

// replay returns the command that makes one run again, with its trajectories and report.
func (b *Batch) replay(path string, c Combination, row Row) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	command := fmt.Sprintf("wayfield run %s --strategy %s --seed %d", shellWord(path), row.Strategy, row.Seed)
	for k, value := range c.Values {
		command += " --set " + shellWord(b.Vary[k].Key+"="+value)
	}
	return command
}

// shellWord quotes text so that a POSIX shell takes it as one word, and as nothing but text.
func shellWord(text string) string {
	if text != "" && strings.Trim(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./=:,+") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
