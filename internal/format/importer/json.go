package importer

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/wayfield-sim/wayfield/internal/format/textfile"
	"github.com/wayfield-sim/wayfield/internal/model/flow"
)

// value is JSON that keeps the order of its keys, and knows which of them have been read.
// A wrong type is a fault of the draft. What is missing is a value that does not exist.
type value struct {
	d       *draft
	parent  *value
	key     string
	token   json.Token // the opening bracket, of an object or list
	members []*value
	read    bool
}

func parseJSON(d *draft, text string) *value {
	const mostValues, deepest = 3_000_000, 64
	root := null(d)
	if strings.Count(text, ",")+strings.Count(text, "[") > mostValues {
		d.fail("the JSON is beyond the limit of %d values", mostValues)
		return root
	}
	if err := json.Unmarshal([]byte(text), new(json.RawMessage)); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			err = textfile.LineError{Line: 1 + strings.Count(text[:syntax.Offset], "\n"), Message: "this is not valid JSON: " + syntax.Error()}
		}
		d.check(err)
		return root
	}
	in := json.NewDecoder(strings.NewReader(text))
	in.UseNumber()
	var fill func(v *value, depth int)
	fill = func(v *value, depth int) {
		v.token, _ = in.Token()
		if !v.isObject() && !v.isList() { // the text is valid
			return
		}
		if depth > deepest {
			d.fail("the JSON is nested beyond the limit of %d", deepest)
		}
		for !d.failed() && in.More() {
			member := &value{d: d, parent: v}
			v.members = append(v.members, member)
			if v.isObject() {
				key, _ := in.Token()
				member.key = fmt.Sprint(key)
			}
			fill(member, depth+1)
		}
		_, _ = in.Token()
	}
	fill(root, 0)
	return root
}

func null(d *draft) *value { return &value{d: d} }

func (v *value) exists() bool   { return v.token != nil }
func (v *value) isObject() bool { return v.token == json.Delim('{') }
func (v *value) isList() bool   { return v.token == json.Delim('[') }

func (v *value) has(key string) bool {
	return slices.ContainsFunc(v.members, func(m *value) bool { return m.key == key && m.exists() })
}

// path says where it is. Without positions, it is the same for all items of a list.
func (v *value) path(positions bool) string {
	switch {
	case v.parent == nil:
		return v.key
	case !v.parent.isList() || v.key != "":
		return strings.TrimPrefix(v.parent.path(positions)+"."+v.key, ".")
	case positions:
		return fmt.Sprintf("%s[%d]", v.parent.path(true), slices.Index(v.parent.members, v))
	}
	return v.parent.path(false)
}

func (v *value) must(what string) {
	if !v.d.tooManyProblems() {
		v.d.fail("`%.200s` must be %s", v.path(true), what)
	}
}

// get returns the first of some keys that exists. All of them count as read.
func (v *value) get(keys ...string) (found *value) {
	if v.exists() && !v.isObject() {
		v.must("an object")
	}
	for _, key := range keys {
		for _, m := range v.members {
			if m.key == key {
				m.read = true
				if found == nil && m.exists() {
					found = m
				}
			}
		}
	}
	if found == nil {
		return v.missing(keys[0])
	}
	return found
}

func (v *value) missing(key string) *value { return &value{d: v.d, parent: v, key: key} }

// or returns another value if this one does not exist.
func (v *value) or(other *value) *value {
	if v.exists() {
		return v
	}
	return other
}

// items returns the members of a list or an object.
func (v *value) items() []*value {
	if v.exists() && !v.isList() && !v.isObject() {
		v.must("a list")
	}
	return v.members
}

// oneOrMore takes a lone value for a list of one.
func (v *value) oneOrMore() []*value {
	if v.exists() && !v.isList() {
		return []*value{v}
	}
	return v.members
}

func (v *value) text() string {
	if v.isList() || v.isObject() {
		v.must("text")
	} else if v.exists() {
		return fmt.Sprint(v.token)
	}
	return ""
}

func (v *value) number() float64 {
	x, err := strconv.ParseFloat(fmt.Sprint(v.token), 64)
	if err != nil || !(math.Abs(x) < 1e13) {
		v.must("a number")
		return 0
	}
	return x
}

func (v *value) numberOr(otherwise float64) float64 {
	if !v.exists() {
		return otherwise
	}
	return v.number()
}

func (v *value) integerOr(otherwise int64) int64 {
	if !v.exists() {
		return otherwise
	}
	n, err := strconv.ParseInt(strings.TrimSuffix(v.text(), ".0"), 10, 64)
	if err != nil {
		v.must("a whole number")
	}
	return n
}

func (v *value) numbers() (all []float64) {
	for _, m := range v.oneOrMore() {
		all = append(all, m.number())
	}
	return all
}

func (v *value) truthOr(otherwise bool) bool {
	truth, ok := v.token.(bool)
	if !ok && v.exists() {
		v.must("true or false")
	}
	return truth || !ok && otherwise
}

// point reads [x, y] or {x, y}.
func (v *value) point() r2.Vec {
	if v.isList() && len(v.members) >= 2 {
		return r2.Vec{X: v.members[0].number(), Y: v.members[1].number()}
	}
	return r2.Vec{X: v.get("x").number(), Y: v.get("y").number()}
}

func (v *value) ring() (points []r2.Vec) {
	for _, m := range v.items() {
		points = append(points, m.point())
	}
	if len(points) < 3 {
		v.must("a list of at least 3 points")
	}
	return withoutLast(points)
}

// yaml writes it back.
func (v *value) yaml() written {
	var parts []string
	for _, m := range v.members {
		parts = append(parts, string(m.yaml()))
		if v.isObject() {
			parts[len(parts)-1] = flow.Text(m.key) + ": " + parts[len(parts)-1]
		}
	}
	switch text, isText := v.token.(string); {
	case isText:
		return written(format(numberOrText(text)))
	case v.isList():
		return written(flow.List(parts))
	case v.isObject():
		return written(flow.Map(parts))
	case !v.exists():
		return "null"
	}
	return written(v.text())
}

// isBlank reports whether it holds nothing but nulls, false, zeros and empty text.
func (v *value) isBlank() bool {
	if v.isList() || v.isObject() {
		return !slices.ContainsFunc(v.members, func(m *value) bool { return !m.isBlank() })
	}
	return slices.Contains([]string{"", "false", "0", "0.0"}, v.text())
}

// listRest notes the keys that have not been read as not carried over, unless they are blank or mean nothing to a run.
func (v *value) listRest(label string, meaningless ...string) {
	var keys []string
	for _, m := range v.members {
		if !m.read && v.isObject() && !m.isBlank() && !slices.Contains(meaningless, m.key) {
			keys = append(keys, fmt.Sprintf("`%.60s`", m.key))
		}
	}
	if keys != nil {
		v.d.skip("%s of %s", strings.Join(keys, ", "), label)
	}
}
