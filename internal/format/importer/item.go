package importer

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

// item is keys with their values written out.
type item []entry

type entry struct{ key, text string }

// written is a value that is YAML already.
type written string

// with returns a copy in which key has a value. An empty item or list leaves the key out.
func (it item) with(key string, value any) item {
	it = slices.DeleteFunc(slices.Clone(it), func(e entry) bool { return e.key == key })
	if text := format(value); text != "{}" && text != "[]" {
		return append(it, entry{key, text})
	}
	return it
}

// unless is with, but leaves out the usual value.
func (it item) unless(usual any, key string, value any) item {
	if format(value) == format(usual) {
		return it
	}
	return it.with(key, value)
}

func (it item) and(more item) item {
	for _, e := range more {
		it = it.with(e.key, written(e.text))
	}
	return it
}

func (it item) has(key string) bool {
	return slices.ContainsFunc(it, func(e entry) bool { return e.key == key })
}

// name returns that of an item which draft.named has started.
func (it item) name() string {
	if name, err := strconv.Unquote(it[0].text); err == nil {
		return name
	}
	return it[0].text
}

func formatAll[T any](values []T) (texts []string) {
	for _, value := range values {
		texts = append(texts, format(value))
	}
	return texts
}

// format writes numbers to six decimals.
func format(value any) string {
	switch v := value.(type) {
	case string:
		return flow.Text(v)
	case float64:
		return flow.Number(math.Round(v*1e6)/1e6 + 0)
	case r2.Vec:
		return format([]float64{v.X, v.Y})
	case []float64:
		return flow.List(formatAll(v))
	case [][]float64:
		return flow.List(formatAll(v))
	case []r2.Vec:
		return flow.List(formatAll(v))
	case []string:
		return flow.List(formatAll(v))
	case []item:
		return flow.List(formatAll(v))
	case plane.Region:
		return formatRegion(v)
	case item:
		var entries []string
		for _, e := range v {
			entries = append(entries, flow.Text(e.key)+": "+e.text)
		}
		return flow.Map(entries)
	}
	return fmt.Sprint(value)
}

// formatRegion writes a simple outline as a list, and others as WKT.
func formatRegion(region plane.Region) string {
	const longestList = 200
	if len(region) == 1 && len(region[0]) == 1 && len(region[0][0]) <= longestList {
		return format([]r2.Vec(region[0][0]))
	}
	var polygons []string
	for _, polygon := range region {
		var rings []string
		for _, ring := range polygon {
			var points []string
			for _, p := range slices.Concat(ring, ring[:min(1, len(ring))]) {
				points = append(points, format(p.X)+" "+format(p.Y))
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

func law(name string, parameters ...float64) item { return item{}.with(name, parameters) }

// number returns a key's value in a unit, or 0.
func (it item) number(key, unit string) (x float64) {
	if at := slices.IndexFunc(it, func(e entry) bool { return e.key == key }); at >= 0 {
		x, _ = quantity.Parse(strings.Trim(it[at].text, `"`), unit) // 0 if it is none
	}
	return x
}

var plainNumber = regexp.MustCompile(`^-?\d+(\.\d+)?$`)

func isPlainNumber(text string) bool { return plainNumber.MatchString(text) }

func numberOrText(text string) any {
	if isPlainNumber(text) {
		return written(text)
	}
	return text
}
