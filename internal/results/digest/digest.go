// Package digest turns the account of one run, or of many seeds, into tables with intervals and into a few sentences.
package digest

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
	"github.com/wayfield-sim/wayfield/internal/sim"
	"github.com/wayfield-sim/wayfield/internal/study/statistics"
)

// MostRuns is how many seeds the tables of places are kept for. More would narrow their intervals little, and cost much memory and disk.
const MostRuns = 200

// Account is what is kept of a run beside its summary. Times are in seconds, and nil unless it finished.
type Account struct {
	LostTime    *float64      `json:"lost_time,omitempty"`    // mean over people
	PreMovement *float64      `json:"pre_movement,omitempty"` // of the last person out
	LastEntered *float64      `json:"last_entered,omitempty"` // when that person came in
	Places      places.Tables `json:"places,omitempty"`
}

func accountOf(s *sim.Simulation, ledger *places.Ledger) Account {
	a := Account{Places: ledger.Tables()}
	end, finished := s.EvacuationTime()
	var lost, people float64
	for _, p := range s.People() {
		if !finished || math.IsNaN(p.TravelTime()) {
			continue
		}
		lost += ledger.LostTime(p.ID)
		people++
		if p.Exited == end || p.Arrived == end {
			a.PreMovement, a.LastEntered = statistics.Finite(p.Started-p.Entered), statistics.Finite(p.Entered)
		}
	}
	a.LostTime = statistics.Finite(lost / people)
	return a
}

// Digest gathers runs that differ only in their seed.
type Digest struct {
	Label string
	Fire  string // how tenability is judged; empty without fire

	runs, tabled                           int
	status                                 sim.Status // of the last that did not finish
	evacuation, preMovement, entered, lost []float64
	rows                                   map[string][]*Row // by the name of a layout
	index                                  map[string]*Row
}

// Row is one place over all runs.
type Row struct {
	Layout *places.Layout
	Texts  []string
	Spot   *recording.Spot // in the first run
	values [][]float64     // by column
	runs   *int
}

// Add counts a run. One that was cut short, or got stuck, enters no table.
func (d *Digest) Add(status sim.Status, evacuation *float64, a Account) {
	d.runs++
	if status == sim.Finished {
		value := func(x *float64) float64 { return *cmp.Or(x, new(math.NaN())) }
		d.evacuation, d.lost = append(d.evacuation, value(evacuation)), append(d.lost, value(a.LostTime))
		d.preMovement, d.entered = append(d.preMovement, value(a.PreMovement)), append(d.entered, value(a.LastEntered))
	} else {
		d.status = status
	}
	if a.Places != nil && (status == sim.Finished || status == sim.Incapacitated) {
		d.addTables(a.Places)
	}
}

func (d *Digest) addTables(tables places.Tables) {
	if d.tabled++; d.rows == nil {
		d.rows, d.index = map[string][]*Row{}, map[string]*Row{}
	}
	for _, layout := range places.Layouts {
		for _, one := range tables[layout.Name] {
			key := layout.Name + "\x00" + strings.Join(one.Texts[:len(layout.Keys)], "\x00")
			row := d.index[key]
			if row == nil {
				row = &Row{Layout: layout, Texts: slices.Clone(one.Texts), values: make([][]float64, len(layout.Columns)), runs: &d.tabled}
				d.index[key], d.rows[layout.Name] = row, append(d.rows[layout.Name], row)
			}
			if d.runs == 1 {
				row.Spot = one.Spot
			}
			for k, text := range one.Texts {
				row.Texts[k] = cmp.Or(row.Texts[k], text)
			}
			for k, value := range one.Values {
				row.values[k] = append(row.values[k], value)
			}
		}
	}
}

// Tabled returns how many runs the tables are of.
func (d *Digest) Tabled() int { return d.tabled }

// Rows returns those of a table.
func (d *Digest) Rows(layout *places.Layout) []*Row { return d.rows[layout.Name] }

// Estimate returns a column's mean over the runs that have it. If all must have it and some do not, there is none.
func (r *Row) Estimate(key string) statistics.Estimate {
	k := slices.IndexFunc(r.Layout.Columns, func(c places.Column) bool { return c.Key == key })
	if e := statistics.Mean(r.values[k]); !r.Layout.Columns[k].Complete || e.Count == *r.runs {
		return e
	}
	return statistics.Estimate{}
}

// mean is NaN where there is none.
func (r *Row) mean(key string) float64 { return *cmp.Or(r.Estimate(key).Mean, new(math.NaN())) }

func (r *Row) text(key string) string {
	return r.Texts[slices.Index(slices.Concat(r.Layout.Keys, r.Layout.Labels), key)]
}

// ranked returns the rows that have a value, from the greatest down.
func ranked(rows []*Row, value func(*Row) float64) []*Row {
	values := map[*Row]float64{}
	for _, row := range rows {
		values[row] = value(row)
	}
	rows = slices.DeleteFunc(slices.Clone(rows), func(r *Row) bool { return math.IsNaN(values[r]) })
	slices.SortStableFunc(rows, func(a, b *Row) int { return cmp.Compare(values[b], values[a]) })
	return rows
}
