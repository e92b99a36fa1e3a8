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
	"gonum.org/v1/gonum/spatial/r3"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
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
	in := reader{Recording: &Recording{rows: map[int][]row{}}, order: []int{0, 1, 2, 3, 4}}
	err := textfile.Lines(path, in.take)
	if err == nil {
		in.line = 0
		err = in.settle(in.stated, given)
	}
	if err != nil {
		return nil, scenario.Problems{{File: path, Line: in.line, Message: err.Error()}}
	}
	return in.Recording, nil
}

// Path returns the frame at which somebody is first seen, and where they are in each row from then on.
func (r *Recording) Path(id int) (first int, points []r3.Vec) {
	for _, row := range r.rows[id] {
		points = append(points, r3.Vec{X: row.at.X, Y: row.at.Y, Z: float64(row.z)})
	}
	if points == nil {
		return 0, nil
	}
	return int(r.rows[id][0].frame), points
}

// reader is a Recording while its file is read.
type reader struct {
	*Recording
	stated   Reading
	order    []int // the column of each of columnNames
	headings int   // how many, if there are any
	line     int   // that a failure is reported at

	columns, firstLine, count int // of the first row, and the rows so far
}

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}

// isRow tells a row from a title or a heading, even if its first cell is faulty.
func isRow(fields []string) bool {
	return isNumber(fields[0]) || len(fields) >= 4 && isNumber(fields[1]) && isNumber(fields[2]) && isNumber(fields[3])
}

func (in *reader) take(number int, line string) error {
	in.line = number
	fields := textfile.Fields(strings.TrimSpace(line))
	if len(fields) == 0 {
		return nil
	}
	if strings.HasPrefix(strings.TrimSpace(line), "#") || in.count == 0 && !isRow(fields) {
		in.note(line, fields)
		return nil
	}
	if width := max(in.headings, in.columns); len(fields) < width && strings.Count(line, "\t") == width-1 {
		fields = textfile.Fields(strings.ReplaceAll(line, "\t", ";")) // keeps the empty cells between tabs
	}
	if in.count == 0 {
		in.columns, in.firstLine = len(fields), number
	}
	in.count++
	switch {
	case len(fields) > in.columns && (in.count == 2 || len(fields) == in.headings):
		in.line = in.firstLine
		return fmt.Errorf("this row has %d values, and that of line %d has %d; is a cell empty?", in.columns, number, len(fields))
	case len(fields) < max(4, in.columns):
		return fmt.Errorf("expected %d values, id, frame, x, y and so on, but found %d; is a cell empty?", max(4, in.columns), len(fields))
	case len(fields) > in.columns:
		return fmt.Errorf("expected %d values, as in the rows above, but found %d", in.columns, len(fields))
	}
	return in.add(fields, in.order)
}

// note takes the frame rate and unit from a line of the header, and the order of the columns if it names them.
func (in *reader) note(line string, fields []string) {
	if found := rateNote.FindStringSubmatch(line); found != nil {
		in.stated.Rate, _ = strconv.ParseFloat(strings.ReplaceAll(found[1], ",", "."), 64) // the pattern makes it a number
	}
	if found := unitNote.FindStringSubmatch(line); found != nil {
		in.stated.Unit = strings.ToLower(found[1])
	}
	var names []string
	for _, field := range fields {
		if name := strings.TrimPrefix(textfile.ParseHeading(field).Name, "pos_"); name != "" || field == "" { // pandas gives its index no heading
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
		in.order, in.headings = found, len(names)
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
		if values[i], err = parseCell(name, fields[column]); err != nil {
			return err
		}
	}
	r.rows[int(values[0])] = append(r.rows[int(values[0])], row{int32(values[1]), float32(values[4]), r2.Vec{X: values[2], Y: values[3]}})
	return nil
}

func parseCell(name, text string) (float64, error) {
	limit := 2e9
	if name == "id" {
		limit = 9e15 // a float64 holds every whole number up to here
	}
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case text == "":
		return 0, fmt.Errorf("the cell for %s is empty; fill it in, or remove the row", name)
	case err != nil || math.IsNaN(value):
		return 0, fmt.Errorf("%s must be a number, not `%.30s`", name, text)
	case math.Abs(value) > limit:
		return 0, fmt.Errorf("%s is `%.30s`, beyond the limit of %.0f", name, text, limit)
	case (name == "id" || name == "frame") && value != math.Trunc(value):
		return 0, fmt.Errorf("%s must be a whole number, not %g", name, value)
	}
	return value, nil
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
	if speed := way / steps * r.Rate; speed > fastest {
		return fmt.Errorf("people would move at %.0f m/s on average; give the right unit with --unit cm or --unit mm", speed)
	}
	if stated.Unit == "" && given.Unit == "" {
		r.Warnings = append(r.Warnings, "the file does not state its unit; read as metres")
	}
	return r.surveyGaps()
}

// Trajectories moves each position by place, which also says on which of so many levels it lies. It fills in short gaps.
func (r *Recording) Trajectories(levels int, place func(at r2.Vec, z float64) (r2.Vec, int)) []Trajectories {
	all := slices.Repeat([]Trajectories{{Rate: r.Rate}}, levels)
	for _, id := range slices.Sorted(maps.Keys(r.rows)) {
		var from r2.Vec
		var fromLevel int
		rows := r.rows[id]
		for k, row := range rows {
			at, level := place(row.at, float64(row.z))
			frames, bridged := r.missing(rows[max(0, k-1)], row)
			for step := 1; bridged && step <= frames; step++ {
				share, nearer := float64(step)/float64(frames+1), level
				if share < 0.5 {
					nearer = fromLevel
				}
				all[nearer].extend(id, int(rows[k-1].frame)+step, plane.Segment{A: from, B: at}.At(share))
			}
			all[level].extend(id, int(row.frame), at)
			from, fromLevel = at, level
		}
	}
	return all
}

// extend adds a position to the last track if it follows on from that, and else starts a new one.
func (t *Trajectories) extend(id, frame int, at r2.Vec) {
	if last := len(t.Tracks) - 1; last < 0 || t.Tracks[last].ID != id || t.Tracks[last].First+len(t.Tracks[last].Points) != frame {
		t.Tracks = append(t.Tracks, Track{ID: id, First: frame})
	}
	track := &t.Tracks[len(t.Tracks)-1]
	track.Points = append(track.Points, at)
}
