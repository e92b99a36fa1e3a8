// Package jsontree reads JSON for an importer. It reports wrong types to the draft, and can list the keys that were not read.
package jsontree

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/draft"
	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// Value is JSON that keeps the order of its keys, and knows which of them have been read.
// A wrong type is a problem of the draft. What is missing is a value that does not exist.
type Value struct {
	d       *draft.Draft
	parent  *Value
	Key     string
	Token   json.Token // the opening bracket, of an object or list
	Members []*Value
	Read    bool // or else SkipUnread lists it
}

// Parse returns the root of a JSON text, which may have comments. Bad syntax or too great a size is a problem of the draft.
func Parse(d *draft.Draft, text string) *Value {
	const mostValues, deepest = 3_000_000, 64
	root := Null(d)
	if strings.Count(text, ",")+strings.Count(text, "[") > mostValues {
		d.Fail("the JSON is beyond the limit of %d values", mostValues)
		return root
	}
	text = textfile.PlainJSON(text)
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = textfile.LineError{Line: 1 + strings.Count(text[:syntax.Offset], "\n"), Message: "this is not valid JSON: " + syntax.Error()}
		}
		d.Check(err)
		return root
	}
	in := json.NewDecoder(strings.NewReader(text))
	in.UseNumber()
	var fill func(v *Value, depth int)
	fill = func(v *Value, depth int) {
		v.Token, _ = in.Token()
		if !v.IsObject() && !v.IsList() { // the text is valid
			return
		}
		if depth > deepest {
			d.Fail("the JSON is nested beyond the limit of %d", deepest)
		}
		for !d.Failed() && in.More() {
			member := &Value{d: d, parent: v}
			v.Members = append(v.Members, member)
			if v.IsObject() {
				key, _ := in.Token()
				member.Key = fmt.Sprint(key)
			}
			fill(member, depth+1)
		}
		_, _ = in.Token()
	}
	fill(root, 0)
	return root
}

// Null returns a value that does not exist.
func Null(d *draft.Draft) *Value { return &Value{d: d} }

func (v *Value) Exists() bool   { return v.Token != nil }
func (v *Value) IsObject() bool { return v.Token == json.Delim('{') }
func (v *Value) IsList() bool   { return v.Token == json.Delim('[') }

// Has reports whether a key exists, without counting it as read.
func (v *Value) Has(key string) bool {
	return slices.ContainsFunc(v.Members, func(m *Value) bool { return m.Key == key && m.Exists() })
}

// path says where it is. Without positions, it is the same for all items of a list.
func (v *Value) path(positions bool) string {
	switch {
	case v.parent == nil:
		return v.Key
	case !v.parent.IsList() || v.Key != "":
		return strings.TrimPrefix(v.parent.path(positions)+"."+v.Key, ".")
	case positions:
		return fmt.Sprintf("%s[%d]", v.parent.path(true), slices.Index(v.parent.Members, v))
	}
	return v.parent.path(false)
}

// MustBe records a problem, such as "`a.b[2]` must be a number".
func (v *Value) MustBe(what string) {
	if !v.d.TooManyProblems() {
		v.d.Fail("`%.200s` must be %s", v.path(true), what)
	}
}

// Get returns the first of some keys that exists. All of them count as read.
func (v *Value) Get(keys ...string) (found *Value) {
	if v.Exists() && !v.IsObject() {
		v.MustBe("an object")
	}
	for _, key := range keys {
		for _, m := range v.Members {
			if m.Key == key {
				m.Read = true
				if found == nil && m.Exists() {
					found = m
				}
			}
		}
	}
	if found == nil {
		return v.Missing(keys[0])
	}
	return found
}

// Missing returns a member that does not exist, for messages to name.
func (v *Value) Missing(key string) *Value { return &Value{d: v.d, parent: v, Key: key} }

// Or returns another value if this one does not exist.
func (v *Value) Or(other *Value) *Value {
	if v.Exists() {
		return v
	}
	return other
}

// Items returns the members of a list or an object.
func (v *Value) Items() []*Value {
	if v.Exists() && !v.IsList() && !v.IsObject() {
		v.MustBe("a list")
	}
	return v.Members
}

// OneOrMore takes a lone value for a list of one.
func (v *Value) OneOrMore() []*Value {
	if v.Exists() && !v.IsList() {
		return []*Value{v}
	}
	return v.Members
}

func (v *Value) Text() string {
	if v.IsList() || v.IsObject() {
		v.MustBe("text")
	} else if v.Exists() {
		return fmt.Sprint(v.Token)
	}
	return ""
}

func (v *Value) Number() float64 {
	x, err := strconv.ParseFloat(fmt.Sprint(v.Token), 64)
	if err != nil || !(math.Abs(x) < 1e13) {
		v.MustBe("a number")
		return 0
	}
	return x
}

func (v *Value) NumberOr(otherwise float64) float64 {
	if !v.Exists() {
		return otherwise
	}
	return v.Number()
}

func (v *Value) IntegerOr(otherwise int64) int64 {
	if !v.Exists() {
		return otherwise
	}
	n, err := strconv.ParseInt(strings.TrimSuffix(v.Text(), ".0"), 10, 64)
	if err != nil {
		v.MustBe("a whole number")
	}
	return n
}

// Numbers reads one number or a list of them.
func (v *Value) Numbers() (all []float64) {
	for _, m := range v.OneOrMore() {
		all = append(all, m.Number())
	}
	return all
}

func (v *Value) BoolOr(otherwise bool) bool {
	truth, ok := v.Token.(bool)
	if !ok && v.Exists() {
		v.MustBe("true or false")
	}
	return truth || !ok && otherwise
}

// Point reads [x, y] or {x, y}.
func (v *Value) Point() r2.Vec {
	if v.IsList() && len(v.Members) >= 2 {
		return r2.Vec{X: v.Members[0].Number(), Y: v.Members[1].Number()}
	}
	return r2.Vec{X: v.Get("x").Number(), Y: v.Get("y").Number()}
}

// Ring reads at least 3 points, and drops a last that repeats the first.
func (v *Value) Ring() (points []r2.Vec) {
	for _, m := range v.Items() {
		points = append(points, m.Point())
	}
	if len(points) < 3 {
		v.MustBe("a list of at least 3 points")
	}
	return draft.OpenRing(points)
}

// YAML returns the value as YAML.
func (v *Value) YAML() draft.YAML {
	var parts []string
	for _, m := range v.Members {
		parts = append(parts, string(m.YAML()))
		if v.IsObject() {
			parts[len(parts)-1] = flow.Text(m.Key) + ": " + parts[len(parts)-1]
		}
	}
	switch text, isText := v.Token.(string); {
	case isText:
		return draft.YAML(draft.Format(draft.NumberOrText(text)))
	case v.IsList():
		return draft.YAML(flow.List(parts))
	case v.IsObject():
		return draft.YAML(flow.Map(parts))
	case !v.Exists():
		return "null"
	}
	return draft.YAML(v.Text())
}

// IsBlank reports whether it holds nothing but nulls, false, zeros and empty text.
func (v *Value) IsBlank() bool {
	if v.IsList() || v.IsObject() {
		return !slices.ContainsFunc(v.Members, func(m *Value) bool { return !m.IsBlank() })
	}
	return slices.Contains([]string{"", "false", "0", "0.0"}, v.Text())
}

// SkipUnread notes the keys that have not been read as not carried over, unless they are blank or mean nothing to a run.
func (v *Value) SkipUnread(label string, meaningless ...string) {
	var keys []string
	for _, m := range v.Members {
		if !m.Read && v.IsObject() && !m.IsBlank() && !slices.Contains(meaningless, m.Key) {
			keys = append(keys, fmt.Sprintf("`%.60s`", m.Key))
		}
	}
	if keys != nil {
		v.d.Skip("%s of %s", strings.Join(keys, ", "), label)
	}
}
