package output

import (
	"bufio"
	"errors"
	"math"
	"os"
	"strconv"
	"strings"
)

// table writes rows of text without allocating.
type table struct {
	file      *os.File
	out       *bufio.Writer
	row       []byte
	separator byte
}

func newTable(f *Folder, name, header string, separator byte) (*table, error) {
	file, err := f.Create(name)
	if err != nil {
		return nil, err
	}
	t := &table{file: file, out: bufio.NewWriterSize(file, 1<<16), separator: separator}
	_, err = t.out.WriteString(header + "\n")
	return t, err
}

func (t *table) integer(n int) *table {
	t.row = append(strconv.AppendInt(t.row, int64(n), 10), t.separator)
	return t
}

// number writes x with up to four decimals, and NaN as an empty cell.
func (t *table) number(x float64, decimals int) *table {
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

// text writes a user's text so that a spreadsheet shows it and does not evaluate it.
func (t *table) text(s string) *table {
	if trimmed := strings.TrimLeft(s, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		s = "'" + s
	}
	if strings.ContainsAny(s, "\",;\t\r\n") {
		s = `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	t.row = append(append(t.row, s...), t.separator)
	return t
}

func (t *table) endRow() error {
	t.row[len(t.row)-1] = '\n'
	_, err := t.out.Write(t.row)
	t.row = t.row[:0]
	return err
}

func (t *table) close() error { return errors.Join(t.out.Flush(), t.file.Close()) }
