package textfile

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// MaxRows bounds the memory that a table takes.
const MaxRows = 500_000

// Table is a CSV file as a spreadsheet may save it.
type Table struct {
	Headings []Heading
	Line     int // of the headings
	Rows     []Row

	commas, points bool // some cell can only be read with that decimal mark
	separator      rune
}

// Heading is the top of a column.
type Heading struct {
	Text string // as written
	Name string // in lower case, with _ between its words
	Unit string
}

// Row has a trimmed cell for each heading.
type Row struct {
	Line  int
	Cells []string
}

// LineError is a fault at one line.
type LineError struct {
	Line    int
	Message string
}

func (e LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

var unitInHeading = regexp.MustCompile(`^(.*?)\s*(?:[(\[]\s*(?:in )?(.*?)\s*[)\]]|/\s*(.+)| in (\S+))$`)

// ParseHeading reads the likes of " Desired Speed (m/s)" and "x/cm".
func ParseHeading(text string) Heading {
	text = strings.Join(strings.Fields(text), " ")
	h, name := Heading{Text: text}, strings.ToLower(strings.TrimLeft(text, "# "))
	if parts := unitInHeading.FindStringSubmatch(name); parts != nil {
		name, h.Unit = parts[1], parts[2]+parts[3]+parts[4]
	}
	h.Name = strings.Join(strings.FieldsFunc(name, func(r rune) bool { return strings.ContainsRune(" _-.:", r) }), "_")
	return h
}

// ErrNoHeadings is for a text in which no row is the one that was looked for.
var ErrNoHeadings = errors.New("no row of headings")

// ParseTable finds the separator and the row of headings, which is the first that isHeader takes. It skips titles, comments and empty rows.
func ParseTable(text string, isHeader func([]Heading) bool) (*Table, error) {
	const longestTitle = 100 // rows
	if strings.Count(text, "\n") > MaxRows+longestTitle || strings.Count(text, ",")+strings.Count(text, ";")+strings.Count(text, "\t") > 20*MaxRows {
		return nil, fmt.Errorf("the table is beyond the limit of %d rows, or %d cells", MaxRows, 20*MaxRows)
	}
	for _, separator := range ",;\t|" {
		in := csv.NewReader(strings.NewReader(text))
		in.Comma, in.FieldsPerRecord, in.TrimLeadingSpace, in.LazyQuotes = separator, -1, separator != '\t', true
		for range longestTitle {
			cells, err := in.Read()
			if err != nil {
				break
			}
			t := &Table{separator: separator}
			for _, cell := range cells {
				t.Headings = append(t.Headings, ParseHeading(cell))
			}
			if isHeader(t.Headings) {
				t.Line, _ = in.FieldPos(0)
				return t, t.readRows(in, cells)
			}
		}
	}
	return nil, ErrNoHeadings
}

func (t *Table) readRows(in *csv.Reader, header []string) error {
	named := len(t.Headings)
	for named > 0 && t.Headings[named-1].Name == "" {
		named--
	}
	t.Headings = t.Headings[:named]
	for {
		cells, err := in.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := in.FieldPos(0)
		if slices.Equal(cells, header) {
			continue
		}
		filled := 0
		for i, cell := range cells {
			if strings.Contains(cell, "\n") && strings.Count(cell, string(t.separator)) >= max(1, named-1) {
				return LineError{line, "a quotation mark opens here and takes in the rows below; close or remove it"}
			}
			cells[i] = strings.Join(strings.Fields(cell), " ")
			if cells[i] != "" {
				filled = i + 1
			}
			t.noteDecimalMark(cells[i])
		}
		switch {
		case filled == 0 || filled == 1 && strings.HasPrefix(cells[0], "#"):
		case len(cells) < named:
			return LineError{line, fmt.Sprintf("this row has %d cells, and the headings have %d", len(cells), named)}
		case filled > named:
			return LineError{line, fmt.Sprintf("this row has %d cells, and the headings have %d; a decimal comma needs semicolons between the cells", filled, named)}
		default:
			t.Rows = append(t.Rows, Row{line, cells[:named]})
		}
	}
}

var (
	numberInCell = regexp.MustCompile(`^([-+−]?)([\d.,](?:[\d.,]|[ '’]\d{3})*)(.*)$`)
	eitherMark   = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	decimal      = regexp.MustCompile(`^[-+−]?(\d*[.,]\d+)$`)
	grouped      = regexp.MustCompile(`^(?:(\d{1,3}(?:[ '’,]\d{3})+)(\.\d*)?|(\d{1,3}(?:[ '’.]\d{3})+)(,\d*)?)$`)
)

func (t *Table) noteDecimalMark(cell string) {
	if parts := decimal.FindStringSubmatch(cell); parts != nil && !eitherMark.MatchString(parts[1]) {
		t.commas, t.points = t.commas || strings.Contains(cell, ","), t.points || strings.Contains(cell, ".")
	}
}

// Number returns a cell with a decimal point and no thousands separators. A number that could be read in two ways is an error.
func (t *Table) Number(cell string, whole bool) (string, error) {
	parts := numberInCell.FindStringSubmatch(cell)
	if parts == nil {
		return cell, nil
	}
	digits := parts[2]
	if eitherMark.MatchString(digits) {
		isDecimal := !t.commas
		if strings.Contains(digits, ",") {
			isDecimal = !t.points && (t.commas || t.separator == ';')
		}
		if whole || !isDecimal {
			return "", fmt.Errorf("`%s` could have decimals or a thousands separator; write it without the separator, and keep to one decimal mark", cell)
		}
	} else if groups := grouped.FindStringSubmatch(digits); groups != nil && groups[0][0] != '0' && decimal.FindString(digits) == "" {
		digits = strings.NewReplacer(" ", "", "'", "", "’", "", ",", "", ".", "").Replace(groups[1]+groups[3]) + groups[2] + groups[4]
	}
	return strings.ReplaceAll(parts[1], "−", "-") + strings.ReplaceAll(digits, ",", ".") + parts[3], nil
}

// Fields divides a row of numbers at semicolons, else at white space, else at commas. Any other comma becomes a decimal point.
func Fields(line string) []string {
	var fields []string
	if line = strings.ReplaceAll(line, `"`, ""); strings.Contains(line, ";") {
		fields = strings.Split(strings.TrimRight(line, "; \t"), ";")
	} else if fields = strings.Fields(line); strings.Contains(line, ",") && (len(fields) < 4 || strings.HasSuffix(fields[0], ",") || fields[1] == "," || strings.Count(fields[0], ",") > 1) {
		fields = strings.Split(strings.TrimRight(line, ", \t"), ",")
	}
	for i, field := range fields {
		fields[i] = strings.ReplaceAll(strings.TrimSpace(field), ",", ".")
	}
	if len(fields) == 1 && fields[0] == "" {
		return nil
	}
	return fields
}
