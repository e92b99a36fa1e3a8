package measure

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/scenario"
)

// Reading is what a file's header may leave unsaid. Zero means not given.
type Reading struct {
	Rate float64 // frames a second
	Unit string  // m, cm or mm
}

var (
	columnNames = []string{"id", "frame", "x", "y", "z"}
	metresPer   = map[string]float64{"m": 1, "cm": 0.01, "mm": 0.001}
	rateNote    = regexp.MustCompile(`(?i)frame ?rate\D{0,5}(\d+(?:[.,]\d+)?)`)
	unitNote    = regexp.MustCompile(`(?i)(?:\bx ?[/\[(]|\bin )(mm|cm|m)\b`)
)

// Recording is a file of positions, before it is laid on a plan.
type Recording struct {
	Rate     float64
	Warnings []string
	rows     map[int][]row // by id
}

type row struct {
	frame int32
	z     float32
	at    r2.Vec
}

// Read takes rows of id, frame, x, y and perhaps z: the Jülich text form, PedPy's, or a table with such columns.
func Read(path string, given Reading) (*Recording, error) {
	r, stated := &Recording{rows: map[int][]row{}}, Reading{}
	columns, at, order := 0, 0, []int{0, 1, 2, 3, 4}
	err := textfile.Lines(path, func(number int, line string) error {
		at, line = number, strings.TrimSpace(line)
		fields := textfile.Fields(line)
		if len(fields) == 0 {
			return nil
		}
		if _, err := strconv.ParseFloat(fields[0], 64); line[0] == '#' || err != nil && columns == 0 {
			stated.note(line, fields, &order)
			return nil
		}
		if columns = cmp.Or(columns, len(fields)); len(fields) != columns || columns < 4 {
			return fmt.Errorf("expected %d values, id, frame, x, y and so on, but found %d", max(4, columns), len(fields))
		}
		return r.add(fields, order)
	})
	if err == nil {
		at, err = 0, r.settle(stated, given)
	}
	if err != nil {
		return nil, scenario.Problems{{File: path, Line: at, Message: err.Error()}}
	}
	return r, nil
}

// note takes the frame rate and unit from a line of the header, and the order of the columns if it names them.
func (stated *Reading) note(line string, fields []string, order *[]int) {
	if found := rateNote.FindStringSubmatch(line); found != nil {
		stated.Rate, _ = strconv.ParseFloat(strings.ReplaceAll(found[1], ",", "."), 64) // the pattern makes it a number
	}
	if found := unitNote.FindStringSubmatch(line); found != nil {
		stated.Unit = strings.ToLower(found[1])
	}
	var names []string
	for _, field := range fields {
		if name := strings.TrimPrefix(textfile.ParseHeading(field).Name, "pos_"); name != "" {
			names = append(names, name)
		}
	}
	var found []int
	for _, name := range columnNames {
		if at := slices.Index(names, name); at >= 0 {
			found = append(found, at)
		} else if name != "z" {
			return
		}
	}
	if slices.Max(found) < len(found)+2 && !strings.Contains(line, ":") { // and not a sentence about them
		*order = found
	}
}

func (r *Recording) add(fields []string, order []int) error {
	var values [5]float64
	for i, column := range order {
		name := columnNames[i]
		if column >= len(fields) && name == "z" {
			break
		} else if column >= len(fields) {
			return fmt.Errorf("the headings put %s in column %d, but this row has %d", name, column+1, len(fields))
		}
		var err error
		if values[i], err = strconv.ParseFloat(fields[column], 64); err != nil || !(math.Abs(values[i]) < 2e9) {
			return fmt.Errorf("%s must be a number, not `%.30s`", name, fields[column])
		}
		if i < 2 && values[i] != math.Trunc(values[i]) {
			return fmt.Errorf("%s must be a whole number, not %g", name, values[i])
		}
	}
	r.rows[int(values[0])] = append(r.rows[int(values[0])], row{int32(values[1]), float32(values[4]), r2.Vec{X: values[2], Y: values[3]}})
	return nil
}

// settle puts the rows in order and into metres.
func (r *Recording) settle(stated, given Reading) error {
	r.Rate = cmp.Or(stated.Rate, given.Rate)
	scale := metresPer[cmp.Or(stated.Unit, given.Unit, "m")]
	switch {
	case len(r.rows) == 0:
		return errors.New("there are no rows of id, frame, x and y")
	case !(r.Rate > 0 && r.Rate <= 1e4):
		return errors.New("the file does not state its frame rate; give it with --fps")
	case given.Rate != 0 && given.Rate != r.Rate:
		return fmt.Errorf("the file states %g frames a second, not %g", r.Rate, given.Rate)
	case scale == 0:
		return fmt.Errorf("unknown unit `%s`; expected m, cm or mm", given.Unit)
	case stated.Unit != "" && given.Unit != "" && stated.Unit != given.Unit:
		return fmt.Errorf("the file states its unit as %s, not %s", stated.Unit, given.Unit)
	}
	var way, steps float64
	for _, id := range slices.Sorted(maps.Keys(r.rows)) {
		rows := r.rows[id]
		slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.frame, b.frame) })
		for k := range rows {
			rows[k].at, rows[k].z = r2.Scale(scale, rows[k].at), rows[k].z*float32(scale)
			if k == 0 {
				continue
			}
			if rows[k].frame == rows[k-1].frame {
				return fmt.Errorf("person %d is in frame %d twice", id, rows[k].frame)
			}
			way, steps = way+r2.Norm(r2.Sub(rows[k].at, rows[k-1].at)), steps+float64(rows[k].frame)-float64(rows[k-1].frame)
		}
	}
	const fastest = 10 // m/s
	if speed := way / steps * r.Rate; speed > fastest {
		return fmt.Errorf("people would move at %.0f m/s on average; give the right unit with --unit cm or --unit mm", speed)
	}
	if stated.Unit == "" && given.Unit == "" {
		r.Warnings = append(r.Warnings, "the file does not state its unit; read as metres")
	}
	return nil
}

// Trajectories moves each position by place, which also says on which of so many levels it lies.
func (r *Recording) Trajectories(levels int, place func(at r2.Vec, z float64) (r2.Vec, int)) []Trajectories {
	all := slices.Repeat([]Trajectories{{Rate: r.Rate}}, levels)
	for _, id := range slices.Sorted(maps.Keys(r.rows)) {
		for _, row := range r.rows[id] {
			at, level := place(row.at, float64(row.z))
			tracks := all[level].Tracks
			if last := len(tracks) - 1; last < 0 || tracks[last].ID != id || tracks[last].First+len(tracks[last].Points) != int(row.frame) {
				tracks = append(tracks, Track{ID: id, First: int(row.frame)})
			}
			tracks[len(tracks)-1].Points = append(tracks[len(tracks)-1].Points, at)
			all[level].Tracks = tracks
		}
	}
	return all
}
