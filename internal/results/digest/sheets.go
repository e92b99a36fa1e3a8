package digest

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/results/places"
	"github.com/wayfield-sim/wayfield/internal/results/recording"
)

// column is one of a sheet. It has either a text or a number.
type column struct {
	heading string
	cell    func(*Row) string
}

func text(heading, key string) column {
	return column{heading, func(r *Row) string { return r.text(key) }}
}

func number(heading, key string, decimals int) column {
	return column{heading, func(r *Row) string { return withInterval(r.Estimate(key), decimals) }}
}

// view is how some rows are shown.
type view struct {
	key, title, note string
	layouts          []*places.Layout
	texts, numbers   []column
	rank             func(*Row) float64 // the greatest come first; a row with NaN is left out
}

func ifUsed(key string, sign float64) func(*Row) float64 {
	return func(r *Row) float64 {
		switch value := r.mean(key); {
		case r.mean("peak_people") == 0:
			return math.NaN()
		case math.IsNaN(value):
			return sign * math.MaxFloat64
		default:
			return sign * value
		}
	}
}

func serviceView() view {
	v := view{
		key: "service", title: "Level of service", layouts: []*places.Layout{places.Service},
		note: "A to F: the time that a place spends in each of Fruin's levels by its mean density, while anybody is in it. " +
			"The last column goes by the density within 1.13 m of each person, and so shows a queue in a large room.",
		texts: []column{text("place", "place"), text("scale", "scale")},
	}
	personSeconds := func(r *Row, keys string) (sum float64) {
		for _, key := range keys {
			sum += r.mean("people_" + string(key))
		}
		return sum
	}
	for _, key := range levels {
		v.numbers = append(v.numbers, number(strings.ToUpper(string(key))+" (s)", string(key), 0))
	}
	v.numbers = append(v.numbers, column{"people's time at E or F (%)", func(r *Row) string {
		if share := personSeconds(r, "ef") / personSeconds(r, levels); !math.IsNaN(share) {
			return fmt.Sprintf("%.0f", 100*share)
		}
		return "–"
	}})
	v.rank = func(r *Row) (rank float64) {
		for k, key := range levels {
			if seconds := r.mean(string(key)); seconds > 0 {
				rank = float64(k+1) - 1/(1+seconds)
			}
		}
		if rank == 0 {
			return math.NaN()
		}
		return rank
	}
	return v
}

func views(fire string) []view {
	name := func(heading string) column { return column{heading, func(r *Row) string { return r.Texts[0] }} }
	occupancy := []column{number("area (m²)", "area", 1), number("most people", "peak_people", 0), number("peak density (1/m²)", "peak_density", 2), number("clear at (s)", "cleared", 1)}
	spaces := []*places.Layout{places.Rooms, places.Areas}
	all := []view{{
		key: "margins", title: "ASET against RSET", note: fire, layouts: spaces, texts: []column{name("place"), text("untenable by", "cause")},
		numbers: []column{number("z (m)", "z", 2), number("ASET: untenable from (s)", "untenable", 1), number("RSET: clear at (s)", "cleared", 1), number("margin (s)", "margin", 1)},
		rank: func(r *Row) float64 {
			if math.IsNaN(r.mean("margin")) {
				return -math.MaxFloat32 - r.mean("untenable") // last if nobody was there, and left out if it stays tenable
			}
			return -r.mean("margin")
		},
	}, {
		key: "doors", title: "Doors, exits and stairs", layouts: []*places.Layout{places.Doors},
		note:  "The wait is the time lost on the way to a door from the one before. Flows count both directions. The peak is over 10 s. Unused doors are left out.",
		texts: []column{name("door"), text("kind", "kind"), text("from", "from")},
		numbers: []column{
			number("width (m)", "width", 2), number("net count", "count", 0), number("first (s)", "first", 0), number("last (s)", "last", 0), number("flow (1/s)", "flow", 2),
			number("peak flow (1/s)", "peak_flow", 2), number("longest queue", "longest_queue", 0), number("mean wait (s)", "mean_wait", 1),
		},
		rank: func(r *Row) float64 {
			if r.mean("passings")+r.mean("total_wait") == 0 && r.text("kind") != places.Exit {
				return math.NaN()
			}
			return r.mean("total_wait")
		},
	}, {
		key: "waits", title: "Other waits", note: "Time lost on the last part of the way to a lift or an area.", layouts: []*places.Layout{places.Waits},
		texts: []column{name("place")}, numbers: []column{number("people", "people", 0), number("mean wait (s)", "mean_wait", 1)},
		rank: func(r *Row) float64 { return r.mean("total_wait") },
	}, {
		key: "rooms", title: "Rooms, flights and areas", note: "A dash means that people remain to the end. Places that nobody entered are left out.", layouts: spaces,
		texts: []column{name("place"), text("kind", "kind")}, numbers: append([]column{number("z (m)", "z", 2)}, occupancy...), rank: ifUsed("cleared", 1),
	}, {
		key: "floors", title: "Floors", note: "A floor is clear when the last person steps off it, which may be somebody who passes through from above.", layouts: []*places.Layout{places.Floors},
		texts: []column{name("floor")}, numbers: append(slices.Clone(occupancy), number("its own people off it at (s)", "own_cleared", 1)), rank: ifUsed("z", 1),
	}, serviceView()}
	if fire == "" {
		return all[1:]
	}
	return all
}

// Sheets returns the tables of some digests together. With several, the second column has their labels under a heading.
// Runs gives for each digest its place among the runs of the playback, or −1; it may be nil.
func Sheets(all []*Digest, heading string, runs []int) (sheets []recording.Sheet) {
	const mostRows = 1500
	fire := ""
	for _, d := range all {
		fire = max(fire, d.Fire)
	}
	for _, v := range views(fire) {
		rows, owners := v.gather(all)
		if rows == nil && v.key != "margins" || v.key == "floors" && len(rows) <= len(all) {
			continue
		}
		columns := slices.Clone(v.texts)
		if len(all) > 1 {
			columns = slices.Insert(columns, 1, column{heading, func(r *Row) string { return all[owners[r]].Label }})
		}
		sheet := recording.Sheet{Key: v.key, Title: v.title, Note: v.note, Texts: len(columns)}
		columns = append(columns, v.numbers...)
		for _, c := range columns {
			sheet.Headings = append(sheet.Headings, c.heading)
		}
		if len(rows) > mostRows {
			sheet.Note += fmt.Sprintf(" These are the first %d of %d rows; the CSV files have all.", mostRows, len(rows))
		}
		for _, row := range rows[:min(mostRows, len(rows))] {
			var shown recording.SheetRow
			for _, c := range columns {
				shown.Cells = append(shown.Cells, c.cell(row))
			}
			if runs != nil && runs[owners[row]] >= 0 && row.Spot != nil {
				shown.Spot = new(*row.Spot)
				shown.Spot.Run = runs[owners[row]]
			}
			sheet.Rows = append(sheet.Rows, shown)
		}
		sheets = append(sheets, sheet)
	}
	return sheets
}

// gather returns the rows of one place together, and the places by their worst row.
func (v *view) gather(all []*Digest) (rows []*Row, owners map[*Row]int) {
	owners = map[*Row]int{}
	for k, d := range all {
		for _, layout := range v.layouts {
			for _, row := range d.Rows(layout) {
				rows, owners[row] = append(rows, row), k
			}
		}
	}
	order := map[string]int{}
	place := func(r *Row) string { return strings.Join(r.Texts[:len(r.Layout.Keys)], "\x00") }
	rows = ranked(rows, v.rank)
	for k, row := range slices.Backward(rows) {
		order[place(row)] = k
	}
	slices.SortStableFunc(rows, func(a, b *Row) int { return (order[place(a)]-order[place(b)])*len(all) + owners[a] - owners[b] })
	if len(rows) == 0 {
		return nil, nil
	}
	return rows, owners
}
