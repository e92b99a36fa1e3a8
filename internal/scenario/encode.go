package scenario

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// YAML returns the scenario with every default filled in and every referenced file written out,
// so that it runs on its own and gives the same result.
func (s *Scenario) YAML() []byte {
	var out strings.Builder
	for _, e := range entries(reflect.ValueOf(*s)) {
		out.WriteString(e.key + ":")
		switch e.value.Kind() {
		case reflect.Slice:
			for i := range e.value.Len() {
				out.WriteString("\n  - " + inline(e.value.Index(i)))
			}
		case reflect.Struct, reflect.Map:
			for _, inner := range entries(e.value) {
				out.WriteString("\n  " + inner.key + ": " + inline(inner.value))
			}
		default:
			out.WriteString(" " + inline(e.value))
		}
		out.WriteString("\n")
	}
	return []byte(out.String())
}

type entry struct {
	key   string
	value reflect.Value
}

// entries lists what a struct or a map holds, leaving out what was not given.
func entries(v reflect.Value) []entry {
	var list []entry
	if v.Kind() == reflect.Map {
		for _, name := range slices.SortedFunc(v.Seq(), func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) }) {
			list = append(list, entry{flow.Text(name.String()), v.MapIndex(name)})
		}
		return list
	}
	for _, f := range fieldsOf(v.Type()) {
		value := v.FieldByIndex(f.index)
		switch value.Kind() {
		case reflect.Slice, reflect.Map, reflect.String:
			if value.Len() == 0 {
				continue
			}
		case reflect.Pointer:
			if value.IsNil() {
				continue
			}
		default:
		}
		list = append(list, entry{f.key, value})
	}
	return list
}

// inline writes v in YAML's one-line form.
func inline(v reflect.Value) string {
	v = reflect.Indirect(v)
	var parts []string
	switch value := v.Interface().(type) {
	case string:
		return flow.Text(value)
	case float64:
		return flow.Number(value)
	case bool:
		return strconv.FormatBool(value)
	case int, int64:
		return strconv.FormatInt(v.Int(), 10)
	case Points:
		for _, p := range value {
			parts = append(parts, "["+flow.Number(p.X)+", "+flow.Number(p.Y)+"]")
		}
		return flow.List(parts)
	case Shape:
		if len(value) == 1 && len(value[0]) == 1 {
			return inline(reflect.ValueOf(value[0][0]))
		}
		return flow.Text(value.wkt())
	case Shares:
		return inline(reflect.ValueOf(Points(value)))
	case Curve:
		if len(value) == 1 {
			return flow.Number(value[0].Y)
		}
		return inline(reflect.ValueOf(Points(value)))
	case Edge:
		return inline(reflect.ValueOf([][]float64{{value.Line[0].X, value.Line[0].Y, value.Z}, {value.Line[1].X, value.Line[1].Y, value.Z}}))
	case Side:
		if value.Point != nil {
			return inline(reflect.ValueOf(value.Point))
		}
		return flow.Text(value.Room)
	case Rate:
		if value.Points != nil {
			return inline(reflect.ValueOf(value.Points))
		}
		return flow.Number(value.Constant)
	case Distribution:
		if value.law() == nil {
			return flow.Number(value.Value)
		}
	}
	if v.Kind() == reflect.Slice {
		for i := range v.Len() {
			parts = append(parts, inline(v.Index(i)))
		}
		return flow.List(parts)
	}
	for _, e := range entries(v) {
		parts = append(parts, e.key+": "+inline(e.value))
	}
	return flow.Map(parts)
}
