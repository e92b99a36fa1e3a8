package draft

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/geom/plane"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// Item is a YAML mapping that keeps the order of its keys.
type Item []Entry

// Entry is a key, and its value as YAML.
type Entry struct{ Key, Text string }

// YAML is a value that Format writes as it is.
type YAML string

// With returns a copy in which key has a value. An empty item or list leaves the key out.
func (it Item) With(key string, value any) Item {
	it = slices.DeleteFunc(slices.Clone(it), func(e Entry) bool { return e.Key == key })
	if text := Format(value); text != "{}" && text != "[]" {
		return append(it, Entry{key, text})
	}
	return it
}

// Keys that are not written as such.
const commentKey, derivedKey = "\x00comment", "\x00derived"

// Commented returns a copy that is written with a comment after it.
func (it Item) Commented(format string, args ...any) Item {
	return it.With(commentKey, YAML(fmt.Sprintf(format, args...)))
}

// Unless is With, but leaves out the usual value.
func (it Item) Unless(usual any, key string, value any) Item {
	if Format(value) == Format(usual) {
		return it
	}
	return it.With(key, value)
}

// And returns a copy with the keys of more, which override its own.
func (it Item) And(more Item) Item {
	for _, e := range more {
		it = it.With(e.Key, YAML(e.Text))
	}
	return it
}

// Has reports whether a key is set.
func (it Item) Has(key string) bool {
	return slices.ContainsFunc(it, func(e Entry) bool { return e.Key == key })
}

// Name returns the name of an item that Draft.Named has started.
func (it Item) Name() string {
	if name, err := strconv.Unquote(it[0].Text); err == nil {
		return name
	}
	return it[0].Text
}

func formatAll[T any](values []T) (texts []string) {
	for _, value := range values {
		texts = append(texts, Format(value))
	}
	return texts
}

// Format writes a value as YAML, with numbers to six decimals.
func Format(value any) string {
	switch v := value.(type) {
	case string:
		return flow.Text(v)
	case float64:
		return flow.Number(math.Round(v*1e6)/1e6 + 0)
	case r2.Vec:
		return Format([]float64{v.X, v.Y})
	case []float64:
		return flow.List(formatAll(v))
	case [][]float64:
		return flow.List(formatAll(v))
	case []r2.Vec:
		return flow.List(formatAll(v))
	case plane.Segment:
		return Format([]r2.Vec{Rounded(v.A), Rounded(v.B)})
	case []plane.Segment:
		return flow.List(formatAll(v))
	case []string:
		return flow.List(formatAll(v))
	case []Item:
		return flow.List(formatAll(v))
	case plane.Region:
		return formatRegion(v)
	case Item:
		var entries []string
		for _, e := range v {
			if e.Key != commentKey && e.Key != derivedKey {
				entries = append(entries, flow.Text(e.Key)+": "+e.Text)
			}
		}
		return flow.Map(entries)
	}
	return fmt.Sprint(value)
}

// Rounded returns a point to the 0.1 mm that a plan keeps.
func Rounded(p r2.Vec) r2.Vec {
	return r2.Vec{X: math.Round(p.X*unitsPerMetre) / unitsPerMetre, Y: math.Round(p.Y*unitsPerMetre) / unitsPerMetre}
}

// formatRegion writes a simple outline as a list, and others as WKT.
func formatRegion(region plane.Region) string {
	const longestList = 200
	if len(region) == 1 && len(region[0]) == 1 && len(region[0][0]) <= longestList {
		return Format([]r2.Vec(region[0][0]))
	}
	var polygons []string
	for _, polygon := range region {
		var rings []string
		for _, ring := range polygon {
			var points []string
			for _, p := range slices.Concat(ring, ring[:min(1, len(ring))]) {
				points = append(points, Format(p.X)+" "+Format(p.Y))
			}
			rings = append(rings, "("+strings.Join(points, ", ")+")")
		}
		polygons = append(polygons, "("+strings.Join(rings, ", ")+")")
	}
	if len(polygons) == 1 {
		return `"POLYGON ` + polygons[0] + `"`
	}
	return `"MULTIPOLYGON (` + strings.Join(polygons, ", ") + `)"`
}

// Distribution returns a random value, such as {uniform: [1, 2]}.
func Distribution(name string, parameters ...float64) Item { return Item{}.With(name, parameters) }

// number returns a key's value in a unit, or 0.
func (it Item) number(key, unit string) (x float64) {
	if at := slices.IndexFunc(it, func(e Entry) bool { return e.Key == key }); at >= 0 {
		x, _ = quantity.Parse(strings.Trim(it[at].Text, `"`), unit) // 0 if it is none
	}
	return x
}

var plainNumber = regexp.MustCompile(`^-?\d+(\.\d+)?$`)

// IsPlainNumber reports whether text is a decimal number with no exponent or unit.
func IsPlainNumber(text string) bool { return plainNumber.MatchString(text) }

// NumberOrText returns a value that Format quotes only if it is no plain number.
func NumberOrText(text string) any {
	if IsPlainNumber(text) {
		return YAML(text)
	}
	return text
}
