package validate

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// row is one quantity as text, with the results of all strategies side by side.
type row struct {
	Quantity, Reference, Tolerance string
	Results                        []string // by Result.columns
	Verdict                        Verdict  // the worst
	Tuned                          bool
}

// columns returns the headings of a row's results.
func (r Result) columns() []string {
	if r.strategies == nil {
		return []string{"result"}
	}
	return r.strategies
}

// rows returns the findings as a table.
func (r Result) rows() []row {
	var rows []row
	for _, f := range r.Findings {
		at := slices.IndexFunc(rows, func(other row) bool { return other.Quantity == f.Quantity })
		if at < 0 {
			at, rows = len(rows), append(rows, row{f.Quantity, formatted(f.Reference, ""), f.Tolerance, make([]string, len(r.columns())), f.Verdict, f.Tuned})
		}
		rows[at].Results[max(0, slices.Index(r.strategies, strings.TrimSuffix(f.Strategy+pairing+f.Movement, pairing)))] = formatted(f.Result, "not measured")
		if f.Verdict == Miss || rows[at].Verdict == Report {
			rows[at].Verdict, rows[at].Tolerance = f.Verdict, f.Tolerance
		}
	}
	return rows
}

// formatted gives three or four significant figures.
func formatted(x *float64, none string) string {
	switch {
	case x == nil:
		return none
	case math.Abs(*x) >= 100 || *x == math.Round(*x):
		return strconv.FormatFloat(*x, 'f', 0, 64)
	case math.Abs(*x) >= 10:
		return strconv.FormatFloat(*x, 'f', 1, 64)
	case math.Abs(*x) >= 0.1:
		return strconv.FormatFloat(*x, 'f', 2, 64)
	}
	return strconv.FormatFloat(*x, 'f', 3, 64)
}

// Cells returns the headings and then the rows of a result's table. A dagger marks what calibration used.
func (r Result) Cells() [][]string {
	cells := [][]string{slices.Concat([]string{"quantity", "reference"}, r.columns(), []string{"tolerance", "verdict"})}
	for _, row := range r.rows() {
		if row.Tuned {
			row.Quantity += " †"
		}
		cells = append(cells, slices.Concat([]string{row.Quantity, row.Reference}, row.Results, []string{row.Tolerance, string(row.Verdict)}))
	}
	return cells
}

// Markdown returns the results as tables for the documentation.
func Markdown(results []Result) string {
	var text strings.Builder
	for _, r := range results {
		text.WriteString("### `" + r.Name + "`: " + r.Title + "\n\n")
		for i, row := range r.Cells() {
			text.WriteString(strings.Replace("| "+strings.Join(row, " | ")+" |\n", "| miss |", "| **miss** |", 1))
			if i == 0 {
				text.WriteString(strings.Repeat("|---", len(row)) + "|\n")
			}
		}
		text.WriteString("\n")
	}
	return text.String()
}
