package output

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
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
	t.row = append(appendWhole(t.row, int64(n)), t.separator)
	return t
}

// Number writes x with one to four decimals, and NaN as an empty cell.
func (t *Table) Number(x float64, decimals int) *Table {
	t.row = append(appendNumber(t.row, x, decimals), t.separator)
	return t
}

// decimalScales gives, by number of decimals, what to round in and how many ten-thousandths that is.
var decimalScales = [...]struct {
	perUnit float64
	units   int64
}{{1, 10000}, {10, 1000}, {100, 100}, {1000, 10}, {10000, 1}}

func appendNumber(row []byte, x float64, decimals int) []byte {
	if math.IsNaN(x) {
		return row
	}
	units := int64(math.Abs(x)*decimalScales[decimals].perUnit+0.5) * decimalScales[decimals].units
	if x < 0 && units > 0 {
		row = append(row, '-')
	}
	row = binary.LittleEndian.AppendUint32(append(appendWhole(row, units/10000), '.'), fourDigits[uint64(units)%10000])
	return row[:len(row)-4+decimals]
}

// fourDigits holds the text of each number below 10,000, with leading zeros. Trajectories are millions of numbers, and strconv would take most of the time.
var fourDigits = func() (table [10000]uint32) {
	for n := range table {
		table[n] = binary.LittleEndian.Uint32([]byte{'0' + byte(n/1000), '0' + byte(n/100%10), '0' + byte(n/10%10), '0' + byte(n%10)})
	}
	return table
}()

func appendWhole(row []byte, n int64) []byte {
	if n < 0 || n >= int64(len(fourDigits)) {
		return strconv.AppendInt(row, n, 10)
	}
	zeros := leadingZeros(uint32(n))
	row = binary.LittleEndian.AppendUint32(row, fourDigits[n]>>(8*zeros))
	return row[:len(row)-zeros]
}

func leadingZeros(n uint32) int { return bits.TrailingZeros32(fourDigits[n]&0x0f0f0f|1<<24) / 8 }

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
	t.row = t.write(t.row)
}

// write passes whole rows on, and returns their memory for reuse.
func (t *Table) write(rows []byte) []byte {
	_, t.err = t.out.Write(rows) // the writer keeps its first error
	return rows[:0]
}

// Err returns the first failure to write.
func (t *Table) Err() error { return t.err }

// Close writes what is left.
func (t *Table) Close() error { return errors.Join(t.out.Flush(), t.file.Close()) }
