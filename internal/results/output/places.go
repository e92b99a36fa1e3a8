package output

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/wayfield-sim/wayfield/internal/results/digest"
	"github.com/wayfield-sim/wayfield/internal/results/places"
)

// PlaceTables are the files of doors, rooms, floors and so on.
type PlaceTables struct {
	tables  map[*places.Layout]*Table
	fire    bool
	scatter bool
}

// PlaceFiles returns their names.
func PlaceFiles() (names []string) {
	for _, layout := range places.Layouts {
		names = append(names, layout.Name+".csv")
	}
	return names
}

// NewPlaceTables starts them. With leading headings, they are for many runs, and each figure has the ends of its interval.
func NewPlaceTables(folder *Folder, fire bool, leading ...string) (*PlaceTables, error) {
	p := &PlaceTables{tables: map[*places.Layout]*Table{}, fire: fire, scatter: leading != nil}
	for _, layout := range places.Layouts {
		headings := slices.Concat(leading, layout.Keys)
		for _, c := range p.columns(layout) {
			if headings = append(headings, c.Key); p.scatter {
				headings = append(headings, c.Key+"_low", c.Key+"_high")
			}
		}
		if headings = append(headings, p.labels(layout)...); p.scatter {
			headings = append(headings, "runs")
		}
		t, err := NewCSV(folder, layout.Name+".csv", headings...)
		if err != nil {
			return nil, errors.Join(err, p.Close())
		}
		p.tables[layout] = t
	}
	return p, nil
}

func (p *PlaceTables) columns(layout *places.Layout) []places.Column {
	return slices.DeleteFunc(slices.Clone(layout.Columns), func(c places.Column) bool { return c.Fire && !p.fire })
}

func (p *PlaceTables) labels(layout *places.Layout) []string {
	return slices.DeleteFunc(slices.Clone(layout.Labels), func(label string) bool { return label == "cause" && !p.fire })
}

// Add writes a digest's rows. Lead writes the leading cells of each.
func (p *PlaceTables) Add(d *digest.Digest, lead func(*Table)) {
	value := func(x *float64) float64 { return *cmp.Or(x, new(math.NaN())) }
	for layout, t := range p.tables {
		columns, keys := p.columns(layout), len(layout.Keys)
		for _, row := range d.Rows(layout) {
			lead(t)
			for _, text := range row.Texts[:keys] {
				t.Text(text)
			}
			for _, c := range columns {
				switch e := row.Estimate(c.Key); {
				case p.scatter:
					t.Number(value(e.Mean), 3).Number(value(e.Low), 3).Number(value(e.High), 3)
				case c.Whole:
					t.Integer(int(*e.Mean))
				default:
					t.Number(value(e.Mean), 3)
				}
			}
			for _, text := range row.Texts[keys:][:len(p.labels(layout))] {
				t.Text(text)
			}
			if p.scatter {
				t.Integer(d.Tabled())
			}
			t.EndRow()
		}
	}
}

// Close writes what is left.
func (p *PlaceTables) Close() (err error) {
	for _, t := range p.tables {
		err = errors.Join(err, t.Close())
	}
	return err
}

func (r *Recorder) writePlaces(d *digest.Digest) error {
	tables, err := NewPlaceTables(r.folder, d.Fire != "")
	if err != nil {
		return err
	}
	tables.Add(d, func(*Table) {})
	return tables.Close()
}

// writeHistories writes a row for each second at which a place is in use.
func (r *Recorder) writeHistories(ledger *places.Ledger) error {
	doors, err := NewCSV(r.folder, "door_history.csv", "door", "time", "passed", "total", "queue")
	if err != nil {
		return err
	}
	end := int(math.Ceil(ledger.End))
	for _, door := range ledger.Doors {
		seconds := slices.Collect(door.Queue.Seconds(end))
		for _, passing := range door.Passings {
			seconds = append(seconds, int(math.Ceil(passing.Time)))
		}
		slices.Sort(seconds)
		for _, second := range slices.Compact(seconds) {
			total := door.PassedBy(float64(second))
			doors.Text(door.Name).Integer(second).Integer(total - door.PassedBy(float64(second-1))).Integer(total).Integer(door.Queue.At(second)).EndRow()
		}
	}
	rooms, err := NewCSV(r.folder, "room_history.csv", "room", "time", "people", "density", "kind")
	if err != nil {
		return errors.Join(err, doors.Close())
	}
	for _, space := range ledger.Spaces {
		for second := range space.People.Seconds(end) {
			people := space.People.At(second)
			rooms.Text(space.Name).Integer(second).Integer(people).Number(float64(people)/space.Size, 3).Text(space.Kind).EndRow()
		}
	}
	return errors.Join(doors.Close(), rooms.Close())
}
