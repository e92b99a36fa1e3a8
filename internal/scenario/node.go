package scenario

import (
	"fmt"
	"slices"
)

type nodeKind int

const (
	nullNode nodeKind = iota
	scalarNode
	listNode
	mapNode
)

// node is a YAML or JSON value with aliases resolved, and the place where it was written.
type node struct {
	kind   nodeKind
	text   string  // of a scalar
	keys   []*node // of a map
	values []*node // of a list or map
	size   int     // values in and below this one
	height int     // levels below this one
	file   string
	line   int
}

func (n *node) index(key string) int {
	if n != nil {
		for i, k := range n.keys {
			if k.text == key {
				return i
			}
		}
	}
	return -1
}

func (n *node) get(key string) *node {
	if i := n.index(key); i >= 0 {
		return n.values[i]
	}
	return nil
}

func (n *node) textOf(key string) string {
	if value := n.get(key); value != nil {
		return value.text
	}
	return ""
}

func (n *node) itemsOf(key string) []*node {
	if value := n.get(key); value != nil {
		return value.values
	}
	return nil
}

// scalar returns text as if it were written at n.
func (n *node) scalar(text string) *node {
	return &node{kind: scalarNode, text: text, file: n.file, line: n.line}
}

// set gives a key a value, unless that is nil. Aliases share their nodes, so n must be new.
func (n *node) set(key string, value *node) {
	if at := n.index(key); value != nil && at >= 0 {
		n.values[at] = value
	} else if value != nil {
		n.keys, n.values = append(n.keys, value.scalar(key)), append(n.values, value)
	}
}

// with is set on a copy.
func (n *node) with(key string, value *node) *node {
	changed := n.without()
	changed.set(key, value)
	return changed
}

// without returns a copy that lacks some keys.
func (n *node) without(keys ...string) *node {
	changed := *n
	changed.keys, changed.values = slices.Clone(n.keys), slices.Clone(n.values)
	for _, key := range keys {
		if at := changed.index(key); at >= 0 {
			changed.keys, changed.values = slices.Delete(changed.keys, at, at+1), slices.Delete(changed.values, at, at+1)
		}
	}
	return &changed
}

// describe names the value for a message.
func (n *node) describe() string {
	const longest = 40
	switch n.kind {
	case scalarNode:
		if runes := []rune(n.text); len(runes) > longest {
			return "`" + string(runes[:longest]) + "…`"
		}
		return "`" + n.text + "`"
	case listNode:
		return fmt.Sprintf("a list of %d", len(n.values))
	case mapNode:
		return "keys and values"
	default:
		return "nothing"
	}
}
