package patch

import (
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"
)

// afterColon returns where the key of the value at an index has ended, with its colon.
func (e *editor) afterColon(parent *yaml.Node, at int) (end int, hasColon bool) {
	end = e.end(parent.Content[at-1])
	if colon := e.skip(end, " \t\n"); colon < len(e.text) && e.text[colon] == ':' {
		return colon + 1, true
	}
	return end, false
}

// replace writes a value on one line in place of another.
func (e *editor) replace(parent *yaml.Node, at int, value *yaml.Node) {
	old, text := parent.Content[at], render(value, e.style)
	if old.Kind == yaml.ScalarNode && value.Kind == old.Kind && old.Style == yaml.DoubleQuotedStyle && value.ShortTag() == "!!str" {
		text = quoted(value.Value)
	}
	from, to := e.body(old), e.end(old)
	switch isEmpty := from == to; {
	case parent.Kind == yaml.MappingNode && (isEmpty || isBlock(old)):
		var hasColon bool
		if old.Anchor != "" {
			text = "&" + old.Anchor + " " + text
		}
		if from, hasColon = e.afterColon(parent, at); hasColon {
			text = " " + text
		} else {
			text = ": " + text
		}
		if isEmpty {
			to = max(from, to)
		}
	case isEmpty:
		text = " " + text
	}
	e.splices = append(e.splices, splice{from, to, text})
	e.reshaped = e.reshaped || old.Kind != yaml.ScalarNode || value.Kind != yaml.ScalarNode
}

// indentOf returns spaces as wide as the line is up to a point.
func (e *editor) indentOf(at int) string { return strings.Repeat(" ", at-e.lineStart(at)) }

func (e *editor) startsLine(at int) bool { return strings.TrimSpace(e.text[e.lineStart(at):at]) == "" }

// entryStart returns where an item of a list begins, with its dash, or a value of a map, with its key.
func (e *editor) entryStart(n *yaml.Node, at int) int {
	switch {
	case n.Kind == yaml.MappingNode:
		return e.start(n.Content[at-1])
	case !isBlock(n):
		return e.start(n.Content[at])
	case at == 0:
		return e.body(n)
	}
	return e.skip(e.end(n.Content[at-1]), " \t\n")
}

// insertAfter adds an item, or a key with its value, after the value at an index.
func (e *editor) insertAfter(n *yaml.Node, at int, text string) {
	start, end := e.entryStart(n, at), e.end(n.Content[at])
	switch {
	case isBlock(n) && n.Kind == yaml.SequenceNode:
		end, text = e.lineEnd(end), "\n"+e.indentOf(start)+"- "+text
	case isBlock(n):
		end, text = e.lineEnd(end), "\n"+e.indentOf(start)+text
	case e.startsLine(start):
		text = ",\n" + e.text[e.lineStart(start):start] + text
	default:
		text = ", " + text
	}
	e.splices, e.reshaped = append(e.splices, splice{end, end, text}), true
}

// holdsThings reports whether a list or map is one of maps, which get a line each.
func holdsThings(n *yaml.Node) bool {
	return len(n.Content) > 0 && n.Content[len(n.Content)-1].Kind == yaml.MappingNode
}

func (e *editor) addKey(n *yaml.Node, key string, value *yaml.Node) {
	text := renderKey(key, e.style) + ": " + render(value, e.style)
	if isBlock(n) && value.Kind != yaml.AliasNode && (holdsThings(value) || n == e.root && value.Kind == yaml.MappingNode && len(value.Content) > 0) {
		text = renderKey(key, e.style) + ":" + e.asLines(value, e.indentOf(e.start(n.Content[0]))+"  ")
	}
	if len(n.Content) > 0 {
		e.insertAfter(n, len(n.Content)-1, text)
		return
	}
	at := e.body(n) + 1
	e.splices, e.reshaped = append(e.splices, splice{at, at, text}), true
}

// asLines writes a list or map with a line for each entry.
func (e *editor) asLines(n *yaml.Node, indent string) string {
	var text strings.Builder
	if n.Kind == yaml.SequenceNode {
		for _, item := range n.Content {
			text.WriteString("\n" + indent + "- " + render(item, e.style))
		}
		return text.String()
	}
	for _, pair := range pairsOf(n) {
		text.WriteString("\n" + indent + renderKey(pair[0].Value, e.style) + ": " + render(pair[1], e.style))
	}
	return text.String()
}

// append adds an item to the list at an index, which may be empty or null.
func (e *editor) append(parent *yaml.Node, at int, item *yaml.Node) {
	old, list := parent.Content[at], &yaml.Node{Kind: yaml.SequenceNode, Content: []*yaml.Node{item}}
	switch {
	case len(old.Content) > 0:
		e.insertAfter(old, len(old.Content)-1, render(item, e.style))
	case isBlock(parent) && parent.Kind == yaml.MappingNode && holdsThings(list) && old.Anchor == "":
		from, _ := e.afterColon(parent, at)
		to := max(from, e.end(old))
		lines := e.asLines(list, e.indentOf(e.start(parent.Content[at-1]))+"  ")
		e.splices, e.reshaped = append(e.splices, splice{from, to, ""}, splice{e.lineEnd(to), e.lineEnd(to), lines}), true
	default:
		e.replace(parent, at, list)
	}
}

// remove takes out an item, or a value with its key. A comment at the end of its line goes with it.
func (e *editor) remove(n *yaml.Node, at int) error {
	step := 1
	if n.Kind == yaml.MappingNode {
		step = 2
	}
	from, to := e.entryStart(n, at), e.end(n.Content[at])
	isFirst, isLast, cut := at < step, at == len(n.Content)-1, func(from, to int) {
		e.splices, e.reshaped = append(e.splices, splice{from, to, ""}), true
	}
	switch {
	case isFirst && isLast && n == e.root && isBlock(n):
		return errors.New("the file would be empty")
	case isFirst && isLast && isBlock(n):
		e.empty(n)
	case isBlock(n) && e.startsLine(from):
		cut(e.lineStart(from), min(len(e.text), e.lineEnd(to)+1))
	case isFirst && isLast:
		cut(from, e.skip(to, ", \t"))
	case isLast:
		cut(e.end(n.Content[at-step]), to)
	default:
		cut(from, e.entryStart(n, at+step))
	}
	return nil
}

// empty writes [] or {} for a block that loses its last entry.
func (e *editor) empty(n *yaml.Node) {
	var find func(parent *yaml.Node) bool
	find = func(parent *yaml.Node) bool {
		at := slices.Index(parent.Content, n)
		if at < 0 {
			return slices.ContainsFunc(parent.Content, find)
		}
		text := render(&yaml.Node{Kind: n.Kind}, e.style)
		if from := e.body(n); parent.Kind == yaml.MappingNode && n.Anchor == "" && e.startsLine(from) { // the comments above it stay
			colon, _ := e.afterColon(parent, at)
			e.splices = append(e.splices, splice{colon, colon, " " + text}, splice{e.lineStart(from) - 1, e.lineEnd(e.end(n)), ""})
		} else {
			e.replace(parent, at, &yaml.Node{Kind: n.Kind})
		}
		return true
	}
	e.reshaped = find(e.root)
}
