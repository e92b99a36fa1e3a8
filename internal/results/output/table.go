package output

import (
	"bufio"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
)

// Table writes rows of text without allocating.
type Table struct {
	file      *os.File
	out       *bufio.Writer
	row       []byte
	separator byte
	err       error
}

func newTable(f *Folder, name string, separator byte) (*Table, error) {
	file, err := f.Create(name)
	return &Table{file: file, out: bufio.NewWriterSize(file, 1<<16), separator: separator}, err
}

// NewCSV starts a file of comma-separated values.
func NewCSV(f *Folder, name string, headings ...string) (*Table, error) {
	t, err := newTable(f, name, ',')
	if err != nil {
		return nil, err
	}
	for _, heading := range headings {
		t.Text(heading)
	}
	t.EndRow()
	return t, nil
}

// Integer writes a whole number.
func (t *Table) Integer(n int) *Table {
	t.row = append(strconv.AppendInt(t.row, int64(n), 10), t.separator)
	return t
}

// Number writes x with up to four decimals, and NaN as an empty cell.
func (t *Table) Number(x float64, decimals int) *Table {
	if !math.IsNaN(x) {
		scale := [...]int64{1, 10, 100, 1000, 10000}[decimals]
		units := int64(math.Round(x * float64(scale)))
		if units < 0 {
			t.row, units = append(t.row, '-'), -units
		}
		t.row = strconv.AppendInt(t.row, units/scale, 10)
		point := len(t.row)
		t.row = strconv.AppendInt(t.row, scale+units%scale, 10) // the leading 1 holds the place of the point
		t.row[point] = '.'
	}
	t.row = append(t.row, t.separator)
	return t
}

// Text writes a user's text so that a spreadsheet shows it and does not evaluate it.
func (t *Table) Text(s string) *Table {
	if trimmed := strings.TrimLeft(s, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		s = "'" + s
	}
	if strings.ContainsAny(s, "\",;\t\r\n") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	t.row = append(append(t.row, s...), t.separator)
	return t
}

// Value writes a user's value: as it is if it is a number, and else as Text.
func (t *Table) Value(s string) *Table {
	if x, err := strconv.ParseFloat(s, 64); err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return t.Text(s)
	}
	t.row = append(append(t.row, s...), t.separator)
	return t
}

// EndRow finishes a row. Err and Close report a failure to write it.
func (t *Table) EndRow() {
	t.row[len(t.row)-1] = '\n'
	_, t.err = t.out.Write(t.row) // the writer keeps its first error
	t.row = t.row[:0]
}

// Err returns the first failure to write.
func (t *Table) Err() error { return t.err }

// Close writes what is left.
func (t *Table) Close() error { return errors.Join(t.out.Flush(), t.file.Close()) }
