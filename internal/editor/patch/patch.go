package patch

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// Change is one edit. A path is keys, and positions from 0.
type Change struct {
	Do      string `json:"do"` // set, append or delete
	Path    []any  `json:"path"`
	Value   string `json:"value"`   // YAML
	Lengths bool   `json:"lengths"` // its numbers are metres, and keep the units that they are written in
}

// splice replaces a part of the text.
type splice struct {
	from, to int
	text     string
}

// editor gathers splices on one source.
type editor struct {
	*source
	splices  []splice
	reshaped bool // positions in the tree have changed, so it must be read again before the next change
	style    style
}

// errAgain says that a change has only prepared the text, and must be made again.
var errAgain = errors.New("again")

// Apply makes some changes in turn. The path tells only whether the text may be JSON with comments.
func Apply(path, text string, changes []Change) (string, error) {
	const deepest = 32
	var e *editor
	for k, tries := 0, 0; k < len(changes); tries++ {
		if e == nil {
			s, err := parse(path, text)
			if err != nil {
				return "", err
			}
			if e = (&editor{source: s}); s.isJSON {
				e.style = asJSON
			}
		}
		if len(changes[k].Path) == 0 || len(changes[k].Path) > deepest || tries > 2*deepest {
			return "", errors.New("that is no place in the file")
		}
		before := len(e.splices)
		err := e.change(changes[k])
		switch {
		case before > 0 && (e.reshaped || e.overlaps(before)): // it may depend on the earlier ones
			e.splices, e.reshaped = e.splices[:before], true
		case err == nil:
			k, tries = k+1, 0
		case !errors.Is(err, errAgain):
			return "", err
		}
		if e.reshaped || k == len(changes) {
			text, e = e.spliced(text), nil
		}
	}
	if _, err := parse(path, text); err != nil {
		return "", fmt.Errorf("that would break the file: %w", err)
	}
	return text, nil
}

// overlaps reports whether a splice from some index on touches an earlier one.
func (e *editor) overlaps(first int) bool {
	return slices.ContainsFunc(e.splices[first:], func(a splice) bool {
		return slices.ContainsFunc(e.splices[:first], func(b splice) bool { return a.from <= b.to && b.from <= a.to })
	})
}

func (e *editor) spliced(text string) string {
	slices.SortStableFunc(e.splices, func(a, b splice) int { return cmp.Compare(a.from, b.from) })
	var out strings.Builder
	done := 0
	for _, s := range e.splices {
		out.WriteString(text[done:max(done, s.from)] + s.text)
		done = max(done, s.to)
	}
	return out.String() + text[done:]
}

// child returns the index in a node's Content of the value at a key or position, or −1.
func child(n *yaml.Node, step any) int {
	switch step := step.(type) {
	case string:
		for k := 0; n.Kind == yaml.MappingNode && k+1 < len(n.Content); k += 2 {
			if strings.TrimSpace(resolved(n.Content[k]).Value) == step {
				return k + 1
			}
		}
	case float64:
		return child(n, int(step))
	case int:
		if n.Kind == yaml.SequenceNode && step >= 0 && step < len(n.Content) {
			return step
		}
	}
	return -1
}

func (e *editor) change(c Change) error {
	var value *yaml.Node
	if c.Do != "delete" {
		var err error
		if value, err = parseValue(c.Value); err != nil {
			return err
		}
	}
	if c.Do != "set" && c.Do != "append" && c.Do != "delete" {
		return fmt.Errorf("unknown change `%.20s`", c.Do)
	}
	parent, n, at := (*yaml.Node)(nil), e.root, -1
	for depth, step := range c.Path {
		if e.expand(n) {
			return errAgain
		}
		next := child(n, step)
		if next < 0 {
			return e.create(c, value, depth, parent, n, at)
		}
		parent, n, at = n, n.Content[next], next
	}
	switch {
	case c.Do == "set":
		e.set(parent, at, value, c.Lengths)
	case c.Do == "delete":
		return e.remove(parent, at)
	case e.expand(n):
		return errAgain
	case n.Kind != yaml.SequenceNode && !isNull(n):
		return errors.New("that is no list")
	default:
		e.append(parent, at, value)
	}
	return nil
}

// expand writes out an alias, so that a change within it leaves its anchor alone. It also puts braces round a lone pair.
func (e *editor) expand(n *yaml.Node) bool {
	if n.Kind != yaml.AliasNode && (n.Kind != yaml.MappingNode || isBlock(n) || e.hasBrackets(n)) {
		return false
	}
	e.splices, e.reshaped = append(e.splices, splice{e.body(n), e.end(n), render(n, e.style)}), true
	return true
}

// create makes a change whose path leaves the file at some depth, in the node n.
func (e *editor) create(c Change, value *yaml.Node, depth int, parent, n *yaml.Node, at int) error {
	key, isKey := c.Path[depth].(string)
	if !isKey || n.Kind != yaml.MappingNode && !isNull(n) {
		return errors.New("that is no place in the file")
	}
	pairs := pairsOf(n)
	if merged := slices.IndexFunc(pairs, func(pair [2]*yaml.Node) bool { return pair[0].Value == key }); merged >= 0 {
		if c.Do == "delete" && depth == len(c.Path)-1 {
			return fmt.Errorf("`%.40s` comes from a merge with <<; change it in the file's text", key)
		}
		e.addKey(n, key, pairs[merged][1])
		return errAgain
	}
	if c.Do == "delete" {
		return nil
	}
	if c.Do == "append" {
		value = &yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{value}}
	}
	within := func(key string, value *yaml.Node) *yaml.Node {
		return &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{{Kind: yaml.ScalarNode, Value: key}, value}}
	}
	for _, step := range slices.Backward(c.Path[depth+1:]) {
		inner, isKey := step.(string)
		if !isKey {
			return errors.New("that is no place in the file")
		}
		value = within(inner, value)
	}
	if isNull(n) {
		e.replace(parent, at, within(key, value))
	} else {
		e.addKey(n, key, value)
	}
	return nil
}

// set changes as little as it can: only the scalars that differ, and the items that are new or gone.
func (e *editor) set(parent *yaml.Node, at int, value *yaml.Node, lengths bool) {
	old := parent.Content[at]
	sameKeys := old.Kind == yaml.MappingNode && value.Kind == old.Kind && len(old.Content) == len(value.Content)
	for k := 0; sameKeys && k < len(old.Content); k += 2 {
		sameKeys = old.Content[k].Value == value.Content[k].Value
	}
	switch {
	case equal(old, value, lengths):
	case sameKeys || old.Kind == yaml.SequenceNode && value.Kind == old.Kind && len(old.Content) == len(value.Content):
		for k := range old.Content {
			e.set(old, k, value.Content[k], lengths)
		}
	case old.Kind == yaml.SequenceNode && value.Kind == old.Kind && e.addOrRemoveOne(old, value, lengths):
	case lengths && old.Kind == yaml.ScalarNode && value.Kind == yaml.ScalarNode:
		e.replace(parent, at, inUnitOf(old, value))
	default:
		e.replace(parent, at, value)
	}
}

// addOrRemoveOne reports whether two lists differ by one item, as when a corner is added.
func (e *editor) addOrRemoveOne(old, value *yaml.Node, lengths bool) bool {
	same := func(a, b *yaml.Node) bool { return equal(a, b, lengths) }
	short, long := old.Content, value.Content
	if len(short) > len(long) {
		short, long = long, short
	}
	k := 0
	for k < len(short) && same(short[k], long[k]) {
		k++
	}
	if len(short) == 0 || len(long) != len(short)+1 || !slices.EqualFunc(short[k:], long[k+1:], same) {
		return false
	}
	if len(old.Content) > len(value.Content) {
		return e.remove(old, k) == nil
	} else if k == 0 {
		return false
	}
	e.insertAfter(old, k-1, render(value.Content[k], e.style))
	return true
}
