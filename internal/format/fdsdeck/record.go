package fdsdeck

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
)

// record is one namelist group of a deck. Its accessors report a bad value to the draft, and return the default.
type record struct {
	draft  *draft.Draft
	group  string
	fields []field
	line   int
	source *source
}

// source is the deck, or a file that it includes.
type source struct {
	name string // "" for the deck
	line int    // of the &CATF record
}

// fail refuses the deck at this record.
func (r *record) fail(format string, args ...any) {
	line, where := r.line, ""
	if r.source.name != "" {
		line, where = r.source.line, fmt.Sprintf("%s:%d: ", r.source.name, r.line)
	}
	r.draft.Check(faultAt(line, "%s&%s: %s", where, r.group, fmt.Sprintf(format, args...)))
}

// String names the record in a note.
func (r *record) String() string {
	if id := r.id(); id != "" {
		return fmt.Sprintf("%s `%.60s`", r.group, id)
	}
	if r.source.name != "" {
		return fmt.Sprintf("%s on line %d of %s", r.group, r.line, r.source.name)
	}
	return fmt.Sprintf("%s on line %d", r.group, r.line)
}

func (r *record) id() string { return r.text("ID") }

// name returns one for the scenario.
func (r *record) name() string {
	if id := r.id(); id != "" {
		return id
	}
	return strings.ToLower(r.group)
}

func (r *record) has(key string) bool {
	return slices.ContainsFunc(r.fields, func(f field) bool { return f.name == key })
}

// each visits the elements that are given of an array with some rows and columns. They are numbered from 0, down each column in turn.
func (r *record) each(key string, rows, columns int, visit func(index int, text string)) {
	for _, f := range r.fields {
		if f.name != key {
			continue
		}
		section, ok := parseSection(f.subscript, rows, columns)
		if !ok {
			r.fail("%s(%s) is outside the array, or is no subscript", key, f.subscript)
			return
		}
		position := 0
		for _, v := range f.values {
			if !v.null && position+v.repeat > section.size {
				r.fail("%s takes %s, and `%.40s` is one too many", key, plural(section.size, "value"), v.text)
				return
			}
			for k := 0; k < v.repeat && !v.null; k++ {
				visit(section.index(position+k), v.text)
			}
			position += v.repeat
		}
	}
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// section is the part of an array that a subscript picks.
type section struct {
	first, size        int
	height             int // elements taken from each column
	rowStep, columnGap int
}

func (s section) index(position int) int {
	return s.first + position%s.height*s.rowStep + position/s.height*s.columnGap
}

func parseSection(subscript string, rows, columns int) (section, bool) {
	rest := func(first int) section { return section{first, rows*columns - first, rows * columns, 1, 0} }
	if subscript == "" {
		return rest(0), true
	}
	down, across, hasColumn := strings.Cut(subscript, ",")
	if !hasColumn {
		across = "1"
	}
	row, height, rowStep, okRow := parseTriplet(down, rows)
	column, width, columnStep, okColumn := parseTriplet(across, columns)
	ok := okRow && okColumn && hasColumn == (columns > 1)
	if !strings.Contains(subscript, ":") { // compilers let the values run on from one element
		return rest(row + column*rows), ok
	}
	return section{row + column*rows, height * width, height, rowStep, columnStep * rows}, ok
}

// parseTriplet reads `i`, `from:to` or `from:to:step`, of which any number may be left out.
func parseTriplet(text string, size int) (first, count, step int, ok bool) {
	parts, numbers := strings.Split(text, ":"), [3]int{1, size, 1}
	if len(parts) > len(numbers) {
		return 0, 0, 0, false
	}
	for k, part := range parts {
		n, err := strconv.Atoi(part)
		if part != "" && (err != nil || n < 1 || n > size) {
			return 0, 0, 0, false
		}
		if part != "" {
			numbers[k] = n
		}
	}
	if len(parts) == 1 {
		numbers[1] = numbers[0]
	}
	return numbers[0] - 1, (numbers[1]-numbers[0])/numbers[2] + 1, numbers[2], numbers[1] >= numbers[0]
}

// text returns a string, or "" for one that is not given or is FDS's 'null'.
func (r *record) text(key string) (text string) {
	r.each(key, 1, 1, func(_ int, given string) { text = given })
	if text == "null" {
		return ""
	}
	return text
}

// texts returns a list of strings up to the last that is given.
func (r *record) texts(key string, most int) (texts []string) {
	r.each(key, most, 1, func(index int, text string) {
		texts = append(texts, make([]string, max(0, index+1-len(texts)))...)
		texts[index] = text
	})
	return texts
}

func (r *record) logical(key string, usual bool) bool {
	r.each(key, 1, 1, func(_ int, text string) {
		switch letters := strings.ToUpper(strings.TrimPrefix(text, ".")); {
		case strings.HasPrefix(letters, "T"):
			usual = true
		case strings.HasPrefix(letters, "F"):
			usual = false
		default:
			r.fail("%s is `%.40s`, and must be .TRUE. or .FALSE.", key, text)
		}
	})
	return usual
}

// parseReal reads a Fortran real, whose exponent may follow a D or only a sign.
func parseReal(text string) (float64, bool) {
	if strings.Trim(text, "0123456789+-.eEdD") != "" || strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	if at := strings.IndexAny(text, "dD"); at >= 0 {
		text = text[:at] + "e" + text[at+1:]
	}
	if at := strings.LastIndexAny(text, "+-"); at > 0 && !isLetter(text[at-1]) {
		text = text[:at] + "e" + text[at:]
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

// fill puts the numbers that are given into an array with some rows.
func (r *record) fill(key string, rows int, array []float64) {
	r.each(key, rows, len(array)/rows, func(index int, text string) {
		x, ok := parseReal(text)
		if !ok {
			r.fail("%s has `%.40s`, which is no number", key, text)
			return
		}
		array[index] = x
	})
}

// numbers returns an array in which those that are not given have some value.
func (r *record) numbers(key string, count int, usual float64) []float64 {
	array := slices.Repeat([]float64{usual}, count)
	r.fill(key, count, array)
	return array
}

func (r *record) number(key string, usual float64) float64 { return r.numbers(key, 1, usual)[0] }

// within returns a number that must lie in a range if it is given.
func (r *record) within(key string, usual, low, high float64) float64 {
	x := r.number(key, math.NaN())
	if x < low || x > high {
		r.fail("%s is %g, and must be from %g to %g", key, x, low, high)
	}
	if x >= low && x <= high {
		return x
	}
	return usual
}

func (r *record) integer(key string, usual, low, high int) int {
	x := r.within(key, float64(usual), float64(low), float64(high))
	if x != math.Trunc(x) {
		r.fail("%s is %g, and must be a whole number", key, x)
	}
	return int(x)
}

// bounds returns XB in metres.
func (r *record) bounds() (xb [6]float64, ok bool) {
	given := r.numbers("XB", len(xb), math.NaN())
	if slices.ContainsFunc(given, math.IsNaN) {
		r.fail("it needs XB, with six numbers")
		return xb, false
	}
	return [6]float64(given), true
}

// toBox returns the box of some bounds, which may be in either order.
func (r *record) toBox(xb [6]float64) (b box, ok bool) {
	if slices.ContainsFunc(xb[:], func(x float64) bool { return !(math.Abs(x) <= maxCoordinate) }) {
		r.fail("a coordinate is beyond the limit of %g m", maxCoordinate)
		return b, false
	}
	for axis := range b {
		from, to := millimetres(xb[2*axis]), millimetres(xb[2*axis+1])
		b[axis] = span{min(from, to), max(from, to)}
	}
	return b, true
}

// box returns XB.
func (r *record) box() (box, bool) {
	xb, ok := r.bounds()
	if !ok {
		return box{}, false
	}
	return r.toBox(xb)
}
