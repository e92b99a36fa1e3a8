package scorecard

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/validate"
)

// Legend explains the cells.
const Legend = "A result is a mean ± its 95 % interval, with the number of seeds in brackets. " +
	"† marks rows that the model was fitted to, and ? a verdict that other seeds may reverse."

// Tally counts cases by their verdict.
type Tally struct {
	Passes  int `json:"pass"`
	Misses  int `json:"miss"`
	Reports int `json:"report"`
}

// Count counts the cases. A case misses if any of its columns does.
func Count(results []validate.Result) (t Tally) {
	for _, r := range results {
		switch r.Verdict {
		case validate.Pass:
			t.Passes++
		case validate.Miss:
			t.Misses++
		case validate.Report:
			t.Reports++
		}
	}
	return t
}

func (t Tally) String() string {
	return fmt.Sprintf("%d of %d cases pass and %d miss; %d more only report.", t.Passes, t.Passes+t.Misses, t.Misses, t.Reports)
}

// Cells returns the headings and the rows of a result's table. The last row has each column's verdict.
func Cells(r validate.Result) [][]string {
	const before = 3 // cells before the results
	var columns []string
	for _, f := range r.Findings {
		if !slices.Contains(columns, f.Column) {
			columns = append(columns, f.Column)
		}
	}
	cells := [][]string{append([]string{"quantity", "reference", "limit"}, columns...)}
	for _, f := range r.Findings {
		quantity := f.Quantity
		if f.Fitted {
			quantity += " †"
		}
		at := slices.IndexFunc(cells, func(row []string) bool { return row[0] == quantity })
		if at < 0 {
			at = len(cells)
			cells = append(cells, append([]string{quantity, reference(f), f.Tolerance}, make([]string, len(columns))...))
		}
		if !strings.Contains(cells[at][2], f.Tolerance) {
			cells[at][2] += "; " + f.Tolerance
		}
		cells[at][before+slices.Index(columns, f.Column)] = cell(f)
	}
	verdicts := []string{"verdict", "", ""}
	for _, column := range columns {
		verdicts = append(verdicts, string(r.Verdicts[column]))
	}
	return append(cells, verdicts)
}

func reference(f validate.Finding) string {
	if f.Reference == nil {
		return ""
	}
	return strconv.FormatFloat(*f.Reference, 'f', decimals(*f.Reference), 64)
}

func cell(f validate.Finding) string {
	if f.Result == nil {
		return "not measured: miss"
	}
	places := decimals(*f.Result)
	text := strconv.FormatFloat(*f.Result, 'f', places, 64)
	switch {
	case f.Worst:
		text += fmt.Sprintf(" (worst of %d)", f.Seeds)
	case f.Interval != nil:
		text += fmt.Sprintf(" ± %.*f (%d)", places, (f.Interval[1]-f.Interval[0])/2, f.Seeds)
	}
	if f.Verdict == validate.Miss {
		text += " miss"
	}
	if f.Close {
		text += "?"
	}
	return text
}

func missed(cell string) bool { return strings.HasSuffix(strings.TrimSuffix(cell, "?"), "miss") }

// decimals gives about three significant figures.
func decimals(x float64) int {
	switch size := math.Abs(x); {
	case size >= 100 || x == 0:
		return 0
	case size >= 10:
		return 1
	case size >= 0.1:
		return 2
	}
	return 3
}

// Reasons returns why the expected misses of a result miss.
func Reasons(r validate.Result) (reasons []string) {
	for _, f := range r.Findings {
		reason := "Expected miss: " + f.Expected
		if f.Expected != "" && !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
	}
	return reasons
}

// Markdown returns the results as tables for the documentation.
func Markdown(results []validate.Result) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%v %s\n\n", Count(results), Legend)
	for _, r := range results {
		fmt.Fprintf(&text, "### `%s`: %s\n\n", r.Name, r.Title)
		for i, row := range Cells(r) {
			for k, cell := range row {
				if missed(cell) {
					row[k] = "**" + cell + "**"
				}
			}
			fmt.Fprintf(&text, "| %s |\n", strings.Join(row, " | "))
			if i == 0 {
				text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
			}
		}
		text.WriteString("\n")
		for _, reason := range Reasons(r) {
			text.WriteString(reason + "\n\n")
		}
	}
	return text.String()
}
