package scenario

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/wayfield-sim/wayfield/internal/format/quantity"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// field is a struct field with a key in the file.
type field struct {
	key       string
	index     []int
	required  bool
	low, high float64
	unit      string
}

var fieldsByType sync.Map

func fieldsOf(t reflect.Type) []field {
	if known, ok := fieldsByType.Load(t); ok {
		return known.([]field)
	}
	var fields []field
	for _, f := range reflect.VisibleFields(t) {
		key := f.Tag.Get("key")
		if key == "" {
			continue
		}
		entry := field{key: key, index: f.Index, unit: f.Tag.Get("unit"), required: f.Tag.Get("required") != "", low: math.Inf(-1), high: math.Inf(1)}
		if low, high, ok := strings.Cut(f.Tag.Get("range"), ","); ok {
			entry.low, _ = strconv.ParseFloat(low, 64)
			entry.high, _ = strconv.ParseFloat(high, 64)
		}
		fields = append(fields, entry)
	}
	fieldsByType.Store(t, fields)
	return fields
}

// selfDecoder is a type that may be written in several forms.
type selfDecoder interface {
	decode(d *decoder, n *node, f field)
}

// decoder fills structs from nodes, collecting every problem on the way.
type decoder struct {
	dir      string // that relative paths start from
	problems Problems
	warnings Problems

	points, bytesRead int
	drawnIn           string // the unit of the distribution being read
}

func (d *decoder) value(n *node, into reflect.Value, f field) {
	if len(d.problems) > mostProblems {
		return
	}
	if custom, ok := into.Addr().Interface().(selfDecoder); ok {
		custom.decode(d, n, f)
		return
	}
	switch into.Kind() {
	case reflect.Pointer:
		into.Set(reflect.New(into.Type().Elem()))
		d.value(n, into.Elem(), f)
	case reflect.Struct:
		d.structure(n, into, f.key)
	case reflect.Slice:
		if d.expect(n, listNode, f.key, "a list") {
			into.Set(reflect.MakeSlice(into.Type(), len(n.values), len(n.values)))
			for i, item := range n.values {
				d.value(item, into.Index(i), f)
			}
		}
	case reflect.Map:
		if d.expect(n, mapNode, f.key, "names, each with its keys") {
			into.Set(reflect.MakeMap(into.Type()))
			for i, key := range n.keys {
				item := reflect.New(into.Type().Elem()).Elem()
				d.value(n.values[i], item, field{key: key.text, low: f.low, high: f.high, unit: f.unit})
				into.SetMapIndex(reflect.ValueOf(key.text), item)
			}
		}
	case reflect.String:
		if d.expect(n, scalarNode, f.key, "text") {
			into.SetString(n.text)
		}
	case reflect.Bool:
		into.SetBool(d.boolean(n, f))
	case reflect.Float64:
		into.SetFloat(d.number(n, f))
	default:
		into.SetInt(d.integer(n, f))
	}
}

func (d *decoder) expect(n *node, kind nodeKind, key, what string) bool {
	if n.kind != kind {
		d.problems.at(n, "`%s` must be %s, not %s", key, what, n.describe())
	}
	return n.kind == kind
}

func (d *decoder) structure(n *node, into reflect.Value, name string) {
	fields := fieldsOf(into.Type())
	keys := make([]string, len(fields))
	for i, f := range fields {
		keys[i] = f.key
	}
	if n.kind != mapNode {
		d.problems.at(n, "expected keys and values in `%s`, such as `%s: …`, not %s", name, keys[0], n.describe())
		return
	}
	if s, ok := into.Addr().Interface().(interface{ setOrigin(*node) }); ok {
		s.setOrigin(n)
	}
	if s, ok := into.Addr().Interface().(interface{ setDefaults() }); ok {
		s.setDefaults()
	}
	misspelt := false
	for i, key := range n.keys {
		at := slices.Index(keys, key.text)
		switch {
		case len(d.problems) > mostProblems:
		case at < 0:
			misspelt = true
			d.problems.at(key, "unknown key %s%s", key.describe(), keyHint(key.text, keys))
		case n.values[i].kind != nullNode:
			d.value(n.values[i], into.FieldByIndex(fields[at].index), fields[at])
		case into.FieldByIndex(fields[at].index).Kind() != reflect.Slice: // an empty section is an empty list
			d.problems.at(key, "`%s` has no value; give one or remove the key", key.text)
		}
	}
	for _, f := range fields {
		if value := n.get(f.key); f.required && !misspelt && (value == nil || value.kind == nullNode) {
			d.problems.at(n, "`%s` is missing from `%s`", f.key, name)
		}
	}
}

func keyHint(key string, known []string) string {
	if before, after, ok := strings.Cut(key, ":"); ok && slices.Contains(known, before) {
		return "; put a space after the colon: `" + before + ": " + after + "`"
	}
	if _, err := strconv.Atoi(key); err == nil {
		return "; if a decimal comma comes before it, write a point"
	}
	return Suggest(key, known)
}

func (d *decoder) number(n *node, f field) float64 {
	x, err := quantity.Parse(n.text, cmp.Or(f.unit, d.drawnIn))
	if err != nil {
		hint := ""
		if !errors.Is(err, quantity.ErrNoNumber) {
			hint = "; " + err.Error()
		} else if _, err := quantity.Parse(strings.Replace(n.text, ",", ".", 1), f.unit); err == nil {
			hint = "; write decimals with a point, and no thousands separator"
		}
		d.problems.at(n, "`%s` must be a number, not %s%s", f.key, n.describe(), hint)
		return math.NaN()
	}
	if x < f.low || x > f.high {
		d.problems.at(n, "`%s` is %s, but must lie between %s and %s", f.key, n.text, flow.Number(f.low), flow.Number(f.high))
		return math.NaN()
	}
	return x
}

func (d *decoder) integer(n *node, f field) int64 {
	x := d.number(n, f)
	if exact, err := strconv.ParseInt(n.text, 10, 64); err == nil {
		return exact
	}
	if !math.IsNaN(x) && (x != math.Trunc(x) || math.Abs(x) > 1<<53) {
		d.problems.at(n, "`%s` must be a whole number that fits in 64 bits, not %s", f.key, n.describe())
	}
	return int64(x)
}

func (d *decoder) boolean(n *node, f field) bool {
	switch strings.ToLower(n.text) {
	case "true", "yes":
		return true
	case "false", "no":
	default:
		d.problems.at(n, "`%s` must be true or false, not %s", f.key, n.describe())
	}
	return false
}

// Names is one name or a list of them.
type Names []string

func (names *Names) decode(d *decoder, n *node, f field) {
	items := n.values
	if n.kind != listNode {
		items = []*node{n}
	} else if len(items) == 0 {
		d.problems.at(n, "`%s` is an empty list; give a name or remove the key", f.key)
	}
	for _, item := range items {
		if d.expect(item, scalarNode, f.key, "a name or a list of names") {
			*names = append(*names, item.text)
		}
	}
}
